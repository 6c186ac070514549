#include "lib/base/data.h"
#include "lib/base/file.h"
#include "lib/base/hex.h"
#include "lib/base/lines.h"
#include "lib/base/utf8.h"
#include "lib/base/words.h"
#include "lib/cat/profile.h"
#include "lib/ics/declare.h"
#include "lib/ics/sheet.h"
#include "lib/ics/tables.h"

struct ics *ics_empty(struct arena *arena, const struct ics_tables *tables)
{
    struct ics *ics = ARENA_NEW(arena, struct ics);
    ics->tables = tables;
    return ics;
}

struct ics *ics_copy(struct arena *arena, const struct ics *ics)
{
    struct ics *copy = ARENA_NEW(arena, struct ics);
    *copy = *ics;
    return copy;
}

static bool read_bytes(struct arena *arena, const char *name, struct bytes *text, struct error *error)
{
    const struct data_file *device = data_find("devices", name);
    if (device) {
        *text = bytes_copy(arena, device->text);
        return true;
    }
    if (strpbrk(name, "./") || text_is(name, "-") || file_exists(name))
        return file_read(arena, name, text, error);
    struct buf names = {.arena = arena};
    while ((device = data_next("devices", device)))
        buf_printf(&names, "%s%s", names.len ? ", " : "", data_name(arena, "devices", device));
    return FAIL(error, "no device or file is called '%s'; built in are %s", name, buf_text(&names));
}

/* UTF-16 becomes UTF-8, and each line ends with LF. */
static bool take_lines(struct arena *arena, const char *name, struct bytes *text, struct error *error)
{
    struct buf plain = {.arena = arena};
    struct lines lines;
    lines_start(&lines, arena, name, -1, *text);
    enum read_status status;
    for (struct bytes line; (status = lines_next(&lines, &line, error)) == READ_OK; buf_byte(&plain, '\n'))
        buf_add(&plain, line);
    *text = (struct bytes){(const uint8_t *)buf_text(&plain), plain.len};
    return status == READ_END;
}

struct ics *ics_read(struct arena *arena, const struct ics_tables *tables, const char *name,
                     struct error *error)
{
    struct bytes text;
    if (!read_bytes(arena, name, &text, error))
        return NULL;
    struct ics *ics = ics_empty(arena, tables);
    if (bytes_equal(bytes_slice(text, 0, 4), BYTES('P', 'K', 3, 4)))
        return ics_read_office(arena, ics, text, file_name(name), error) ? ics : NULL;
    if (!take_lines(arena, file_name(name), &text, error))
        return NULL;
    if (!utf8_valid(text) && !memchr(text.data, 0, text.len)) {
        ics_warn(arena, ics, file_name(name),
                 "it is not UTF-8, so Windows-1252 is assumed; if a name is garbled, save it as UTF-8");
        text = bytes_of_text(text_from_windows_1252(arena, text));
    }
    const char *start = (const char *)text.data + strspn((const char *)text.data, " \t\n");
    const bool json = *start == '{' || text_ends(name, ".json");
    return (json ? ics_read_json : ics_read_sheet)(arena, ics, text, file_name(name), error) ? ics : NULL;
}

const struct value *ics_faults(const struct ics *ics)
{
    return ics->faults;
}

const struct value *ics_warnings(const struct ics *ics)
{
    return ics->warnings;
}

struct ics *ics_load(struct arena *arena, const struct ics_tables *tables, const char *name,
                     struct error *error)
{
    struct ics *ics = ics_read(arena, tables, name, error);
    if (!ics || !ics->faults)
        return ics;
    const size_t more = value_count(ics->faults) - 1;
    error_set(error, "%s%s", ics->faults->first->text,
              more ? arena_printf(arena, " (and %zu more, which 'stk ics check' lists)", more) : "");
    return NULL;
}

void ics_default(struct ics *ics, enum ics_answer answer)
{
    if (answer == ICS_UNANSWERED)
        return;
    /* Without a profile, no bit overrules an option (C111). */
    for (size_t variable = 0; variable < ICS_ANY_ICON; variable++)
        if (ics->answers[variable] == ICS_UNANSWERED)
            ics->answers[variable] = (uint8_t)(variable < ICS_ITEM_LIMIT ? answer : ICS_NO);
}

struct ics *ics_unanswered(struct arena *arena, const struct ics *ics)
{
    struct ics *blank = ics_empty(arena, ics->tables);
    blank->release = ICS_RELEASE_1999;
    return blank;
}

struct ics *ics_filled(struct arena *arena, const struct ics *ics, const struct ics *other)
{
    struct ics *filled = ics_copy(arena, ics);
    filled->release = ics->release ? ics->release : other->release;
    for (size_t item = 0; item < ICS_ITEM_LIMIT; item++) {
        filled->answers[item] = ics->answers[item] ? ics->answers[item] : other->answers[item];
        filled->values[item] = ics->values[item] ? ics->values[item] : other->values[item];
    }
    return filled;
}

bool ics_has_release(const struct ics *ics)
{
    return ics->release != 0;
}

bool ics_has_profile(const struct ics *ics)
{
    return ics->profile.len != 0;
}

int ics_release(const struct ics *ics)
{
    return ics->release ? ics->release : ICS_NEWEST_RELEASE;
}

void ics_set_release(struct ics *ics, int release)
{
    ics->release = release;
}

const char *ics_release_name(struct arena *arena, int release)
{
    return release == ICS_RELEASE_1999 ? "R99" : arena_printf(arena, "Rel-%d", release);
}

void ics_set_profile(struct ics *ics, struct bytes profile)
{
    ics->profile = profile;
    for (uint32_t bit = 1; bit <= ICS_BIT_LIMIT; bit++)
        ics->answers[ics_bit_variable(bit)] = profile_bit(profile, bit) ? ICS_YES : ICS_NO;
}

enum ics_answer ics_option(const struct ics *ics, const char *name)
{
    const struct ics_item *item = ics_item_named(ics->tables, name);
    return item && !item->type ? (enum ics_answer)ics->answers[item->variable] : ICS_UNANSWERED;
}

static const struct value *item_value(const struct ics *ics, const struct ics_item *item)
{
    static const struct value yes = {.type = VALUE_BOOL, .number = 1};
    static const struct value no = {.type = VALUE_BOOL};
    if (item->type)
        return ics->values[item->variable];
    if (ics->answers[item->variable] == ICS_UNANSWERED)
        return NULL;
    return ics->answers[item->variable] == ICS_YES ? &yes : &no;
}

const struct value *ics_value(const struct ics *ics, const char *name)
{
    const struct ics_item *item = ics_item_named(ics->tables, name);
    return item ? item_value(ics, item) : NULL;
}

struct value *ics_as_map(struct arena *arena, const struct ics *ics)
{
    struct value *map = value_add_map(arena, NULL, NULL);
    value_add_int(arena, map, "release", ics_release(ics));
    for (size_t i = 0; i < ics->tables->item_count; i++) {
        const struct ics_item *item = &ics->tables->items[i];
        if (!item->unused && item_value(ics, item))
            value_add_shared(arena, map, ics_item_key(ics->tables, item), item_value(ics, item));
    }
    return map;
}

struct value *ics_as_json(struct arena *arena, const struct ics *ics)
{
    struct value *file = value_add_map(arena, NULL, NULL);
    if (ics->release)
        value_add_int(arena, file, "release", ics->release);
    else
        value_add(arena, file, "release", VALUE_NULL);
    if (ics->profile.len)
        value_add_bytes(arena, file, "profile", ics->profile);
    else
        value_add(arena, file, "profile", VALUE_NULL);
    struct value *options = value_add_map(arena, file, "options");
    struct value *values = value_add_map(arena, file, "values");
    for (size_t i = 0; i < ics->tables->item_count; i++) {
        const struct ics_item *item = &ics->tables->items[i];
        struct value *parent = item->type ? values : options;
        if (item_value(ics, item))
            value_add_shared(arena, parent, ics_item_key(ics->tables, item), item_value(ics, item));
        else if (!item->unused)
            value_add(arena, parent, ics_item_key(ics->tables, item), VALUE_NULL);
    }
    return file;
}

static const char *answer_text(struct arena *arena, const struct value *answer)
{
    if (value_is(answer, VALUE_BOOL))
        return value_true(answer) ? "Y" : "N";
    if (value_is(answer, VALUE_INT))
        return arena_printf(arena, "%lld", (long long)answer->number);
    return answer ? answer->text : "";
}

void ics_write_sheet(struct arena *arena, struct writer *out, const struct ics *ics)
{
    writer_printf(out, "Release,%s,,,\n", ics->release ? ics_release_name(arena, ics->release) : "");
    writer_printf(out, "Terminal profile,%s,,,\n", hex_text(arena, ics->profile));
    writer_puts(out, "Item,Option,Status,Support,Mnemonic\n");
    for (size_t i = 0; i < ics->tables->item_count; i++) {
        const struct ics_item *item = &ics->tables->items[i];
        if (item->unused)
            continue;
        const char *const cells[] = {item->number, item->title, value_get_text(item->entry, "status"),
                                     answer_text(arena, item_value(ics, item)), item->mnemonic};
        for (size_t cell = 0; cell < COUNT_OF(cells); cell++) {
            writer_csv(out, cells[cell] ? cells[cell] : "");
            writer_char(out, cell + 1 < COUNT_OF(cells) ? ',' : '\n');
        }
    }
}
