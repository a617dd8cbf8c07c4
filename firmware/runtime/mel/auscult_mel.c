#include "auscult_mel.h"

void auscult_mel(const auscult_bin_t *bins, int32_t scale_bits, const uint16_t *bank, int bands, int32_t floor, int32_t *out)
{
    for (int band = 0; band < bands; band++) {
        /* The sum has up to 76 bits, so the two words of each power are summed apart. */
        uint64_t high = 0, low = 0;
        const auscult_bin_t *bin = bins + bank[0];
        const uint16_t *end = bank + 2 + bank[1];
        for (bank += 2; bank != end; bank++, bin++) {
            high += (bin->power >> 32) * *bank;
            low += (bin->power & 0xFFFFFFFFu) * *bank;
        }

        const int32_t level =
            high >> 30 != 0 ? auscult_log2(high + (low >> 32)) + 32 * AUSCULT_ONE : auscult_log2((high << 32) + low);
        out[band] = (high | low) == 0 ? floor : auscult_max(level - (scale_bits + 15) * AUSCULT_ONE, floor);
    }
}
