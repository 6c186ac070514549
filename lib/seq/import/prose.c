#include "lib/seq/import/prose.h"

#include <ctype.h>

#include "lib/base/build.h"
#include "lib/base/words.h"
#include "lib/seq/import/card_steps.h"
#include "lib/seq/import/slots.h"
#include "lib/seq/template/template.h"

enum {
    MOST_ATTEMPTS = 64, /* At taking one cell apart. */
    LONGEST_CONDITIONS = 20000,
};

/* The row of a phrase, with its $names filled in; NULL if the test lacks one of them. */
static const struct value *fill_in(struct draft *draft, const struct phrase_match *match, const char *letter,
                                   bool wanted)
{
    struct arena *arena = draft->job->arena;
    if (value_is(match->row, VALUE_TEXT))
        return value_add_map(arena, NULL, NULL);
    const struct value *known = slots_resolve(draft, match->slots, letter, wanted), *filled = NULL;
    struct value *row = MAP_OF(arena, ALL_OF(match->row));
    value_remove(row, "says");
    struct error ignored;
    struct expander expander = {.arena = arena, .error = &ignored};
    const struct names *common = names_add(arena, NULL, phrasebook_table(draft->job->book, "define"), false);
    return known && template_expand(&expander, names_add(arena, common, known, true), row, &filled)
               ? value_add_copy(arena, NULL, NULL, filled)
               : NULL;
}

/* "REGISTER 1.1A or 1.1B", with a comment that says which, becomes a choice by the ICS. */
static const struct value *meaning_of(struct draft *draft, const struct phrase_match *match)
{
    struct arena *arena = draft->job->arena;
    const char *letter = NULL, *condition = draft->row && strcasestr(draft->row->printed->action, " or ")
                                                ? alternatives_condition(draft, &letter)
                                                : NULL;
    const struct value *then = condition ? fill_in(draft, match, letter, true) : NULL;
    const struct value *otherwise = then ? fill_in(draft, match, letter, false) : NULL;
    if (!otherwise || value_count(value_get(then, "steps")) != 1)
        return fill_in(draft, match, NULL, true);
    struct value *steps = value_add_list(arena, NULL, NULL);
    value_append(steps, NULL,
                 MAP_OF(arena, TEXT("if", condition), ALL_OF(value_path(then, "steps.0")),
                        VALUE("else", value_path(otherwise, "steps.0"))));
    return MAP_OF(arena, VALUE("steps", steps));
}

static const char *skip_joints(const char *text)
{
    text += strspn(text, " .,;:-•");
    return strncasecmp(text, "and ", strlen("and ")) == 0 ? text + strlen("and ") : text;
}

static bool ends_word(const char *text, size_t end)
{
    return end && !(isalnum((unsigned char)text[end - 1]) && isalnum((unsigned char)text[end]));
}

/* All of the text must be phrases: the words that are left might turn the meaning round. */
static bool take_apart(struct draft *draft, const char *way, const char *text, const struct value **meanings,
                       size_t *attempts)
{
    const struct import_job *job = draft->job;
    *meanings = NULL;
    if (!*(text = skip_joints(text)))
        return true;
    for (struct phrase_match match = {0};
         ++*attempts < MOST_ATTEMPTS && phrase_next(job->book, job->arena, "actions", way, text, &match);) {
        if (ends_word(text, match.end) && take_apart(draft, way, text + match.end, meanings + 1, attempts) &&
            (*meanings = meaning_of(draft, &match)))
            return true;
    }
    return false;
}

/* ---- What a phrase does ---- */

/* The prose of "Integrate the menu …" gives way to the step that looks at that menu. */
static void settle_menu(struct draft *draft)
{
    for (size_t i = draft_count(draft); i-- > 0 && !value_get(draft_step(draft, i), "command");) {
        if (value_get(draft_step(draft, i), "until_menu")) {
            value_add_shared(draft->job->arena, draft->carried, NULL,
                             value_get(draft_take(draft, i), "source_step"));
            return;
        }
    }
}

static void add_step(struct draft *draft, const struct value *written)
{
    struct arena *arena = draft->job->arena;
    struct value *step = value_add_copy(arena, NULL, NULL, written);
    const char *kind = value_text(value_path(step, "display.kind"));
    /* After its response, a command's text has been on the screen for some time. */
    if (value_get(step, "display") && draft->answered && !kind)
        value_get_mutable(step, "display")->key = "screen";
    if (text_is(kind, "menu"))
        settle_menu(draft);
    if (text_is(value_text(value_path(step, "user.action")), "dial"))
        draft->dialled = value_text(value_path(step, "user.number"));
    draft_add(draft, step);
    if (value_path(step, "network.text") && value_path(step, "network.send")) {
        draft->answered = false;
        draft->command = NULL;
    }
}

/* A step that goes without saying, unless the next row says it. */
static void add_implied(struct draft *draft, const struct value *step)
{
    const struct step_row *next = draft_next_row(draft);
    if (step && !(next && text_is(next->way, "terminal>network")))
        add_step(draft, step);
}

static void apply(struct draft *draft, const struct value *meaning)
{
    struct arena *arena = draft->job->arena;
    static const char *const lists[] = {"allow", "files"};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        VALUE_EACH (item, value_get(meaning, lists[i]))
            draft_setting(draft, lists[i], item);
    value_set(arena, draft->sequence, VALUE("card", value_get(meaning, "card")));
    draft->pause = value_get_int(meaning, "pause", draft->pause);
    const struct value *amendment = value_get(meaning, "amends");
    if (amendment && !draft_amend_display(draft, amendment))
        add_step(draft, MAP_OF(arena, VALUE("display", amendment)));
    VALUE_EACH (step, value_get(meaning, "steps"))
        add_step(draft, step);
    add_implied(draft, value_get(meaning, "implies"));
    if (value_get(meaning, "forbids")) {
        if (text_is(value_text(value_path(meaning, "forbids.display.kind")), "menu"))
            settle_menu(draft);
        draft_forbid(draft, value_get(meaning, "forbids"));
    }
}

/* One row may ask for a text and a tone, and sets no order between them. */
static void loosen_order(struct draft *draft, size_t first)
{
    for (size_t i = first; i < draft_count(draft); i++)
        if (!value_get(draft_step(draft, i), "display") &&
            !value_path(draft_step(draft, i), "network.expect"))
            return;
    if (draft_count(draft) < first + 2)
        return;
    struct value *group = value_add_map(draft->job->arena, NULL, NULL),
                 *steps = value_add_list(draft->job->arena, group, "any_order");
    while (draft_count(draft) > first)
        value_append(steps, NULL, draft_take(draft, first));
    draft_add(draft, group);
}

static void add_for_operator(struct draft *draft, const char *text)
{
    const struct step_row *row = draft->row;
    /* Where the user only looks, a no is the terminal's failure. */
    const bool looks = text_is(row->from, "user") &&
                       phrase_slots(draft->job->book, draft->job->arena, "observations", text) != NULL;
    draft_add_prose(draft, text, looks ? "terminal" : row->from, looks ? "user" : row->to);
}

void prose_add_action(struct draft *draft, const char *text)
{
    const struct value *meanings[MOST_ATTEMPTS + 1];
    size_t attempts = 0;
    const size_t first = draft_count(draft);
    /* What the terminal does with no one named, it does on its screen. */
    const char *way = text_is(draft->row->way, "terminal") ? "terminal>user" : draft->row->way;
    if (!take_apart(draft, way, text, meanings, &attempts) || !*meanings) {
        add_for_operator(draft, text);
        return;
    }
    for (const struct value **meaning = meanings; *meaning; meaning++) {
        apply(draft, *meaning);
        if (value_get(*meaning, "until_menu")) {
            add_for_operator(draft, text);
            value_set(draft->job->arena, draft_last(draft), BOOL("until_menu", true));
        }
    }
    loosen_order(draft, first);
}

/* ---- Comments ---- */

/* Applies the phrases of the list that the comment has, if `draft` is to change, and returns the rest of it.
 */
static const char *read_comment(struct draft *draft, const char *list, const char *text, bool change,
                                size_t first)
{
    const struct import_job *job = draft->job;
    for (struct phrase_match match = {0};
         *text && phrase_next(job->book, job->arena, list, draft->row->way, text, &match);) {
        const struct value *meaning = fill_in(draft, &match, NULL, true),
                           *more = value_get(meaning, "beside");
        struct value *step = draft_count(draft) > first ? draft_last(draft) : NULL;
        const struct value *fields = value_get(meaning, "network");
        if (!meaning || ((more || fields) && !step) || (fields && !value_get(step, "network")) ||
            (more && value_get(step, "prose")))
            continue;
        VALUE_EACH (member, change ? more : NULL)
            value_set(job->arena, step, VALUE(member->key, member));
        VALUE_EACH (field, change ? fields : NULL)
            value_set(job->arena, value_get_mutable(step, "network"), VALUE(field->key, field));
        if (change)
            apply(draft, meaning);
        text = arena_printf(job->arena, "%.*s %s", (int)match.start, text, text + match.end);
    }
    return text;
}

void prose_prepare_comment(struct draft *draft)
{
    read_comment(draft, "comments_before", draft->row->printed->comment, true, draft_count(draft));
}

void prose_add_comment(struct draft *draft, size_t first)
{
    const struct import_job *job = draft->job;
    const struct step_row *row = draft->row;
    const char *comment = row->printed->comment, *letter;
    struct value *step = draft_count(draft) > first ? draft_last(draft) : NULL;
    if (step && *comment) {
        const char *note = value_get_text(step, "note");
        value_set(
            job->arena, step,
            TEXT("note", note ? arena_printf(job->arena, "%s %s", literal_text(job->arena, comment), note)
                              : literal_text(job->arena, comment)));
    }
    const char *rest = read_comment(
        draft, "comments", read_comment(draft, "comments_before", comment, false, first), true, first);
    struct phrase_match choice = {0};
    if (*rest && alternatives_condition(draft, &letter) &&
        phrase_next(job->book, job->arena, "choices", NULL, rest, &choice))
        rest = arena_printf(job->arena, "%.*s %s", (int)choice.start, rest, rest + choice.end);
    /* A comment that asks for something is a step, and so is one that has its row to itself. A step for the
     * operator shows its comment anyway. */
    const bool is_all = !*row->printed->action && strpbrk(rest, "abcdefghijklmnopqrstuvwxyz");
    if (!value_get(step, "prose") &&
        (is_all || (*rest && phrase_slots(job->book, job->arena, "demands", rest))))
        draft_add_prose(draft, comment, "terminal", NULL);
}

/* ---- Initial conditions ---- */

/* Up to a full stop before a capital or a dash; a space may be missing there. */
static size_t sentence_length(const char *text)
{
    const char *stop = text;
    for (; (stop = strchr(stop, '.')); stop++) {
        const char *next = stop + 1 + (stop[1] == ' ');
        if (!*next || *next == '-' ||
            (isupper((unsigned char)next[0]) && (next > stop + 1 || islower((unsigned char)next[1]))))
            break;
    }
    return stop ? (size_t)(stop - text) + 1 : strlen(text);
}

void prose_add_conditions(struct draft *draft, const char *text)
{
    const struct import_job *job = draft->job;
    for (size_t length, done = 0; *(text = skip_joints(text)); text += length, done += length) {
        struct phrase_match match = {0};
        const struct value *meaning = NULL;
        while (!meaning && done < LONGEST_CONDITIONS &&
               phrase_next(job->book, job->arena, "conditions", NULL, text, &match))
            meaning = ends_word(text, match.end) ? fill_in(draft, &match, NULL, true) : NULL;
        length = meaning ? match.end : done < LONGEST_CONDITIONS ? sentence_length(text) : strlen(text);
        const char *only = meaning ? value_get_text(match.slots, "sequence") : NULL;
        if (only && !text_is(only, job->test->number))
            continue;
        if (meaning)
            apply(draft, meaning);
        else
            draft_setting(draft, "conditions",
                          value_add_text(job->arena, NULL, NULL,
                                         literal_text(job->arena, text_trimmed(job->arena, text, length))));
    }
}

void prose_add_title(struct draft *draft)
{
    const struct import_job *job = draft->job;
    for (struct phrase_match match = {0};
         phrase_next(job->book, job->arena, "titles", NULL, job->test->title, &match);)
        apply(draft, fill_in(draft, &match, NULL, true));
}
