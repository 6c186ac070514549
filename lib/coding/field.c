#include "lib/coding/field.h"

#include "lib/base/words.h"

int64_t scope_get(const struct field_scope *scope, const char *key)
{
    for (size_t age = 1; age <= scope->depth && age <= COUNT_OF(scope->entries); age++) {
        const size_t at = (scope->depth - age) % COUNT_OF(scope->entries);
        if (text_is(scope->entries[at].key, key))
            return scope->entries[at].number;
    }
    return -1;
}

const struct name *name_of_text(const struct name *names, const char *text)
{
    for (; names && names->name; names++)
        if (text_like(names->name, text))
            return names;
    return NULL;
}

const struct field *field_choose(const struct field *choice, const struct field_scope *scope)
{
    static const struct field none[] = {{0}};
    const int64_t code = scope_get(scope, choice->on);
    for (const struct field_choice *row = choice->choices; row->fields; row++)
        if (row->otherwise || (code >= 0 && (row->mask ? code & row->mask : code) == row->code))
            return row->fields;
    return none;
}
