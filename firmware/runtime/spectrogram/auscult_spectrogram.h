/* Log-mel frames of a stream, cut as the host cuts them: frame i is centred on hop i, and the ends are mirrored. */
#ifndef AUSCULT_SPECTROGRAM_H
#define AUSCULT_SPECTROGRAM_H

#include "auscult_mel.h"

typedef struct {
    auscult_bin_t bins[AUSCULT_FFT_SIZE / 2 + 1];
    int32_t frame[AUSCULT_FFT_SIZE];
    int32_t recent[AUSCULT_CHANNELS][AUSCULT_FFT_SIZE]; /* a ring of pre-emphasised samples, times 32 */
    int16_t previous[AUSCULT_CHANNELS];
    int64_t taken;
} auscult_spectrogram_t;

/* The long frames, or the short ones whose window and hop are a quarter as long. */
typedef enum { AUSCULT_LONG = 1, AUSCULT_SHORT = 4 } auscult_span_t;

/* How many samples the stream must have before a frame is whole. */
AUSCULT_INLINE int64_t auscult_spectrogram_due(auscult_span_t span, int64_t index)
{
    const int window = AUSCULT_WINDOW / (int)span, hop = AUSCULT_HOP / (int)span;
    return index * hop - (window - hop) / 2 + window;
}

/* Stores samples until the stream has due of them, and returns how many it took. */
size_t auscult_spectrogram_store(auscult_spectrogram_t *state, const int16_t *samples, size_t frames, int64_t due);

/* The natural logarithm of each band's power, in Q16. Call it when the frame falls due, or at the end of the stream. */
void auscult_spectrogram_frame(auscult_spectrogram_t *state, int channel, auscult_span_t span, int64_t index,
                               int32_t *bands);

#endif
