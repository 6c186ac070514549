/* Which sequences can follow each other in one card session. */
#ifndef STK_SEQ_CAMPAIGN_SHARING_H
#define STK_SEQ_CAMPAIGN_SHARING_H

#include "lib/seq/plan/plan.h"

struct sharing {
    const char *setting; /* The same text for all that have the same card and the same radio. */
    bool needs_start;    /* It must be the first of its session. */
    bool ends_session;   /* It leaves something that cannot be undone. */
    bool goes_late;      /* It leaves other measurements, or polls that may be rarer. Neither does harm. */
};

/* With `by_options`, the terminal is told the ICS answers when it starts, so they are part of the setting. */
struct sharing sharing_of(struct arena *arena, const struct sequence *sequence, bool by_options);
/* Puts the choices in an order that needs few start-ups. Those that will not be run come first. */
void sharing_order(struct planner *planner, struct choices *choices, bool by_options);

#endif
