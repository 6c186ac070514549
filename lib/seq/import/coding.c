#include "lib/seq/import/coding.h"

#include <ctype.h>
#include <stdlib.h>

#include "lib/base/build.h"
#include "lib/base/hex.h"
#include "lib/base/words.h"
#include "lib/coding/tlv.h"

enum {
    MOST_TOKENS = 1024,
    MOST_CHANNELS = 7,
    NOTE_LINES = 5,
    NOTE_REACH = 400, /* Lines. */
    REFILL = 0x11,    /* In place of 00 for each XX, to find the fields that XX stands in. */
    CHANNEL_STATUS_SIZE = 4,
    CHANNEL_STATUS_TAG = 0xB8,
};

enum token_kind {
    TOKEN_BYTE,
    TOKEN_UNCHECKED,
    TOKEN_DOTS,
    TOKEN_NOTE,
};

struct token {
    enum token_kind kind;
    uint8_t number;           /* The byte, or the number of the note. */
    struct phrase_match note; /* What the note means. */
};

struct reader {
    struct arena *arena;
    const struct phrasebook *book;
    const struct outline *outline;
    const struct definition *definition;
    struct printed_coding *coding;
    struct token tokens[MOST_TOKENS];
    size_t count;
    bool note_open; /* Its number has gone to the next line. */
};

void leeway_add(struct arena *arena, struct value *leeway, const struct value *more)
{
    VALUE_EACH (member, more) {
        struct value *own = value_get_mutable(leeway, member->key);
        if (!own)
            value_add_copy(arena, leeway, member->key, member);
        VALUE_EACH (item, own ? member : NULL)
            if (item->key ? !value_get(own, item->key) : !value_lists(own, item->text))
                value_add_copy(arena, own, item->key, item);
    }
}

PRINTF_LIKE(2, 3) static void refuse(struct reader *reader, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (!reader->coding->problem)
        reader->coding->problem = arena_vprintf(reader->arena, format, arguments);
    va_end(arguments);
}

/* ---- Tokens ---- */

static bool add_token(struct reader *reader, enum token_kind kind, long number)
{
    if (reader->count < MOST_TOKENS)
        reader->tokens[reader->count++] = (struct token){kind, (uint8_t)number};
    else
        refuse(reader, "its coding is longer than any message");
    return true;
}

/* A narrow cell may break the label anywhere. */
static bool is_label(const char *word)
{
    return strlen(word) > 1 ? strcasestr("Coding::BER-TLV::", word) != NULL : strchr(":Vg", *word) != NULL;
}

static bool read_word(struct reader *reader, const char *word)
{
    const size_t length = strlen(word);
    const bool is_note = strncasecmp(word, "Note", strlen("Note")) == 0;
    const char *digits = is_note ? word + strlen("Note") : word;
    if (is_note || reader->note_open) {
        if (strspn(digits, "0123456789") != strlen(digits) || strlen(digits) > 2)
            return false;
        reader->note_open = !*digits;
        return reader->note_open || add_token(reader, TOKEN_NOTE, strtol(digits, NULL, 10));
    }
    if (length == 2 && hex_digit(word[0]) >= 0 && hex_digit(word[1]) >= 0)
        return add_token(reader, TOKEN_BYTE, strtol(word, NULL, 16));
    if (length == 2 && strspn(word, "xX") == 2)
        return add_token(reader, TOKEN_UNCHECKED, 0);
    if (reader->count && ((length > 1 && strspn(word, ".…") == length) || text_is(word, "–")))
        return add_token(reader, TOKEN_DOTS, 0);
    /* Word's Italian autocorrection makes an ordinal of a digit and an A. */
    if (isdigit((unsigned char)word[0]) && (text_is(word + 1, "°") || text_is(word + 1, "ª"))) {
        reader->coding->misprint = arena_printf(reader->arena, "%s is read as %cA", word, word[0]);
        return add_token(reader, TOKEN_BYTE, (word[0] - '0') << 4 | 0xA);
    }
    /* A page break may put its end below the first row. */
    return is_label(word) && (!reader->count || (text_ends(word, ":") && text_ends("ER-TLV:", word)));
}

/* A line counts only if all of it belongs to the coding. Returns the first word that does not, or NULL. */
static const char *read_words(struct reader *reader, const char *text, size_t *sound)
{
    const size_t count = reader->count;
    const bool note_open = reader->note_open;
    char *rest = arena_strdup(reader->arena, text);
    for (const char *word; (word = strsep(&rest, " |"));) {
        if (*word && !read_word(reader, word)) {
            *sound = reader->count - count;
            reader->count = count;
            reader->note_open = note_open;
            return word;
        }
    }
    return NULL;
}

static bool starts_coding(const char *text)
{
    return text_starts(text, "BER") ||
           (text_starts(text, "Coding") &&
            (!text[strlen("Coding")] || !isalpha((unsigned char)text[strlen("Coding ")]) ||
             hex_digit(text[strlen("Coding ") + 1]) >= 0 || text[strlen("Coding")] == ':'));
}

static bool looks_like_bytes(const char *text)
{
    const size_t length = strspn(text, "0123456789ABCDEF ");
    return length >= strlen("00 00") && !text[length] && text[2] == ' ';
}

/* Returns the line after the coding. */
static size_t read_tokens(struct reader *reader)
{
    const struct line *lines = reader->outline->lines;
    const size_t end = reader->definition->end_line;
    size_t at = reader->definition->line + 1;
    for (bool begun = false; at < end; at++) {
        const char *text = lines[at].text;
        if (!begun && !starts_coding(text))
            continue;
        if (!reader->count)
            reader->coding->page = lines[at].page;
        size_t sound = 0;
        const char *word = read_words(reader, text, &sound);
        if (word && (text_starts(word, "TBD") || text_starts(word, "FFS")))
            refuse(reader, "its coding is %.3s", word);
        else if (word && sound > 1)
            refuse(reader, "its coding has '%s' in place of a byte", word);
        if (word && (reader->count || reader->coding->problem))
            break;
        begun = !word;
    }
    for (size_t later = at; later < end; later++)
        if (looks_like_bytes(lines[later].text))
            refuse(reader, "its coding is broken off at '%.40s'", lines[at].text);
    return at;
}

/* ---- Notes ---- */

/* The number of the note that the line begins, or -1. */
static long note_begun(const char *text)
{
    if (strncasecmp(text, "Note", strlen("Note")) != 0)
        return -1;
    char *end;
    const long number = strtol(text + strlen("Note"), &end, 10);
    end += *end == ' ';
    return *end == ':' || (isupper((unsigned char)end[0]) && islower((unsigned char)end[1]) &&
                           strncasecmp(end, "Note", strlen("Note")) != 0)
               ? number
               : -1;
}

static const char *note_at(const struct reader *reader, size_t at)
{
    const struct line *lines = reader->outline->lines;
    size_t end = smaller(at + NOTE_LINES, reader->definition->section->end_line);
    for (const struct definition *other = reader->outline->definitions; other; other = other->next)
        end = other->line <= at && at < other->end_line ? smaller(end, other->end_line) : end;
    const char *text = lines[at].text;
    while (++at < end && note_begun(lines[at].text) < 0)
        text = arena_printf(reader->arena, "%s %s", text, lines[at].text);
    return text;
}

/* Messages may share their notes, which then follow the last of them, or else the first. */
static const char *find_note(const struct reader *reader, size_t from, long number)
{
    const struct section *section = reader->definition->section;
    for (size_t at = from; at < section->end_line && at < from + NOTE_REACH; at++)
        if (note_begun(reader->outline->lines[at].text) == number)
            return note_at(reader, at);
    for (size_t at = from; at-- > section->first_line && from - at < NOTE_REACH;)
        if (note_begun(reader->outline->lines[at].text) == number)
            return note_at(reader, at);
    return NULL;
}

static void read_notes(struct reader *reader, size_t from)
{
    for (struct token *token = reader->tokens; token < reader->tokens + reader->count; token++) {
        if (token->kind != TOKEN_NOTE || reader->coding->problem)
            continue;
        const char *text = find_note(reader, from, token->number);
        if (!text)
            refuse(reader, "its coding has a note %u, which is not there", token->number);
        else if (!phrase_next(reader->book, reader->arena, "notes", NULL, text, &token->note))
            refuse(reader, "stk cannot apply this to its coding: %s", text);
        if (text && !value_lists(reader->coding->notes, text))
            value_add_text(reader->arena, reader->coding->notes, NULL, text);
        leeway_add(reader->arena, reader->coding->leeway, value_get(token->note.row, "leeway"));
    }
}

/* ---- Bytes ---- */

static bool means(const struct token *token, const char *meaning)
{
    return token->kind == TOKEN_NOTE && text_is(value_get_text(token->note.row, "means"), meaning);
}

static size_t choices_of(const struct token *token)
{
    return means(token, "every_channel") ? MOST_CHANNELS : means(token, "either_byte") ? 2 : 1;
}

static void add_hex(struct buf *out, const char *hex)
{
    struct bytes bytes;
    struct error ignored;
    if (hex && hex_parse(out->arena, hex, &bytes, &ignored))
        buf_add(out, bytes);
}

static void add_note(struct buf *out, const struct token *token, size_t choice)
{
    const struct value *slots = token->note.slots;
    add_hex(out, value_get_text(token->note.row, "bytes"));
    if (means(token, "either_byte"))
        add_hex(out, value_get_text(slots, choice ? "other_byte" : "byte"));
    if (!means(token, "every_channel"))
        return;
    /* The note's example begins with the status of channel 1, which the coding may have printed already. */
    if (out->len < CHANNEL_STATUS_SIZE || out->data[out->len - CHANNEL_STATUS_SIZE] != CHANNEL_STATUS_TAG)
        add_hex(out, value_get_text(slots, "bytes"));
    for (size_t channel = 2; channel <= choice + 1; channel++)
        buf_add(out, BYTES(CHANNEL_STATUS_TAG, 2, (uint8_t)channel, 0));
}

/* Dots stand for counting on, where the two bytes before them count. */
static void add_count(struct reader *reader, struct buf *out, const struct token *next)
{
    const uint8_t *last = out->len >= 2 ? out->data + out->len - 1 : NULL;
    if (!last || next == reader->tokens + reader->count || next->kind != TOKEN_BYTE ||
        next->number == last[0] || (uint8_t)(last[0] - last[-1] - 1) > 1) {
        refuse(reader, "its coding has dots for bytes that cannot be worked out");
        return;
    }
    for (uint8_t byte = (uint8_t)(*last + 1); byte != next->number; byte++)
        buf_byte(out, byte);
}

/* A note in place of a length: the object ends at the next note, and the message with the coding. */
static void insert_lengths(struct reader *reader, struct buf *out, size_t *object,
                           const struct token *message)
{
    if (*object)
        tlv_insert_length(out, *object);
    *object = 0;
    const char *stated = message ? value_get_text(message->note.slots, "byte") : NULL;
    if (stated && (size_t)strtol(stated, NULL, 16) != out->len - 1)
        refuse(reader, "its lengths do not add up: the note says %s, and %02zX bytes follow", stated,
               out->len - 1);
    if (message)
        tlv_insert_length(out, 1);
}

static struct bytes build(struct reader *reader, size_t choice, uint8_t unchecked)
{
    struct buf out = {.arena = reader->arena};
    const struct token *message = NULL;
    size_t object = 0;
    for (const struct token *token = reader->tokens; token < reader->tokens + reader->count; token++) {
        if (token->kind == TOKEN_DOTS) {
            add_count(reader, &out, token + 1);
        } else if (token->kind != TOKEN_NOTE) {
            buf_byte(&out, token->kind == TOKEN_BYTE ? token->number : unchecked);
        } else if (means(token, "length") && out.len == 1) {
            message = token;
        } else {
            insert_lengths(reader, &out, &object, NULL);
            object = means(token, "length") ? out.len : 0;
            if (means(token, "unchecked"))
                buf_byte(&out, unchecked);
            add_note(&out, token, choice % choices_of(token));
        }
    }
    insert_lengths(reader, &out, &object, message);
    return buf_bytes(&out);
}

void coding_read(struct arena *arena, const struct phrasebook *book, const struct outline *outline,
                 const struct definition *definition, struct printed_coding *coding)
{
    *coding = (struct printed_coding){.leeway = value_add_map(arena, NULL, NULL),
                                      .notes = value_add_list(arena, NULL, NULL),
                                      .page = outline->lines[definition->line].page};
    struct reader reader = {arena, book, outline, definition, coding};
    read_notes(&reader, read_tokens(&reader));
    if (!reader.count)
        refuse(&reader, "it has no coding");
    size_t choices = coding->problem ? 0 : 1;
    for (size_t i = 0; choices && i < reader.count; i++)
        choices = choices_of(&reader.tokens[i]) > choices ? choices_of(&reader.tokens[i]) : choices;
    while (choices--) {
        const struct coding_choice choice = {coding->choices, build(&reader, choices, 0),
                                             build(&reader, choices, REFILL)};
        coding->choices = arena_copy(arena, &choice, sizeof choice);
    }
}
