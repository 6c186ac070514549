/* Judging afterwards, from a recording or a log (TS 31.117 clause 4.1.3). */
#ifndef STK_SEQ_REPLAY_H
#define STK_SEQ_REPLAY_H

#include "lib/seq/judge.h"
#include "lib/seq/plan.h"

enum {
    RECORDING_FORMAT = 1,
};

/* Judges the sequence's own part of a recording, or else its first attempt in the log. Call judge_free()
 * after it. */
bool replay(struct judge *judge, struct arena *arena, const struct plan *plan, const struct event_log *log,
            struct judge_settings settings, struct error *error);

#endif
