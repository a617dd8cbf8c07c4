#include "auscult_bands.h"

const int32_t *auscult_bands_features(auscult_bands_t *bands)
{
    for (int i = 0; i < AUSCULT_FEATURES; i++) {
        bands->features[i] = auscult_times(bands->levels[i], AUSCULT_LN2_Q31, 31);
    }

#if AUSCULT_MEMORY_FRAMES > 0
    bands->seen += bands->seen < AUSCULT_MEMORY_FRAMES;
    const int32_t weight = (1 << 30) / bands->seen;
    for (int i = 0; i < AUSCULT_FEATURES; i++) {
        bands->means[i] += auscult_times(bands->features[i] - bands->means[i], weight, 30);
        bands->features[i] -= bands->means[i];
    }
#endif
    return bands->features;
}
