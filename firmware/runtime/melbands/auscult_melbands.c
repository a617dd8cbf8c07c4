#include "auscult_features.h"

static void give(auscult_features_t *state, auscult_next_t next, void *user)
{
    auscult_fft_power(state->ring.samples, auscult_ring_oldest(&state->ring), state->bins);
    auscult_mel(state->bins, AUSCULT_FFT_POWER_BITS(AUSCULT_FFT_BITS), auscult_mel_bank, AUSCULT_FEATURES, AUSCULT_MEL_FLOOR,
                state->bands.levels);
    next(user, auscult_bands_features(&state->bands));
}

void auscult_features_push(auscult_features_t *state, const int16_t *samples, size_t frames, auscult_next_t next, void *user)
{
    while (auscult_ring_fill(&state->ring, &samples, &frames)) {
        give(state, next, user);
    }
}

void auscult_features_finish(auscult_features_t *state, auscult_next_t next, void *user)
{
    while (auscult_ring_drain(&state->ring)) {
        give(state, next, user);
    }
}
