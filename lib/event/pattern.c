#include "lib/event/pattern.h"

#include "lib/base/hex.h"
#include "lib/base/json.h"
#include "lib/base/words.h"

enum {
    MOST_ALTERNATIVES = 256,
};

const struct value *pattern_operator(const struct value *pattern)
{
    const struct value *first = value_first(pattern);
    return first && first->key && first->key[0] == '$' ? first : NULL;
}

const struct value *pattern_operator_within(const struct value *pattern)
{
    const struct value *operation = pattern_operator(pattern);
    for (const struct value *child = value_first(pattern); child && !operation; child = child->next)
        operation = pattern_operator_within(child);
    return operation;
}

static bool is_number(const struct value *value)
{
    return value_is(value, VALUE_INT) || value_is(value, VALUE_REAL);
}

static bool check_operator(const struct value *pattern, const struct value *operation, struct error *error)
{
    const char *name = operation->key;
    if (value_count(pattern) != 1)
        return FAIL(error, "'%s' must stand alone in its object", name);
    if (text_is(name, "$one_of"))
        return (operation->type == VALUE_LIST && value_count(operation)) ||
               FAIL(error, "'$one_of' takes a list");
    if (text_is(name, "$range"))
        return (operation->type == VALUE_LIST && value_count(operation) == 2 && is_number(operation->first) &&
                is_number(operation->last)) ||
               FAIL(error, "'$range' takes a list of two numbers");
    if (text_is(name, "$starts"))
        return operation->type == VALUE_TEXT || FAIL(error, "'$starts' takes a text");
    if (text_is(name, "$any"))
        return value_true(operation) || FAIL(error, "'$any' takes true");
    return text_is(name, "$not") || text_is(name, "$contains") || FAIL(error, "unknown operator '%s'", name);
}

bool pattern_check(const struct value *pattern, struct error *error)
{
    VALUE_EACH (child, pattern) {
        if (child->key && child->key[0] == '$' && !check_operator(pattern, child, error))
            return false;
        if (!pattern_check(child, error))
            return false;
    }
    return true;
}

const char *path_join(struct arena *arena, const char *path, const char *key)
{
    return path && *path ? arena_printf(arena, "%s.%s", path, key) : key;
}

static const char *joined_words(struct arena *arena, const struct value *parent, const char *separator)
{
    struct buf words = {.arena = arena};
    VALUE_EACH (child, parent) {
        const bool nested = child->type >= VALUE_LIST && !pattern_operator(child);
        if (child->key)
            buf_printf(&words, "%s ", text_words(arena, child->key));
        buf_printf(&words, nested ? "(%s)%s" : "%s%s", pattern_words(arena, child),
                   child->next ? separator : "");
    }
    return buf_text(&words);
}

static const char *operator_words(struct arena *arena, const struct value *operation)
{
    if (text_is(operation->key, "$any"))
        return "anything";
    if (text_is(operation->key, "$one_of"))
        return joined_words(arena, operation, " or ");
    if (text_is(operation->key, "$range"))
        return joined_words(arena, operation, " to ");
    if (text_is(operation->key, "$starts") && value_text(operation))
        return arena_printf(arena, "%s…", operation->text);
    return arena_printf(arena, "%s %s", text_is(operation->key, "$not") ? "not" : "something with",
                        pattern_words(arena, operation));
}

const char *pattern_words(struct arena *arena, const struct value *pattern)
{
    if (!pattern || pattern->type == VALUE_NULL)
        return "nothing";
    if (pattern_operator(pattern))
        return operator_words(arena, pattern_operator(pattern));
    if (pattern->type >= VALUE_LIST)
        return value_count(pattern) ? joined_words(arena, pattern, ", ") : "empty";
    if (pattern->type == VALUE_BYTES)
        return pattern->bytes.len ? hex_text(arena, pattern->bytes) : "no bytes";
    if (pattern->type == VALUE_TEXT && pattern->number >= 0)
        return arena_printf(arena, "%s (0x%02X)",
                            pattern->label ? pattern->label : text_words(arena, pattern->text),
                            (uint32_t)pattern->number);
    return value_json(arena, pattern);
}

bool pattern_matches(struct arena *arena, const struct value *pattern, const struct value *value)
{
    struct mismatch ignored;
    return pattern_match(arena, pattern, value, "", &ignored);
}

static bool contains(struct arena *arena, const struct value *part, const struct value *value)
{
    if (value_is(value, VALUE_TEXT))
        return part->type == VALUE_TEXT && strstr(value->text, part->text);
    VALUE_EACH (item, value)
        if (pattern_matches(arena, part, item))
            return true;
    return false;
}

static bool match_operator(struct arena *arena, const struct value *operation, const struct value *value)
{
    if (text_is(operation->key, "$any"))
        return value && value->type != VALUE_NULL;
    if (text_is(operation->key, "$not"))
        return !pattern_matches(arena, operation, value);
    if (text_is(operation->key, "$contains"))
        return contains(arena, operation, value);
    if (text_is(operation->key, "$starts"))
        return value_is(value, VALUE_BYTES) ? text_starts(hex_text(arena, value->bytes), operation->text)
                                            : value_text(value) && text_starts(value->text, operation->text);
    if (text_is(operation->key, "$range"))
        return is_number(value) && value_real(value, 0) >= value_real(operation->first, 0) &&
               value_real(value, 0) <= value_real(operation->last, 0);
    VALUE_EACH (alternative, operation)
        if (pattern_matches(arena, alternative, value))
            return true;
    return false;
}

static bool match_children(struct arena *arena, const struct value *pattern, const struct value *value,
                           const char *path, struct mismatch *mismatch)
{
    size_t index = 0;
    VALUE_EACH (child, pattern) {
        const char *key = child->key ? child->key : arena_printf(arena, "%zu", index);
        const struct value *other = child->key ? value_get(value, key) : value_at(value, index++);
        if (!pattern_match(arena, child, other, path_join(arena, path, key), mismatch))
            return false;
    }
    return true;
}

bool pattern_match(struct arena *arena, const struct value *pattern, const struct value *value,
                   const char *path, struct mismatch *mismatch)
{
    const bool absent = !value || value->type == VALUE_NULL;
    bool same;
    if (pattern_operator(pattern))
        same = match_operator(arena, pattern_operator(pattern), value);
    else if (pattern->type == VALUE_MAP ? absent || value->type == VALUE_MAP
                                        : pattern->type == VALUE_LIST && value_is(value, VALUE_LIST) &&
                                              value_count(value) == value_count(pattern))
        return match_children(arena, pattern, value, path, mismatch);
    else
        same = pattern->type == VALUE_NULL ? absent : value_equal(pattern, value);
    if (!same)
        *mismatch = (struct mismatch){path, pattern_words(arena, pattern), pattern_words(arena, value)};
    return same;
}

static bool has_choice(const struct value *tree)
{
    VALUE_EACH (child, tree)
        if (text_is(child->key, "$one_of") || has_choice(child))
            return true;
    return false;
}

static bool add_alternatives(struct arena *arena, const struct value *tree, struct value *out);

/* Every tree so far, continued with every alternative of the next child. */
static struct value *continued(struct arena *arena, const struct value *beginnings, const struct value *child)
{
    struct value *endings = value_add_list(arena, NULL, NULL), *result = value_add_list(arena, NULL, NULL);
    if (!add_alternatives(arena, child, endings) ||
        value_count(beginnings) * value_count(endings) > MOST_ALTERNATIVES)
        return NULL;
    VALUE_EACH (beginning, beginnings) {
        VALUE_EACH (ending, endings) {
            struct value *tree = value_add(arena, result, NULL, beginning->type);
            VALUE_EACH (earlier, beginning)
                value_add_shared(arena, tree, earlier->key, earlier);
            value_add_shared(arena, tree, child->key, ending);
        }
    }
    return result;
}

static bool add_alternatives(struct arena *arena, const struct value *tree, struct value *out)
{
    const struct value *choice = value_get(tree, "$one_of");
    if (!has_choice(tree)) {
        value_add_shared(arena, out, NULL, tree);
    } else if (choice) {
        VALUE_EACH (alternative, choice)
            if (!add_alternatives(arena, alternative, out))
                return false;
    } else {
        struct value *trees = value_add_list(arena, NULL, NULL);
        value_add(arena, trees, NULL, tree->type);
        VALUE_EACH (child, tree)
            if (!(trees = continued(arena, trees, child)))
                return false;
        VALUE_EACH (whole, trees)
            value_add_shared(arena, out, NULL, whole);
    }
    return value_count(out) <= MOST_ALTERNATIVES;
}

const struct value *pattern_alternatives(struct arena *arena, const struct value *tree, struct error *error)
{
    struct value *alternatives = value_add_list(arena, NULL, NULL);
    if (!pattern_check(tree, error))
        return NULL;
    if (add_alternatives(arena, tree, alternatives))
        return alternatives;
    error_set(error, "'$one_of' makes over the limit of %d alternatives", MOST_ALTERNATIVES);
    return NULL;
}
