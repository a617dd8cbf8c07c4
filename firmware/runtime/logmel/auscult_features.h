/* Log-mel bands, or their cosine transform (MFCC). */
#ifndef AUSCULT_FEATURES_H
#define AUSCULT_FEATURES_H

#include "auscult_spectrogram.h"

typedef struct {
    auscult_spectrogram_t spectrogram;
    int32_t bands[AUSCULT_BANDS];
    int32_t values[AUSCULT_FEATURES];
    int64_t made;
} auscult_features_t;

/* The state starts as all zeros. next gets AUSCULT_FEATURES values a frame. */
void auscult_features_push(auscult_features_t *state, const int16_t *samples, size_t frames, auscult_next_t next,
                           void *user);
void auscult_features_finish(auscult_features_t *state, auscult_next_t next, void *user);

#endif
