#include "lib/base/fold.h"

#include <sys/ioctl.h>

#include "lib/base/utf8.h"

enum {
    NARROWEST = 16, /* With less room, what does not fit begins a line of its own. */
    OWN_LINE_INDENT = 6,
    ESCAPE = 0x1B,
};

size_t fold_width(const struct writer *writer)
{
    struct winsize size;
    return writer->terminal && ioctl(writer->fd, TIOCGWINSZ, &size) == 0 ? size.ws_col : 0;
}

void fold_start(struct writer *writer, size_t column)
{
    const size_t width = fold_width(writer);
    if (width >= OWN_LINE_INDENT + NARROWEST)
        writer->fold = (struct fold){.start = writer->buf.len, .column = column, .width = width};
}

/* A character, or a style, which has no width. */
static size_t take_piece(struct bytes *rest)
{
    const struct bytes before = *rest;
    if (utf8_next(rest) != ESCAPE)
        return utf8_width(bytes_slice(before, 0, before.len - rest->len));
    while (rest->len && utf8_next(rest) != 'm')
        continue;
    return 0;
}

/* Up to the last space that fits; a word that is longer than the room is cut. */
static struct bytes take_row(struct bytes *text, size_t room)
{
    size_t used = 0, at_space = 0;
    for (struct bytes rest = *text; rest.len;) {
        const size_t at = text->len - rest.len;
        if (at && rest.data[0] == ' ' && text->data[at - 1] != ' ')
            at_space = at;
        used += take_piece(&rest);
        if (used > room)
            return bytes_take(text, at_space ? at_space : at);
    }
    return bytes_take(text, text->len);
}

/* Spaces go, and the styles among them stay. */
static void skip_spaces(struct writer *writer, struct bytes *text)
{
    while (text->len && (text->data[0] == ' ' || text->data[0] == ESCAPE)) {
        const struct bytes before = *text;
        if (!take_piece(text))
            writer_add(writer, bytes_slice(before, 0, before.len - text->len));
    }
}

static void write_rows(struct writer *writer, struct bytes text, size_t column, size_t width)
{
    struct bytes rest = text;
    const size_t room = width > column ? width - column : 0;
    bool new_line = room < NARROWEST && take_row(&rest, room).len < text.len;
    column = new_line ? OWN_LINE_INDENT : column;
    for (; text.len; new_line = true) {
        writer_puts(writer, new_line ? "\n" : "");
        writer_spaces(writer, new_line ? column : 0);
        writer_add(writer, take_row(&text, width - column));
        skip_spaces(writer, &text);
    }
}

void fold_end(struct writer *writer)
{
    const struct fold fold = writer->fold;
    writer->fold = (struct fold){0};
    if (fold.width && writer->buf.len + fold.column > fold.start + fold.width) {
        struct arena scratch = {0};
        const struct bytes text =
            bytes_copy(&scratch, bytes_slice(buf_bytes(&writer->buf), fold.start, SIZE_MAX));
        writer->buf.len = fold.start;
        write_rows(writer, text, fold.column, fold.width);
        arena_free(&scratch);
    }
    writer_char(writer, '\n');
}

void fold_text(struct writer *writer, size_t column, enum style style, const char *text)
{
    fold_start(writer, column);
    writer_styled(writer, style, text);
    fold_end(writer);
}
