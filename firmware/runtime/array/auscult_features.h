/* The energy of each channel of a resonant array. The array has filtered the sound, so there is no FFT; and aliasing
 * keeps energy, so the channels may be sampled slowly, with no filter before the converter. */
#ifndef AUSCULT_FEATURES_H
#define AUSCULT_FEATURES_H

#include <stddef.h>
#include "auscult_bands.h"

typedef struct {
    int64_t squares[AUSCULT_CHANNELS];
    int32_t sums[AUSCULT_CHANNELS];
    uint32_t count;
    auscult_bands_t bands;
} auscult_features_t;

/* The state starts as all zeros. next gets AUSCULT_FEATURES values a frame. */
void auscult_features_push(auscult_features_t *state, const int16_t *samples, size_t frames, auscult_next_t next,
                           void *user);
void auscult_features_finish(auscult_features_t *state, auscult_next_t next, void *user);

#endif
