/* What a sequence is about: its topics, its connections and the peers of its channels. */
#ifndef STK_SEQ_JUDGE_SUBJECTS_H
#define STK_SEQ_JUDGE_SUBJECTS_H

#include "lib/event/vocabulary.h"
#include "lib/seq/plan/step.h"

struct subjects {
    uint32_t topics;        /* A bit for each enum topic. */
    struct value *messages; /* The names of the terminal's messages that it expects or forbids. */
    struct value *apns;     /* With DNNs. The judge adds those that its steps turn out to mean. */
    struct value *peers;    /* {address, port} */
    bool periodic;          /* It sets the timer of periodic updates, or asks for one. */
    bool resets;            /* It ends the card's session, and with it the registration. */
};

struct subjects subjects_of(struct arena *arena, const struct sequence *sequence);

static inline bool subjects_have(const struct subjects *subjects, enum topic topic)
{
    return subjects->topics >> topic & 1;
}

/* Whether the list has that APN, with or without an operator identifier (TS 23.003 9.1.2), in any case. */
bool apn_is_listed(const struct value *list, const char *apn);
bool apn_equal(const char *a, const char *b);
/* The `apn` or `dnn` of a message or an object, or NULL. */
const char *connection_name(const struct value *fields);
/* "the IMS connection", "an emergency connection", or NULL for any other. */
const char *connection_well_known(const struct value *fields, const char *name);
/* The request for a connection in a CALL CONTROL envelope or in its result, or NULL. */
const struct value *controlled_connection(const struct value *message);

#endif
