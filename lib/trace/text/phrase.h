/* What one line says in a log of commands and replies: a mark of direction, bytes, a status word. */
#ifndef STK_TRACE_TEXT_PHRASE_H
#define STK_TRACE_TEXT_PHRASE_H

#include "lib/base/bytes.h"

enum mark {
    MARK_NONE,
    MARK_APDU, /* It says that these are the bytes of an APDU, but not whose. */
    MARK_COMMAND,
    MARK_REPLY,
    MARK_ATR,
    /* These come in pairs. Which of a pair is the command depends on who writes the log. */
    MARK_RIGHT,
    MARK_LEFT,
    MARK_SENT,
    MARK_RECEIVED,
    MARK_COUNT,
};

struct phrase {
    enum mark mark;
    struct bytes bytes;
    const char *start;   /* Of the bytes, or the end of the line. */
    uint16_t status;     /* One that is given apart from the bytes, or 0. */
    bool status_is_last; /* It follows them as two more bytes, so it is no mere remark on them. */
    int64_t offset;      /* The number before a row of a dump, or -1. */
    int64_t declared;    /* The count in "(5 bytes)" or "len=5", or -1. */
    size_t doubtful;     /* How many of the last bytes may be the characters of those before them. */
    bool has_characters; /* A dump's column of them surely follows. */
    bool is_caption;     /* No word follows the mark, so the bytes may come in the next line. */
    bool ends_line;      /* Nothing follows the bytes but their characters, as a dump shows them. */
    bool is_cut;         /* Half a byte follows them. */
};

/* `rest` is where a second phrase starts, as in "00A40000023F00 -> 9000"; NULL if there is none. */
struct phrase phrase_read(struct arena *arena, const char *line, const char **rest);

#endif
