#include "lib/seq/import/card_steps.h"

#include "lib/base/build.h"
#include "lib/base/json.h"
#include "lib/base/seconds.h"
#include "lib/base/words.h"
#include "lib/cat/duration.h"
#include "lib/cat/message.h"
#include "lib/ics/tables.h"
#include "lib/seq/import/coding.h"

enum {
    DETAILS_SIZE = 3,     /* Number, type and qualifier. */
    TIMER_SIZE = 3,       /* Hours, minutes and seconds, each with its digits swapped. */
    FIRST_REFUSAL = 0x10, /* Of the general results. */
    TIMER_GRACE = 2,      /* Seconds. */
};

static const char *const kind_names[] = {"pending", "fetch",    "get_response", "session_end", "status",
                                         "command", "response", "envelope",     "reply"};

void card_row_read(struct import_job *job, struct step_row *row)
{
    struct phrase_match match = {0};
    row->kind = ROW_PROSE;
    row->rest = "";
    if (!phrase_next(job->book, job->arena, "card_rows", row->way, row->printed->action, &match))
        return;
    for (size_t i = 0; i < COUNT_OF(kind_names); i++)
        row->kind = text_is(value_get_text(match.row, "is"), kind_names[i]) ? (enum row_kind)i : row->kind;
    const char *first = value_get_text(match.slots, "byte"),
               *second = value_get_text(match.slots, "other_byte");
    row->status =
        first ? arena_printf(job->arena, "%s%s", first, second) : value_get_text(match.row, "status");
    if (row->kind >= ROW_COMMAND && row->kind != ROW_PROSE)
        row->messages = messages_named(job, row->printed, row->printed->action, true, &row->rest);
    else if (row->kind == ROW_PROSE)
        job_report(job, job->problems, row->printed, row->printed->page,
                   "stk has no step for the card's message '%s'", row->printed->action);
}

/* ---- Messages in the short form ---- */

static struct value *as_hex(struct arena *arena, struct bytes bytes)
{
    return MAP_OF(arena, DATA("hex", bytes));
}

static struct value *shortened(struct arena *arena, const struct value *decoded, struct bytes bytes)
{
    struct error ignored;
    const struct value *brief = cat_shorten(arena, decoded, &ignored);
    return brief && !strstr(value_json(arena, brief), "${") ? literal_copy(arena, brief)
                                                            : as_hex(arena, bytes);
}

/* The value of the first object of that name, if it has this size. */
static struct bytes contents_of(const struct printed_message *message, const char *name, size_t size)
{
    const struct value *object = cat_object(message->decoded, name);
    return object && object->span == size + 2 ? bytes_slice(message->bytes, object->offset + 2U, size)
                                              : (struct bytes){0};
}

/* A sequence leaves out the details that a response echoes. NULL if it cannot be written. */
static struct value *short_response(struct draft *draft, const struct printed_message *message)
{
    struct import_job *job = draft->job;
    const struct printed_message *command = draft->command->messages;
    const struct bytes own = contents_of(message, "command_details", DETAILS_SIZE);
    if (!own.len)
        return NULL;
    uint8_t *plain = arena_copy(job->arena, message->bytes.data, message->bytes.len);
    plain[own.data - message->bytes.data] = 1;
    plain[own.data - message->bytes.data + 2] = 0;
    const struct bytes bytes = {plain, message->bytes.len};
    struct value *brief = shortened(job->arena, cat_decode(job->arena, bytes, CAT_RESPONSE), bytes);
    value_remove(brief, "kind");
    if (bytes_equal(own, contents_of(command, "command_details", DETAILS_SIZE))) {
        value_remove(brief, "type");
    } else {
        job_report(job, job->problems, draft->row->printed, message->page,
                   "%s does not echo the details of its command, so one of them is misprinted",
                   message->name);
        brief = MAP_OF(job->arena, ALL_OF(brief), INT("number", own.data[0]), INT("qualifier", own.data[2]));
    }
    /* A test may send a broken command, but then it expects a refusal. */
    const struct value *mistake = cat_first_error(command->decoded)
                                      ? cat_first_error(command->decoded)
                                      : cat_problem(command->decoded, "repeated_object");
    if (mistake &&
        value_int(value_get(cat_object(message->decoded, "result"), "general"), 0) < FIRST_REFUSAL &&
        !cat_problem(command->decoded, "bad_length"))
        job_report(job, job->problems, draft->command->printed, command->page,
                   "%s is misprinted, since it must succeed: %s", command->name,
                   value_get_text(mistake, "message"));
    if (value_get(brief, "hex") || value_get(brief, "objects"))
        return NULL;
    return value_count(brief) == 1 && value_get_text(brief, "result") ? value_remove(brief, "result") : brief;
}

static struct value *short_message(struct draft *draft, const struct printed_message *message)
{
    struct arena *arena = draft->job->arena;
    if (draft->row->kind == ROW_RESPONSE)
        return short_response(draft, message);
    if (!message->decoded)
        return MAP_OF(arena, DATA("data", message->bytes));
    struct value *brief = shortened(arena, message->decoded, message->bytes);
    value_remove(brief, value_get(brief, "objects") ? "problems" : "kind");
    if (draft->row->kind == ROW_REPLY && !value_get(brief, "objects"))
        value_remove(brief, "type");
    struct bytes again;
    struct error ignored;
    const bool holds =
        draft->row->kind != ROW_REPLY || (cat_encode(arena, brief, CAT_CONTROL_RESULT, &again, &ignored) &&
                                          bytes_equal(again, message->bytes));
    return holds ? brief : shortened(arena, message->decoded, message->bytes);
}

/* ---- Timers ---- */

static int64_t timer_of(const struct value *message)
{
    return value_get_int(cat_object(message, "timer_identifier"), "id", -1);
}

static const char *timer_label(struct arena *arena, const struct value *message)
{
    return arena_printf(arena, "timer %d", (int)timer_of(message));
}

/* The command that last started the timer of this message, unless it has expired since. */
static const struct printed_message *timer_start(const struct draft *draft, const struct value *message)
{
    for (const struct step_row *row = draft->row; row > draft->rows;) {
        const struct printed_message *earlier = (--row)->messages;
        if (earlier && row->kind != ROW_RESPONSE && timer_of(earlier->decoded) == timer_of(message) &&
            contents_of(earlier, "timer_value", TIMER_SIZE).len)
            return row->kind == ROW_COMMAND ? earlier : NULL;
    }
    return NULL;
}

/* The standard prints xx for a timer's value and says in words what it must be: the time that is left, or at
 * expiry the time that has passed. */
static void bound_timer(struct draft *draft, struct printed_message *message)
{
    struct arena *arena = draft->job->arena;
    const struct bytes own = contents_of(message, "timer_value", TIMER_SIZE);
    const struct printed_message *start =
        own.len && draft->row->kind != ROW_COMMAND ? timer_start(draft, message->decoded) : NULL;
    const bool expires = draft->row->kind == ROW_ENVELOPE;
    if (!start || (!expires && !message->has_unchecked))
        return;
    const struct bytes time = contents_of(start, "timer_value", TIMER_SIZE);
    const int64_t seconds = cat_microseconds(cat_object(start->decoded, "timer_value")) / SECONDS(1);
    if (message->has_unchecked) {
        uint8_t *bytes = arena_copy(arena, message->bytes.data, message->bytes.len);
        memcpy(bytes + (own.data - message->bytes.data), expires ? BYTES(0, 0, 0).data : time.data,
               TIMER_SIZE);
        message->bytes.data = bytes;
        message->decoded = cat_decode(arena, message->bytes, expires ? CAT_ENVELOPE : CAT_RESPONSE);
        value_remove(message->leeway, "ignore");
    }
    leeway_add(arena, message->leeway,
               MAP_OF(arena, ONLY_IF(message->has_unchecked, TEXT("counts", expires ? "up" : "down")),
                      TEXT("since", timer_label(arena, message->decoded)),
                      ONLY_IF(expires && seconds > TIMER_GRACE, INT("after", seconds - TIMER_GRACE)),
                      ONLY_IF(expires, INT("within", seconds + TIMER_GRACE))));
}

/* ---- Alternatives ---- */

const char *alternatives_condition(const struct draft *draft, const char **first)
{
    const struct import_job *job = draft->job;
    struct phrase_match match = {0};
    if (!phrase_next(job->book, job->arena, "choices", NULL, draft->row->printed->comment, &match))
        return NULL;
    const char *option = value_get_text(match.slots, "option");
    const char *mnemonic = option ? value_get_text(job->outline->options, option) : NULL;
    *first = value_get_text(match.slots, "letters");
    /* Each standard numbers its options in its own way. */
    return !option                                             ? value_get_text(match.row, "if")
           : mnemonic && ics_item_named(job->tables, mnemonic) ? mnemonic
                                                               : NULL;
}

/* One step for the alternatives whose letter is, or is not, this one. Those that are judged alike share it.
 */
static struct value *one_of(struct draft *draft, const char *letter, bool wanted)
{
    struct arena *arena = draft->job->arena;
    const char *key = kind_names[draft->row->kind];
    struct value *steps = value_add_list(arena, NULL, NULL);
    for (struct printed_message *message = draft->row->messages; message; message = message->next) {
        if (letter && text_like(message->letter, letter) != wanted)
            continue;
        bound_timer(draft, message);
        struct value *brief = short_message(draft, message), *same = steps->first;
        if (!brief)
            return NULL;
        while (same && !value_equal(value_get(same, "leeway"), message->leeway))
            same = same->next;
        if (!same)
            value_append(steps, NULL,
                         same = MAP_OF(arena, VALUE("leeway", message->leeway),
                                       VALUE("$one_of", value_add_list(arena, NULL, NULL))));
        value_append(value_get_mutable(same, "$one_of"), NULL, brief);
    }
    struct value *branches = value_add_list(arena, NULL, NULL), *step = NULL;
    VALUE_EACH (group, steps) {
        const struct value *all = value_get(group, "$one_of");
        struct value *maps = value_add_list(arena, NULL, NULL);
        VALUE_EACH (brief, all)
            value_add_shared(arena, maps, NULL,
                             value_text(brief) ? MAP_OF(arena, VALUE("result", brief)) : brief);
        step =
            MAP_OF(arena, VALUE(key, all->first->next ? MAP_OF(arena, VALUE("$one_of", maps)) : all->first),
                   ALL_OF(value_get(group, "leeway")));
        value_add_shared(arena, value_add_list(arena, branches, NULL), NULL, step);
    }
    return value_count(branches) > 1 ? MAP_OF(arena, VALUE("either", branches)) : step;
}

static struct value *message_step(struct draft *draft)
{
    const struct step_row *row = draft->row;
    if (!row->messages || (row->kind == ROW_RESPONSE && !(draft->command && draft->command->messages)))
        return NULL;
    const char *letter = NULL,
               *condition = row->messages->next ? alternatives_condition(draft, &letter) : NULL;
    struct value *then = condition ? one_of(draft, letter, true) : NULL,
                 *otherwise = then ? one_of(draft, letter, false) : NULL;
    if (otherwise && !value_get(then, "either"))
        return MAP_OF(draft->job->arena, TEXT("if", condition), ALL_OF(then), VALUE("else", otherwise));
    /* The card cannot choose. */
    return row->messages->next && text_is(row->from, "card") ? NULL : one_of(draft, NULL, true);
}

/* ---- Rows ---- */

static void add_message(struct draft *draft)
{
    struct import_job *job = draft->job;
    const struct step_row *row = draft->row;
    const bool misplaced = row->kind == ROW_REPLY && !value_get(draft_last(draft), "envelope") &&
                           !value_get(draft_last(draft), "either");
    struct value *step = misplaced ? NULL : message_step(draft);
    if (step) {
        if (row->kind == ROW_RESPONSE && cat_object(draft->command->messages->decoded, "timer_value") &&
            value_get(step, "response"))
            value_set(job->arena, step,
                      TEXT("label", timer_label(job->arena, draft->command->messages->decoded)));
        draft_add(draft, step);
    } else {
        if (!job->problems->first)
            job_report(job, job->problems, row->printed, row->printed->page,
                       "stk cannot make a step of '%s' here", row->printed->action);
        draft_add_prose(draft, row->printed->action, row->kind == ROW_COMMAND ? "card" : row->from, row->to);
    }
    if (row->kind == ROW_COMMAND)
        draft->command = step ? row : NULL;
    if (row->kind == ROW_COMMAND || row->kind == ROW_RESPONSE)
        draft->answered = row->kind == ROW_RESPONSE;
}

/* For a row that needs no step of its own. Its number goes to the last step, which may be inside a group. */
static void add_to_last(struct draft *draft)
{
    struct value *last = draft_last(draft);
    while (value_get(last, "never") && value_get(last, "steps") && value_get(last, "steps")->last)
        last = value_get_mutable(last, "steps")->last;
    if (last)
        draft_number(draft, last, literal_text(draft->job->arena, draft->row->printed->number));
    else
        draft_carry(draft);
}

static void add_status(struct draft *draft)
{
    const struct step_row *row = draft->row, *next = draft_next_row(draft);
    const bool after_envelope =
        row > draft->rows && row[-1].kind == ROW_ENVELOPE && !value_get(draft_last(draft), "prose");
    /* These only announce what follows, and the card works them out. */
    if (next &&
        (next->kind == ROW_GET_RESPONSE || (next->kind == ROW_FETCH && text_starts(row->status, "91"))))
        draft_carry(draft);
    else if (after_envelope && !strpbrk(row->status, "xX"))
        draft_add(draft, MAP_OF(draft->job->arena, TEXT("reply", row->status)));
    else if (text_is(row->status, "9000"))
        add_to_last(draft);
    else
        draft_add_prose(draft, row->printed->action, "card", "terminal");
}

static bool is_followed_by(const struct draft *draft, enum row_kind kind)
{
    const struct step_row *row = draft->row + 1;
    while (row < draft->end && row->kind != kind && row->kind != ROW_PENDING && row->kind != ROW_RESPONSE)
        row++;
    return row < draft->end && row->kind == kind;
}

void card_steps_add(struct draft *draft)
{
    struct import_job *job = draft->job;
    const struct step_row *row = draft->row, *next = draft_next_row(draft);
    if (row->kind >= ROW_COMMAND) {
        add_message(draft);
    } else if (row->kind == ROW_STATUS) {
        add_status(draft);
    } else if (row->kind == ROW_SESSION_END && next && next->kind == ROW_PENDING) {
        /* Without a pause, the card would announce the next command at once, and the session would go on. */
        draft_add(draft, MAP_OF(job->arena, INT("wait", 1)));
    } else if (row->kind == ROW_SESSION_END) {
        add_to_last(draft);
    } else if (is_followed_by(draft, row->kind == ROW_GET_RESPONSE ? ROW_REPLY : ROW_COMMAND)) {
        draft_carry(draft);
    } else {
        job_report(job, job->problems, row->printed, row->printed->page, "no step has the message for '%s'",
                   row->printed->action);
        draft_add_prose(draft, row->printed->action, row->from, row->to);
    }
}
