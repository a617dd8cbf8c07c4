/* Weighted sums of a power spectrum. */
#ifndef AUSCULT_MEL_H
#define AUSCULT_MEL_H

#include "auscult_fft.h"

/* Gives log2 of each band's power in Q16, and no less than floor. The bins carry a factor of 2^scale_bits.
 * For each band the bank holds its first bin, its number of bins, and their weights in Q15. */
void auscult_mel(const auscult_bin_t *bins, int32_t scale_bits, const uint16_t *bank, int bands, int32_t floor,
                 int32_t *out);

#endif
