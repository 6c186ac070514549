/* Exchanges from the characters of T=0 (ISO/IEC 7816-3 clause 10, TS 102 221 clause 7.3.1), given in the
 * runs in which each side sent them. */
#ifndef STK_TRACE_LOG_T0_H
#define STK_TRACE_LOG_T0_H

#include "lib/trace/log/log.h"

/* One card's line. It starts zeroed. */
struct t0 {
    struct pending pending;
    enum direction direction;
    size_t outstanding; /* Of the bytes that P3 counts. */
    size_t granted;     /* Of those, how many the last procedure byte lets pass. */
    bool acknowledged, awaits_sw2, awaits_pps;
};

void t0_to_card(struct log *log, struct t0 *t0, const struct trace_event *at, struct bytes run);
void t0_from_card(struct log *log, struct t0 *t0, const struct trace_event *at, struct bytes run);
/* Reports an exchange that is unfinished. */
void t0_flush(struct log *log, struct t0 *t0);

#endif
