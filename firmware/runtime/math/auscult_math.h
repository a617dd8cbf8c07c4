/* Logarithms and powers from tables. "Qn" is fixed point with n bits of fraction. */
#ifndef AUSCULT_MATH_H
#define AUSCULT_MATH_H

#include "auscult_model.h"

#if defined(__GNUC__)
#define AUSCULT_INLINE static inline __attribute__((always_inline))
#else
#define AUSCULT_INLINE static inline
#endif

#define AUSCULT_ONE (1 << 16)
#define AUSCULT_LN2_Q31 1488522236

/* The stages of a detector hand on one frame at a time: features in Q16, then probabilities out of 32767. */
typedef void (*auscult_next_t)(void *user, const int32_t *features);
typedef void (*auscult_judged_t)(void *user, const int16_t *probabilities);

/* value must not be 0. */
AUSCULT_INLINE int32_t auscult_leading_zeros(uint32_t value)
{
#if defined(__GNUC__)
    return __builtin_clz(value);
#else
    int32_t zeros = 0;
    for (; value < 0x80000000u; value <<= 1) {
        zeros++;
    }
    return zeros;
#endif
}

AUSCULT_INLINE int32_t auscult_clamp(int32_t value, int32_t least, int32_t most)
{
    return value < least ? least : value > most ? most : value;
}

AUSCULT_INLINE int32_t auscult_max(int32_t a, int32_t b)
{
    return a > b ? a : b;
}

/* The product, rounded, of a value and a factor with this many bits of fraction. */
AUSCULT_INLINE int32_t auscult_times(int32_t value, int32_t factor, int bits)
{
    return (int32_t)(((int64_t)value * factor + ((int64_t)1 << (bits - 1))) >> bits);
}

/* log2 in Q16, within 2 of the last place. 0 counts as 1. */
int32_t auscult_log2(uint64_t value);

/* 2 to the power of a Q16 exponent, as a whole number; the exponent must be under 31. */
uint32_t auscult_exp2(int32_t exponent);

/* 1 / (1 + e^-x) for x in Q16; 32767 is 1. */
int16_t auscult_sigmoid(int32_t x);

/* Probabilities (32767 is 1) from natural logarithms in Q16. */
void auscult_softmax(const int32_t *logits, int16_t *probabilities, int count);

#endif
