/* What is asked of a card, APDU by APDU: an exchange or a reset, as an event. */
#ifndef STK_LINK_READER_REQUEST_H
#define STK_LINK_READER_REQUEST_H

#include "lib/base/writer.h"
#include "lib/event/event.h"
#include "lib/link/reader/reader.h"

/* Hex, "reset", or a line of a recording. What is none of the card's business becomes EVENT_TIME. */
bool request_parse(struct arena *arena, const char *text, struct event *request, struct error *error);
/* Fills in the reply. */
bool request_carry_out(struct reader *reader, struct arena *arena, struct event *request,
                       struct error *error);
/* It and its reply, for people. */
void request_write(struct writer *out, struct arena *arena, const struct event *event);

#endif
