/* Makes a log fit to be posted. Identities, numbers, texts, PINs and keys give way to stand-ins of the same
 * length, and bytes that cannot be classified are blanked. doc/trace.md says what stays. */
#ifndef STK_TRACE_REDACT_REDACT_H
#define STK_TRACE_REDACT_REDACT_H

#include "lib/trace/redact/pseudonyms.h"
#include "lib/trace/tracker.h"

struct redactor {
    struct listener listener; /* First. Give it to the tracker that takes the original events. */
    struct pseudonyms *pseudonyms;
    struct tracker *next;
    /* For each slot: its last proactive command had something private, so what answers it is no test value.
     */
    bool is_private[TRACE_SLOTS + 1];
    bool has_test_card[TRACE_SLOTS + 1];
};

/* `next` gets the redacted events. */
struct redactor redactor_start(struct pseudonyms *pseudonyms, struct tracker *next);

#endif
