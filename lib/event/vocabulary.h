/* The one description of every display kind, user action and network message. It checks the patterns of
 * sequences, tells the judge what a message is about, and gives the shell its completion and help. */
#ifndef STK_EVENT_VOCABULARY_H
#define STK_EVENT_VOCABULARY_H

#include "lib/coding/field.h"
#include "lib/event/event.h"

enum key_type {
    KEY_TEXT,
    KEY_NAME, /* Text without letter case, such as an APN (TS 23.003 9.1). */
    KEY_WORD, /* One of `words`, or of the names in `coded_as`, whose code will do too. */
    KEY_NUMBER,
    KEY_FLAG,
    KEY_HEX,
    KEY_MAP,   /* With `keys`. An address may also be given as its number. */
    KEY_CODED, /* As `stk decode` shows it; the codec checks it when it is sent. */
};

struct event_key {
    const char *name; /* NULL: every key of `keys`, beside their neighbours. */
    enum key_type type;
    bool list;
    const char *words; /* With a space between each two. */
    const struct field *const *coded_as;
    const char *coded_key; /* Its key there, if that is another. */
    const struct event_key *keys;
};

/* What a network message is about. */
enum topic {
    TOPIC_NONE,
    TOPIC_RADIO,
    TOPIC_REGISTRATION,
    TOPIC_CONNECTION,
    TOPIC_DATA,
    TOPIC_CALL,
    TOPIC_SUPPLEMENTARY,
    TOPIC_SHORT_MESSAGE,
    TOPIC_IMS,
    TOPIC_BROWSER,
    TOPIC_BOOTSTRAPPING,
    TOPIC_CARD_READER,
    TOPIC_COUNT,
};

enum role {
    ROLE_OTHER,
    ROLE_REQUEST, /* It begins something. */
    ROLE_RELEASE, /* It ends or refuses something. */
    ROLE_ROUTINE, /* An acknowledgement, or a part of every such procedure. */
    ROLE_ANSWER,  /* Of the user, to what is shown. */
    ROLE_PROMPT,  /* A display of the card's that can wait for the user. */
    ROLE_ALERT,   /* A display or a sound of the terminal's own, which can come at any time. */
};

/* A message that goes both ways has a row for each. */
struct event_type {
    const char *name;
    enum event_kind kind;
    enum role role;
    const struct event_key *keys;
    const char *words; /* How a step says it; NULL where its name will do. */
    enum topic topic;
    const char *subject; /* The key that names its connection, call or channel. */
};

#define KEYS_OF(...) ((const struct event_key[]){__VA_ARGS__, {0}})
#define KEY_IS_LAST(key) (!(key)->name && !(key)->keys)

/* Each ends with an empty row. */
extern const struct event_type display_types[], action_types[], message_types[];

/* "kind", "action" or "message": the key that holds the name of an event of that kind. */
NEVER_NULL const char *event_name_key(enum event_kind kind);
/* The types of that kind, one after another; start with NULL. */
const struct event_type *event_type_next(enum event_kind kind, const struct event_type *previous);
const struct event_type *event_type_named(enum event_kind kind, const char *name);
/* The type that a typed name means, however it is spelt; or NULL. */
const struct event_type *event_type_typed(enum event_kind kind, const char *name);
/* Of an event, or of a pattern that names one type. NULL for a name that we do not know. */
const struct event_type *event_type_of(enum event_kind kind, const struct value *detail);
/* Whether the pattern's name allows this type. */
bool event_type_fits(const struct event_type *type, const struct value *pattern);
const struct event_key *event_key_named(const struct event_key *keys, const char *name);
/* Appends the name of each key. */
void event_key_names(struct arena *arena, const struct event_key *keys, struct value *names);
/* Appends each word that the key takes. */
void event_key_words(struct arena *arena, const struct event_key *key, struct value *words);
/* A list of {key, takes, fields}, as key_help() shows them. */
NEVER_NULL struct value *event_keys_described(struct arena *arena, const struct event_key *keys);
/* The event with its KEY_NAME values spelt as the pattern has them, where only their case differs. */
NEVER_NULL const struct value *event_in_case_of(struct arena *arena, enum event_kind kind,
                                                const struct value *detail, const struct value *pattern);

#endif
