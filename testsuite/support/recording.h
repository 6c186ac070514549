/* A passing run of the reference terminal, to be changed and judged again. */
#ifndef STK_TESTSUITE_SUPPORT_RECORDING_H
#define STK_TESTSUITE_SUPPORT_RECORDING_H

#include "lib/seq/play/replay.h"
#include "lib/seq/play/run.h"

enum {
    EVENT_LIMIT = 4096,
};

struct recording {
    struct arena arena, scratch;
    struct plan plan;
    struct run run;
    struct logged_event events[EVENT_LIMIT], changed[EVENT_LIMIT + 4];
    const struct step *steps[EVENT_LIMIT]; /* The one that took each event, or NULL. */
    const struct step *failed;             /* Where the latest verdict stopped. */
    bool *taken;
    struct value *flipped; /* The messages, with their steps, that have had their turn. */
    size_t count, tried, wrong;
    uint32_t one_in;
    uint64_t random;
};

/* Runs `plan`, and keeps its events. */
void recording_make(struct recording *recording, struct terminal *terminal);
enum verdict recording_verdict(struct recording *recording, const struct logged_event *events, size_t count);

#endif
