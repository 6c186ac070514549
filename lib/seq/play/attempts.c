#include "lib/seq/play/attempts.h"

#include "lib/base/words.h"
#include "lib/seq/play/card_part.h"
#include "lib/seq/play/instruction.h"
#include "lib/seq/play/replay.h"

enum {
    /* With so few sequences, one that is not found is judged on the whole log, which tells what came in its
     * place. */
    FEW_SEQUENCES = 3,
};

struct wanted {
    struct wanted *next;
    const char *id;
    struct card_part part;
    bool only_starts_up; /* It is about the TERMINAL PROFILE, so any start-up is an attempt. */
    struct attempt_span *first, *last;
    size_t count;
};

struct attempts {
    struct arena *arena;
    const struct event_log *log;
    const struct value *own_apns;
    struct wanted *first, *last;
    size_t count;
    bool searched;
};

struct attempts *attempts_start(struct arena *arena, const struct event_log *log,
                                const struct value *own_apns)
{
    return arena_copy(arena, &(struct attempts){arena, log, own_apns}, sizeof(struct attempts));
}

static struct wanted *wanted_as(const struct attempts *attempts, const char *id)
{
    struct wanted *wanted = attempts->first;
    while (wanted && !text_is(wanted->id, id))
        wanted = wanted->next;
    return wanted;
}

static bool is_about_start_up(const struct sequence *sequence)
{
    bool profile = false;
    for (const struct step *step = sequence->steps; step->kind != STEP_END; step++) {
        if (step->kind == STEP_COMMAND || step->kind == STEP_ENVELOPE)
            return false;
        profile |= step->kind == STEP_PROFILE;
    }
    return profile;
}

void attempts_look_for(struct attempts *attempts, const struct sequence *sequence)
{
    if (wanted_as(attempts, sequence->entry->id))
        return;
    struct wanted *wanted = ARENA_NEW(attempts->arena, struct wanted);
    *wanted = (struct wanted){.id = arena_strdup(attempts->arena, sequence->entry->id),
                              .part = card_part_of_sequence(attempts->arena, sequence),
                              .only_starts_up = is_about_start_up(sequence)};
    *(attempts->last ? &attempts->last->next : &attempts->first) = wanted;
    attempts->last = wanted;
    attempts->count++;
}

static struct attempt_span *add_span(struct attempts *attempts, struct wanted *wanted,
                                     struct attempt_span span)
{
    struct attempt_span *added = arena_copy(attempts->arena, &span, sizeof span);
    *(wanted->last ? &wanted->last->next : &wanted->first) = added;
    wanted->count++;
    return wanted->last = added;
}

/* ---- Recordings ---- */

static size_t next_start(const struct event_log *log, size_t from)
{
    while (from < log->count && log->events[from].event.kind != EVENT_START)
        from++;
    return from;
}

/* An attempt in a shared session does not stand if the run made another from a fresh start. */
static bool is_superseded(const struct event_log *log, const struct attempt_span *span)
{
    const struct value *next = span->end < log->count ? log->events[span->end].event.detail : NULL;
    return value_get(span->start, "shared") && !value_get(next, "shared") &&
           text_is(value_get_text(span->start, "id"), value_get_text(next, "id"));
}

/* A sequence without a part of its own is judged on the first part, if no other sequence has that. */
static void share_out_parts(struct attempts *attempts)
{
    const struct event_log *log = attempts->log;
    struct attempt_span unclaimed = {0};
    for (size_t first = next_start(log, 0), end; first < log->count; first = end) {
        end = next_start(log, first + 1);
        const struct attempt_span span = {NULL, first, end, first, first, log->events[first].event.detail};
        struct wanted *wanted = wanted_as(attempts, value_get_text(span.start, "id"));
        if (wanted && !is_superseded(log, &span))
            add_span(attempts, wanted, span);
        else if (!wanted && !first)
            unclaimed = span;
    }
    for (struct wanted *wanted = attempts->first; wanted && unclaimed.start; wanted = wanted->next)
        if (!wanted->count)
            add_span(attempts, wanted, unclaimed);
}

/* ---- Other logs ---- */

/* A part that breaks off where the card goes on with another command is the beginning of another test. */
static bool is_attempt(struct card_fit fit, struct card_part logged)
{
    size_t next = fit.end;
    while (!fit.whole && next < logged.count && logged.moves[next].kind == MOVE_REPLY)
        next++;
    return fit.used && (fit.whole || next == logged.count || logged.moves[next].kind == MOVE_RESET);
}

/* Sequences with the same part take their attempts in turn. A run ends at a failure, so a part that breaks
 * off is as good as a whole one for the sequence whose turn it is. NULL if none fits. */
static struct wanted *best_fit(const struct attempts *attempts, struct card_part logged, size_t from,
                               const struct wanted *previous, struct card_fit *best)
{
    const struct wanted *in_turn =
        previous && previous->next && previous->next->count < previous->count ? previous->next : NULL;
    struct wanted *chosen = NULL;
    for (struct wanted *wanted = attempts->first; wanted; wanted = wanted->next) {
        const struct card_fit fit = card_part_fit(wanted->part, logged, from);
        if (!is_attempt(fit, logged))
            continue;
        const bool better = !chosen                                  ? true
                            : fit.used != best->used                 ? fit.used > best->used
                            : wanted == in_turn || chosen == in_turn ? wanted == in_turn
                            : fit.whole != best->whole               ? fit.whole
                                                                     : wanted->count < chosen->count;
        if (better) {
            chosen = wanted;
            *best = fit;
        }
    }
    return chosen;
}

/* After the exchanges that belong to that move: the response to a command, or the data of a reply. */
static size_t after_move(const struct event_log *log, const struct card_move *move, size_t limit)
{
    size_t end = move->event + 1;
    for (size_t at = end; move->kind == MOVE_COMMAND && at < limit; at++)
        if (instruction_of(&log->events[at].event) == INS_TERMINAL_RESPONSE)
            return at + 1;
    while (end < limit && instruction_of(&log->events[end].event) == INS_GET_RESPONSE)
        end++;
    return end;
}

/* From the card's reset, or else from the end of what the card did before. */
static size_t beginning(const struct event_log *log, struct card_part logged, size_t from, size_t taken,
                        size_t leading_resets)
{
    size_t at = from;
    for (size_t resets = 0;
         at > taken && resets <= leading_resets && logged.moves[at - 1].kind != MOVE_COMMAND;)
        resets += logged.moves[--at].kind == MOVE_RESET;
    if (at < from && logged.moves[at].kind == MOVE_RESET)
        return at ? logged.moves[at].event : 0;
    return at ? after_move(log, &logged.moves[at - 1], logged.moves[at].event) : 0;
}

/* An envelope straight after a test is a stray one of that test. */
static bool is_in_tail(const struct event_log *log, struct card_part logged, size_t from, size_t taken)
{
    if (!taken || from != taken || logged.moves[from].kind != MOVE_REPLY)
        return false;
    const struct event *last =
        &log->events[after_move(log, &logged.moves[from - 1], logged.moves[from].event) - 1].event;
    return !last->untimed && log->events[logged.moves[from].event].event.time - last->time < REPLAY_TAIL;
}

/* What the log has shown of the card up to an event. */
struct session_so_far {
    size_t at, reset;
    struct selection selection;
    struct bytes profile;
};

static void follow_session(const struct event_log *log, struct session_so_far *session, size_t end)
{
    for (; session->at < end; session->at++) {
        const struct event *event = &log->events[session->at].event;
        struct location ignored;
        if (event->kind == EVENT_RESET) {
            selection_reset(&session->selection);
            session->reset = session->at;
        } else if (event->kind == EVENT_EXCHANGE) {
            selection_follow(&session->selection, event->apdu, event->reply, &ignored);
        }
        if (instruction_of(event) == INS_TERMINAL_PROFILE && !apdu_channel(event->apdu.data[0]))
            session->profile = bytes_slice(event->apdu, APDU_HEADER_SIZE + 1, SIZE_MAX);
    }
}

static size_t next_reset(const struct event_log *log, struct card_part logged, size_t from)
{
    while (from < logged.count && logged.moves[from].kind != MOVE_RESET)
        from++;
    return from < logged.count ? logged.moves[from].event : log->count;
}

static void find_by_card_part(struct attempts *attempts)
{
    const struct event_log *log = attempts->log;
    const struct card_part logged = card_part_of_log(attempts->arena, log, attempts->own_apns);
    struct session_so_far session = {0};
    struct attempt_span *latest = NULL;
    const struct wanted *previous = NULL;
    size_t taken = 0, first_test = log->count;
    selection_reset(&session.selection);
    for (size_t from = 0; from < logged.count; from++) {
        if (from < taken || logged.moves[from].kind == MOVE_RESET || is_in_tail(log, logged, from, taken))
            continue;
        struct card_fit fit;
        struct wanted *wanted = best_fit(attempts, logged, from, previous, &fit);
        if (!wanted)
            continue;
        const size_t first = beginning(log, logged, from, taken, fit.leading_resets),
                     anchor = logged.moves[from].event;
        /* In one card session an attempt goes on until the next has begun, so that its tail is seen. */
        if (latest)
            latest->end = smaller(anchor, next_reset(log, (struct card_part){logged.moves, from}, taken));
        follow_session(log, &session, first);
        const bool in_session = first && log->events[first].event.kind != EVENT_RESET;
        latest = add_span(
            attempts, wanted,
            (struct attempt_span){
                NULL, first, log->count, anchor, in_session ? session.reset : first, .found = true,
                !fit.whole,
                in_session ? arena_copy(attempts->arena, &session.selection, sizeof session.selection) : NULL,
                in_session ? session.profile : (struct bytes){0}});
        first_test = smaller(first_test, anchor);
        previous = wanted;
        taken = fit.end;
    }
    for (struct wanted *wanted = attempts->first; wanted; wanted = wanted->next)
        if (!wanted->count && (attempts->count <= FEW_SEQUENCES || !logged.count || wanted->only_starts_up))
            add_span(attempts, wanted,
                     (struct attempt_span){.end = wanted->only_starts_up && attempts->count > FEW_SEQUENCES
                                                      ? first_test
                                                      : log->count});
}

const struct attempt_span *attempts_of(struct attempts *attempts, const char *id)
{
    if (!attempts->searched)
        (next_start(attempts->log, 0) < attempts->log->count ? share_out_parts : find_by_card_part)(attempts);
    attempts->searched = true;
    const struct wanted *wanted = wanted_as(attempts, id);
    return wanted ? wanted->first : NULL;
}
