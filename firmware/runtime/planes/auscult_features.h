/* The networks' input: level, contrast, ridge and click for each mel band. None depends on gain. */
#ifndef AUSCULT_FEATURES_H
#define AUSCULT_FEATURES_H

#include "auscult_spectrogram.h"

#define AUSCULT_KEPT_FRAMES (AUSCULT_AHEAD_FRAMES + 1)
/* The short frames reach a hop further back, and run ahead by half a long window. */
#define AUSCULT_KEPT_SHORT_FRAMES (AUSCULT_SHORT * (AUSCULT_KEPT_FRAMES + 2 + AUSCULT_WINDOW / AUSCULT_HOP / 2))

typedef struct {
    int32_t frames[AUSCULT_KEPT_FRAMES][AUSCULT_BANDS];
    int32_t short_frames[AUSCULT_KEPT_SHORT_FRAMES][AUSCULT_BANDS / AUSCULT_SHORT];
    int32_t means[AUSCULT_BANDS];
    int32_t loudness;
    uint32_t heard;
} auscult_channel_t;

typedef struct {
    auscult_spectrogram_t spectrogram;
    auscult_channel_t channels[AUSCULT_CHANNELS];
    int32_t planes[AUSCULT_FEATURES];
    int64_t made, short_made, given;
} auscult_features_t;

/* The state starts as all zeros. next gets AUSCULT_FEATURES values a frame. */
void auscult_features_push(auscult_features_t *state, const int16_t *samples, size_t frames, auscult_next_t next,
                           void *user);
void auscult_features_finish(auscult_features_t *state, auscult_next_t next, void *user);

#endif
