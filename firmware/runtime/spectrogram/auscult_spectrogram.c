#include "auscult_spectrogram.h"

#define RING_MASK (AUSCULT_FFT_SIZE - 1u)
/* The stored samples have full scale at 2 to this power. */
#define STORED_BITS 20

size_t auscult_spectrogram_store(auscult_spectrogram_t *state, const int16_t *samples, size_t frames, int64_t due)
{
    const size_t missing = (size_t)(due - state->taken), count = frames < missing ? frames : missing;
    for (int channel = 0; channel < AUSCULT_CHANNELS; channel++) {
        int32_t previous = state->taken == 0 ? samples[channel] : state->previous[channel];
        uint32_t at = (uint32_t)state->taken;
        for (size_t i = 0; i < count; i++) {
            const int32_t sample = samples[i * AUSCULT_CHANNELS + (size_t)channel];
            state->recent[channel][at++ & RING_MASK] = 32 * sample - AUSCULT_EMPHASIS_32NDS * previous;
            previous = sample;
        }
        state->previous[channel] = (int16_t)previous;
    }

    state->taken += (int64_t)count;
    return count;
}

/* Where a place beyond either end of the stream finds its sample. */
static uint32_t mirrored(int64_t place, int64_t taken, int window)
{
    if (place >= taken) {
        place = 2 * taken - 2 - place;
        place = place > taken - window ? place : taken - window;
    }
    return (uint32_t)(place >= 0 ? place : -place < taken ? -place : taken - 1);
}

void auscult_spectrogram_frame(auscult_spectrogram_t *state, int channel, auscult_span_t span, int64_t index, int32_t *bands)
{
    const int window = AUSCULT_WINDOW / (int)span, bits = span == AUSCULT_LONG ? AUSCULT_FFT_BITS : AUSCULT_FFT_BITS - 2;
    const int64_t first = auscult_spectrogram_due(span, index) - window;
    const int inside = first >= 0 && first + window <= state->taken;
    int32_t *frame = state->frame + (1 << bits) - window, spread = 1;
    for (int i = 0; i < window; i++) {
        const uint32_t place = inside ? (uint32_t)first + (uint32_t)i : mirrored(first + i, state->taken, window);
        frame[i] = state->recent[channel][place & RING_MASK];
        spread |= frame[i] < 0 ? ~frame[i] : frame[i];
    }

    /* Each frame is raised to fill 32 bits, so a quiet sound is transformed as exactly as a loud one. */
    const int32_t raise = auscult_leading_zeros((uint32_t)spread) - 1;
    for (int i = 0; i < window; i++) {
        frame[i] *= (int32_t)1 << raise;
    }

    (span == AUSCULT_LONG ? auscult_fft_power_wide : auscult_fft_power_quarter)(state->frame, state->bins);
    const int count = AUSCULT_BANDS / (int)span;
    auscult_mel(state->bins, AUSCULT_FFT_POWER_BITS(bits) + 2 * (STORED_BITS + raise - 31),
                span == AUSCULT_LONG ? auscult_mel_bank : auscult_short_mel_bank, count, AUSCULT_MEL_FLOOR, bands);
    for (int i = 0; i < count; i++) {
        bands[i] = auscult_times(bands[i], AUSCULT_LN2_Q31, 31);
    }
}
