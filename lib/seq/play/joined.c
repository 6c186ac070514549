#include "lib/seq/play/joined.h"

#include <stdlib.h>

#include "lib/base/words.h"
#include "lib/event/vocabulary.h"
#include "lib/network/join.h"
#include "lib/seq/judge/cursor.h"
#include "lib/seq/play/instruction.h"

/* How the capture's events are laid among the log's. */
struct order {
    int64_t shift;
    bool lagging; /* A message that the terminal owes may come after what it next tells the card. */
};

struct trial {
    struct arena *arena;
    const struct plan *plan;
    const struct event_log *log;
    const struct attempt_span *span;
    struct judge_settings settings;
    struct error *error;
};

/* The attempt's events in one order, and the event after them. */
struct arrangement {
    struct logged_event *events;
    size_t count, overtime;
};

static size_t next_of(const struct trial *trial, size_t from, bool captured)
{
    while (from < trial->span->end && trial->log->join->notes[from].captured != captured)
        from++;
    return from;
}

static bool is_message(const struct event *event)
{
    return value_get(event->detail, "message") && !value_get(event->detail, "observed");
}

static struct arrangement arrange(const struct trial *trial, int64_t shift)
{
    const struct attempt_span *span = trial->span;
    const struct logged_event *events = trial->log->events;
    struct arrangement made = {ARENA_ARRAY(trial->arena, struct logged_event, span->end - span->first + 1)};
    size_t logged = next_of(trial, span->first, false), captured = next_of(trial, span->first, true);
    /* The join has put in what came just before the log, for the orders in which it falls inside. */
    const bool begins_log = logged < span->end && (!span->first || span->start);
    const int64_t opening = begins_log ? events[logged].event.time : INT64_MIN;
    while (logged < span->end || captured < span->end) {
        const bool opens = !made.count && logged < span->end && events[logged].event.kind == EVENT_START;
        const bool from_log =
            captured == span->end || opens ||
            (logged < span->end &&
             (shift ? events[logged].event.time <= events[captured].event.time + shift : logged < captured));
        size_t *source = from_log ? &logged : &captured;
        made.events[made.count] = events[*source];
        made.events[made.count].event.time += from_log ? 0 : shift;
        made.count +=
            from_log || !is_message(&events[*source].event) || made.events[made.count].event.time >= opening;
        made.overtime = from_log || !trial->log->join->notes[*source].overtime ? made.count : made.overtime;
        *source = next_of(trial, *source + 1, !from_log);
    }
    if (span->end < trial->log->count)
        made.events[made.count] = events[span->end];
    return made;
}

/* A message reaches the capture only after its way over the air. */
static void await_message(const struct judge *judge, struct logged_event *next,
                          const struct logged_event *end)
{
    const struct step *expected = judge_expected_by(judge, sight_capture(judge));
    const uint8_t ins = instruction_of(&next->event);
    if (!expected || expected->optional || (ins != INS_TERMINAL_RESPONSE && ins != INS_ENVELOPE))
        return;
    for (struct logged_event *later = next; later < end && later->event.time <= next->event.time + UPLINK_LAG;
         later++) {
        const struct event_type *type = later->event.kind == EVENT_TO_NETWORK
                                            ? event_type_of(EVENT_TO_NETWORK, later->event.detail)
                                            : NULL;
        if (!type || !event_type_fits(type, expected->detail))
            continue;
        struct logged_event message = *later;
        message.event.time = next->event.time;
        memmove(next + 1, next, (size_t)(later - next) * sizeof *next);
        *next = message;
        return;
    }
}

static void tell_standing(const struct trial *trial, struct judge *judge)
{
    if (trial->span->first == trial->span->end)
        return;
    const struct join_note *note = &trial->log->join->notes[trial->span->first];
    const bool untimed = trial->log->events[trial->span->first].event.untimed;
    if (note->watching)
        judge_event(judge, &(struct event){EVENT_TO_NETWORK, 0, untimed, .detail = note->watching});
    if (note->cell)
        judge_event(judge, &(struct event){EVENT_FROM_NETWORK, 0, untimed, .detail = note->cell});
}

/* Once the card's log has ended, only the network's steps can still be seen. */
static bool can_go_on(const struct judge *judge)
{
    const struct step *due = candidate_step(judge, cursor_required(judge));
    return judge_complete(judge) || step_reach(due) == REACH_NETWORK || due->kind == STEP_WAIT;
}

/* When the log and the steps have both ended, the terminal is free again. Only a forbidden message may still
 * be on its way. */
static bool is_afterwards(struct judge *judge, const struct event *event)
{
    if (!judge_complete(judge) || !is_message(event))
        return false;
    for (const struct step *step = judge->sequence->steps; step->kind != STEP_END; step++)
        if (step->kind == STEP_NEVER && step_event_kind(step) == event->kind &&
            pattern_matches(&judge->scratch, step->forbidden->detail, event->detail))
            return false;
    return true;
}

static bool judge_in_order(const struct trial *trial, struct judge *judge, struct order order)
{
    struct replay replay;
    if (!replay_start_span(&replay, judge, trial->arena, trial->plan, trial->log, trial->span,
                           trial->settings, trial->error))
        return false;
    const struct arrangement made = arrange(trial, order.shift);
    replay.next = made.events;
    replay.end = made.events + made.count;
    replay.beyond = replay.beyond ? replay.end : NULL;
    tell_standing(trial, judge);
    while (judge->verdict == VERDICT_OPEN) {
        const size_t at = (size_t)(replay.next - made.events);
        if (order.lagging && replay.next < replay.end)
            await_message(judge, made.events + at, replay.end);
        replay.recorded &= at < made.overtime;
        if (at >= made.overtime && !can_go_on(judge))
            replay.end = replay.next;
        if (at >= made.overtime && replay.next < replay.end && is_afterwards(judge, &replay.next->event))
            replay.next++;
        else
            replay_advance(&replay);
    }
    return true;
}

static bool took_every_step(const struct judge *judge)
{
    return judge->verdict == VERDICT_PASS ||
           (judge->verdict == VERDICT_INCONCLUSIVE && judge->stopped_at == judge->sequence->count);
}

/* An order that moves the wrong message out of the test, and leaves its step to a blind time, explains
 * nothing. */
static bool skipped_unseen(const struct judge *judge)
{
    for (size_t i = 0; i < judge->sequence->count; i++)
        if (judge->sequence->steps[i].kind == STEP_TO_NETWORK && !judge->sequence->steps[i].optional &&
            judge->outcomes[i].unseen && judge->outcomes[i].mark == MARK_UNOBSERVED)
            return true;
    return false;
}

static bool may_be_step(const struct logged_event *events, size_t index)
{
    const uint8_t ins = instruction_of(&events[index].event);
    return events[index].event.kind != EVENT_EXCHANGE || ins == INS_FETCH || ins == INS_TERMINAL_RESPONSE ||
           ins == INS_ENVELOPE ||
           (ins == INS_GET_RESPONSE && index && instruction_of(&events[index - 1].event) == INS_ENVELOPE);
}

/* The user's own data may be most of a capture, and no verdict depends on its place. */
static bool is_own_data(const struct sequence *sequence, const struct event *event)
{
    const struct value *address =
        value_get(event->detail, "data") ? value_get(event->detail, "address") : NULL;
    for (const struct step *step = sequence->steps; address && step->kind != STEP_END; step++)
        if (step_reach(step) == REACH_NETWORK && value_equal(value_get(step->detail, "address"), address))
            return false;
    return address != NULL;
}

/* The least shift beyond `previous`, in that direction, that takes a captured event past one of the log's. It
 * is over the doubt if there is none. */
static int64_t next_shift(const struct trial *trial, int64_t previous, int64_t direction)
{
    const struct attempt_span *span = trial->span;
    const struct logged_event *events = trial->log->events;
    const int64_t doubt = trial->log->join->clocks.doubt;
    int64_t least = doubt + 1;
    for (size_t i = next_of(trial, span->first, true); i < span->end; i = next_of(trial, i + 1, true)) {
        if (is_own_data(&trial->plan->sequence, &events[i].event))
            continue;
        for (size_t j = i; j >= span->first && j < span->end; j += (size_t)direction) {
            const int64_t distance = llabs(events[j].event.time - events[i].event.time) + 1;
            if (distance >= least)
                break;
            if (distance > previous && !trial->log->join->notes[j].captured && may_be_step(events, j))
                least = distance;
        }
    }
    return least;
}

/* A shift within the doubt with which every step is taken, or 0. What is merely `missing` may have been sent
 * before the capture began or after it ended. */
static int64_t saving_shift(struct trial trial, bool missing)
{
    struct arena scratch = {0};
    int64_t found = 0;
    trial.arena = &scratch;
    for (int64_t direction = -1; direction <= 1 && !found; direction += 2) {
        for (int64_t shift = 0; !found;) {
            shift = next_shift(&trial, shift, direction);
            struct judge judge;
            arena_reset(&scratch);
            if (shift > trial.log->join->clocks.doubt ||
                !judge_in_order(&trial, &judge, (struct order){shift * direction, true}))
                break;
            found = took_every_step(&judge) && (missing || !skipped_unseen(&judge)) ? shift * direction : 0;
            judge_free(&judge);
        }
    }
    arena_free(&scratch);
    return found;
}

bool joined_judge(struct judge *judge, struct arena *arena, const struct plan *plan,
                  const struct event_log *log, const struct attempt_span *span,
                  struct judge_settings settings, struct error *error)
{
    const struct trial trial = {arena, plan, log, span, settings, error};
    struct judge lagging;
    if (!judge_in_order(&trial, judge, (struct order){0}))
        return false;
    if (judge->verdict == VERDICT_PASS || !judge_in_order(&trial, &lagging, (struct order){0, true}))
        return true;
    const bool better =
        lagging.verdict == VERDICT_PASS || (took_every_step(&lagging) && !took_every_step(judge));
    judge_free(better ? judge : &lagging);
    *judge = better ? lagging : *judge;
    const int64_t shift =
        judge->verdict == VERDICT_FAIL ? saving_shift(trial, text_is(judge->failure.field, "event")) : 0;
    if (!shift)
        return true;
    judge->outcomes[judge->stopped_at].mark = MARK_UNOBSERVED;
    judge->verdict = VERDICT_INCONCLUSIVE;
    judge->reason = arena_printf(arena,
                                 "step %zu got %s, but the order is in doubt: the clocks are known to %.3g "
                                 "s, and with the capture %.3g s %s "
                                 "the steps match; give an exact --network-offset, as SECONDS~0",
                                 judge->sequence->steps[judge->stopped_at].number, judge->failure.got,
                                 in_seconds(log->join->clocks.doubt), in_seconds(llabs(shift)),
                                 shift > 0 ? "later" : "earlier");
    return true;
}

bool capture_can_judge(const struct sequence *sequence)
{
    const struct capture_observer capture = capture_observer(SIGHT_ALL);
    bool any = false;
    for (const struct step *step = sequence->steps; step->kind != STEP_END; step++) {
        const struct value *pattern = step_subject(step)->detail;
        if (step_reach(step) != REACH_NETWORK || capture_confirms_cell(pattern))
            continue;
        if (!observer_covers(&capture.observer, step_event_kind(step), pattern))
            return false;
        any = true;
    }
    return any;
}
