#include "lib/base/tree.h"
#include "lib/base/fold.h"

#include "lib/base/json.h"
#include "lib/base/utf8.h"
#include "lib/base/words.h"

enum {
    BYTES_IN_A_ROW = 8,
    BYTE_WIDTH = 3,
    STEP = 2,
    GAP = 2,
    WIDEST_NAME = 36,
    /* Longer hex is not repeated beside its own bytes. */
    LONGEST_REPEATED = 16,
    MOST_ON_ONE_ROW = 16,
    MOST_PROBLEMS = 100, /* Each row looks through them. */
};

struct row {
    struct row *next;
    const struct value *value;
    const char *name;
    size_t depth;
    bool heading;
    size_t start, end; /* The bytes beside it. Each byte stands beside one row. */
};

struct tree {
    struct writer *writer;
    struct arena *arena;
    const struct tree_view *view;
    struct row *first, **link;
    size_t name_width, bytes_width;
};

/* ---- Rows ---- */

static bool is_hidden(const struct tree *tree, const char *key)
{
    for (const char *const *hidden = tree->view->hidden; hidden && *hidden; hidden++)
        if (text_is(*hidden, key))
            return true;
    return false;
}

static bool fits_one_row(const struct value *value)
{
    if (value->type != VALUE_LIST)
        return !value_first(value);
    VALUE_EACH (item, value)
        if (item->type != VALUE_INT || item->label)
            return false;
    return value_count(value) <= MOST_ON_ONE_ROW;
}

static struct row *add_row(struct tree *tree, const struct value *value, const char *name, size_t depth)
{
    struct row *row = *tree->link = ARENA_NEW(tree->arena, struct row);
    *row =
        (struct row){.value = value, .name = name, .depth = depth, .heading = !value || !fits_one_row(value)};
    tree->link = &row->next;
    const size_t width = depth * STEP + utf8_width(bytes_of_text(name));
    if (!row->heading && width > tree->name_width && width <= WIDEST_NAME)
        tree->name_width = width;
    return row;
}

static const char *name_of(struct arena *arena, const struct value *value, size_t index)
{
    if (value->key)
        return text_words(arena, value->key);
    const char *name = value_get_text(value, "name"), *role = value_get_text(value, "role");
    if (!name)
        return value->type == VALUE_MAP ? arena_printf(arena, "%zu.", index + 1) : "";
    return text_words(arena, role ? arena_printf(arena, "%s (%s)", name, role) : name);
}

static void add_rows(struct tree *tree, const struct value *parent, size_t depth, bool named)
{
    size_t index = 0;
    VALUE_EACH (value, parent) {
        if (is_hidden(tree, value->key) ||
            (named && (text_is(value->key, "name") || text_is(value->key, "role"))))
            continue;
        if (add_row(tree, value, name_of(tree->arena, value, index++), depth)->heading)
            add_rows(tree, value, depth + 1, !value->key && value_get_text(value, "name"));
    }
}

static bool has_bytes(const struct row *row)
{
    return row->value && row->value->span;
}

/* Such as the size of a bit map, whose bytes are better shown beside their bits. */
static bool is_about_the_next(const struct row *row)
{
    const struct row *next = row->next;
    return next && next->heading && has_bytes(row) && has_bytes(next) && row->value->span > 1 &&
           next->value->offset == row->value->offset && next->value->span == row->value->span;
}

/* A heading keeps what comes before its first member, such as a tag and a length. */
static size_t end_of(const struct row *row)
{
    const size_t end = has_bytes(row) ? (size_t)row->value->offset + row->value->span : 0;
    if (!row->heading)
        return is_about_the_next(row) ? 0 : end;
    for (const struct row *next = row->next; next && (!row->value || next->depth > row->depth);
         next = next->next)
        if (has_bytes(next))
            return next->value->offset;
    return end;
}

static void share_bytes(struct tree *tree)
{
    const size_t size = tree->view->source.len;
    size_t cursor = 0;
    for (struct row *row = tree->first; row; row = row->next) {
        const size_t end = end_of(row);
        row->start = cursor;
        row->end = cursor = end > size ? size : end > cursor ? end : cursor;
    }
    if (cursor < size) {
        struct row *rest = add_row(tree, NULL, tree->view->tail ? tree->view->tail : "not decoded", 0);
        rest->start = cursor;
        rest->end = size;
    }
}

/* ---- Writing ---- */

static void write_text(struct writer *writer, const struct value *value)
{
    const bool quoted = !value->text_len || (value->key && text_ends(value->key, "text")) ||
                        value->text[0] == ' ' || value->text[value->text_len - 1] == ' ';
    if (!quoted) {
        writer_safe(writer, value->bytes);
        return;
    }
    writer_style(writer, STYLE_GOOD);
    writer_char(writer, '"');
    writer_safe(writer, value->bytes);
    writer_char(writer, '"');
    writer_style(writer, STYLE_PLAIN);
}

static void write_value(const struct tree *tree, const struct value *value)
{
    struct writer *writer = tree->writer;
    if (value->type == VALUE_TEXT) {
        write_text(writer, value);
    } else if (value->type == VALUE_BOOL) {
        writer_styled(writer, value->number ? STYLE_PLAIN : STYLE_DIM, value->number ? "yes" : "no");
    } else if (value->type == VALUE_BYTES && value->bytes.len > LONGEST_REPEATED && value->span &&
               tree->view->source.len) {
        writer_printf(writer, "%zu bytes", value->bytes.len);
    } else if (value->type == VALUE_BYTES && value->bytes.len) {
        writer_hex(writer, value->bytes);
    } else if (value->type == VALUE_INT || value->type == VALUE_REAL) {
        value_write(writer, value);
    } else if (!value_first(value)) {
        writer_styled(writer, STYLE_DIM, "none");
    }
    VALUE_EACH (item, value) {
        writer_puts(writer, item == value->first ? "" : ", ");
        writer_int(writer, item->number);
    }
    if (value->label && !(value->type == VALUE_TEXT && text_like(value->label, value->text)))
        writer_styled(writer, STYLE_DIM, arena_printf(tree->arena, "  %s", value->label));
}

static size_t meaning_column(const struct tree *tree)
{
    return tree->view->indent + (tree->bytes_width ? tree->bytes_width + 1 : 0);
}

static void write_meaning(const struct tree *tree, const struct row *row)
{
    const size_t indent = row->depth * STEP;
    size_t column = meaning_column(tree) + indent;
    writer_spaces(tree->writer, indent);
    if (row->heading) {
        fold_start(tree->writer, column);
        writer_styled(tree->writer, row->value ? STYLE_ACCENT : STYLE_DIM, row->name);
        if (row->value && row->value->label)
            writer_styled(tree->writer, STYLE_DIM, arena_printf(tree->arena, "  %s", row->value->label));
        return;
    }
    if (*row->name) {
        column += GAP + writer_column(tree->writer, STYLE_PLAIN, row->name,
                                      tree->name_width > indent ? tree->name_width - indent : 0);
        writer_spaces(tree->writer, GAP);
    }
    fold_start(tree->writer, column);
    write_value(tree, row->value);
}

static size_t write_bytes(const struct tree *tree, struct bytes bytes)
{
    if (!bytes.len)
        return 0;
    writer_style(tree->writer, STYLE_DIM);
    for (size_t i = 0; i < bytes.len; i++) {
        writer_spaces(tree->writer, i > 0);
        writer_hex(tree->writer, bytes_slice(bytes, i, 1));
    }
    writer_style(tree->writer, STYLE_PLAIN);
    return bytes.len * BYTE_WIDTH - 1;
}

/* What an object lacks is reported at its end, which is where the next one starts. It is marked on the last
 * byte. */
static size_t marked_byte(const struct tree *tree, const struct value *problem)
{
    const size_t offset = (size_t)value_get_int(problem, "offset", 0);
    for (const struct row *row = tree->first; row; row = row->next) {
        const char *name = has_bytes(row) && row->value->offset + row->value->span == offset
                               ? value_get_text(row->value, "name")
                               : NULL;
        if (name && text_starts(value_get_text(problem, "message"),
                                arena_printf(tree->arena, "%s: ", text_words(tree->arena, name))))
            return offset - 1;
    }
    return offset;
}

/* Those from `start` to before `end`, each with a mark under its byte. */
static void write_problems(const struct tree *tree, size_t start, size_t end)
{
    struct writer *writer = tree->writer;
    size_t count = 0;
    VALUE_EACH (problem, tree->view->problems) {
        if (++count > MOST_PROBLEMS)
            return;
        const size_t offset = (size_t)value_get_int(problem, "offset", 0);
        if (offset < start || offset > end)
            continue;
        const size_t marked = marked_byte(tree, problem);
        if (marked < start || marked >= end)
            continue;
        const char *severity = value_get_text(problem, "severity"),
                   *clause = value_get_text(problem, "clause");
        const enum style style = text_is(severity, "error") ? STYLE_BAD : STYLE_WARNING;
        const size_t place = marked < tree->view->source.len ? (marked - start) * BYTE_WIDTH : 0;
        writer_spaces(writer, tree->view->indent + place);
        if (tree->bytes_width)
            writer_column(writer, style, "^^", tree->bytes_width + 1 - place);
        fold_start(writer, meaning_column(tree));
        writer_styled(writer, style,
                      arena_printf(tree->arena, "%s: %s", severity, value_get_text(problem, "message")));
        const bool has_clause = clause && *clause;
        writer_styled(writer, STYLE_DIM,
                      arena_printf(tree->arena, "  (byte %zu%s%s)", offset, has_clause ? ", " : "",
                                   has_clause ? clause : ""));
        fold_end(writer);
    }
}

static void write_row(const struct tree *tree, const struct row *row)
{
    size_t at = row->start;
    do {
        const struct bytes bytes = bytes_slice(
            tree->view->source, at, row->end - at < BYTES_IN_A_ROW ? row->end - at : BYTES_IN_A_ROW);
        writer_spaces(tree->writer, tree->view->indent);
        const size_t used = write_bytes(tree, bytes);
        if (at == row->start) {
            writer_spaces(tree->writer, tree->bytes_width ? tree->bytes_width + 1 - used : 0);
            write_meaning(tree, row);
        }
        fold_end(tree->writer);
        write_problems(tree, at, at + bytes.len);
        at += bytes.len;
    } while (at < row->end);
}

void tree_write(struct writer *writer, struct arena *arena, const struct value *root,
                const struct tree_view *view)
{
    struct tree tree = {.writer = writer, .arena = arena, .view = view};
    tree.link = &tree.first;
    tree.bytes_width = view->source.len ? (size_t)BYTES_IN_A_ROW * BYTE_WIDTH : 0;
    if (view->lead)
        add_row(&tree, NULL, view->lead, 0);
    add_rows(&tree, root, 0, false);
    share_bytes(&tree);
    for (const struct row *row = tree.first; row; row = row->next)
        if (row->value || row->end > row->start)
            write_row(&tree, row);
    write_problems(&tree, view->source.len, SIZE_MAX);
    if (value_count(view->problems) > MOST_PROBLEMS)
        writer_printf(writer, "%*sand %zu more problems, which --json lists\n", (int)view->indent, "",
                      value_count(view->problems) - MOST_PROBLEMS);
}
