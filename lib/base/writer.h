/* The one buffered way out, to a descriptor that the program names or to memory. */
#ifndef STK_BASE_WRITER_H
#define STK_BASE_WRITER_H

#include "lib/base/bytes.h"

enum style {
    STYLE_PLAIN,
    STYLE_BOLD,
    STYLE_DIM,
    STYLE_GOOD,
    STYLE_BAD,
    STYLE_WARNING,
    STYLE_ACCENT,
};

/* See fold.h. While it has a `width`, the line stays in the buffer. */
struct fold {
    size_t start, column, width;
};

struct writer {
    struct buf buf;
    int fd;      /* Negative: everything stays in `buf`. */
    int failure; /* errno of the first failed write; later output is dropped. */
    bool terminal, colour;
    struct fold fold;
};

struct writer writer_to_fd(struct arena *arena, int fd);
struct writer writer_to_memory(struct arena *arena);
/* Room for `count` bytes, all of which the caller fills. */
NEVER_NULL uint8_t *writer_extend(struct writer *writer, size_t count);
bool writer_flush(struct writer *writer);
/* Flushes, and waits until `input` can be read. False on an interrupt, and as soon as the output has failed
 * or its reader has gone, even if nothing more is written. */
bool writer_await_input(struct writer *writer, int input);

/* These write what they are given. They are for our own text. */
void writer_add(struct writer *writer, struct bytes bytes);
void writer_char(struct writer *writer, char character);
void writer_puts(struct writer *writer, const char *text);
void writer_int(struct writer *writer, int64_t number);
void writer_hex(struct writer *writer, struct bytes bytes);
void writer_spaces(struct writer *writer, size_t count);
PRINTF_LIKE(2, 3) void writer_printf(struct writer *writer, const char *format, ...);
void writer_style(struct writer *writer, enum style style);

/* These are for text from users and cards. The first three return the columns used on a terminal,
 * where control codes and direction overrides show as \n or \u001B. */
size_t writer_safe(struct writer *writer, struct bytes text);
size_t writer_styled(struct writer *writer, enum style style, const char *text);
size_t writer_column(struct writer *writer, enum style style, const char *text, size_t width);
/* For XML and HTML, in content or a quoted attribute. */
void writer_markup(struct writer *writer, struct bytes text);
/* One CSV field. What a spreadsheet would run as a formula gets an apostrophe first. */
void writer_csv(struct writer *writer, const char *text);

/* Whether a terminal would act on it instead of showing it. */
static inline bool character_is_control(uint32_t character)
{
    return character < 0x20 || (character >= 0x7F && character < 0xA0) ||
           (character >= 0x2028 && character <= 0x202E) || (character >= 0x2066 && character <= 0x2069);
}

#endif
