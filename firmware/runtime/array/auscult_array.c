#include "auscult_features.h"

#define UNROLL 8
#define ADD(frame)                                                                                                          \
    (sum += at[(frame)*AUSCULT_CHANNELS], squares += (int64_t)at[(frame)*AUSCULT_CHANNELS] * at[(frame)*AUSCULT_CHANNELS])

static void accumulate(auscult_features_t *state, const int16_t *samples, size_t frames)
{
    for (int channel = 0; channel < AUSCULT_CHANNELS; channel++) {
        int64_t squares = state->squares[channel];
        int32_t sum = state->sums[channel];
        size_t i = 0;
        for (; i + UNROLL <= frames; i += UNROLL) {
            const int16_t *at = samples + i * AUSCULT_CHANNELS + channel;
            ADD(0), ADD(1), ADD(2), ADD(3), ADD(4), ADD(5), ADD(6), ADD(7);
        }
        for (; i < frames; i++) {
            const int16_t *at = samples + i * AUSCULT_CHANNELS + channel;
            ADD(0);
        }
        state->squares[channel] = squares;
        state->sums[channel] = sum;
    }
    state->count += (uint32_t)frames;
}

/* The variance, so that a converter's offset does not count, scaled to the energy of a frame at the model's own rate. */
static void give(auscult_features_t *state, auscult_next_t next, void *user)
{
    const int32_t offset = -AUSCULT_TO_MEAN_SQUARE - 2 * auscult_log2(state->count) - 30 * AUSCULT_ONE;
    for (int channel = 0; channel < AUSCULT_CHANNELS; channel++) {
        const int64_t spread = state->squares[channel] * state->count - (int64_t)state->sums[channel] * state->sums[channel];
        state->bands.levels[channel] = spread > 0 ? auscult_log2((uint64_t)spread) + offset : AUSCULT_MEL_FLOOR;
        state->squares[channel] = 0;
        state->sums[channel] = 0;
    }
    state->count = 0;
    next(user, auscult_bands_features(&state->bands));
}

void auscult_features_push(auscult_features_t *state, const int16_t *samples, size_t frames, auscult_next_t next, void *user)
{
    while (frames > 0) {
        const size_t count = frames < AUSCULT_HOP - state->count ? frames : AUSCULT_HOP - state->count;
        accumulate(state, samples, count);
        samples += count * AUSCULT_CHANNELS;
        frames -= count;
        if (state->count == AUSCULT_HOP) {
            give(state, next, user);
        }
    }
}

void auscult_features_finish(auscult_features_t *state, auscult_next_t next, void *user)
{
    if (state->count > 0) {
        give(state, next, user);
    }
}
