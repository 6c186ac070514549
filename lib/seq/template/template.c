#include "lib/seq/template/template.h"

#include "lib/base/build.h"
#include "lib/base/json.h"
#include "lib/base/words.h"

enum {
    DEEPEST = 100,
    MOST_WORK = 500000,
    LONGEST_TEXT = 4096,
    BYTES_OF_A_VALUE = 64,
};

typedef bool expand_function(struct expander *expander, const struct names *names, const struct value *value,
                             const struct value **out);

const struct names *names_add(struct arena *arena, const struct names *outer, const struct value *definitions,
                              bool expanded)
{
    struct names *names = ARENA_NEW(arena, struct names);
    *names = (struct names){outer, definitions, expanded};
    return names;
}

static bool spend(struct expander *expander, size_t values)
{
    expander->work += values;
    return expander->work <= MOST_WORK ||
           FAIL(expander->error, "it expands to over the limit of %d values", MOST_WORK);
}

/* What the result takes, however much of it is shared. It gives up once that is over the limit. */
static bool spend_on(struct expander *expander, const struct value *value)
{
    const bool sized = value->type == VALUE_TEXT || value->type == VALUE_BYTES;
    if (!spend(expander, 1 + (sized ? value->bytes.len / BYTES_OF_A_VALUE : 0)))
        return false;
    VALUE_EACH (child, value)
        if (!spend_on(expander, child))
            return false;
    return true;
}

bool expander_enter(struct expander *expander)
{
    if (expander->depth >= DEEPEST)
        return FAIL(expander->error, "nested deeper than %d levels; does a definition use itself?", DEEPEST);
    if (!spend(expander, 1))
        return false;
    expander->depth++;
    return true;
}

void expander_leave(struct expander *expander)
{
    expander->depth--;
}

static const struct names *find_level(struct expander *expander, const struct names *names, const char *name)
{
    for (const struct names *level = names; level; level = level->outer)
        if (value_get(level->definitions, name))
            return level;
    struct suggestion suggestion = {.typed = name};
    for (; names; names = names->outer)
        VALUE_EACH (definition, names->definitions)
            suggestion_offer(&suggestion, definition->key);
    error_set(expander->error, "'%s' is not defined%s", name, suggestion_hint(expander->arena, &suggestion));
    return NULL;
}

const struct value *template_find(struct expander *expander, const struct names *names, const char *name)
{
    const struct names *level = find_level(expander, names, name);
    return level ? value_get(level->definitions, name) : NULL;
}

/* "name", or "name.path.inside". */
static bool resolve(struct expander *expander, const struct names *names, const char *reference,
                    const struct value **out)
{
    *out = NULL;
    if (text_is(reference, "none"))
        return true;
    const char *path = strchr(reference, '.');
    const char *name = path ? arena_copy(expander->arena, reference, (size_t)(path - reference)) : reference;
    const struct names *level = find_level(expander, names, name);
    if (!level)
        return false;
    const struct value *definition = value_get(level->definitions, name);
    const bool ready = level->expanded && !text_is(value_text(definition), "$none");
    *out = definition;
    if (!(ready ? spend_on(expander, definition) : template_expand(expander, names, definition, out)))
        return false;
    if (!path)
        return true;
    *out = value_path(*out, path + 1);
    return *out || FAIL(expander->error, "'%s' has no '%s'", name, path + 1);
}

static bool interpolate(struct expander *expander, const struct names *names, const char *text,
                        const struct value **out)
{
    struct buf result = {.arena = expander->arena};
    for (const char *open; (open = strstr(text, "${"));) {
        const char *close = strchr(open, '}');
        const struct value *part;
        if (!close)
            return FAIL(expander->error, "'${' has no '}'");
        if (!resolve(expander, names, arena_copy(expander->arena, open + 2, (size_t)(close - open - 2)),
                     &part))
            return false;
        buf_add(&result, (struct bytes){(const uint8_t *)text, (size_t)(open - text)});
        if (part)
            buf_puts(&result, part->type == VALUE_TEXT ? part->text : value_json(expander->arena, part));
        if (result.len > LONGEST_TEXT)
            return FAIL(expander->error, "a text grows over the limit of %d bytes", LONGEST_TEXT);
        text = close + 1;
    }
    buf_puts(&result, text);
    *out = value_add_text(expander->arena, NULL, NULL, buf_text(&result));
    return true;
}

static bool expand_text(struct expander *expander, const struct names *names, const struct value *value,
                        const struct value **out)
{
    const char *text = value->text;
    if (text_starts(text, "$$")) {
        *out = value_add_sized_text(expander->arena, NULL, NULL, text + 1, value->text_len - 1);
        return true;
    }
    if (text[0] == '$' && text[1] && text[1] != '{')
        return strstr(text, "${") ? interpolate(expander, names, text + 1, out) &&
                                        resolve(expander, names, (*out)->text, out)
                                  : resolve(expander, names, text + 1, out);
    *out = value;
    return !strstr(text, "${") || interpolate(expander, names, text, out);
}

static bool expand_children(struct expander *expander, const struct names *names, const struct value *value,
                            const struct value **out)
{
    struct value *result = value_add(expander->arena, NULL, NULL, value->type);
    VALUE_EACH (child, value) {
        const struct value *expanded;
        if (!template_expand(expander, names, child, &expanded))
            return false;
        if (expanded)
            value_add_shared(expander->arena, result, child->key, expanded);
    }
    *out = result;
    return true;
}

static bool is_operator(const struct value *value)
{
    VALUE_EACH (member, value)
        if (member->key && member->key[0] == '$')
            return true;
    return false;
}

/* Maps merge at every depth; anything else replaces. */
static bool merge(struct expander *expander, const struct names *names, const struct value *base,
                  const struct value *changes, const struct value **out)
{
    /* Each key is looked for among the others. */
    const size_t keys = value_count(base) + value_count(changes);
    if (!spend(expander, keys + keys * keys / BYTES_OF_A_VALUE))
        return false;
    struct value *result = MAP_OF(expander->arena, ALL_OF(base));
    VALUE_EACH (change, changes) {
        if (text_is(change->key, "$like"))
            continue;
        const struct value *old = value_get(base, change->key), *fresh;
        const bool nested = value_is(old, VALUE_MAP) && change->type == VALUE_MAP && !is_operator(old) &&
                            !is_operator(change);
        if (!(nested ? merge(expander, names, old, change, &fresh)
                     : template_expand(expander, names, change, &fresh)))
            return false;
        value_remove(result, change->key);
        value_set(expander->arena, result, VALUE(change->key, fresh));
    }
    *out = result;
    return true;
}

static bool expand_like(struct expander *expander, const struct names *names, const struct value *value,
                        const struct value **out)
{
    const char *name = value_get_text(value, "$like");
    const struct value *base;
    if (!name)
        return FAIL(expander->error, "'$like' takes the name of a definition");
    if (!resolve(expander, names, name + (name[0] == '$'), &base))
        return false;
    if (base && base->type != VALUE_MAP)
        return FAIL(expander->error, "'$like' needs an object, and '%s' is %s", name,
                    value_type_words(base->type));
    return merge(expander, names, base, value, out);
}

static bool expand_if(struct expander *expander, const struct names *names, const struct value *value,
                      const struct value **out)
{
    bool holds;
    return template_holds(expander, names, value_get(value, "$if"), &holds) &&
           template_expand(expander, names, value_get(value, holds ? "then" : "else"), out);
}

static bool expand_case(struct expander *expander, const struct names *names, const struct value *value,
                        const struct value **out)
{
    const struct value *subject;
    if (!template_expand(expander, names, value_get(value, "$case"), &subject))
        return false;
    if (!value_is(subject, VALUE_TEXT) && !value_is(subject, VALUE_INT))
        return FAIL(expander->error, "'$case' takes a text or a whole number");
    const char *key = subject->type == VALUE_TEXT ? subject->text : value_json(expander->arena, subject);
    const struct value *chosen = value_get(value, value_get(value, key) ? key : "else");
    return chosen ? template_expand(expander, names, chosen, out)
                  : FAIL(expander->error, "'$case' has neither '%s' nor 'else'", key);
}

static bool expand_ics(struct expander *expander, const struct names *names, const struct value *value,
                       const struct value **out)
{
    const char *item = value_get_text(value, "$ics");
    const struct value *fallback = value_get(value, "else");
    if (!item || !expander->device)
        return FAIL(expander->error, "'$ics' takes an item of table A.2, and only inside steps");
    if (!device_value(expander->device, item, fallback != NULL, out, expander->error))
        return false;
    return *out || template_expand(expander, names, fallback, out);
}

static bool expand_count(struct expander *expander, const struct names *names, const struct value *value,
                         const struct value **out)
{
    const struct value *arguments;
    if (!expand_children(expander, names, value, &arguments))
        return false;
    const int64_t count = value_get_int(arguments, "$count", -1), first = value_get_int(arguments, "from", 0);
    if (count < 0 || count > LONGEST_TEXT || first < 0)
        return FAIL(expander->error, "'$count' takes a number of bytes from 0 to %d", LONGEST_TEXT);
    struct buf data = {.arena = expander->arena};
    for (int64_t i = 0; i < count; i++)
        buf_byte(&data, (uint8_t)(first % 256 + i));
    *out = value_add_bytes(expander->arena, NULL, NULL, buf_bytes(&data));
    return true;
}

static bool expand_sum(struct expander *expander, const struct names *names, const struct value *value,
                       const struct value **out)
{
    const struct value *terms;
    if (!template_expand(expander, names, value_get(value, "$sum"), &terms))
        return false;
    int64_t sum = 0;
    bool whole = value_is(terms, VALUE_LIST);
    VALUE_EACH (term, terms)
        whole = whole && term->type == VALUE_INT && !__builtin_add_overflow(sum, term->number, &sum);
    *out = value_add_int(expander->arena, NULL, NULL, sum);
    return whole || FAIL(expander->error, "'$sum' takes a list of whole numbers");
}

static bool expand_first(struct expander *expander, const struct names *names, const struct value *value,
                         const struct value **out)
{
    const int64_t count = value_get_int(value, "$first", -1);
    if (!template_expand(expander, names, value_get(value, "of"), out))
        return false;
    if (count < 0 || !value_text(*out))
        return FAIL(expander->error, "'$first' takes a number, and 'of' a text");
    const struct bytes part = bytes_slice(bytes_of_text((*out)->text), 0, (size_t)count);
    *out = value_add_text(expander->arena, NULL, NULL, arena_copy(expander->arena, part.data, part.len));
    return true;
}

static bool expand_map(struct expander *expander, const struct names *names, const struct value *value,
                       const struct value **out)
{
    static const struct {
        const char *keys[4]; /* The operator, then its arguments. */
        expand_function *expand;
    } operators[] = {
        {{"$if", "then", "else"}, expand_if}, {{"$ics", "else"}, expand_ics},
        {{"$count", "from"}, expand_count},   {{"$sum"}, expand_sum},
        {{"$first", "of"}, expand_first},
    };
    if (!is_operator(value))
        return expand_children(expander, names, value, out);
    for (size_t i = 0; i < COUNT_OF(operators); i++)
        if (value_get(value, operators[i].keys[0]))
            return value_check_keys(expander->arena, value, operators[i].keys, expander->error) &&
                   operators[i].expand(expander, names, value, out);
    if (value_get(value, "$case"))
        return expand_case(expander, names, value, out);
    /* What is left of the $ keys belongs to patterns. */
    return (value_get(value, "$like") ? expand_like : expand_children)(expander, names, value, out);
}

bool template_expand(struct expander *expander, const struct names *names, const struct value *value,
                     const struct value **out)
{
    *out = value;
    if (!value || value->type < VALUE_TEXT || value->type == VALUE_BYTES)
        return true;
    if (!expander_enter(expander))
        return false;
    expand_function *expand = value->type == VALUE_TEXT  ? expand_text
                              : value->type == VALUE_MAP ? expand_map
                                                         : expand_children;
    const bool ok = expand(expander, names, value, out);
    expander_leave(expander);
    return ok && (!*out || value_first(*out) || spend_on(expander, *out));
}

bool template_holds(struct expander *expander, const struct names *names, const struct value *condition,
                    bool *out)
{
    if (!template_expand(expander, names, condition, &condition))
        return false;
    *out = value_true(condition);
    if (!condition || condition->type == VALUE_BOOL)
        return true;
    if (condition->type != VALUE_TEXT || !expander->device)
        return FAIL(expander->error, "a condition is true, false or, inside steps, an ICS expression");
    return device_holds(expander->device, condition->text, out, expander->error);
}
