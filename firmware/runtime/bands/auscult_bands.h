/* What the array and the FFT have in common: from band energies to features. */
#ifndef AUSCULT_BANDS_H
#define AUSCULT_BANDS_H

#include "auscult_math.h"

typedef struct {
    int32_t levels[AUSCULT_FEATURES]; /* log2 of each band's energy, Q16 */
    int32_t means[AUSCULT_FEATURES];
    int32_t features[AUSCULT_FEATURES];
    int32_t seen;
} auscult_bands_t;

/* Turns the levels into natural logarithms, and takes off their running mean if the model has one. */
const int32_t *auscult_bands_features(auscult_bands_t *bands);

#endif
