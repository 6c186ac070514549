#include "lib/cat/input.h"

#include <ctype.h>
#include <stdlib.h>

#include "lib/base/pasted.h"
#include "lib/base/words.h"

enum {
    /* Shorter hex amid other words is taken for one of them. */
    SHORTEST_IN_PROSE = 4,
    /* Hex without separators is not wrapped more narrowly. */
    NARROWEST_ROW = 8,
    DUMP_ROW = 16,
    OCTAL_OFFSET_DIGITS = 7, /* As od writes them. */
};

/* What an AT command says about bytes that do not show their kind (TS 27.007 clause 12). */
static const struct {
    const char *word;
    enum cat_kind kind;
} hints[] = {
    {"+CUSATR:", CAT_PROFILE},
    {"+CUSATW=", CAT_PROFILE},
    {"+STKPD", CAT_PROFILE},
    {"+CUSATE:", CAT_CONTROL_RESULT},
};

struct candidate {
    const struct hex_run *run;
    struct unwrapped found;
};

static const char *trimmed(struct bytes line, size_t *length)
{
    while (line.len && isspace(line.data[0]))
        bytes_take(&line, 1);
    while (line.len && isspace(line.data[line.len - 1]))
        line.len--;
    *length = line.len;
    return (const char *)line.data;
}

static bool is_comment(struct bytes line)
{
    size_t length;
    const char *text = trimmed(line, &length);
    return length && (text_starts(text, "//") || (text[0] == '#' && !isupper((unsigned char)text[1])));
}

/* Blank lines, rules, captions, the braces of an array, the length that xxd -i adds, and a modem's OK. */
static bool is_furniture(struct bytes line)
{
    size_t length, letters = 0;
    const char *text = trimmed(line, &length);
    for (size_t i = 0; i < length; i++)
        letters += isalnum((unsigned char)text[i]) != 0;
    if (!letters)
        return strspn(text, "{}[]();,|-+=` \t\xC2\xA0") >= length;
    return text[length - 1] == ':' || text[length - 1] == '{' ||
           (text[length - 1] == '=' && memchr(text, ' ', length)) ||
           (length == 2 && text_starts(text, "OK")) ||
           (text_starts(text, "unsigned int ") && strstr(text, "_len = "));
}

static enum cat_kind hinted_kind(struct bytes line)
{
    for (size_t i = 0; i < COUNT_OF(hints); i++)
        if (strstr((const char *)line.data, hints[i].word))
            return hints[i].kind;
    return CAT_DETECT;
}

/* ---- One line ---- */

/* A run keeps its leading numbers unless it is more like a message without them. */
static struct candidate best_reading(const struct hex_run *run, enum cat_kind kind)
{
    struct candidate best = {run, cat_unwrap(run->bytes, kind)};
    while ((run = run->shorter) && (best.found.likeness != LIKE_A_MESSAGE || best.run->odd)) {
        const struct unwrapped found = cat_unwrap(run->bytes, kind);
        if (found.likeness == LIKE_A_MESSAGE)
            best = (struct candidate){run, found};
    }
    return best;
}

static size_t rank(const struct candidate *candidate)
{
    const struct hex_run *run = candidate->run;
    const size_t likeness = run->bytes.len < SHORTEST_IN_PROSE ? LIKE_NOTHING : candidate->found.likeness;
    return (2 * likeness + !run->decimal) * LINE_LIMIT + run->bytes.len;
}

/* By punctuation, as in "profile: FF FF". */
static bool is_introduced(struct bytes line, const struct hex_run *run)
{
    size_t length;
    const char *before = trimmed(bytes_slice(line, 0, run->start), &length);
    return length && !isalnum((unsigned char)before[length - 1]);
}

static bool is_captioned(struct bytes line)
{
    return strstr((const char *)line.data, "TLV:");
}

static bool is_credible(const struct candidate *candidate, struct bytes line, enum cat_kind kind)
{
    const struct hex_run *run = candidate->run;
    const bool alone =
        run->opens_line && !run->next && !strpbrk((const char *)line.data + run->end, "ghijklmnopqrstuvwxyz");
    const bool quoted = run->start && line.data[run->start - 1] == '"';
    return alone || quoted || is_captioned(line) || candidate->found.likeness == LIKE_A_MESSAGE ||
           (kind != CAT_DETECT && !run->next) ||
           (candidate->found.likeness == LIKE_A_START && run->bytewise) ||
           (run->bytes.len >= SHORTEST_IN_PROSE && !run->decimal &&
            (run->opens_line || is_introduced(line, run)));
}

static bool choose(struct bytes line, const struct hex_run *runs, enum cat_kind kind, struct candidate *best,
                   struct error *error)
{
    for (const struct hex_run *run = runs; run; run = run->next) {
        const struct candidate other = best_reading(run, kind);
        if (run != runs && other.found.likeness == LIKE_A_MESSAGE && best->found.likeness == LIKE_A_MESSAGE &&
            !bytes_equal(other.found.message, best->found.message))
            return FAIL(
                error,
                "column %zu: a second message, after the one at column %zu; give each a line of its own",
                pasted_column(line, other.run->start), pasted_column(line, best->run->start));
        if (run == runs || (rank(&other) >= rank(best) && !(best->run->stray && is_captioned(line))))
            *best = other;
    }
    if (runs && is_credible(best, line, kind))
        return true;
    pasted_explain(line, error);
    return false;
}

/* ---- Several lines ---- */

struct table {
    struct buf bytes;
    size_t width;  /* Of the first row, in bytes. */
    bool bytewise; /* Its bytes stand apart. */
    bool marked;   /* A caption, bars, or a comma at the end say that more may follow. */
    bool dump;     /* Each row starts with its offset. */
    bool row_full; /* The last row is as wide as the first. */
};

static struct table start_table(struct arena *arena, struct bytes line, const struct hex_run *runs,
                                const struct hex_run *run)
{
    const char *text = (const char *)line.data, *rest = text + run->end;
    struct table table = {
        .bytes = {.arena = arena},
        .bytewise = run->bytewise,
        .marked = run->bytewise && (strstr(text, "TLV") || strstr(text, "Coding") || *rest == '|' ||
                                    *rest == ',' || (strchr(text, '{') && !strchr(rest, '}'))),
        .dump = runs->opens_line && runs->shorter == run && runs->first_digits >= 4 &&
                text_starts(text + runs->start, "0000"),
        .row_full = true,
    };
    buf_add(&table.bytes, bytes_slice(run->bytes, 0, table.dump ? DUMP_ROW : SIZE_MAX));
    table.width = table.bytes.len;
    return table;
}

static bool has_next_offset(const struct table *table, struct bytes line, const struct hex_run *run)
{
    const int base = run->first_digits == OCTAL_OFFSET_DIGITS ? 8 : 16;
    return strtoul((const char *)line.data + run->start, NULL, base) == table->bytes.len;
}

/* hexdump and od end with a line that has only the size. */
static void skip_last_offset(struct arena *arena, struct lines *lines, const struct table *table)
{
    struct error ignored;
    struct bytes line;
    if (!lines_ready(lines) || lines_next(lines, &line, &ignored) != READ_OK)
        return;
    const struct hex_run *run = pasted_runs(arena, line);
    if (!run || run->first_digits != line.len || !has_next_offset(table, line, run))
        lines_put_back(lines);
}

/* The bytes of a line that goes on with the table, or none. */
static struct bytes next_row(const struct table *table, struct bytes line, const struct hex_run *run,
                             bool incomplete)
{
    const struct bytes none = {0};
    if (!run || !run->opens_line)
        return none;
    if (table->dump)
        return has_next_offset(table, line, run) ? bytes_slice(run->bytes, run->first_digits / 2, DUMP_ROW)
                                                 : none;
    if (run->odd || run->stray)
        return none;
    for (const struct hex_run *other = run; other; other = other->next)
        if (best_reading(other, CAT_DETECT).found.likeness == LIKE_A_MESSAGE)
            return none;
    const bool fits = table->row_full && run->bytes.len <= table->width + table->bytewise * 2;
    if (incomplete)
        return table->bytewise || (fits && table->width >= NARROWEST_ROW) ? run->bytes : none;
    return run->bytewise && (table->marked || fits) ? run->bytes : none;
}

/* A response has no length, so only the look of its lines says that it may go on. Unless they are
 * marked, no more is waited for. */
static bool may_go_on(const struct table *table, const struct unwrapped *found, struct lines *lines)
{
    if (table->bytes.len > CAT_DECODE_LIMIT)
        return false;
    if (found->incomplete)
        return found->likeness != LIKE_NOTHING || table->marked;
    return found->open_ended && !found->status.len &&
           (table->marked || ((table->bytewise || table->dump) && lines_ready(lines)));
}

static void note_end(struct cat_input *input, const struct lines *lines, struct bytes line,
                     const struct hex_run *run)
{
    input->last_line = lines->number;
    input->last_column = input->found.ambiguous ? pasted_column(line, run->end - 1) : 0;
}

static void join_rows(struct arena *arena, struct lines *lines, enum cat_kind kind, struct table *table,
                      struct cat_input *input)
{
    struct unwrapped *found = &input->found;
    struct error ignored;
    struct bytes line;
    *found = cat_unwrap(buf_bytes(&table->bytes), kind);
    while (may_go_on(table, found, lines)) {
        const enum read_status status = lines_next(lines, &line, &ignored);
        if (status != READ_OK)
            return;
        if (is_comment(line) ||
            (is_furniture(line) && !strpbrk((const char *)line.data, ":{}=O") && lines_ready(lines)))
            continue;
        const struct hex_run *run = pasted_runs(arena, line);
        const struct bytes row = next_row(table, line, run, found->incomplete);
        if (!row.len) {
            lines_put_back(lines);
            return;
        }
        buf_add(&table->bytes, row);
        table->row_full = row.len + table->bytewise * 2 >= table->width;
        *found = cat_unwrap(buf_bytes(&table->bytes), kind);
        note_end(input, lines, line, run);
    }
}

static bool read_message(struct arena *arena, struct lines *lines, struct bytes line,
                         const struct hex_run *runs, enum cat_kind kind, struct cat_input *out,
                         struct error *error)
{
    struct candidate best = {0};
    if (kind == CAT_DETECT && runs && !runs->opens_line)
        kind = hinted_kind(line);
    if (!choose(line, runs, kind, &best, error))
        return false;
    *out = (struct cat_input){.found = best.found, .line = lines->number};
    note_end(out, lines, line, best.run);
    const bool simple = !best.found.incomplete && !best.run->bytewise && best.run == runs;
    if (simple)
        return pasted_check(line, best.run, error);
    struct table table = start_table(arena, line, runs, best.run);
    if (!table.dump && !pasted_check(line, best.run, error))
        return false;
    if (best.run->opens_line || line.data[best.run->end] != '"' || line.data[best.run->end + 1])
        join_rows(arena, lines, kind, &table, out);
    if (table.dump)
        skip_last_offset(arena, lines, &table);
    return true;
}

enum read_status cat_read(struct arena *arena, struct lines *lines, enum cat_kind kind, struct cat_input *out,
                          struct error *error)
{
    for (;;) {
        struct bytes line;
        const enum read_status status = lines_next(lines, &line, error);
        if (status != READ_OK)
            return status;
        const struct hex_run *runs = pasted_runs(arena, line);
        if (!(runs && runs->start == 0) && is_comment(line))
            continue;
        if (read_message(arena, lines, line, runs, kind, out, error))
            return READ_OK;
        if (!is_furniture(line) || (runs && runs->opens_line)) {
            error_prefix(error, "%s", lines_place(arena, lines, lines->number));
            return READ_BAD;
        }
    }
}
