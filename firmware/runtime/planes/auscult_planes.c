#include "auscult_features.h"

enum { LEVEL, CONTRAST, RIDGE, CLICK, PLANES };

static void learn(auscult_channel_t *channel, const int32_t *frame)
{
    int32_t loudest = frame[0];
    for (int band = 1; band < AUSCULT_BANDS; band++) {
        loudest = auscult_max(loudest, frame[band]);
    }
    if (loudest < AUSCULT_SILENT_BELOW) {
        return;
    }

    /* A plain mean at first, then one that forgets. */
    channel->heard += channel->heard < 1u << 30;
    const int32_t weight = auscult_max((int32_t)((1u << 30) / channel->heard), AUSCULT_LEAST_WEIGHT_Q30);
    channel->loudness += auscult_times(loudest - channel->loudness, weight, 30);
    for (int band = 0; band < AUSCULT_BANDS; band++) {
        const int32_t level = auscult_max(frame[band], channel->loudness - AUSCULT_RANGE);
        channel->means[band] += auscult_times(level - channel->means[band], weight, 30);
    }
}

static int32_t limited(int32_t value)
{
    return auscult_clamp(value, -AUSCULT_PLANE_LIMIT, AUSCULT_PLANE_LIMIT);
}

/* For each group of bands: this hop's loudest short frame, less the mean of those of this hop and its neighbours. */
static void find_clicks(const auscult_features_t *state, const auscult_channel_t *channel, int32_t *clicks)
{
    const int behind = state->given == 0 ? 0 : AUSCULT_SHORT;
    const int64_t first = state->given * AUSCULT_SHORT - behind, there = state->short_made - first;
    const int count = there < behind + 2 * AUSCULT_SHORT ? (int)there : behind + 2 * AUSCULT_SHORT;
    const int first_slot = (int)(first % AUSCULT_KEPT_SHORT_FRAMES);
    const int32_t floor = channel->loudness - AUSCULT_RANGE;
    for (int group = 0; group < AUSCULT_BANDS / AUSCULT_SHORT; group++) {
        int32_t sum = 0, peak = floor;
        for (int i = 0, slot = first_slot; i < count; i++, slot = slot + 1 < AUSCULT_KEPT_SHORT_FRAMES ? slot + 1 : 0) {
            const int32_t value = auscult_max(channel->short_frames[slot][group], floor);
            sum += value;
            peak = i >= behind && i < behind + AUSCULT_SHORT ? auscult_max(peak, value) : peak;
        }
        clicks[group] = limited(peak - sum / count - AUSCULT_CLICK_OFFSET);
    }
}

static void describe(auscult_features_t *state, int which)
{
    const auscult_channel_t *channel = &state->channels[which];
    const int32_t *frame = channel->frames[state->given % AUSCULT_KEPT_FRAMES];
    const int32_t floor = channel->loudness - AUSCULT_RANGE;

    /* The transform's frame is idle now, and at least twice as long as there are bands. */
    int32_t *contrast = state->spectrogram.frame, *clicks = contrast + AUSCULT_BANDS;
    find_clicks(state, channel, clicks);
    for (int band = 0; band < AUSCULT_BANDS; band++) {
        contrast[band] = auscult_max(frame[band], floor) - auscult_max(channel->means[band], floor);
    }

    for (int band = 0; band < AUSCULT_BANDS; band++) {
        int32_t around = 0, *cell = state->planes + (band * AUSCULT_CHANNELS + which) * PLANES;
        for (int other = band - AUSCULT_RIDGE_REACH; other <= band + AUSCULT_RIDGE_REACH; other++) {
            around += contrast[auscult_clamp(other, 0, AUSCULT_BANDS - 1)];
        }

        const int32_t level = auscult_max(frame[band], floor) - channel->loudness;
        cell[LEVEL] = limited(auscult_times(level, AUSCULT_LEVEL_SCALE, 16) + AUSCULT_LEVEL_OFFSET);
        cell[CONTRAST] = limited(auscult_times(contrast[band], AUSCULT_CONTRAST_SCALE, 16));
        cell[RIDGE] = limited(contrast[band] - around / (2 * AUSCULT_RIDGE_REACH + 1));
        cell[CLICK] = clicks[band / AUSCULT_SHORT];
    }
}

static void give(auscult_features_t *state, auscult_next_t next, void *user)
{
    for (int which = 0; which < AUSCULT_CHANNELS; which++) {
        describe(state, which);
    }
    state->given++;
    next(user, state->planes);
}

static void make_short(auscult_features_t *state)
{
    for (int which = 0; which < AUSCULT_CHANNELS; which++) {
        int32_t *frame = state->channels[which].short_frames[state->short_made % AUSCULT_KEPT_SHORT_FRAMES];
        auscult_spectrogram_frame(&state->spectrogram, which, AUSCULT_SHORT, state->short_made, frame);
    }
    state->short_made++;
}

static void make_long(auscult_features_t *state, auscult_next_t next, void *user)
{
    for (int which = 0; which < AUSCULT_CHANNELS; which++) {
        int32_t *frame = state->channels[which].frames[state->made % AUSCULT_KEPT_FRAMES];
        auscult_spectrogram_frame(&state->spectrogram, which, AUSCULT_LONG, state->made, frame);
        learn(&state->channels[which], frame);
    }
    if (++state->made > AUSCULT_AHEAD_FRAMES) {
        give(state, next, user);
    }
}

void auscult_features_push(auscult_features_t *state, const int16_t *samples, size_t frames, auscult_next_t next, void *user)
{
    while (frames > 0) {
        const int64_t short_due = auscult_spectrogram_due(AUSCULT_SHORT, state->short_made);
        const int64_t long_due = auscult_spectrogram_due(AUSCULT_LONG, state->made);
        const size_t count =
            auscult_spectrogram_store(&state->spectrogram, samples, frames, short_due < long_due ? short_due : long_due);
        samples += count * AUSCULT_CHANNELS;
        frames -= count;
        if (state->spectrogram.taken == short_due) {
            make_short(state);
        }
        if (state->spectrogram.taken == long_due) {
            make_long(state, next, user);
        }
    }
}

void auscult_features_finish(auscult_features_t *state, auscult_next_t next, void *user)
{
    while (state->short_made * (AUSCULT_HOP / AUSCULT_SHORT) < state->spectrogram.taken) {
        make_short(state);
    }
    while (state->made * AUSCULT_HOP < state->spectrogram.taken) {
        make_long(state, next, user);
    }
    while (state->given < state->made) {
        give(state, next, user);
    }
}
