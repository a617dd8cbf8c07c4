#include "auscult_events.h"

static uint64_t milliseconds(int64_t step, int64_t heard)
{
    const int64_t sample = step * AUSCULT_STEP_SAMPLES < heard ? step * AUSCULT_STEP_SAMPLES : heard;
    return ((uint64_t)sample * 1000 + AUSCULT_RATE_HZ / 2) / AUSCULT_RATE_HZ;
}

static void close_run(auscult_run_t *run, const struct auscult_rule *rule, int64_t heard, const auscult_sink_t *sink)
{
    const int sure = run->steps_on >= rule->least;
    if (sure || (run->steps_primed >= rule->least && run->from < run->primed_until)) {
        const int64_t to = run->from + run->length - run->quiet;
        const uint64_t start_ms = milliseconds(run->from, heard);
        const auscult_event_t event = {start_ms, (uint32_t)(milliseconds(to, heard) - start_ms), auscult_labels[rule->label],
                                       0, (uint8_t)((run->peak * 255 + 16383) / 32767)};
        run->primed_until = sure ? to + rule->primed_steps : run->primed_until;
        if (sink->event != NULL && event.duration_ms >= (uint32_t)rule->shortest_ms) {
            sink->event(sink->user, &event);
        }
    }
    run->length = run->quiet = run->steps_on = run->steps_primed = run->peak = 0;
}

/* The one label that may count at this step, or -1 if all may. -2 mutes them all. */
static int32_t sole_label(const int16_t *probabilities)
{
    int32_t sole = -1;
#if AUSCULT_EXCLUSIVE
    sole = 0;
    for (int32_t i = 1; i < AUSCULT_LABELS; i++) {
        sole = probabilities[i] > probabilities[sole] ? i : sole;
    }
#endif
#if AUSCULT_VETO_RULE >= 0
    const struct auscult_rule *veto = &auscult_rules[AUSCULT_VETO_RULE];
    if (probabilities[veto->label] >= veto->on) {
        sole = !AUSCULT_EXCLUSIVE || sole == veto->label ? veto->label : -2;
    }
#endif
    (void)probabilities;
    return sole;
}

void auscult_events_push(auscult_events_t *state, const int16_t *probabilities, int64_t heard, const auscult_sink_t *sink)
{
    const int32_t sole = sole_label(probabilities);
    for (int i = 0; i < AUSCULT_RULES; i++) {
        const struct auscult_rule *rule = &auscult_rules[i];
        auscult_run_t *run = &state->runs[i];
        const int32_t probability = sole == -1 || sole == rule->label ? probabilities[rule->label] : -1;
        if (probability >= rule->off) {
            run->from = run->length == 0 ? state->step : run->from;
            run->length++;
            run->quiet = 0;
            run->peak = probability > run->peak ? probability : run->peak;
            run->steps_on += probability >= rule->on;
            run->steps_primed += probability >= rule->primed;
        } else if (run->length > 0) {
            run->length++;
            run->quiet++;
        }

        if (run->length > 0 && (run->quiet > rule->gap || run->length >= rule->longest)) {
            close_run(run, rule, heard, sink);
        }
    }
    state->step++;
}

void auscult_events_finish(auscult_events_t *state, int64_t heard, const auscult_sink_t *sink)
{
    for (int i = 0; i < AUSCULT_RULES; i++) {
        close_run(&state->runs[i], &auscult_rules[i], heard, sink);
    }
}
