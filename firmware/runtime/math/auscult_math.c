#include "auscult_math.h"

#define LOG2_E_Q30 1549082005

int32_t auscult_log2(uint64_t value)
{
    const uint32_t high = (uint32_t)(value >> 32), low = (uint32_t)value;
    const int32_t zeros = auscult_leading_zeros(high != 0 ? high : low | 1u);
    const uint32_t top = high != 0 ? high << zeros | low >> 1 >> (31 - zeros) : low << zeros;
    const int32_t *entry = auscult_log2_table + (top >> 23 & 255u);
    const int32_t between = (int32_t)(top >> 7 & 0xFFFFu);
    return ((high != 0 ? 63 : 31) - zeros) * AUSCULT_ONE + entry[0] + ((entry[1] - entry[0]) * between >> 16);
}

uint32_t auscult_exp2(int32_t exponent)
{
    if (exponent < 0) {
        return 0;
    }

    const uint32_t *entry = auscult_exp2_table + (exponent >> 8 & 255);
    return (entry[0] + (entry[1] - entry[0]) * (uint32_t)(exponent & 255) / 256u) >> (30 - (exponent >> 16));
}

/* e^-x in Q16, for x of 0 or more in Q16. */
static uint32_t decay(int64_t x)
{
    return x > 12 * AUSCULT_ONE ? 0 : auscult_exp2(16 * AUSCULT_ONE - (int32_t)(x * LOG2_E_Q30 >> 30));
}

int16_t auscult_sigmoid(int32_t x)
{
    const int32_t upper = (int32_t)(32767u * AUSCULT_ONE / (AUSCULT_ONE + decay(x < 0 ? -(int64_t)x : x)));
    return (int16_t)(x < 0 ? 32767 - upper : upper);
}

void auscult_softmax(const int32_t *logits, int16_t *probabilities, int count)
{
    int64_t top = logits[0];
    for (int i = 1; i < count; i++) {
        top = logits[i] > top ? logits[i] : top;
    }

    uint32_t sum = 0;
    for (int i = 0; i < count; i++) {
        sum += decay(top - logits[i]);
    }
    for (int i = 0; i < count; i++) {
        probabilities[i] = (int16_t)(32767u * decay(top - logits[i]) / sum);
    }
}
