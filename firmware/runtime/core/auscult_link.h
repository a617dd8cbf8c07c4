/* The sending end of Auscult's serial protocol, version 1. */
#ifndef AUSCULT_LINK_H
#define AUSCULT_LINK_H

#include "auscult_sink.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The longest packet on the wire: one notification of Bluetooth LE 4.2. */
#define AUSCULT_LINK_PACKET_BYTES 244

typedef enum { AUSCULT_MU_LAW = 5, AUSCULT_ADPCM = 6 } auscult_codec_t;

typedef void (*auscult_write_t)(void *user, const uint8_t *bytes, size_t count);

typedef struct {
    auscult_write_t write;
    void *user;
    size_t most_bytes;
    uint64_t frames;
    uint32_t counter;
    uint16_t until_status, peak;
    int16_t adpcm_sample;
    uint8_t adpcm_step;
    uint8_t packet[AUSCULT_LINK_PACKET_BYTES];
} auscult_link_t;

/* write gets at most most_bytes at a time: 20 for Bluetooth LE 4.0, or 0 for whole packets. */
void auscult_link_init(auscult_link_t *link, auscult_write_t write, void *user, size_t most_bytes);

/* A sink that sends a detector's events, band energies and spectra. Set a callback to NULL to leave that kind out. */
auscult_sink_t auscult_link_sink(auscult_link_t *link);

/* Send this first, and then about once a second, so that the host can tell a quiet wearer from a dead link.
 * peak is the largest magnitude among the samples since the last status. */
void auscult_link_status(auscult_link_t *link, uint64_t time_ms, uint16_t rate_hz, uint16_t peak, const char *name);

/* Sends the status for you: call it with each block before auscult_push. */
void auscult_link_watch(auscult_link_t *link, const int16_t *samples, size_t frames, size_t channels, uint16_t rate_hz,
                        const char *name);

void auscult_link_event(auscult_link_t *link, const auscult_event_t *event);

/* At most 112 bands are sent. */
void auscult_link_bands(auscult_link_t *link, uint64_t start_ms, const auscult_level_t *levels, size_t bands);

void auscult_link_spectrum(auscult_link_t *link, const auscult_spectrum_t *spectrum);

/* One channel. At 8 kHz and 115,200 baud, send 80 samples or more at a time, or the headers fill the link. */
void auscult_link_audio(auscult_link_t *link, auscult_codec_t codec, uint64_t first_sample, uint16_t rate_hz,
                        const int16_t *samples, size_t count);

#ifdef __cplusplus
}
#endif

#endif
