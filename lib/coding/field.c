#include "lib/coding/field.h"

#include "lib/base/words.h"

int64_t scope_get(const struct field_scope *scope, const char *key)
{
    const size_t oldest = scope->depth > COUNT_OF(scope->keys) ? scope->depth - COUNT_OF(scope->keys) : 0;
    for (size_t next = scope->depth; key && next > oldest; next--) {
        const size_t at = (next - 1) % COUNT_OF(scope->keys);
        if (text_is(scope->keys[at], key))
            return scope->numbers[at];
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
