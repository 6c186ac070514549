#include "lib/seq/diff.h"

#include "lib/base/build.h"
#include "lib/base/fold.h"
#include "lib/base/words.h"
#include "lib/coding/apdu.h"
#include "lib/event/pattern.h"
#include "lib/seq/plan/toolkit.h"
#include "lib/seq/plan/wording.h"

enum {
    /* The weights by which steps are paired. */
    ALIKE = 2,
    SAME = 3,
    TOOLKIT = 4,
};

/* The steps that can be compared. Alternatives of one message count as one step. */
struct side {
    struct item {
        const struct step *step;
        struct value *messages;
    } * items;
    size_t count, in_words;
};

struct comparison {
    struct arena *arena;
    struct value *differences;
    const struct step *imported, *built_in;
};

static bool is_unchecked(const struct step *step, const char *path)
{
    return value_lists(value_get(step->source, "ignore"), path) ||
           value_get(value_get(step->source, "check"), path) ||
           (step->counts && text_is(path, "timer_value"));
}

/* A message as a map of its objects, without what the step leaves open. A terminal chooses its comprehension
 * bits. */
static struct value *fields_of(struct arena *arena, const struct step *step, const struct value *message)
{
    struct value *fields = MAP_OF(arena, VALUE("result", value_get(message, "result")));
    VALUE_EACH (object, value_get(message, "objects")) {
        const char *name = toolkit_object_key(object), *key = name;
        for (size_t repeat = 2; value_get(fields, key); repeat++)
            key = arena_printf(arena, "%s_%zu", name, repeat);
        struct value *own = value_add_map(arena, NULL, NULL);
        VALUE_EACH (field, object)
            if (!text_is(field->key, "name") && !text_is(field->key, "role") &&
                !(text_is(field->key, "cr") && step_types[step->kind].expectation))
                value_set(arena, own,
                          is_unchecked(step, path_join(arena, name, field->key)) ? TEXT(field->key, "(any)")
                                                                                 : VALUE(field->key, field));
        value_set(arena, fields, is_unchecked(step, name) ? TEXT(key, "(any)") : VALUE(key, own));
    }
    return fields;
}

/* Branches that differ only in their order have the same steps. */
static bool is_in_earlier_branch(struct arena *arena, const struct sequence *sequence,
                                 const struct step *step)
{
    for (const struct step *other = step;
         step->branch > 1 && other > sequence->steps && (!(--other)->number || other->branch);)
        if (other->number && other->branch != step->branch && other->kind == step->kind &&
            bytes_equal(other->bytes, step->bytes) &&
            text_is(step_words(arena, other), step_words(arena, step)))
            return true;
    return false;
}

static struct side side_of(struct arena *arena, const struct sequence *sequence)
{
    struct side side = {ARENA_ARRAY(arena, struct item, sequence->count)};
    for (const struct step *step = sequence->steps; step->kind != STEP_END; step++) {
        side.in_words += step_is_prose(step);
        if (!step->number || step_is_prose(step) || step->kind == STEP_WAIT || step->kind == STEP_NEVER ||
            is_in_earlier_branch(arena, sequence, step) ||
            (step->kind == STEP_REPLY && !step->bytes.len && step->status == SW_OK))
            continue;
        const struct step *last = side.count ? side.items[side.count - 1].step : NULL;
        if (!(last && step->messages && last->kind == step->kind && last->branch &&
              step->branch == last->branch + 1))
            side.items[side.count++].messages = value_add_list(arena, NULL, NULL);
        struct item *item = &side.items[side.count - 1];
        item->step = step;
        VALUE_EACH (message, step->messages)
            value_append(item->messages, NULL, fields_of(arena, step, message));
        if (step->kind == STEP_REPLY && !step->messages)
            value_append(item->messages, NULL,
                         MAP_OF(arena, DATA("data", step->bytes),
                                TEXT("status", arena_printf(arena, "%04X", step->status))));
    }
    return side;
}

static void add_difference(const struct comparison *comparison, const char *field, const char *imported,
                           const char *built_in)
{
    const struct step *own = comparison->imported, *other = comparison->built_in;
    value_append(comparison->differences, NULL,
                 MAP_OF(comparison->arena, ONLY_IF(own, INT("step", own->number)),
                        TEXT("source_step", own ? own->source_step : NULL),
                        ONLY_IF(other, INT("built_in_step", other->number)),
                        TEXT("kind", step_types[(own ? own : other)->kind].name), TEXT("field", field),
                        TEXT("imported", imported), TEXT("built_in", built_in)));
}

/* In a pattern, a key that one side leaves out is no difference. */
static void compare_trees(const struct comparison *comparison, const char *path, const struct value *own,
                          const struct value *other, bool pattern)
{
    struct arena *arena = comparison->arena;
    struct mismatch ignored;
    if (value_equal(own, other) || (pattern && (!own || !other)) ||
        (pattern &&
         (pattern_match(arena, own, other, "", &ignored) || pattern_match(arena, other, own, "", &ignored))))
        return;
    if (!value_is(own, VALUE_MAP) || !value_is(other, VALUE_MAP) || pattern_operator_within(own) ||
        pattern_operator_within(other)) {
        add_difference(comparison, path, pattern_words(arena, own), pattern_words(arena, other));
        return;
    }
    VALUE_EACH (member, own)
        compare_trees(comparison, path_join(arena, path, member->key), member, value_get(other, member->key),
                      pattern);
    VALUE_EACH (member, other)
        if (!value_get(own, member->key))
            compare_trees(comparison, path_join(arena, path, member->key), NULL, member, pattern);
}

static bool has_equal(const struct value *list, const struct value *wanted)
{
    VALUE_EACH (item, list)
        if (value_equal(item, wanted))
            return true;
    return false;
}

/* An alternative that the other side lacks is compared with the one that is nearest to it. */
static void compare_alternatives(const struct comparison *comparison, const struct value *messages,
                                 const struct value *others, bool swapped)
{
    VALUE_EACH (message, messages) {
        const struct value *best = NULL;
        VALUE_EACH (other, has_equal(others, message) ? NULL : others) {
            struct comparison trial = *comparison;
            trial.differences = value_add_list(comparison->arena, NULL, NULL);
            compare_trees(&trial, "", swapped ? other : message, swapped ? message : other, false);
            best = !best || value_count(trial.differences) < value_count(best) ? trial.differences : best;
        }
        VALUE_EACH (difference, best)
            if (!has_equal(comparison->differences, difference))
                value_add_shared(comparison->arena, comparison->differences, NULL, difference);
    }
}

static void compare_items(struct arena *arena, const struct item *own, const struct item *other,
                          struct value *differences)
{
    const struct comparison comparison = {arena, differences, own ? own->step : NULL,
                                          other ? other->step : NULL};
    if (!own || !other) {
        add_difference(&comparison, "step", own ? step_words(arena, own->step) : "nothing",
                       other ? step_words(arena, other->step) : "nothing");
    } else if (own->messages->first) {
        compare_alternatives(&comparison, own->messages, other->messages, false);
        compare_alternatives(&comparison, other->messages, own->messages, true);
    } else {
        compare_trees(&comparison, "", own->step->detail, other->step->detail, true);
    }
}

/* What makes two steps the same step: the type of a toolkit message, or the name of an action or a message.
 */
static const struct value *subject_of(const struct step *step)
{
    const struct value *message = step->kind == STEP_REPLY ? NULL : value_first(step->messages);
    return message ? value_get(message, "type")
                   : value_get(step->detail, step->kind == STEP_USER ? "action" : "message");
}

static uint32_t likeness(const struct item *own, const struct item *other)
{
    const struct step *a = own->step, *b = other->step;
    const bool shown = step_reach(a) == REACH_DISPLAY && step_reach(b) == REACH_DISPLAY;
    if (shown ? display_is_tone(a->detail) != display_is_tone(b->detail)
              : a->kind != b->kind ||
                    (subject_of(a) != subject_of(b) && !value_equal(subject_of(a), subject_of(b))))
        return 0;
    return own->messages->first ? TOOLKIT * (has_equal(other->messages, own->messages->first) ? SAME : ALIKE)
                                : ALIKE;
}

/* The pairing of greatest weight that keeps both orders. */
static void compare_sides(struct arena *arena, const struct side *own, const struct side *other,
                          struct value *diff)
{
    const size_t width = other->count + 1;
    uint32_t *best = ARENA_ARRAY(arena, uint32_t, (own->count + 1) * width);
    for (size_t i = own->count; i--;) {
        for (size_t j = other->count; j--;) {
            const uint32_t paired =
                likeness(&own->items[i], &other->items[j]) + best[(i + 1) * width + j + 1];
            const uint32_t down = best[(i + 1) * width + j], right = best[i * width + j + 1];
            best[i * width + j] = paired > down && paired > right ? paired : down > right ? down : right;
        }
    }
    struct value *differences = value_add_list(arena, diff, "differences"),
                 *pairs = value_add_list(arena, diff, "pairs");
    for (size_t i = 0, j = 0; i < own->count || j < other->count;) {
        const struct item *a = i < own->count ? &own->items[i] : NULL,
                          *b = j < other->count ? &other->items[j] : NULL;
        const uint32_t weight = a && b ? likeness(a, b) : 0;
        if (weight && best[i * width + j] == weight + best[(i + 1) * width + j + 1])
            value_append(pairs, NULL,
                         MAP_OF(arena, INT("step", a->step->number),
                                TEXT("source_step", a->step->source_step),
                                INT("built_in_step", b->step->number)));
        else if (a && best[i * width + j] == best[(i + 1) * width + j])
            b = NULL;
        else
            a = NULL;
        compare_items(arena, a, b, differences);
        i += a != NULL;
        j += b != NULL;
    }
}

struct value *sequence_diff(struct arena *arena, struct planner *built_in, const struct entry *imported,
                            struct error *error)
{
    struct choices found = {0};
    struct plan own, other;
    if ((!catalogue_select(&built_in->catalogue, imported->id, &found, error) &&
         !catalogue_select(&built_in->catalogue, imported->test, &found, error)) ||
        (!text_is(found.first->entry->test, imported->test) &&
         !text_is(found.first->entry->id, imported->id)))
        return MAP_OF(arena, TEXT("id", imported->id), TEXT("status", "only_imported"),
                      VALUE("differences", value_add_list(arena, NULL, NULL)));
    if (plan_make(built_in, arena, &(struct choice){imported}, &own, error) != PLAN_READY)
        return NULL;
    /* For the same terminal, where it can be: that chooses the variant and the branches. */
    const struct ics *declared = built_in->declared;
    built_in->declared = own.sequence.device->ics;
    const enum plan_status status = plan_make(built_in, arena, found.first, &other, error);
    built_in->declared = declared;
    if (status != PLAN_READY && plan_make(built_in, arena, found.first, &other, error) != PLAN_READY)
        return NULL;
    const struct side own_side = side_of(arena, &own.sequence), other_side = side_of(arena, &other.sequence);
    struct value *body = value_add_map(arena, NULL, NULL);
    compare_sides(arena, &own_side, &other_side, body);
    struct value *steps = value_add_list(arena, body, "built_in_steps");
    for (const struct step *step = other.sequence.steps; step->kind != STEP_END; step++)
        if (step->number)
            value_add_text(arena, steps, NULL, step_types[step->kind].name);
    return MAP_OF(arena, TEXT("id", imported->id),
                  TEXT("status", value_count(value_get(body, "differences")) ? "differs" : "same"),
                  TEXT("built_in", other.entry->id), TEXT("provenance", other.entry->provenance),
                  TEXT("source", other.entry->source), INT("not_compared", own_side.in_words),
                  TEXT("partial", own.sequence.gap), ALL_OF(body));
}

void diff_write(struct writer *out, struct arena *arena, const struct value *diff)
{
    const char *status = value_get_text(diff, "status");
    const size_t in_words = (size_t)value_get_int(diff, "not_compared", 0);
    writer_styled(out, STYLE_BOLD, value_get_text(diff, "id"));
    writer_spaces(out, 2);
    writer_styled(out, text_is(status, "same") ? STYLE_GOOD : STYLE_WARNING, text_words(arena, status));
    if (in_words)
        writer_styled(
            out, STYLE_DIM,
            arena_printf(arena, "  (%zu step%s in words not compared)", in_words, plural(in_words)));
    writer_char(out, '\n');
    VALUE_EACH (difference, value_get(diff, "differences")) {
        const char *number = value_get_text(difference, "source_step"),
                   *field = value_get_text(difference, "field");
        const int own = (int)value_get_int(difference, "step", 0),
                  other = (int)value_get_int(difference, "built_in_step", 0);
        writer_spaces(out, 2);
        fold_text(out, 2, STYLE_PLAIN,
                  arena_printf(arena, "%s, %s%s%s",
                               !own     ? arena_printf(arena, "built-in step %d", other)
                               : number ? arena_printf(arena, "step %d [%s]", own, number)
                                        : arena_printf(arena, "step %d", own),
                               value_get_text(difference, "kind"), own && other ? ": " : "",
                               own && other ? field : ""));
        for (const char *const *key = (const char *const[]){"imported", "built_in", NULL}; *key; key++) {
            writer_spaces(out, 4);
            const size_t width =
                writer_column(out, STYLE_DIM, text_dashed(arena, *key), strlen("imported") + 2);
            fold_text(out, 4 + width, STYLE_PLAIN, value_get_text(difference, *key));
        }
    }
}
