/* Band energies of one microphone by FFT and mel filters: the work that a resonant array saves. */
#ifndef AUSCULT_FEATURES_H
#define AUSCULT_FEATURES_H

#include "auscult_bands.h"
#include "auscult_mel.h"
#include "auscult_ring.h"

typedef struct {
    auscult_bin_t bins[AUSCULT_FFT_SIZE / 2 + 1];
    auscult_ring_t ring;
    auscult_bands_t bands;
} auscult_features_t;

/* The state starts as all zeros. next gets AUSCULT_FEATURES values a frame. */
void auscult_features_push(auscult_features_t *state, const int16_t *samples, size_t frames, auscult_next_t next,
                           void *user);
void auscult_features_finish(auscult_features_t *state, auscult_next_t next, void *user);

#endif
