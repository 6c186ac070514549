/* A prompt stays until the user acts or its time is up (TS 102 223 6.4.1 to 6.4.3), and a hidden entry stays
 * hidden until it is answered (6.4.3). */
#include "lib/base/words.h"
#include "lib/seq/judge/internal.h"
#include "lib/seq/plan/toolkit.h"
#include "lib/seq/plan/wording.h"

/* A terminal may clear the screen this long before it tells the card that the time is up. */
static const int64_t time_to_respond = SECONDS(1);

static bool reveals_entry(const struct prompt *prompt, const struct value *display)
{
    const char *text = value_get_text(display, "text");
    if (text_is(value_get_text(display, "kind"), "input"))
        return !value_get_true(display, "hidden");
    return prompt->entry && text && strstr(text, prompt->entry);
}

void prompt_note_display(struct judge *judge, const struct observation *observation, bool set_aside)
{
    struct prompt *prompt = &judge->prompt;
    const struct event_type *type = observation_type(observation);
    if (display_is_tone(observation->detail))
        return;
    if (prompt->hidden && reveals_entry(prompt, observation->detail)) {
        judge_fail(judge, prompt->hidden - 1,
                   (struct mismatch){"hidden", "the entry hidden throughout",
                                     observation_words(&judge->scratch, observation)});
        return;
    }
    if (!prompt->shown || (prompt->replacement && !prompt->interrupted))
        return;
    if (pattern_matches(&judge->scratch, judge->sequence->steps[prompt->shown - 1].detail,
                        observation->detail)) {
        prompt->replacement = NULL;
        prompt->interrupted = false;
        return;
    }
    /* TS 102 223 6.4.1 lets an incoming call or a battery warning take the screen. */
    prompt->interrupted |= !prompt->replacement && (set_aside || (type && type->role == ROLE_ALERT));
    if (!prompt->replacement)
        prompt->replaced_at = judge->now;
    prompt->replacement = arena_strdup(judge->arena, observation_words(&judge->scratch, observation));
}

/* Whether the step needs the prompt to have stayed. */
static bool ends_prompt(const struct judge *judge, const struct step *step,
                        const struct observation *observation)
{
    const struct event_type *type = observation_type(observation);
    if (step->kind == STEP_USER)
        return type && type->role == ROLE_ANSWER;
    if (step->kind != STEP_RESPONSE)
        return false;
    const char *result = value_text(toolkit_result(observation->detail));
    /* A text that nobody clears is answered when its delay is over (TS 102 223 6.4.1). */
    const bool delay_over = text_is(result, "ok") &&
                            text_is(value_get_text(judge->command, "type"), "DISPLAY TEXT") &&
                            !cat_object(judge->command, "immediate_response");
    return (text_is(result, "no_response") || delay_over || step->after) && !judge->untimed &&
           judge->now - judge->prompt.replaced_at > time_to_respond;
}

void prompt_note_step(struct judge *judge, size_t index, const struct observation *observation)
{
    struct prompt *prompt = &judge->prompt;
    const struct step *step = &judge->sequence->steps[index];
    if (prompt->shown && prompt->replacement && ends_prompt(judge, step, observation)) {
        if (prompt->interrupted)
            judge_keep_reason(judge, &judge->uncertainty,
                              "step %zu was covered when it should have been answered: %s",
                              judge->sequence->steps[prompt->shown - 1].number, prompt->replacement);
        else
            judge_fail(judge, prompt->shown - 1,
                       (struct mismatch){"screen",
                                         step->kind == STEP_USER ? "it stays until the user acts"
                                                                 : "it stays until its time is up",
                                         prompt->replacement});
    }
    if (step->kind == STEP_RESPONSE) {
        prompt->hidden = 0;
        prompt->entry = NULL;
    }
    if (step->kind == STEP_USER && prompt->hidden && value_get_text(observation->detail, "text") &&
        *value_get_text(observation->detail, "text"))
        prompt->entry = value_get_text(observation->detail, "text");
    const bool shows = step->kind == STEP_DISPLAY && !display_is_tone(observation->detail);
    if (shows || step->kind == STEP_USER || step->kind == STEP_COMMAND || step->kind == STEP_RESET)
        *prompt =
            (struct prompt){.shown = shows ? index + 1 : 0, .hidden = prompt->hidden, .entry = prompt->entry};
    if (shows && value_get_true(step->detail, "hidden"))
        prompt->hidden = index + 1;
}
