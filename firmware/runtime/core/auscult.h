/* The detector: push samples in, get events out. A research tool, not a medical device.
 *
 * It uses no heap and no operating system. All state is in one auscult_t, which is too large for most stacks:
 * make it static. auscult_model.h gives the sample rate and the number of channels that it expects.
 */
#ifndef AUSCULT_H
#define AUSCULT_H

#include "auscult_sink.h"
#include "auscult_model.h"
#include "auscult_state.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Starts a stream, or starts again. The sink is copied. */
void auscult_init(auscult_t *state, const auscult_sink_t *sink);

/* Takes frames * AUSCULT_CHANNELS samples at AUSCULT_RATE_HZ, channels interleaved, and calls the sink with whatever
 * they complete. The results do not depend on how the stream is cut into blocks. */
void auscult_push(auscult_t *state, const int16_t *samples, size_t frames);

/* Ends the stream and gives out the events that were still open. Call auscult_init before pushing again. */
void auscult_finish(auscult_t *state);

#ifdef __cplusplus
}
#endif

#endif
