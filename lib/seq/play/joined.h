/* Judging an attempt in a log that has a capture joined to it, whose order is not exact. */
#ifndef STK_SEQ_PLAY_JOINED_H
#define STK_SEQ_PLAY_JOINED_H

#include "lib/seq/play/replay.h"

/* Call judge_free() after it, unless it fails. */
bool joined_judge(struct judge *judge, struct arena *arena, const struct plan *plan,
                  const struct event_log *log, const struct attempt_span *span,
                  struct judge_settings settings, struct error *error);

/* Whether it has network steps besides the cell, and a capture of the right interfaces can judge them all. */
bool capture_can_judge(const struct sequence *sequence);

#endif
