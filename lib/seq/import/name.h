/* The names that the standard gives its messages: "TERMINAL RESPONSE: PLAY TONE 1.1.10a ... 1.1.14a". */
#ifndef STK_SEQ_IMPORT_NAME_H
#define STK_SEQ_IMPORT_NAME_H

#include "lib/base/value.h"

enum message_kind {
    MESSAGE_COMMAND,
    MESSAGE_RESPONSE,
    MESSAGE_ENVELOPE,
    MESSAGE_CONTROL_RESULT,
    MESSAGE_OTHER, /* Of the network or of an additional card, or plain data. */
};

struct message_name {
    enum message_kind kind;
    const struct value *numbers; /* A list, in capitals: "1.1.10A". */
    const struct value *words;   /* The rest, in capitals. */
    const char *rest;            /* What follows the last number. */
};

/* False if the text has no message number. */
bool name_read(struct arena *arena, const char *text, struct message_name *name);
/* Whether the words of one name are all among those of the other. */
bool name_words_agree(const struct value *a, const struct value *b);
/* Of "1.1.10A", the length without the letters. */
size_t name_digits(const char *number);

#endif
