/* Lines of text as people save them, in constant memory: UTF-8, or UTF-16 in either order, with or
 * without a byte-order mark; LF, CRLF or CR. Other bytes pass unchanged. */
#ifndef STK_BASE_LINES_H
#define STK_BASE_LINES_H

#include <sys/types.h>

#include "lib/base/error.h"
#include "lib/base/writer.h"

enum {
    LINE_LIMIT = 1024 * 1024,
};

enum read_status {
    READ_OK,
    READ_END,
    READ_BAD,    /* This item was bad; reading can go on. */
    READ_FAILED, /* Nothing more can be read. */
};

enum text_encoding {
    ENCODING_UNKNOWN,
    ENCODING_UTF8,
    ENCODING_UTF16_LE,
    ENCODING_UTF16_BE,
};

/* Where bytes come from, if not straight from a descriptor. */
struct line_source {
    ssize_t (*read)(struct line_source *source, void *buffer, size_t size);
    bool has_more; /* It may give more before the descriptor is readable again. */
};

struct lines {
    const char *name;
    const char *const *places; /* If set, what messages call each line, such as "argument 2". */
    size_t number;             /* Of the line last returned, from 1. */
    struct writer *output;     /* If set, flushed before each wait for input, so a pipeline never lags. */
    int fd;
    struct line_source *source; /* If set, it reads `fd`, which is then its to close. */
    enum text_encoding encoding;
    uint8_t *buffer;
    struct bytes unread;
    struct buf line;
    size_t overlong; /* The length so far of a line that is being skipped. */
    bool after_cr, put_back;
};

/* "-" is standard input. */
bool lines_open(struct lines *lines, struct arena *arena, const char *path, struct error *error);
/* The same for a file of which all is kept: it is read at once, up to FILE_LIMIT, and needs no closing. */
bool lines_load(struct lines *lines, struct arena *arena, const char *path, struct error *error);
/* `head` is what the caller has already read from `fd`; with a negative `fd` it is the whole text. */
void lines_start(struct lines *lines, struct arena *arena, const char *name, int fd, struct bytes head);
/* The line without its ending, with a NUL after it, valid until the next call. */
enum read_status lines_next(struct lines *lines, struct bytes *line, struct error *error);
/* How a message names a line: "NAME:NUMBER". */
NEVER_NULL const char *lines_place(struct arena *arena, const struct lines *lines, size_t number);
/* Whether more input, or its end, is there without waiting. */
bool lines_ready(const struct lines *lines);
/* Whether a line, or the end, can be had without going back to the descriptor. */
bool lines_has_whole_line(const struct lines *lines);
/* Whether reading has stopped early because `output` failed. What came last may be incomplete. */
bool lines_abandoned(const struct lines *lines);
/* The next call returns the same line again. */
void lines_put_back(struct lines *lines);
void lines_close(struct lines *lines);

#endif
