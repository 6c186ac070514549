/* Judging afterwards, from a recording or a log (TS 31.117 clause 4.1.3). */
#ifndef STK_SEQ_PLAY_REPLAY_H
#define STK_SEQ_PLAY_REPLAY_H

#include "lib/seq/judge/judge.h"
#include "lib/seq/play/attempts.h"

enum {
    RECORDING_FORMAT = 1,
};

/* What the terminal does this long after the last step is no longer part of the test. */
#define REPLAY_TAIL SECONDS(1)

/* The result of the worst attempt, with the list of all. `attempts` has looked for the plan's sequence. NULL
 * on failure. */
struct value *replay_result(struct arena *arena, const struct plan *plan, const struct event_log *log,
                            struct attempts *attempts, struct judge_settings settings, struct error *error);

/* Judges the worst attempt of a sequence that is looked for alone. Call judge_free() after it. */
bool replay(struct judge *judge, struct arena *arena, const struct plan *plan, const struct event_log *log,
            struct judge_settings settings, struct error *error);

/* The same, an event at a time. */
struct replay {
    struct judge *judge;
    const struct logged_event *next, *end;
    const struct logged_event *beyond; /* The event after the attempt, or NULL. */
    int64_t origin;
    bool recorded;                       /* It is a part of a recording. */
    const char *damage, *earlier_damage; /* The first since the first step, and before it; or NULL. */
};

bool replay_start(struct replay *replay, struct judge *judge, struct arena *arena, const struct plan *plan,
                  const struct event_log *log, struct judge_settings settings, struct error *error);
bool replay_start_span(struct replay *replay, struct judge *judge, struct arena *arena,
                       const struct plan *plan, const struct event_log *log, const struct attempt_span *span,
                       struct judge_settings settings, struct error *error);
/* While the verdict is open. Gives the event that it judged, or NULL where the log or the test ends. */
const struct event *replay_advance(struct replay *replay);

#endif
