#include "lib/ef/listing.h"

#include "lib/base/fold.h"
#include "lib/base/words.h"

enum {
    STRUCTURE_WIDTH = 13,
    BYTES_WIDTH = 5,
    CONDITION_WIDTH = 7,
    STEP = 2,
};

static const char *condition_name(enum ef_condition condition)
{
    return ef_condition_names[condition].name;
}

static void describe_contents(struct arena *arena, const struct ef_file *file, struct value *line)
{
    if (file->sfi)
        value_add_int(arena, line, "sfi", file->sfi);
    value_add_int(arena, line, "size", file->size);
    if (file->min_size)
        value_add_int(arena, line, "min_size", file->min_size);
    if (file->records)
        value_add_int(arena, line, "record_count", file->records);
    struct value *access = value_add_map(arena, line, "access");
    value_add_text(arena, access, "read", condition_name(file->access->read));
    value_add_text(arena, access, "update", condition_name(file->access->update));
    value_add_text(arena, access, "increase", condition_name(file->access->increase));
    value_add_text(arena, access, "deactivate", condition_name(file->access->deactivate));
    value_add_text(arena, access, "activate", condition_name(file->access->activate));
    value_add_bool(arena, line, "secret", file->secret);
    value_add_bool(arena, line, "codec", file->fields != NULL);
}

struct value *ef_describe(struct arena *arena, const struct ef_file *file)
{
    struct value *line = value_add_map(arena, NULL, NULL);
    value_add_text(arena, line, "path", file->path);
    value_add_text(arena, line, "name", ef_name(file));
    value_add_text(arena, line, "title", file->title);
    value_add_text(arena, line, "clause", file->clause);
    value_add_text(arena, line, "fid", arena_printf(arena, "%04X", file->fid));
    if (file->fid_varies)
        value_add_bool(arena, line, "fid_varies", true);
    if (file->aid.len)
        value_add_bytes(arena, line, "aid", file->aid);
    value_add_text(arena, line, "structure", ef_structure_names[file->structure].name);
    if (!ef_is_directory(file->structure))
        describe_contents(arena, file, line);
    return line;
}

static void write_heading(struct writer *out, struct arena *arena, const struct ef_file *directory,
                          bool first)
{
    writer_puts(out, first ? "" : "\n");
    writer_styled(out, STYLE_BOLD, directory->path);
    writer_styled(out, STYLE_DIM, arena_printf(arena, "  %04X  %s", directory->fid, directory->title));
    writer_char(out, '\n');
}

static void write_columns(struct writer *out, struct arena *arena, const char *const cells[8],
                          enum style style, int name_width)
{
    const char *middle =
        arena_printf(arena, "%-6s%-4s%-*s%*s  %-*s%-*s", cells[1], cells[2], STRUCTURE_WIDTH, cells[3],
                     BYTES_WIDTH, cells[4], CONDITION_WIDTH, cells[5], CONDITION_WIDTH + 1, cells[6]);
    writer_spaces(out, STEP);
    const size_t width =
        writer_column(out, style == STYLE_PLAIN ? STYLE_ACCENT : style, cells[0], (size_t)name_width + STEP);
    fold_text(out, STEP + width + writer_styled(out, style, middle), style, cells[7]);
}

static void write_row(struct writer *out, struct arena *arena, const struct ef_file *file, int name_width)
{
    const char *const cells[] = {
        ef_name(file),
        arena_printf(arena, "%04X%s", file->fid, file->fid_varies ? "*" : ""),
        file->sfi ? arena_printf(arena, "%02X", file->sfi) : "",
        text_words(arena, ef_structure_names[file->structure].name),
        file->min_size ? arena_printf(arena, "%u+", file->min_size) : arena_printf(arena, "%u ", file->size),
        condition_name(file->access->read),
        condition_name(file->access->update),
        arena_printf(arena, "%s%s", file->title, file->fields ? "" : " (hex only)"),
    };
    write_columns(out, arena, cells, STYLE_PLAIN, name_width);
}

bool ef_is_chosen(const struct ef_file *file, char *const *names, size_t count)
{
    for (; file && count; file = ef_parent(file))
        for (size_t i = 0; i < count; i++)
            if (ef_is_named(file, names[i]))
                return true;
    return !count;
}

void ef_write_table(struct writer *out, struct arena *arena, char *const *names, size_t count)
{
    int width = (int)strlen("NAME");
    for (const struct ef_file *file = ef_next(NULL); file; file = ef_next(file))
        if ((int)strlen(ef_name(file)) > width && ef_is_chosen(file, names, count))
            width = (int)strlen(ef_name(file));
    static const char *const titles[] = {"NAME",  "FID",  "SFI",    "STRUCTURE",
                                         "SIZE ", "READ", "UPDATE", "TITLE"};
    write_columns(out, arena, titles, STYLE_DIM, width);
    size_t headings = 0;
    for (const struct ef_file *directory = ef_next(NULL); directory; directory = ef_next(directory)) {
        bool headed = ef_is_directory(directory->structure) && ef_is_chosen(directory, names, count);
        if (headed)
            write_heading(out, arena, directory, !headings++);
        for (const struct ef_file *file = NULL; (file = ef_next_child(directory, file));) {
            if (ef_is_directory(file->structure) || !ef_is_chosen(file, names, count))
                continue;
            if (!headed)
                write_heading(out, arena, directory, !headings++);
            headed = true;
            write_row(out, arena, file, width);
        }
    }
}
