#include "lib/seq/import/outline.h"

#include <ctype.h>

#include "lib/base/words.h"

enum {
    COVER_LINES = 80,
    MOST_OPTIONS = 2000,
    LONGEST_NAME = 160,
    LONGEST_TITLE_LINES = 3,
    LONGEST_STEP_TEXT = 4000,
};

enum state {
    IN_OTHER,
    IN_CONDITIONS,
    IN_PREAMBLE,
    IN_STEPS,
    IN_MESSAGES,
};

struct outliner {
    struct arena *arena;
    const struct phrasebook *book;
    struct outline *outline;
    struct value *options;
    const char *edition;
    enum state state;
    struct section *section;
    struct printed_test *test, **next_test;
    struct definition *definition, **next_definition;
    struct printed_step *step;
};

const char *outline_place(struct arena *arena, const struct section *section, size_t page)
{
    return page ? arena_printf(arena, "page %zu", page) : arena_printf(arena, "clause %s", section->clause);
}

const char *outline_text(struct arena *arena, const struct buf *text)
{
    return text->len ? arena_copy(arena, text->data, text->len) : "";
}

/* ---- Lines ---- */

static void add_line(struct buf *lines, struct line line)
{
    if (*line.text)
        memcpy(buf_extend(lines, sizeof line), &line, sizeof line);
}

static void add_lines(struct buf *lines, const struct block *block)
{
    for (const struct row *row = block->rows; row; row = row->next) {
        struct buf text = {.arena = lines->arena};
        for (size_t i = 0; i < row->count; i++) {
            buf_puts(&text, text.len && *row->cells[i] ? " " : "");
            buf_puts(&text, row->cells[i]);
        }
        add_line(lines, (struct line){buf_text(&text), block, row, row->page});
    }
    if (block->kind == BLOCK_TABLE)
        return;
    char *rest = block->number ? arena_printf(lines->arena, "%s %s", block->number, block->text)
                               : arena_strdup(lines->arena, block->text);
    for (char *at = rest; *at; at++)
        if (*at == '\t' || (*at == '\n' && block->number))
            *at = ' ';
    for (const char *text; (text = strsep(&rest, "\n"));)
        add_line(lines, (struct line){text, block, NULL, block->page});
}

static const char *text_at(const struct outline *outline, size_t at)
{
    return at < outline->line_count ? outline->lines[at].text : "";
}

static bool begins(const char *text, const char *prefix)
{
    return strncasecmp(text, prefix, strlen(prefix)) == 0;
}

static void append(struct buf *buf, const char *text)
{
    buf_puts(buf, buf->len ? " " : "");
    buf_puts(buf, text);
}

/* ---- Clauses ---- */

static void end_definition(struct outliner *outliner, size_t at)
{
    if (outliner->definition)
        outliner->definition->end_line = at;
    outliner->definition = NULL;
}

static void end_test(struct outliner *outliner, size_t at)
{
    end_definition(outliner, at);
    if (outliner->test)
        outliner->test->end_line = at;
    outliner->test = NULL;
}

static void start_section(struct outliner *outliner, size_t at, const char *clause)
{
    end_test(outliner, at);
    if (outliner->section)
        outliner->section->end_line = at;
    outliner->section = ARENA_NEW(outliner->arena, struct section);
    *outliner->section = (struct section){
        clause, outliner->edition, {.arena = outliner->arena}, at, outliner->outline->line_count};
    outliner->state = IN_OTHER;
}

static const char *parent_clause(struct arena *arena, const char *number, size_t levels)
{
    char *clause = arena_strdup(arena, number);
    for (char *dot; levels-- && (dot = strrchr(clause, '.'));)
        *dot = 0;
    return clause;
}

/* A test's clause has x.4.1 "Initial conditions" and x.4.2 "Procedure". Returns the lines that it takes. */
static size_t read_heading(struct outliner *outliner, size_t at)
{
    const char *text = text_at(outliner->outline, at);
    const char *number = arena_copy(outliner->arena, text, strcspn(text, " "));
    const char *title = text + strspn(text + strlen(number), " .0123456789") + strlen(number);
    const bool apart = !*title && !begins(text_at(outliner->outline, at + 1), "Expected");
    title = apart ? text_at(outliner->outline, at + 1) : title;
    if (begins(title, "Procedure") && !begins(title, "Procedure for") && outliner->state == IN_CONDITIONS) {
        outliner->state = IN_OTHER;
    } else if (begins(title, "Initial condition") || text_like(title, "Procedure")) {
        start_section(outliner, at, parent_clause(outliner->arena, number, 2));
        outliner->state = begins(title, "Initial") ? IN_CONDITIONS : IN_OTHER;
    } else {
        start_section(outliner, at, parent_clause(outliner->arena, number, begins(title, "Method of test")));
    }
    return 1 + (size_t)(apart && !text_starts(title, "27.22"));
}

static bool is_heading(const struct line *line)
{
    if (text_starts(line->text, "27.22"))
        return !line->row || line->row->count <= 2 || !*row_cell(line->row, 2);
    return text_starts(line->text, "Annex ") && strstr(line->text, "rmative)");
}

/* ---- Tests ---- */

/* The first of the columns Step and Direction, or SIZE_MAX. */
static size_t step_column(const struct row *row)
{
    for (size_t i = 0; row && i < row->count; i++)
        if (begins(row->cells[i], "Step") && begins(row_cell(row, i + 1), "Direction"))
            return i;
    return SIZE_MAX;
}

static bool is_open(const char *title)
{
    long depth = 0;
    for (; *title; title++)
        depth += (*title == '(') - (*title == ')');
    return depth > 0;
}

static size_t read_test_heading(struct outliner *outliner, size_t at)
{
    const struct outline *outline = outliner->outline;
    const struct line *line = &outline->lines[at];
    const bool has_columns = step_column(line->row) != SIZE_MAX;
    const struct value *slots = phrase_slots(outliner->book, outliner->arena, "test_headings",
                                             has_columns ? line->row->cells[0] : line->text);
    if (!slots)
        return 0;
    const char *title = value_get_text(slots, "rest"), *letter = value_get_text(slots, "letter");
    size_t taken = 1;
    while (!line->row && is_open(title) && taken < LONGEST_TITLE_LINES && at + taken < outline->line_count &&
           !outline->lines[at + taken].row)
        title = arena_printf(outliner->arena, "%s %s", title, text_at(outline, at + taken++));
    end_test(outliner, at);
    struct printed_test *test = ARENA_NEW(outliner->arena, struct printed_test);
    *test = (struct printed_test){
        .section = outliner->section,
        .number = value_get_text(slots, "sequence"),
        .variant = letter ? arena_printf(outliner->arena, "%c", toupper((unsigned char)*letter)) : NULL,
        .title = title,
        .is_void = begins(title + strspn(title, "(:- "), "void"),
        .preamble = {.arena = outliner->arena},
        .line = at,
        .page = line->page,
    };
    if (*title == '(' && text_ends(title, ")"))
        test->title = text_trimmed(outliner->arena, title + 1, strlen(title) - 2);
    *outliner->next_test = outliner->test = test;
    outliner->next_test = &test->next;
    outliner->state = has_columns ? IN_STEPS : IN_PREAMBLE;
    outliner->step = NULL;
    return taken;
}

static bool has_arrow(const char *text)
{
    return strstr(text, "→") || strstr(text, "->") || strstr(text, "⇔") || strstr(text, "↔");
}

static const char *joined(struct arena *arena, const char *first, const char *second)
{
    if (!*first || !*second || strlen(first) > LONGEST_STEP_TEXT)
        return *first ? first : second;
    return arena_printf(arena, text_ends(first, "-") || text_ends(first, "/") ? "%s%s" : "%s %s", first,
                        second);
}

/* A row with no number and no direction of its own is the rest of the one before, as after a page break. */
static void read_step(struct outliner *outliner, const struct row *row)
{
    struct arena *arena = outliner->arena;
    struct printed_step step = {NULL, row_cell(row, 0), row_cell(row, 1), row_cell(row, 2), "", row->page};
    for (size_t i = 3; i < row->count; i++)
        step.comment = joined(arena, step.comment, row->cells[i]);
    struct printed_step *last = outliner->step;
    if (last && !*step.number && !(has_arrow(step.direction) && has_arrow(last->direction))) {
        last->direction = joined(arena, last->direction, step.direction);
        last->action = joined(arena, last->action, step.action);
        last->comment = joined(arena, last->comment, step.comment);
    } else {
        outliner->step = arena_copy(arena, &step, sizeof step);
        *(last ? &last->next : &outliner->test->steps) = outliner->step;
    }
}

static bool looks_like_step(const char *text)
{
    const size_t number = strspn(text, "0123456789"), gap = number + strcspn(text + number, " ");
    static const char *const arrows[] = {"→", "->"};
    for (size_t i = 0; number && gap <= number + 1 && i < COUNT_OF(arrows); i++)
        if (memmem(text, strnlen(text, gap + strlen(" E-USS/NB-SS ->")), arrows[i], strlen(arrows[i])))
            return true;
    return false;
}

/* ---- Messages ---- */

static bool starts_body(const char *text)
{
    return begins(text, "Logically") || begins(text, "Coding:") || begins(text, "BER-") ||
           begins(text, "Same as");
}

static bool read_name(struct outliner *outliner, size_t at, struct message_name *name)
{
    const char *text = text_at(outliner->outline, at);
    if (!isupper((unsigned char)*text) || !strchr(text, '.') || strlen(text) > LONGEST_NAME ||
        starts_body(text) || begins(text, "Note"))
        return false;
    const char *alias = strcasestr(text, "same as");
    return name_read(outliner->arena,
                     alias ? arena_copy(outliner->arena, text, (size_t)(alias - text)) : text, name);
}

/* A name is a line with a message number that "Logically" or a coding follows. */
static bool read_definition(struct outliner *outliner, size_t at)
{
    const struct outline *outline = outliner->outline;
    const char *text = text_at(outline, at);
    struct message_name name;
    if (!read_name(outliner, at, &name))
        return false;
    const bool of_toolkit = text_starts(text, "PROACTIVE COMMAND") ||
                            text_starts(text, "TERMINAL RESPONSE") || text_starts(text, "ENVELOPE");
    if (!of_toolkit && !begins(text_at(outline, at + 1), "Logically") && !strstr(text, "Logically") &&
        !(starts_body(text_at(outline, at + 1)) && isupper((unsigned char)text[1]) &&
          !strchr(name.rest, ' ') && !strchr(text, '"') && !strchr(name.rest, '.') &&
          strspn(text + strcspn(text, "0123456789"), "0") == 0))
        return false;
    end_definition(outliner, at);
    struct definition *definition = ARENA_NEW(outliner->arena, struct definition);
    *definition = (struct definition){NULL, outliner->section, name, at};
    *outliner->next_definition = outliner->definition = definition;
    outliner->next_definition = &definition->next;
    return true;
}

/* ---- The whole ---- */

/* A row of table A.1 begins with the option's number, and ends with its mnemonic. */
static void read_option(struct outliner *outliner, const char *text)
{
    const char *last = strrchr(text, ' ');
    const size_t number = strspn(text, "0123456789abcxyz");
    if (last && text_starts(last, " O_") && number && text[number] == ' ' &&
        value_count(outliner->options) < MOST_OPTIONS)
        value_add_text(outliner->arena, outliner->options,
                       arena_printf(outliner->arena, "A.1/%.*s", (int)number, text), last + 1);
}

/* Returns the lines that it takes. */
static size_t read_line(struct outliner *outliner, size_t at)
{
    const struct line *line = &outliner->outline->lines[at];
    struct printed_test *test = outliner->test;
    if (is_heading(line))
        return read_heading(outliner, at);
    const size_t taken = begins(line->text, "Expected") ? read_test_heading(outliner, at) : 0;
    if (taken)
        return taken;
    if (!test)
        read_option(outliner, line->text);
    const bool same_table = at && line->block == line[-1].block;
    if (test && step_column(line->row) != SIZE_MAX && (outliner->state != IN_MESSAGES || test->steps)) {
        end_definition(outliner, at);
        outliner->state = IN_STEPS;
    } else if (test && outliner->state == IN_STEPS && line->row &&
               (same_table || looks_like_step(line->text))) {
        read_step(outliner, line->row);
    } else if (outliner->state == IN_CONDITIONS) {
        append(&outliner->section->conditions, line->text);
    } else if (read_definition(outliner, at) || outliner->state == IN_STEPS) {
        outliner->state = IN_MESSAGES;
    } else if (test && outliner->state == IN_PREAMBLE) {
        append(&test->preamble, line->text);
    }
    if (test && outliner->state != IN_STEPS && !test->stray_step && looks_like_step(line->text))
        test->stray_step = line;
    return 1;
}

/* Only the first part of a standard has a cover. */
static void read_cover(struct outliner *outliner, size_t at, size_t end, const char *file)
{
    struct buf cover = {.arena = outliner->arena};
    for (size_t i = at; i < end && i < at + COVER_LINES; i++)
        append(&cover, text_at(outliner->outline, i));
    const struct value *slots = phrase_slots(outliner->book, outliner->arena, "covers", buf_text(&cover));
    const char *request = value_get_text(slots, "request");
    if (slots)
        outliner->edition = arena_printf(outliner->arena, "%s%s%sTS %s V%s", request ? "CR " : "",
                                         request ? request : "", request ? " to " : "",
                                         value_get_text(slots, "standard"), value_get_text(slots, "version"));
    else if (!outliner->edition)
        outliner->edition = file;
}

void outline_read(struct arena *arena, const struct phrasebook *book, const struct part *parts, size_t count,
                  struct outline *outline)
{
    struct buf lines = {.arena = arena};
    size_t *starts = ARENA_ARRAY(arena, size_t, count + 1);
    for (size_t i = 0; i < count; i++) {
        const struct block *end = NULL;
        for (size_t later = i + 1; later < count && !end; later++)
            end = parts[later].first;
        for (const struct block *block = parts[i].first; block && block != end; block = block->next)
            add_lines(&lines, block);
        starts[i + 1] = lines.len / sizeof(struct line);
    }
    struct outliner outliner = {arena, book, outline, value_add_map(arena, NULL, NULL)};
    *outline =
        (struct outline){(const struct line *)(void *)lines.data, starts[count], .options = outliner.options};
    outliner.next_test = &outline->tests;
    outliner.next_definition = &outline->definitions;
    for (size_t i = 0, at = 0; i < count; i++) {
        const char *before = outliner.edition;
        read_cover(&outliner, at, starts[i + 1], parts[i].name);
        if (!text_is(before, outliner.edition))
            start_section(&outliner, at, "");
        while (at < starts[i + 1])
            at += read_line(&outliner, at);
    }
    end_test(&outliner, outline->line_count);
}
