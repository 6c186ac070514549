/* The judge's way in: each event goes to the part that deals with its kind. */
#include "lib/seq/judge/internal.h"
#include "lib/seq/judge/timing.h"

void judge_start(struct judge *judge, struct arena *arena, const struct sequence *sequence, struct card *card,
                 struct judge_settings settings)
{
    const size_t slots = sequence->count + 1;
    *judge = (struct judge){
        .arena = arena,
        .sequence = sequence,
        .settings = settings,
        .card = card,
        .channels = -1,
        .starting_up = true,
        .outcomes = ARENA_ARRAY(arena, struct outcome, slots),
        .candidates = ARENA_ARRAY(arena, struct candidate, slots),
        .trail = ARENA_ARRAY(arena, struct trail, slots),
        .visited = ARENA_ARRAY(arena, bool, slots),
    };
    for (size_t i = 0; i < settings.observers.count; i++)
        judge->unproven |= settings.observers.of[i]->presumed ? REACH_REPORTED : 0;
    selection_reset(&judge->selection);
    background_start(judge);
    cursor_find_candidates(judge);
    judge_settle(judge);
}

void judge_free(struct judge *judge)
{
    arena_free(&judge->scratch);
    arena_free(&judge->screen_arena);
}

bool judge_tick(struct judge *judge, const struct event *event)
{
    if (judge->verdict != VERDICT_OPEN)
        return false;
    arena_reset(&judge->scratch);
    if (!event->untimed && event->time > judge->now)
        judge->now = event->time;
    if (judge->untimed != event->untimed) {
        judge->untimed = event->untimed;
        cursor_find_candidates(judge);
    }
    judge_settle(judge);
    return judge->verdict == VERDICT_OPEN;
}

static void judge_detail(struct judge *judge, const struct event *event)
{
    static const enum step_kind kinds[] = {
        [EVENT_DISPLAY] = STEP_DISPLAY,
        [EVENT_USER] = STEP_USER,
        [EVENT_TO_NETWORK] = STEP_TO_NETWORK,
        [EVENT_FROM_NETWORK] = STEP_FROM_NETWORK,
    };
    if (sight_take(judge, event) || value_get(event->detail, "watching"))
        return;
    if (step_types[kinds[event->kind]].expectation)
        judge->unproven &= ~step_types[kinds[event->kind]].reach;
    judge_observation(judge, &(struct observation){kinds[event->kind], .detail = event->detail});
}

void judge_event(struct judge *judge, const struct event *event)
{
    if (event->kind == EVENT_EXCHANGE) {
        judge_command(judge, event);
        judge_reply(judge, event);
    } else if (!judge_tick(judge, event) || event->kind == EVENT_START) {
        return;
    } else if (event->kind == EVENT_TIME) {
        timing_judge_silence(judge);
    } else if (event->kind == EVENT_OPERATOR && value_get(event->detail, "intervention")) {
        const char *what = value_get_text(event->detail, "intervention");
        if (!judge->intervention)
            judge->intervention = arena_strdup(judge->arena, what ? what : "somebody intervened");
    } else if (event->kind == EVENT_OPERATOR) {
        judge_operator(judge, event->detail);
    } else if (event->kind == EVENT_RESET) {
        selection_reset(&judge->selection);
        judge->awaiting = 0;
        judge->starting_up = true;
        judge->fresh_card = cursor_observes(judge, &(struct step){STEP_RESET});
        judge->foreign_command = false;
        judge_observation(
            judge, &(struct observation){STEP_RESET, .detail = value_add_map(&judge->scratch, NULL, NULL)});
    } else {
        judge_detail(judge, event);
    }
}
