#include "lib/base/json.h"
#include "lib/base/words.h"
#include "lib/ics/declare.h"
#include "lib/ics/tables.h"

struct reader {
    struct arena *arena;
    struct ics *ics;
    const char *name, *text;
    struct error *error;
};

static size_t line_of_key(struct arena *arena, const char *text, const char *key)
{
    const char *quoted = arena_printf(arena, "\"%s\"", key);
    const char *found = text;
    while ((found = strstr(found, quoted))) {
        found += strlen(quoted);
        if (found[strspn(found, " \t\n")] == ':')
            break;
    }
    size_t line = 1;
    for (; found && text < found; text++)
        line += *text == '\n';
    return line;
}

/* As it would stand in a cell of a spreadsheet. */
static const char *as_text(struct arena *arena, const struct value *value)
{
    if (value->type == VALUE_NULL)
        return "";
    return value->type == VALUE_TEXT ? value->text : value_json(arena, value);
}

static const char *place_of(const struct reader *reader, const struct value *member)
{
    return arena_printf(reader->arena, "%s:%zu", reader->name,
                        line_of_key(reader->arena, reader->text, member->key));
}

static bool read_answer(struct reader *reader, const struct value *answer, const char *table)
{
    const struct ics_tables *tables = reader->ics->tables;
    const struct ics_item *item = ics_item_in(reader->arena, tables, table, answer->key);
    if (!item && ics_is_later_item(reader->arena, tables, table, answer->key)) {
        ics_warn_of_later_item(reader->arena, reader->ics, place_of(reader, answer), answer->key);
        return true;
    }
    if (!item)
        return FAIL(reader->error, "no item is called '%.80s'%s", answer->key,
                    ics_item_hint(reader->arena, tables, answer->key));
    if (answer->type >= VALUE_LIST)
        return FAIL(reader->error, "%s takes one answer, not %s", answer->key,
                    value_type_words(answer->type));
    /* Finding the line takes a pass through the file, and only text can have a note to warn of. */
    const char *place = answer->type == VALUE_TEXT ? place_of(reader, answer) : reader->name;
    return ics_declare(reader->arena, reader->ics, item, as_text(reader->arena, answer), place,
                       reader->error);
}

static bool read_answers(struct reader *reader, const struct value *answers, const char *table)
{
    if (answers->type != VALUE_MAP && answers->type != VALUE_NULL)
        return FAIL(reader->error, "'%s' must map items to answers, not be %s", answers->key,
                    value_type_words(answers->type));
    VALUE_EACH (answer, answers)
        if (!ics_has_enough_faults(reader->ics) && !read_answer(reader, answer, table))
            ics_add_fault(reader->arena, reader->ics, place_of(reader, answer), reader->error);
    return true;
}

static bool read_member(struct reader *reader, const struct value *member)
{
    static const char *const keys[] = {"format",  "name",    "description", "release",
                                       "profile", "options", "values",      NULL};
    if (text_is(member->key, "format"))
        return value_int(member, 0) == 1 ||
               FAIL(reader->error, "format %.20s is not one that this stk reads; it knows 1",
                    as_text(reader->arena, member));
    if (text_is(member->key, "release"))
        return ics_declare_release(reader->ics, as_text(reader->arena, member), reader->error);
    if (text_is(member->key, "profile"))
        return ics_declare_profile(reader->arena, reader->ics, as_text(reader->arena, member), reader->error);
    if (text_is(member->key, "options"))
        return read_answers(reader, member, "A.1");
    if (text_is(member->key, "values"))
        return read_answers(reader, member, "A.2");
    struct value *alone = value_add_map(reader->arena, NULL, NULL);
    value_add_shared(reader->arena, alone, member->key, member);
    return value_check_keys(reader->arena, alone, keys, reader->error);
}

bool ics_read_json(struct arena *arena, struct ics *ics, struct bytes text, const char *name,
                   struct error *error)
{
    const struct value *file = value_parse(arena, text, name, 1, error);
    if (!file)
        return false;
    if (file->type != VALUE_MAP)
        return FAIL(error, "%s:1: an ICS is a JSON object, not %s", name, value_type_words(file->type));
    struct reader reader = {arena, ics, name, (const char *)text.data, error};
    VALUE_EACH (member, file)
        if (!ics_has_enough_faults(ics) && !read_member(&reader, member))
            ics_add_fault(arena, ics, place_of(&reader, member), error);
    return true;
}
