/* A real transform as a complex one of half the size: radix 4, decimation in time, after one radix-2 pass where the
 * size needs it. Each pass with twiddles halves its results, because it keeps the high word of a Q31 product. */
#include "auscult_fft.h"

#define FIRST_RADIX (AUSCULT_FFT_BITS % 2 == 0 ? 2 : 4)

/* Allows for the halvings, and leaves the largest possible bin at 2^30. */
#define INPUT_SHIFT(bits) ((bits) + 1 - ((bits)-2) / 2)

typedef struct {
    int32_t re, im;
} complex_t;

#if AUSCULT_FFT_OF_RING
typedef int16_t sample_t;
#define WINDOWED(sample, weight, bits) ((sample) * (weight) >> INPUT_SHIFT(bits))
#else
typedef int32_t sample_t;
#define WINDOWED(sample, weight, bits) ((int32_t)((int64_t)(sample) * ((weight) << (16 - INPUT_SHIFT(bits))) >> 32))
#endif

AUSCULT_INLINE complex_t windowed(const sample_t *samples, const uint16_t *window, int at, int bits)
{
    complex_t z = {WINDOWED(samples[at], window[at], bits), WINDOWED(samples[at + 1], window[at + 1], bits)};
    return z;
}

/* Half the product. A twiddle is cos, sin and -sin, so that both parts are multiply-accumulates. */
AUSCULT_INLINE complex_t turned(int32_t re, int32_t im, const int32_t *twiddle)
{
    complex_t z = {(int32_t)(((int64_t)re * twiddle[0] + (int64_t)im * twiddle[1]) >> 32),
                   (int32_t)(((int64_t)im * twiddle[0] + (int64_t)re * twiddle[2]) >> 32)};
    return z;
}

AUSCULT_INLINE complex_t halved(const auscult_bin_t *bin)
{
    complex_t z = {bin->z.re >> 1, bin->z.im >> 1};
    return z;
}

/* First half of a butterfly: sum and difference of two points. */
AUSCULT_INLINE void fold(complex_t *a, complex_t *b)
{
    a->re += b->re;
    a->im += b->im;
    b->re = a->re - 2 * b->re;
    b->im = a->im - 2 * b->im;
}

/* Second half: from the folded pairs (a, b) and (c, d) to four outputs. */
AUSCULT_INLINE void spread(auscult_bin_t *out, int span, complex_t a, complex_t b, complex_t c, complex_t d)
{
    out[0].z.re = a.re + c.re;
    out[0].z.im = a.im + c.im;
    out[2 * span].z.re = a.re - c.re;
    out[2 * span].z.im = a.im - c.im;
    out[span].z.re = b.re + d.im;
    out[span].z.im = b.im - d.re;
    out[3 * span].z.re = b.re - d.im;
    out[3 * span].z.im = b.im + d.re;
}

/* Windows the samples, puts them in bit-reversed order, and does the butterflies that need no twiddles. */
AUSCULT_INLINE void first_pass(const sample_t *samples, const uint16_t *window, auscult_bin_t *bins, int bits)
{
    const int half = 1 << (bits - 1), stride = 1 << (AUSCULT_FFT_BITS - bits);
    for (int i = 0; i < half / FIRST_RADIX; i++, samples += 2, window += 2) {
        auscult_bin_t *out = bins + auscult_fft_order[i * stride];
        complex_t a = windowed(samples, window, 0, bits), b = windowed(samples, window, half, bits);
        fold(&a, &b);
#if FIRST_RADIX == 2
        out[0].z.re = a.re;
        out[0].z.im = a.im;
        out[1].z.re = b.re;
        out[1].z.im = b.im;
#else
        complex_t c = windowed(samples, window, half / 2, bits), d = windowed(samples, window, half + half / 2, bits);
        fold(&c, &d);
        spread(out, 1, a, b, c, d);
#endif
    }
}

/* Inlined with a constant span, which turns every address into a fixed offset. */
AUSCULT_INLINE void pass(auscult_bin_t *bins, int half, int span)
{
    if (span >= half) {
        return;
    }

    const int32_t *twiddles = auscult_fft_twiddles + 3 * (span - FIRST_RADIX);
    for (auscult_bin_t *x = bins; x != bins + half; x += 4 * span) {
        complex_t a = halved(x), b = halved(x + span), c = halved(x + 2 * span), d = halved(x + 3 * span);
        fold(&a, &b);
        fold(&c, &d);
        spread(x, span, a, b, c, d);

        auscult_bin_t *y = x + 1;
        for (const int32_t *w = twiddles + 9; w != twiddles + 9 * span; w += 9, y++) {
            c = turned(y[2 * span].z.re, y[2 * span].z.im, w);
            d = turned(y[3 * span].z.re, y[3 * span].z.im, w + 6);
            fold(&c, &d);
            b = turned(y[span].z.re, y[span].z.im, w + 3);
            a = halved(y);
            fold(&a, &b);
            spread(y, span, a, b, c, d);
        }
    }
}

AUSCULT_INLINE uint64_t squared(int32_t re, int32_t im)
{
    return (uint64_t)((int64_t)re * re + (int64_t)im * im);
}

/* Separates the transforms of the even and the odd samples, which yields bins k and half - k together. */
AUSCULT_INLINE void untangle(auscult_bin_t *bins, int bits)
{
    const int half = 1 << (bits - 1), stride = 1 << (AUSCULT_FFT_BITS - bits), last = AUSCULT_FFT_LAST_BIN / stride;
    const int32_t *w = auscult_fft_untangle;
    auscult_bin_t *high = bins + half;
    *high = bins[0];
    for (auscult_bin_t *low = bins; low <= bins + (last < half / 2 ? last : half / 2); low++, high--, w += 3 * stride) {
        const complex_t even = {(low->z.re + high->z.re) >> 1, (low->z.im - high->z.im) >> 1};
        const complex_t odd = turned(low->z.im + high->z.im, high->z.re - low->z.re, w);
        low->power = squared(even.re + odd.re, even.im + odd.im);
        if (last > half / 2) {
            high->power = squared(even.re - odd.re, even.im - odd.im);
        }
    }
}

AUSCULT_INLINE void transform(const sample_t *samples, const uint16_t *window, auscult_bin_t *bins, int bits)
{
    const int half = 1 << (bits - 1);
    first_pass(samples, window, bins, bits);
    pass(bins, half, FIRST_RADIX);
    pass(bins, half, FIRST_RADIX * 4);
    pass(bins, half, FIRST_RADIX * 16);
    pass(bins, half, FIRST_RADIX * 64);
    pass(bins, half, FIRST_RADIX * 256);
    untangle(bins, bits);
}

#if AUSCULT_FFT_OF_RING
/* Turning a frame in a circle leaves its power spectrum alone. So the ring is read as it lies, and the window, which is
 * stored twice over, is turned to meet it. */
void auscult_fft_power(const int16_t *ring, uint32_t oldest, auscult_bin_t *bins)
{
    transform(ring, auscult_fft_window + AUSCULT_FFT_SIZE - oldest, bins, AUSCULT_FFT_BITS);
}
#else
void auscult_fft_power_wide(const int32_t *frame, auscult_bin_t *bins)
{
    transform(frame, auscult_fft_window, bins, AUSCULT_FFT_BITS);
}

/* Its window follows the long one in the table. */
void auscult_fft_power_quarter(const int32_t *frame, auscult_bin_t *bins)
{
    transform(frame, auscult_fft_window + AUSCULT_FFT_SIZE, bins, AUSCULT_FFT_BITS - 2);
}
#endif
