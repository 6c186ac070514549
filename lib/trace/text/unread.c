#include "lib/trace/text/unread.h"

#include <string.h>

#include "lib/cat/unwrap.h"
#include "lib/trace/meaning/instruction.h"
#include "lib/trace/text/hex_words.h"

enum {
    MOST_TRIES = 32, /* In one line. */
    SHORTEST_MESSAGE = 9,
    SHORTEST_ROW = 16,
};

/* Ten decimal digits are more often a counter or a time, unless they start as the commonest headers do. */
static bool may_be_a_number(const struct hex_words *run)
{
    const uint8_t cla = run->bytes.data[0];
    return run->words == 1 && run->start + strspn(run->start, "0123456789") == run->end &&
           !((cla == CLASS_UICC || cla == CLASS_2G) && !run->bytes.data[2]);
}

/* The first row of a long command: its header asks for more than a full row. */
static bool is_first_row(struct bytes bytes)
{
    return bytes.len >= SHORTEST_ROW && bytes.len % SHORTEST_ROW == 0 && starts_known_command(bytes) &&
           (bytes.data[0] & 0x7C) == 0 && bytes.data[0] & CLASS_UICC &&
           header_direction(bytes) == DIRECTION_TO_CARD && bytes.data[APDU_HEADER_SIZE] > bytes.len;
}

static bool looks_like_apdu(const struct hex_words *run)
{
    const struct bytes bytes = run->bytes;
    if (!starts_known_command(bytes) || may_be_a_number(run))
        return false;
    const bool lacks_only_data = bytes.len == T0_HEADER_SIZE && run->words == 1 && !(bytes.data[0] & 0x7C);
    return lacks_only_data || (is_known_command(bytes) && (bytes.len > T0_HEADER_SIZE || run->words > 1)) ||
           is_known_tpdu(bytes) || is_first_row(bytes);
}

static struct bytes bare_message(struct bytes bytes)
{
    if (bytes.len < SHORTEST_MESSAGE)
        return (struct bytes){0};
    const struct unwrapped found = cat_unwrap(bytes, CAT_DETECT);
    /* A message that is cut keeps its header, but that alone is too little to go by. */
    const bool is_sure =
        found.likeness == LIKE_A_MESSAGE &&
        (!found.header.len || cat_unwrap(found.message, CAT_DETECT).likeness == LIKE_A_MESSAGE);
    return is_sure ? found.message : (struct bytes){0};
}

static struct bytes apdu_in_hex(struct arena *arena, const char *line)
{
    const char *const end = line + strlen(line);
    const char *at = line;
    for (size_t tries = 0; tries < MOST_TRIES && (at = find_likely_start(line, at, end)); tries++) {
        const bool is_inside_dump = at - line >= 3 && at[-1] == ' ' && is_hex(at[-2]) && is_hex(at[-3]) &&
                                    (at - line == 3 || at[-4] == ' ') && hex_span(at) == 2;
        const struct hex_words run = hex_words_at(arena, is_inside_dump ? at - 3 : at);
        if (run.bytes.len >= T0_HEADER_SIZE && looks_like_apdu(&run))
            return run.bytes;
        const struct bytes message = bare_message(run.bytes);
        if (message.len)
            return message;
        /* Single bytes that start otherwise are a dump of something else. Any other word may be a count, or
         * the end of a word of prose. */
        const bool is_dump = run.first_size == 1 && run.end > at && run.words == run.bytes.len &&
                             (at == line || !is_alphanumeric(at[-1]));
        at = is_dump ? run.end : at + hex_span(at);
    }
    return (struct bytes){0};
}

struct bytes apdu_in_line(struct arena *arena, const char *line)
{
    const struct bytes bytes = apdu_in_hex(arena, line);
    const char *restricted = bytes.len || !strchr(line, '+') ? NULL : strstr(line, "+CRSM=");
    return restricted && is_hex(restricted[strlen("+CRSM=")]) ? bytes_of_text(restricted) : bytes;
}

static void remember(struct remembered *place, size_t line, struct bytes bytes)
{
    place->line = line;
    place->size = smaller(bytes.len, REMEMBERED_BYTES);
    memcpy(place->bytes, bytes.data, place->size);
}

/* One may lack the other's data, Le or status word. */
static bool repeats(const struct remembered *earlier, struct bytes bytes)
{
    return earlier->size && memcmp(earlier->bytes, bytes.data, smaller(earlier->size, bytes.len)) == 0;
}

static void count_as_unread(struct unread *unread, struct remembered *suspect)
{
    if (suspect->size && unread->count++ < MOST_UNREAD_LISTED)
        buf_add(&unread->lines, (struct bytes){(const uint8_t *)&suspect->line, sizeof suspect->line});
    suspect->size = 0;
}

void unread_suspect(struct unread *unread, size_t line, struct bytes bytes)
{
    for (size_t i = 0; i < REMEMBERED_USED; i++)
        if (repeats(&unread->used[i], bytes))
            return;
    struct remembered *place = &unread->suspects[unread->next_suspect++ % REMEMBERED_SUSPECTS];
    count_as_unread(unread, place);
    remember(place, line, bytes);
    place->next_used = unread->next_used;
}

static void note_used(struct unread *unread, struct bytes bytes)
{
    if (bytes.len < APDU_HEADER_SIZE)
        return;
    remember(&unread->used[unread->next_used++ % REMEMBERED_USED], 0, bytes);
    for (size_t i = 0; i < REMEMBERED_SUSPECTS; i++)
        if (repeats(&unread->suspects[i], bytes) &&
            unread->next_used - unread->suspects[i].next_used <= REMEMBERED_USED)
            unread->suspects[i].size = 0;
}

void unread_note_used(struct unread *unread, const struct event *exchange)
{
    note_used(unread, exchange->apdu);
    note_used(unread, bytes_slice(exchange->apdu, T0_HEADER_SIZE, SIZE_MAX));
    note_used(unread, exchange->reply);
}

void unread_finish(struct unread *unread)
{
    for (size_t i = 0; i < REMEMBERED_SUSPECTS; i++)
        count_as_unread(unread, &unread->suspects[(unread->next_suspect + i) % REMEMBERED_SUSPECTS]);
}
