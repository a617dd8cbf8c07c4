/* The power spectrum of a frame under a Hann window, in 32-bit fixed point. No input can overflow it. */
#ifndef AUSCULT_FFT_H
#define AUSCULT_FFT_H

#include <stddef.h>
#include "auscult_math.h"

#define AUSCULT_FFT_SIZE (1 << AUSCULT_FFT_BITS)

/* A bin holds |DFT|^2 times 2 to this power, for samples whose full scale is 1. */
#define AUSCULT_FFT_POWER_BITS(size_bits) (60 - 2 * (size_bits))

/* Complex while the transform runs; power afterwards. */
typedef union {
    struct {
        int32_t re, im;
    } z;
    uint64_t power;
} auscult_bin_t;

/* Windows a ring of 16-bit samples and fills bins 0 to AUSCULT_FFT_LAST_BIN. bins has room for half the size, plus one. */
void auscult_fft_power(const int16_t *ring, uint32_t oldest, auscult_bin_t *bins);

/* The same for a frame whose full scale is 2^31, and for one of a quarter the size. */
void auscult_fft_power_wide(const int32_t *frame, auscult_bin_t *bins);
void auscult_fft_power_quarter(const int32_t *frame, auscult_bin_t *bins);

#endif
