#include "lib/base/fold.h"

#include <sys/ioctl.h>

#include "lib/base/utf8.h"

enum {
    NARROWEST = 16, /* With less room, the terminal's own wrapping reads better. */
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
    if (width >= column + NARROWEST)
        writer->fold = (struct fold){.start = writer->buf.len, .column = column, .room = width - column};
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

void fold_end(struct writer *writer)
{
    const struct fold fold = writer->fold;
    writer->fold = (struct fold){0};
    if (fold.room && writer->buf.len > fold.start + fold.room) {
        struct arena scratch = {0};
        struct bytes text = bytes_copy(&scratch, bytes_slice(buf_bytes(&writer->buf), fold.start, SIZE_MAX));
        writer->buf.len = fold.start;
        while (text.len) {
            writer_add(writer, take_row(&text, fold.room));
            skip_spaces(writer, &text);
            writer_puts(writer, text.len ? "\n" : "");
            writer_spaces(writer, text.len ? fold.column : 0);
        }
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
