#include "lib/seq/import/draft.h"

#include <stdlib.h>

#include "lib/base/build.h"
#include "lib/base/words.h"

enum {
    /* The standard gives no time for what must not happen. */
    SECONDS_OF_SILENCE = 5,
};

void draft_start(struct draft *draft, struct import_job *job)
{
    struct arena *arena = job->arena;
    *draft = (struct draft){.job = job,
                            .sequence = value_add_map(arena, NULL, NULL),
                            .steps = {.arena = arena},
                            .carried = value_add_list(arena, NULL, NULL),
                            .guards = value_add_list(arena, NULL, NULL)};
}

static struct value **slots(const struct draft *draft)
{
    return (struct value **)(void *)draft->steps.data;
}

size_t draft_count(const struct draft *draft)
{
    return draft->steps.len / sizeof(struct value *);
}

struct value *draft_step(const struct draft *draft, size_t index)
{
    return slots(draft)[index];
}

struct value *draft_last(const struct draft *draft)
{
    return draft_count(draft) ? draft_step(draft, draft_count(draft) - 1) : NULL;
}

const struct step_row *draft_next_row(const struct draft *draft)
{
    return draft->row && draft->row + 1 < draft->end ? draft->row + 1 : NULL;
}

static void push(struct draft *draft, struct value *step)
{
    memcpy(buf_extend(&draft->steps, sizeof step), &step, sizeof step);
}

struct value *draft_take(struct draft *draft, size_t index)
{
    struct value *step = draft_step(draft, index);
    memmove(slots(draft) + index, slots(draft) + index + 1, (draft_count(draft) - index - 1) * sizeof step);
    draft->steps.len -= sizeof step;
    draft->exchange -= draft->exchange > index;
    draft->guarded -= draft->guarded > index;
    return step;
}

/* ---- Numbers ---- */

/* "1-3, 7" */
void draft_number(struct draft *draft, struct value *step, const char *number)
{
    struct arena *arena = draft->job->arena;
    const char *before = value_get_text(step, "source_step"), *all = number;
    if (!number || !*number || strspn(number, ".…") == strlen(number))
        return;
    if (before) {
        const char *item = strrchr(before, ' ') ? strrchr(before, ' ') + 1 : before,
                   *dash = strrchr(item, '-');
        const char *last = dash ? dash + 1 : item;
        int64_t low, high;
        if (text_is(last, number))
            return;
        all = text_number(last, &low) && text_number(number, &high) && high > low && high - 1 == low
                  ? arena_printf(arena, "%.*s-%s", (int)(dash ? (size_t)(dash - before) : strlen(before)),
                                 before, number)
                  : arena_printf(arena, "%s, %s", before, number);
    }
    value_set(arena, step, TEXT("source_step", all));
}

static const char *row_number(const struct draft *draft)
{
    return draft->row && draft->row < draft->end
               ? literal_text(draft->job->arena, draft->row->printed->number)
               : NULL;
}

void draft_carry(struct draft *draft)
{
    if (row_number(draft))
        value_add_text(draft->job->arena, draft->carried, NULL, row_number(draft));
}

static void take_numbers(struct draft *draft, struct value *step)
{
    VALUE_EACH (number, draft->carried)
        draft_number(draft, step, number->text);
    draft->carried = value_add_list(draft->job->arena, NULL, NULL);
    draft_number(draft, step, row_number(draft));
}

/* ---- What is forbidden ---- */

void draft_forbid(struct draft *draft, const struct value *step)
{
    struct value *guard = MAP_OF(draft->job->arena, VALUE("never", step));
    if (!draft->guards->first)
        draft->guarded = draft_count(draft);
    take_numbers(draft, guard);
    value_append(draft->guards, NULL, guard);
}

/* Each becomes a group around the exchange. */
static void close_guards(struct draft *draft, bool wait)
{
    struct arena *arena = draft->job->arena;
    if (draft->guards->first && wait)
        push(draft, MAP_OF(arena, INT("wait", SECONDS_OF_SILENCE)));
    VALUE_EACH (guard, draft->guards) {
        struct value *group = MAP_OF(arena, ALL_OF(guard)), *steps = value_add_list(arena, group, "steps");
        while (draft_count(draft) > draft->exchange)
            value_append(steps, NULL, draft_take(draft, draft->exchange));
        push(draft, group);
    }
    draft->guards = value_add_list(arena, NULL, NULL);
}

/* ---- Steps ---- */

static const char *display_key(const struct value *step)
{
    const char *key = value_get(step, "screen") ? "screen" : "display";
    return value_get(step, key) && !value_get(step, "optional") &&
                   !text_is(value_get_text(value_get(step, key), "kind"), "tone")
               ? key
               : NULL;
}

static bool merge_pattern(struct arena *arena, struct value *pattern, const struct value *more)
{
    VALUE_EACH (member, more)
        if (value_get(pattern, member->key) && !value_equal(value_get(pattern, member->key), member))
            return false;
    VALUE_EACH (member, more)
        value_set(arena, pattern, VALUE(member->key, member));
    return true;
}

bool draft_amend_display(struct draft *draft, const struct value *pattern)
{
    for (size_t i = draft_count(draft); i-- > 0 && !value_get(draft_step(draft, i), "command");) {
        struct value *step = draft_step(draft, i);
        if (!display_key(step))
            continue;
        struct value *own = value_get_mutable(step, display_key(step));
        VALUE_EACH (member, pattern)
            value_set(draft->job->arena, own, VALUE(member->key, member));
        take_numbers(draft, step);
        return true;
    }
    return false;
}

static bool is_move(const struct value *step)
{
    return value_get(step, "user") || value_path(step, "network.send");
}

void draft_add(struct draft *draft, struct value *step)
{
    struct value *last = draft_last(draft);
    const char *key = display_key(step);
    /* "Display the icon" and "Display the text" speak of one screen. */
    if (key && text_is(display_key(last), key) &&
        merge_pattern(draft->job->arena, value_get_mutable(last, key), value_get(step, key))) {
        take_numbers(draft, last);
        return;
    }
    const bool in_command = draft->command && !draft->answered;
    const bool begins = value_get(step, "command") || (!in_command && is_move(step));
    /* A command that answers an envelope is due at once. */
    if (begins && (value_get(step, "user") || draft_count(draft) == draft->guarded))
        close_guards(draft, true);
    if (begins && !draft->guards->first)
        draft->exchange = draft_count(draft);
    if (draft->pause && value_path(step, "network.expect")) {
        value_add_real(draft->job->arena, step, "after", (double)(draft->pause * 4) / 5);
        value_add_real(draft->job->arena, step, "within", (double)(draft->pause * 6) / 5);
    } else if (draft->pause) {
        push(draft, MAP_OF(draft->job->arena, INT("wait", draft->pause)));
    }
    draft->pause = 0;
    take_numbers(draft, step);
    push(draft, step);
    if (draft->row && draft->row->kind == ROW_RESPONSE && draft->guards->first) {
        close_guards(draft, false);
        draft->exchange = draft_count(draft) - 1;
    }
}

void draft_add_prose(struct draft *draft, const char *text, const char *from, const char *to)
{
    struct arena *arena = draft->job->arena;
    const bool by_terminal = !from || text_is(from, "terminal");
    draft_add(draft, MAP_OF(arena, TEXT("prose", literal_text(arena, text)),
                            TEXT("from", text_is(from, "card") ? "uicc"
                                         : from                ? from
                                                               : "terminal"),
                            TEXT("to", text_is(to, "card") ? "uicc" : to)));
    /* A link may see the very thing that the operator is asked about. */
    if (by_terminal && text_is(to, "network"))
        draft_setting(
            draft, "allow",
            MAP_OF(arena,
                   VALUE("network", MAP_OF(arena, VALUE("expect", MAP_OF(arena, BOOL("$any", true)))))));
    if (by_terminal && text_is(to, "card"))
        draft_setting(draft, "allow", MAP_OF(arena, BOOL("reset", true)));
}

void draft_setting(struct draft *draft, const char *key, const struct value *item)
{
    struct value *list = value_get_mutable(draft->sequence, key);
    VALUE_EACH (earlier, list)
        if (value_equal(earlier, item))
            return;
    value_add_copy(draft->job->arena, list ? list : value_add_list(draft->job->arena, draft->sequence, key),
                   NULL, item);
}

struct value *draft_finish(struct draft *draft)
{
    if (draft_last(draft))
        take_numbers(draft, draft_last(draft));
    close_guards(draft, true);
    struct value *steps = value_add_list(draft->job->arena, NULL, NULL);
    for (size_t i = 0; i < draft_count(draft); i++)
        value_append(steps, NULL, draft_step(draft, i));
    return steps;
}

const struct value *draft_message(const struct draft *draft, enum row_kind kind, int direction)
{
    for (ptrdiff_t at = draft->row ? draft->row - draft->rows : -1; at >= 0 && at < draft->end - draft->rows;
         at += direction)
        if (draft->rows[at].kind == kind && draft->rows[at].messages)
            return draft->rows[at].messages->decoded;
    return NULL;
}
