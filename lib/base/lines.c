#include "lib/base/lines.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "lib/base/clock.h"
#include "lib/base/file.h"
#include "lib/base/utf8.h"

enum {
    CHUNK = 64 * 1024,
    LONGEST_CHARACTER = 4,
    SEARCH_STEP = 1024,
};

void lines_start(struct lines *lines, struct arena *arena, const char *name, int fd, struct bytes head)
{
    *lines = (struct lines){.name = name, .fd = fd, .unread = head, .line = {.arena = arena}};
    if (fd >= 0)
        lines->buffer = arena_alloc(arena, CHUNK + LONGEST_CHARACTER);
}

bool lines_open(struct lines *lines, struct arena *arena, const char *path, struct error *error)
{
    const int fd = file_open(path, error);
    lines_start(lines, arena, file_name(path), fd, (struct bytes){0});
    return fd >= 0;
}

bool lines_load(struct lines *lines, struct arena *arena, const char *path, struct error *error)
{
    struct bytes raw;
    if (!file_read(arena, path, &raw, error))
        return false;
    lines_start(lines, arena, file_name(path), -1, raw);
    return true;
}

void lines_close(struct lines *lines)
{
    if (!lines->source)
        file_close(lines->fd);
    lines->fd = -1;
}

const char *lines_place(struct arena *arena, const struct lines *lines, size_t number)
{
    return lines->places ? lines->places[number - 1] : arena_printf(arena, "%s:%zu", lines->name, number);
}

static bool source_has_more(const struct lines *lines)
{
    return lines->source && lines->source->has_more;
}

static bool has_input(const struct lines *lines)
{
    return source_has_more(lines) || poll(&(struct pollfd){.fd = lines->fd, .events = POLLIN}, 1, 0) > 0;
}

/* Without the LF that may complete the last line's CR. */
static struct bytes unread_text(const struct lines *lines)
{
    const size_t rest_of_crlf = !lines->after_cr ? 0 : lines->encoding == ENCODING_UTF8 ? 1 : 2;
    return bytes_slice(lines->unread, rest_of_crlf, SIZE_MAX);
}

bool lines_ready(const struct lines *lines)
{
    return lines->put_back || lines->fd < 0 || unread_text(lines).len || has_input(lines);
}

bool lines_has_whole_line(const struct lines *lines)
{
    const struct bytes rest = unread_text(lines);
    return lines->put_back || lines->fd < 0 || source_has_more(lines) ||
           (rest.len && (memchr(rest.data, '\n', rest.len) || memchr(rest.data, '\r', rest.len)));
}

bool lines_abandoned(const struct lines *lines)
{
    return lines->output && lines->output->failure;
}

void lines_put_back(struct lines *lines)
{
    lines->put_back = true;
}

/* False on an interrupt, and when the output has failed. */
static bool await_input(const struct lines *lines)
{
    if (lines->output && !source_has_more(lines))
        return writer_await_input(lines->output, lines->fd);
    return has_input(lines) ||
           clock_wait(&(struct pollfd){.fd = lines->fd, .events = POLLIN}, 1, NO_DEADLINE);
}

/* Reads until `count` bytes, at most one character's worth, are unread. */
static enum read_status need(struct lines *lines, size_t count, struct error *error)
{
    while (lines->unread.len < count) {
        if (lines->fd < 0)
            return READ_END;
        if (!await_input(lines)) {
            /* The start of a line may mean something else than the whole would have. */
            lines->line.len = lines->unread.len = 0;
            lines_close(lines);
            return READ_END;
        }
        const size_t kept = lines->unread.len;
        if (kept)
            memmove(lines->buffer, lines->unread.data, kept);
        const ssize_t got = lines->source ? lines->source->read(lines->source, lines->buffer + kept, CHUNK)
                                          : file_read_some(lines->fd, lines->buffer + kept, CHUNK, NULL);
        lines->unread = (struct bytes){lines->buffer, kept + (got > 0 ? (size_t)got : 0)};
        if (got == 0)
            lines_close(lines);
        if (got < 0) {
            error_set(error, "%s: %s", lines->name, strerror(errno));
            return READ_FAILED;
        }
    }
    return READ_OK;
}

static void detect_encoding(struct lines *lines, struct error *error)
{
    lines->encoding = ENCODING_UTF8;
    if (need(lines, 2, error) != READ_OK)
        return;
    const uint8_t first = lines->unread.data[0], second = lines->unread.data[1];
    if ((first == 0xFF && second == 0xFE) || (first && !second))
        lines->encoding = ENCODING_UTF16_LE;
    else if ((first == 0xFE && second == 0xFF) || (!first && second))
        lines->encoding = ENCODING_UTF16_BE;
}

static uint32_t utf16_unit(const struct lines *lines)
{
    const uint8_t *at = lines->unread.data;
    return (uint32_t)(lines->encoding == ENCODING_UTF16_LE ? at[1] << 8 | at[0] : at[0] << 8 | at[1]);
}

static uint32_t take_utf16(struct lines *lines, struct error *error)
{
    const uint32_t unit = utf16_unit(lines);
    bytes_take(&lines->unread, 2);
    if ((unit & 0xFC00) != 0xD800 || need(lines, 2, error) != READ_OK ||
        (utf16_unit(lines) & 0xFC00) != 0xDC00)
        return unit;
    const uint32_t low = utf16_unit(lines);
    bytes_take(&lines->unread, 2);
    return 0x10000 + ((unit & 0x3FF) << 10 | (low & 0x3FF));
}

/* Moves some text into the line. Returns the line ending that it met, or 0. */
static uint32_t take_text(struct lines *lines, struct error *error)
{
    if (lines->encoding != ENCODING_UTF8) {
        const uint32_t character = take_utf16(lines, error);
        if (character == '\n' || character == '\r')
            return character;
        utf8_add(&lines->line, character);
        return 0;
    }
    /* In steps, or a text whose lines end in CR would be searched to its end for each. */
    const struct bytes step = bytes_slice(lines->unread, 0, SEARCH_STEP);
    const uint8_t *lf = memchr(step.data, '\n', step.len);
    size_t length = lf ? (size_t)(lf - step.data) : step.len;
    const uint8_t *cr = memchr(step.data, '\r', length);
    length = cr ? (size_t)(cr - step.data) : length;
    buf_add(&lines->line, bytes_take(&lines->unread, length));
    return lf || cr ? (uint32_t)bytes_number(bytes_take(&lines->unread, 1)) : 0;
}

static enum read_status fill_line(struct lines *lines, struct error *error)
{
    lines->line.len = 0;
    for (;;) {
        const enum read_status status = need(lines, lines->encoding == ENCODING_UTF8 ? 1 : 2, error);
        if (status != READ_OK)
            return status == READ_END && lines->line.len ? READ_OK : status;
        const uint32_t ending = take_text(lines, error);
        const bool second_half = ending == '\n' && lines->after_cr && !lines->line.len;
        lines->after_cr = ending == '\r';
        if (lines->overlong) {
            lines->overlong = ending ? 0 : lines->overlong + lines->line.len;
            lines->line.len = 0;
            if (lines->overlong > FILE_LIMIT) {
                error_set(error, "%s:%zu: the line has not ended after %d MiB, so this is not text",
                          lines->name, lines->number, FILE_LIMIT >> 20);
                return READ_FAILED;
            }
        } else if (lines->line.len > LINE_LIMIT) {
            lines->overlong = ending ? 0 : lines->line.len;
            error_set(error, "%s:%zu: the line is over the limit of %d MiB", lines->name, ++lines->number,
                      LINE_LIMIT >> 20);
            return READ_BAD;
        } else if (ending && !second_half) {
            return READ_OK;
        }
    }
}

enum read_status lines_next(struct lines *lines, struct bytes *line, struct error *error)
{
    if (lines->encoding == ENCODING_UNKNOWN)
        detect_encoding(lines, error);
    if (!lines->put_back) {
        const enum read_status status = fill_line(lines, error);
        if (status != READ_OK)
            return status;
        lines->number++;
    }
    lines->put_back = false;
    buf_text(&lines->line);
    *line = buf_bytes(&lines->line);
    /* On any line, since files get concatenated. */
    if (bytes_equal(bytes_slice(*line, 0, 3), BYTES(0xEF, 0xBB, 0xBF)))
        bytes_take(line, 3);
    return READ_OK;
}
