/* `stk me --operator`: the terminal of a card in a reader, and the operator who sits in front of it
 * (doc/operators.md). Only the operator sees the questions; the terminal gets actions and messages. */
#include "cmd/me/handset.h"
#include "lib/base/build.h"
#include "lib/base/clock.h"
#include "lib/base/words.h"
#include "lib/link/links.h"
#include "lib/me/reference.h"
#include "lib/seq/plan/step.h"
#include "lib/seq/play/witness.h"

static const int64_t card_poll = SECONDS(0.05), time_for_card = SECONDS(10);
/* How long we look out for what the terminal need not do. */
static const int64_t time_for_option = SECONDS(0.05);

/* What the terminal has shown, or sent, in this sequence. */
struct sightings {
    struct value *seen;
    size_t behind;       /* So many of them came before the last step that we answered. */
    struct value *marks; /* {step, behind}, as it was after each answer. */
};

struct operator_state {
    const char *card;
    struct arena arena; /* For one sequence. */
    struct arena scratch;
    struct sightings displays, messages;
    const struct value *screen, *question;
    int64_t asked_at, card_due;
    bool running, card_stays;
};

static void observe(struct handset *handset, enum event_kind kind, const struct value *detail)
{
    struct operator_state *state = handset->context;
    const struct value *kept = value_add_copy(
        &state->arena, (kind == EVENT_DISPLAY ? state->displays : state->messages).seen, NULL, detail);
    if (kind == EVENT_DISPLAY && !display_is_tone(detail))
        state->screen = kept;
}

static void mark(struct operator_state *state, struct sightings *sight)
{
    value_append(sight->marks, NULL,
                 MAP_OF(&state->arena, VALUE("step", value_get(state->question, "step")),
                        INT("behind", sight->behind)));
}

/* How many events are known to have come before that step. */
static size_t known_before(const struct sightings *sight, int64_t step)
{
    int64_t count = 0;
    VALUE_EACH (noted, sight->marks)
        count = value_get_int(noted, "step", 0) < step ? value_get_int(noted, "behind", 0) : count;
    return (size_t)count;
}

static struct sightings no_sightings(struct arena *arena)
{
    return (struct sightings){.seen = value_add_list(arena, NULL, NULL),
                              .marks = value_add_list(arena, NULL, NULL)};
}

static void answer(struct handset *handset, struct member ok, const char *note)
{
    struct operator_state *state = handset->context;
    const struct value *question = state->question;
    handset_write(handset, MAP_OF(&state->scratch, VALUE("question", value_get(question, "question")),
                                  VALUE("step", value_get(question, "step")), ok, TEXT("by", "stk me"),
                                  TEXT("note", note)));
    mark(state, &state->displays);
    mark(state, &state->messages);
    state->question = NULL;
}

static void act(struct handset *handset, const char *party)
{
    struct operator_state *state = handset->context;
    const struct value *event = MAP_OF(&state->scratch, VALUE(party, value_get(state->question, "detail")));
    struct error error;
    /* It was switched on afresh when the sequence began. */
    if (text_is(value_text(value_path(state->question, "detail.action")), "restart")) {
        answer(handset, BOOL("ok", true), NULL);
        return;
    }
    const bool done = value_get_true(state->question, "past")
                          ? FAIL(&error, "the terminal did not wait for it")
                          : handset_take_event(handset, event, &error);
    state->displays.behind = done ? value_count(state->displays.seen) : state->displays.behind;
    state->messages.behind = done ? value_count(state->messages.seen) : state->messages.behind;
    answer(handset, BOOL("ok", done), done ? NULL : error.message);
}

static int64_t answer_due(const struct operator_state *state)
{
    const struct value *question = state->question;
    const bool may_not = value_get_true(question, "avoidable");
    const double timeout = value_real(value_get(question, "timeout"), 0);
    if (!question)
        return NO_DEADLINE;
    return state->asked_at + (value_get_true(question, "past") ? 0
                              : may_not                        ? time_for_option
                              : timeout > 0 && timeout < 1e9   ? SECONDS(timeout)
                                                               : 0);
}

static void look(struct handset *handset, struct sightings *sight)
{
    struct operator_state *state = handset->context;
    struct arena *arena = &state->scratch;
    const struct value *question = state->question;
    const char *kind = value_get_text(question, "kind"), *note = "nothing";
    if (text_is(kind, "screen")) {
        struct value *screen = value_add_list(arena, NULL, NULL);
        if (state->screen)
            value_add_shared(arena, screen, NULL, state->screen);
        const bool shown = witness_find(arena, question, screen, 0, &note);
        answer(handset, BOOL("ok", shown), shown ? NULL : note);
        return;
    }
    const size_t found = witness_find(arena, question, sight->seen, sight->behind, &note);
    if (!text_is(kind, "never")) {
        sight->behind = found ? found : sight->behind;
        if (found || clock_now() >= answer_due(state))
            answer(handset, BOOL("ok", found), found ? NULL : note);
    } else if (!found && value_get(question, "from_step") &&
               witness_find(arena, question, sight->seen,
                            known_before(sight, value_get_int(question, "from_step", 0)), &note)) {
        answer(handset, NIL("ok"), "it happened, but perhaps before the steps that this is about");
    } else {
        answer(handset, BOOL("ok", !found), found ? note : NULL);
    }
}

/* The network is there before the terminal is switched on. All else waits until it is at rest. */
static void consider_question(struct handset *handset)
{
    struct operator_state *state = handset->context;
    const char *from = value_get_text(state->question, "from"), *to = value_get_text(state->question, "to");
    arena_reset(&state->scratch);
    if (!state->running)
        answer(handset, NIL("ok"), "the terminal is not running");
    else if (text_is(from, "network"))
        act(handset, from);
    else if (!reference_is_at_rest(handset->terminal))
        return;
    else if (text_is(from, "user"))
        act(handset, from);
    else if (text_is(to, "user") || text_is(to, "network"))
        look(handset, text_is(to, "user") ? &state->displays : &state->messages);
    else
        answer(handset, NIL("ok"), "only the screen and the network are watched");
}

static void stop(struct handset *handset)
{
    struct operator_state *state = handset->context;
    if (handset->reader)
        handset->reader->ops->close(handset->reader);
    handset->reader = NULL;
    state->running = false;
}

static void start(struct handset *handset, const struct value *sequence)
{
    struct operator_state *state = handset->context;
    struct arena *arena = &state->arena;
    const bool shared = value_get_true(sequence, "shared") && handset->reader;
    state->card_stays = value_get_true(sequence, "card_stays");
    if (!state->card_stays)
        stop(handset);
    if (!handset->reader)
        arena_reset(arena);
    state->displays = no_sightings(arena);
    state->messages = no_sightings(arena);
    state->screen = shared ? state->screen : NULL;
    state->question = NULL;
    state->card_due = clock_now() + time_for_card;
    state->running = true;
    const struct value *options = value_get(sequence, "options");
    if (!cli_option(handset->cli, "ics"))
        handset->options = options ? value_add_copy(arena, NULL, NULL, options) : NULL;
    if (!shared)
        handset_start(handset);
}

static void take_line(struct handset *handset)
{
    struct operator_state *state = handset->context;
    const struct value *line = handset_parse(handset, handset_read(handset));
    if (value_get(line, "start")) {
        start(handset, value_get(line, "start"));
    } else if (value_get(line, "stop") && !state->card_stays) {
        stop(handset);
    } else if (value_get(line, "withdrawn") || value_get(line, "stop")) {
        state->question = NULL;
    } else if (value_get(line, "step")) {
        state->question = value_add_copy(&state->arena, NULL, NULL, line);
        state->asked_at = clock_now();
    }
}

/* The reader may still report the card of the sequence before, which no longer answers. */
static void look_for_card(struct handset *handset)
{
    struct operator_state *state = handset->context;
    handset->reader = card_open(&state->arena, state->card, &handset->error);
    handset->card_lost = !handset->reader;
    handset->harness.reset(&handset->harness);
    if (!handset->card_lost)
        return;
    stop(handset);
    handset->card_lost = false;
    state->running = clock_now() < state->card_due;
    if (state->running)
        clock_wait(NULL, 0, clock_now() + card_poll);
    else
        handset->status = cli_refuse(handset->cli, "%s", handset->error.message);
    handset->ended |= !state->running;
}

void handset_serve_questions(struct handset *handset, const char *card)
{
    struct operator_state state = {.card = card};
    handset->observe = observe;
    handset->context = &state;
    while (!handset->ended) {
        if (handset->card_lost)
            stop(handset);
        if (state.question)
            consider_question(handset);
        if (!state.running || lines_ready(&handset->input))
            take_line(handset);
        else if (!handset->reader)
            look_for_card(handset);
        else if (!handset_act(handset))
            handset_wait(handset, reference_is_at_rest(handset->terminal) ? answer_due(&state) : NO_DEADLINE,
                         true);
    }
    stop(handset);
    handset->context = NULL;
    arena_free(&state.arena);
    arena_free(&state.scratch);
}
