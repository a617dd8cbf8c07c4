/* A ring buffer that cuts a stream into frames of AUSCULT_WINDOW samples every AUSCULT_HOP, as the host does:
 * frame i is centred on hop i, and the ends are mirrored. */
#ifndef AUSCULT_RING_H
#define AUSCULT_RING_H

#include "auscult_fft.h"

/* It starts as all zeros. */
typedef struct {
    int16_t samples[AUSCULT_FFT_SIZE];
    int64_t taken, mirrored, frames;
} auscult_ring_t;

/* Stores samples and moves past them. It stops and returns 1 as soon as a frame is whole. */
int auscult_ring_fill(auscult_ring_t *ring, const int16_t **samples, size_t *count);

/* At the end of the stream: completes one more frame and returns 1, or returns 0 if none is left. */
int auscult_ring_drain(auscult_ring_t *ring);

/* Where the oldest sample lies, and the next one goes. */
AUSCULT_INLINE uint32_t auscult_ring_oldest(const auscult_ring_t *ring)
{
    return (uint32_t)(ring->taken + ring->mirrored) % AUSCULT_FFT_SIZE;
}

#endif
