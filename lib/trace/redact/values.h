/* Takes what is private out of decoded messages, files and events. Text and bytes are replaced unless their
 * key is known to be harmless, or they are test values. */
#ifndef STK_TRACE_REDACT_VALUES_H
#define STK_TRACE_REDACT_VALUES_H

#include "lib/ef/catalogue.h"
#include "lib/event/event.h"
#include "lib/trace/redact/pseudonyms.h"

struct redaction {
    struct pseudonyms *pseudonyms;
    struct arena *arena;
    bool distrusts_test_values; /* A PIN may well be 1234. */
    bool has_test_card;         /* Its IMSI is a test value, so the cells around it are simulated. */
    bool changed;               /* Set when something is replaced. */
};

/* Each gives as many bytes as it takes. `message` and `contents` are those bytes decoded; either may be NULL.
 */
struct bytes redact_message(struct redaction *redaction, const struct value *message, struct bytes bytes);
struct bytes redact_file(struct redaction *redaction, const struct ef_file *file,
                         const struct value *contents, struct bytes bytes);
NEVER_NULL struct value *redact_detail(struct redaction *redaction, const struct event *event);
struct bytes redact_data(struct redaction *redaction, struct bytes data);
/* An ICCID as EF.ICCID codes it. */
struct bytes redact_iccid(struct redaction *redaction, struct bytes iccid);
/* The first `kept` bytes, and zeros for the others. */
struct bytes blanked(struct arena *arena, struct bytes bytes, size_t kept);

#endif
