#include "lib/base/build.h"
#include "lib/base/words.h"
#include "lib/seq/plan/step.h"

enum {
    MOST_STEPS = 4000,
};

struct compiler {
    struct expander expander;
    struct buf steps;
    size_t numbered;
    size_t command;          /* 1 + the index of the latest command. */
    const char *source_step; /* Of the innermost step or group that has one. */
    uint8_t branch;
    bool optional, located;
    bool no_display, no_keypad;
};

static bool compile_steps(struct compiler *compiler, const struct names *names, const struct value *steps);

static size_t step_count(const struct compiler *compiler)
{
    return compiler->steps.len / sizeof(struct step);
}

static struct step *step_at(const struct compiler *compiler, size_t index)
{
    return (struct step *)(void *)compiler->steps.data + index;
}

static size_t emit(struct compiler *compiler, struct step step)
{
    memcpy(buf_extend(&compiler->steps, sizeof step), &step, sizeof step);
    return step_count(compiler) - 1;
}

static void close_at_next(struct compiler *compiler, size_t index)
{
    step_at(compiler, index)->target = step_count(compiler);
}

/* TCEP001 and TCEP002 of TS 31.117: what a terminal has no means to show or to ask is not held against it. */
static bool is_waived(const struct compiler *compiler, const struct step *step)
{
    const bool confirms = step_is(step, STEP_USER, "confirm");
    const bool shows = step_reach(step) == REACH_DISPLAY && !display_is_tone(step->detail);
    return (compiler->no_display && (shows || confirms)) || (compiler->no_keypad && confirms);
}

static bool find_label(struct compiler *compiler, struct step *step)
{
    const struct value *label = value_get(step->source, "since");
    for (size_t i = step_count(compiler); label && i > 0 && !step->since; i--)
        if (value_equal(value_get(step_at(compiler, i - 1)->source, "label"), label))
            step->since = i;
    return !label || step->since || FAIL(compiler->expander.error, "since: no step before it has that label");
}

static bool add_step(struct compiler *compiler, const struct value *source, size_t guards_from)
{
    struct error *error = compiler->expander.error;
    struct step step;
    const struct step *command = compiler->command ? step_at(compiler, compiler->command - 1) : NULL;
    if (!step_read(compiler->expander.arena, source, command, &step, error) || !find_label(compiler, &step))
        return false;
    if (step_count(compiler) >= MOST_STEPS)
        return FAIL(error, "over the limit of %d steps", MOST_STEPS);
    if (step.kind == STEP_REPLY &&
        (!step_count(compiler) || step_at(compiler, step_count(compiler) - 1)->kind != STEP_ENVELOPE))
        return FAIL(error, "a reply must follow an envelope");
    if (is_waived(compiler, &step))
        return true;
    if (step.duration && step.kind != STEP_WAIT)
        emit(compiler, (struct step){.kind = STEP_WAIT, .duration = step.duration});
    step.number = ++compiler->numbered;
    step.source_step = compiler->source_step;
    step.optional = compiler->optional;
    step.branch = compiler->branch;
    step.target = guards_from;
    emit(compiler, step);
    if (step.kind == STEP_COMMAND)
        compiler->command = step_count(compiler);
    return true;
}

static bool compile_simple(struct compiler *compiler, const struct names *names, const struct value *written)
{
    struct value *step = MAP_OF(compiler->expander.arena, ALL_OF(written));
    value_remove(step, "if");
    value_remove(step, "else");
    const struct value *source;
    if (!template_expand(&compiler->expander, names, step, &source))
        return false;
    if (value_get(source, "never") && !value_get(source, "for"))
        return FAIL(compiler->expander.error, "'never' needs 'for', in seconds, or 'steps' to guard");
    return add_step(compiler, source, step_count(compiler));
}

static bool expand_list(struct compiler *compiler, const struct names *names, const struct value *written,
                        const struct value **list)
{
    if (!template_expand(&compiler->expander, names, written, list))
        return false;
    if (*list && (*list)->type != VALUE_LIST) {
        struct value *one = value_add_list(compiler->expander.arena, NULL, NULL);
        value_add_shared(compiler->expander.arena, one, NULL, *list);
        *list = one;
    }
    return true;
}

static bool add_guards(struct compiler *compiler, const struct names *names, const struct value *written,
                       size_t from)
{
    const struct value *guards;
    if (!expand_list(compiler, names, written, &guards))
        return false;
    VALUE_EACH (guard, guards)
        if (!add_step(compiler, MAP_OF(compiler->expander.arena, VALUE("never", guard)), from))
            return false;
    return true;
}

static bool compile_group(struct compiler *compiler, const struct names *names, const struct value *group)
{
    struct expander *expander = &compiler->expander;
    const struct value *rows, *repeat;
    if (!expand_list(compiler, names, value_get(group, "each"), &rows) ||
        !template_expand(expander, names, value_get(group, "repeat"), &repeat))
        return false;
    const int64_t times = rows ? (int64_t)value_count(rows) : repeat ? value_int(repeat, -1) : 1;
    if (times < 0 || times > MOST_STEPS || (rows && repeat))
        return FAIL(expander->error, "'repeat' takes a number from 0 to %d, and no 'each' beside it",
                    MOST_STEPS);
    const size_t from = step_count(compiler);
    for (int64_t i = 0; i < times; i++) {
        const struct value *row = value_at(rows, (size_t)i);
        if (row && row->type != VALUE_MAP)
            return FAIL(expander->error, "'each' must be a list of objects");
        if (!compile_steps(compiler, row ? names_add(expander->arena, names, row, true) : names,
                           value_get(group, "steps")))
            return false;
    }
    return add_guards(compiler, names, value_get(group, "never"), from);
}

static bool compile_use(struct compiler *compiler, const struct names *names, const struct value *use)
{
    struct expander *expander = &compiler->expander;
    const struct value *name, *written = value_get(use, "with");
    if (!template_expand(expander, names, value_get(use, "use"), &name))
        return false;
    if (!value_text(name) || (written && written->type != VALUE_MAP))
        return FAIL(expander->error, "'use' takes the name of a list of steps, and 'with' an object");
    struct value *arguments = value_add_map(expander->arena, NULL, NULL);
    VALUE_EACH (argument, written) {
        const struct value *value;
        if (!template_expand(expander, names, argument, &value))
            return false;
        value_set(expander->arena, arguments,
                  value ? VALUE(argument->key, value) : TEXT(argument->key, "$none"));
    }
    const struct value *steps = template_find(expander, names, name->text);
    return steps && compile_steps(compiler, names_add(expander->arena, names, arguments, true), steps);
}

static bool compile_either(struct compiler *compiler, const struct names *names, const struct value *either)
{
    const struct value *branches = value_get(either, "either");
    if (branches->type != VALUE_LIST || value_count(branches) < 2)
        return FAIL(compiler->expander.error, "'either' takes a list of two or more lists of steps");
    size_t *jumps = ARENA_ARRAY(compiler->expander.arena, size_t, value_count(branches));
    size_t count = 0;
    const uint8_t outer_branch = compiler->branch;
    const size_t outer_command = compiler->command;
    VALUE_EACH (branch, branches) {
        compiler->command = outer_command;
        compiler->branch = (uint8_t)(count + 1);
        const size_t fork = branch->next ? emit(compiler, (struct step){.kind = STEP_FORK}) : 0;
        if (!compile_steps(compiler, names, branch))
            return false;
        if (branch->next) {
            jumps[count++] = emit(compiler, (struct step){.kind = STEP_JUMP});
            close_at_next(compiler, fork);
        }
    }
    compiler->branch = outer_branch;
    while (count > 0)
        close_at_next(compiler, jumps[--count]);
    return true;
}

static bool compile_any_order(struct compiler *compiler, const struct names *names, const struct value *group)
{
    const size_t head = emit(compiler, (struct step){.kind = STEP_ANY_ORDER});
    if (!compile_steps(compiler, names, value_get(group, "any_order")))
        return false;
    close_at_next(compiler, head);
    for (size_t i = head + 1; i < step_count(compiler); i++) {
        const struct step *step = step_at(compiler, i);
        const bool single_option = step->kind == STEP_FORK && step->target <= i + 2;
        if (!single_option && (!step_types[step->kind].expectation || step->duration))
            return FAIL(compiler->expander.error,
                        "'any_order' takes only single things that the terminal does");
    }
    return true;
}

static bool compile_body(struct compiler *compiler, const struct names *names, const struct value *step)
{
    static const struct {
        const char *keys[10];
        bool (*compile)(struct compiler *compiler, const struct names *names, const struct value *step);
    } forms[] = {
        {{"use", "with", "if", "else", "optional", "note", "source_step"}, compile_use},
        {{"steps", "each", "repeat", "never", "if", "else", "optional", "note", "source_step"},
         compile_group},
        {{"either", "if", "else", "optional", "note", "source_step"}, compile_either},
        {{"any_order", "if", "else", "optional", "note", "source_step"}, compile_any_order},
    };
    for (size_t i = 0; i < COUNT_OF(forms); i++)
        if (value_get(step, forms[i].keys[0]))
            return value_check_keys(compiler->expander.arena, step, forms[i].keys,
                                    compiler->expander.error) &&
                   forms[i].compile(compiler, names, step);
    return compile_simple(compiler, names, step);
}

static bool compile_step(struct compiler *compiler, const struct names *names, const struct value *step)
{
    bool holds = true, optional;
    if (value_get(step, "else") && !value_get(step, "if"))
        return FAIL(compiler->expander.error, "'else' needs an 'if'");
    if (value_get(step, "if") && !template_holds(&compiler->expander, names, value_get(step, "if"), &holds))
        return false;
    if (!holds)
        return !value_get(step, "else") || compile_steps(compiler, names, value_get(step, "else"));
    if (!template_holds(&compiler->expander, names, value_get(step, "optional"), &optional))
        return false;
    if (!optional)
        return compile_body(compiler, names, step);
    const bool was_optional = compiler->optional;
    const size_t fork = emit(compiler, (struct step){.kind = STEP_FORK});
    compiler->optional = true;
    const bool ok = compile_body(compiler, names, step);
    compiler->optional = was_optional;
    close_at_next(compiler, fork);
    return ok;
}

static bool compile_numbered(struct compiler *compiler, const struct names *names, const struct value *step)
{
    const struct value *number;
    if (!template_expand(&compiler->expander, names, value_get(step, "source_step"), &number))
        return false;
    if (number && !value_text(number))
        return FAIL(compiler->expander.error, "'source_step' must be text, in quotes");
    const char *outer = compiler->source_step;
    compiler->source_step = number ? number->text : outer;
    const bool ok = compile_step(compiler, names, step);
    compiler->source_step = outer;
    return ok;
}

static bool compile_any(struct compiler *compiler, const struct names *names, const struct value *steps)
{
    const char *name = value_text(steps);
    if (name && name[0] == '$') {
        const struct value *found =
            text_is(name, "$none") ? NULL : template_find(&compiler->expander, names, name + 1);
        return found ? compile_steps(compiler, names, found) : text_is(name, "$none");
    }
    if (steps->type == VALUE_MAP)
        return compile_numbered(compiler, names, steps);
    if (steps->type != VALUE_LIST)
        return FAIL(compiler->expander.error, "a step is an object, not %s", value_type_words(steps->type));
    VALUE_EACH (step, steps)
        if (!compile_steps(compiler, names, step))
            return false;
    return true;
}

/* One step, a list of them, or the $name of either. */
static bool compile_steps(struct compiler *compiler, const struct names *names, const struct value *steps)
{
    if (!expander_enter(&compiler->expander))
        return false;
    const bool ok = compile_any(compiler, names, steps);
    expander_leave(&compiler->expander);
    if (!ok && !compiler->located)
        error_prefix(compiler->expander.error, "step %zu", compiler->numbered + 1);
    compiler->located |= !ok;
    return ok;
}

static bool compile_before(struct compiler *compiler, const struct entry *entry, const struct level *level)
{
    return !level || (compile_before(compiler, entry, level->outer) &&
                      (!value_get(level->map, "before") ||
                       compile_steps(compiler, entry->names, value_get(level->map, "before"))));
}

/* `conditions` and `partial`, which add up. */
static bool gather_texts(struct compiler *compiler, const struct entry *entry, const struct level *level,
                         const char *key, struct value *all)
{
    const struct value *texts;
    if (!level)
        return true;
    if (!gather_texts(compiler, entry, level->outer, key, all) ||
        !expand_list(compiler, entry->names, value_get(level->map, key), &texts))
        return false;
    VALUE_EACH (text, texts) {
        if (!value_text(text))
            return FAIL(compiler->expander.error, "'%s' takes a list of texts", key);
        value_add_shared(compiler->expander.arena, all, NULL, text);
    }
    return true;
}

/* The settings of every level around the sequence, the outermost first. */
static bool compile_level(struct compiler *compiler, const struct level *level, struct sequence *sequence,
                          struct value *files, struct buf *allowed)
{
    if (!level)
        return true;
    struct arena *arena = compiler->expander.arena;
    struct error *error = compiler->expander.error;
    const struct names *names = sequence->entry->names;
    const struct value *card, *changes, *allowances;
    if (!compile_level(compiler, level->outer, sequence, files, allowed) ||
        !template_expand(&compiler->expander, names, value_get(level->map, "card"), &card) ||
        !expand_list(compiler, names, value_get(level->map, "files"), &changes) ||
        !expand_list(compiler, names, value_get(level->map, "allow"), &allowances))
        return false;
    if (card && !(sequence->card = value_text(card)))
        return FAIL(error, "'card' takes the name of a profile");
    VALUE_EACH (change, changes)
        value_add_shared(arena, files, NULL, change);
    VALUE_EACH (allowance, allowances) {
        struct step step;
        if (!step_read_loose(arena, allowance, &step, error))
            return FAIL_IN(error, "allow");
        memcpy(buf_extend(allowed, sizeof step), &step, sizeof step);
    }
    const size_t first_guard = step_count(compiler);
    if (!add_guards(compiler, names, value_get(level->map, "never"), 0))
        return false;
    for (size_t i = first_guard; i < step_count(compiler); i++)
        step_at(compiler, i)->to_the_end = true;
    return true;
}

bool sequence_compile(struct arena *arena, const struct entry *entry, struct tested_device *device,
                      struct sequence *sequence, struct error *error)
{
    struct compiler compiler = {
        .expander = {.arena = arena, .device = device, .error = error},
        .steps = {.arena = arena},
        .no_display = device_lacks(device, PART_DISPLAY),
        .no_keypad = device_lacks(device, PART_KEYPAD),
    };
    struct value *files = value_add_list(arena, NULL, NULL);
    struct buf allowed = {.arena = arena};
    *sequence = (struct sequence){.entry = entry, .device = device, .card = "default", .files = files};
    struct value *conditions = value_add_list(arena, NULL, NULL), *gaps = value_add_list(arena, NULL, NULL);
    /* A row of `variants` is a level without steps. */
    const struct level *own = value_get(entry->level->map, "steps") ? entry->level : entry->level->outer;
    if (!compile_before(&compiler, entry, entry->level) ||
        !compile_steps(&compiler, entry->names, value_get(own->map, "steps")) ||
        !compile_level(&compiler, entry->level, sequence, files, &allowed) ||
        !gather_texts(&compiler, entry, entry->level, "conditions", conditions) ||
        !gather_texts(&compiler, entry, entry->level, "partial", gaps))
        return FAIL_IN(error, "%s: %s", entry->file, entry->id);
    if (!compiler.numbered)
        return FAIL(error, "%s: %s: it has no steps", entry->file, entry->id);
    sequence->conditions = conditions;
    if (gaps->first)
        sequence->weak_check = sequence->gap =
            arena_printf(arena, "it was imported only in part: %s", gaps->first->text);
    sequence->count = emit(&compiler, (struct step){.kind = STEP_END});
    sequence->steps = step_at(&compiler, 0);
    sequence->allowed = (const struct step *)(void *)allowed.data;
    sequence->allowed_count = allowed.len / sizeof(struct step);
    return true;
}
