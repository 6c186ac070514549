/* What is asked of a card, APDU by APDU: an exchange or a reset, as an event. */
#ifndef STK_LINK_READER_REQUEST_H
#define STK_LINK_READER_REQUEST_H

#include "lib/base/writer.h"
#include "lib/ef/selection.h"
#include "lib/event/event.h"
#include "lib/link/reader/reader.h"

/* Hex, "reset", or a line of a recording. What is none of the card's business becomes EVENT_TIME. */
bool request_parse(struct arena *arena, const char *text, struct event *request, struct error *error);
bool request_presents_key(const struct event *request);
/* Asks the card whether such a request could use a last attempt. If so, `risk` says why; else it is NULL. */
bool request_risk(struct reader *reader, struct arena *arena, const struct event *request, const char **risk,
                  struct error *error);
/* Fills in the reply. */
bool request_carry_out(struct reader *reader, struct arena *arena, struct event *request,
                       struct error *error);

/* Start one as `{.secrets = …}`, and give it every request of the session. */
struct request_view {
    bool secrets; /* Show PINs and session keys. */
    struct selection selection;
    bool reply_is_secret; /* That of the last command, which GET RESPONSE may fetch. */
};

/* A request and its reply, for people. */
void request_write(struct writer *out, struct arena *arena, struct request_view *view,
                   const struct event *event);

#endif
