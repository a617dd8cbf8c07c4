#include <string.h>
#include "auscult_ring.h"

/* The samples of the first frame that lie before the stream. */
#define LEAD ((AUSCULT_WINDOW - AUSCULT_HOP) / 2)

static size_t missing(const auscult_ring_t *ring)
{
    return (size_t)(ring->frames * AUSCULT_HOP - LEAD + AUSCULT_WINDOW - ring->taken - ring->mirrored);
}

static int close_frame(auscult_ring_t *ring)
{
    for (int i = 1; ring->frames == 0 && i <= LEAD; i++) {
        ring->samples[AUSCULT_FFT_SIZE - i] = ring->samples[i];
    }
    ring->frames++;
    return 1;
}

int auscult_ring_fill(auscult_ring_t *ring, const int16_t **samples, size_t *count)
{
    while (*count > 0) {
        const size_t at = auscult_ring_oldest(ring), wanted = missing(ring);
        size_t part = *count < wanted ? *count : wanted;
        part = part < AUSCULT_FFT_SIZE - at ? part : AUSCULT_FFT_SIZE - at;
        memcpy(ring->samples + at, *samples, part * sizeof **samples);
        ring->taken += (int64_t)part;
        *samples += part;
        *count -= part;
        if (part == wanted) {
            return close_frame(ring);
        }
    }
    return 0;
}

int auscult_ring_drain(auscult_ring_t *ring)
{
    const int64_t start = ring->frames * AUSCULT_HOP > LEAD ? ring->frames * AUSCULT_HOP - LEAD : 0;
    if (ring->frames * AUSCULT_HOP >= ring->taken) {
        return 0;
    }

    for (size_t left = missing(ring); left > 0; left--, ring->mirrored++) {
        const int64_t source = ring->taken - 2 - ring->mirrored;
        ring->samples[auscult_ring_oldest(ring)] =
            ring->samples[(uint32_t)(source > start ? source : start) % AUSCULT_FFT_SIZE];
    }
    return close_frame(ring);
}
