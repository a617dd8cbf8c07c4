/* The power spectrum of a ring buffer, in 32-bit fixed point. No 16-bit input can overflow it. */
#ifndef AUSCULT_FFT_H
#define AUSCULT_FFT_H

#include <stddef.h>
#include "auscult_math.h"

#define AUSCULT_FFT_SIZE (1 << AUSCULT_FFT_BITS)

/* A bin holds |DFT|^2 times 2 to this power, for samples whose full scale is 1. */
#define AUSCULT_FFT_POWER_BITS(size_bits) (60 - 2 * (size_bits))

typedef struct {
    int16_t samples[AUSCULT_FFT_SIZE];
    uint32_t next;    /* where the next sample goes, which is also where the oldest lies */
    uint32_t missing; /* samples until the next frame */
} auscult_ring_t;

/* Complex while the transform runs; power afterwards. */
typedef union {
    struct {
        int32_t re, im;
    } z;
    uint64_t power;
} auscult_bin_t;

/* Stores samples up to the end of the next frame, and returns how many it took. */
size_t auscult_ring_fill(auscult_ring_t *ring, const int16_t *samples, size_t count);

/* Windows the ring and fills bins 0 to AUSCULT_FFT_LAST_BIN. bins has room for AUSCULT_FFT_SIZE / 2 + 1. */
void auscult_fft_power(const auscult_ring_t *ring, auscult_bin_t *bins);

/* The same for a frame whose full scale is 2^31, and for one of a quarter the size. */
void auscult_fft_power_wide(const int32_t *frame, auscult_bin_t *bins);
void auscult_fft_power_quarter(const int32_t *frame, auscult_bin_t *bins);

#endif
