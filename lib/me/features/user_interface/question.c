#include "lib/me/features/user_interface/question.h"

#include "lib/me/core/screen.h"

struct question {
    const struct value *display;
    question_reader *read;
    int64_t asked_at, timeout;
};

const struct feature question_feature = {
    .state_size = sizeof(struct question),
};

static struct question *question_of(struct me *me)
{
    return me_state(me, &question_feature);
}

bool question_is_possible(struct me *me)
{
    if (screen_is_busy(me) && me_has_fault(me, FAULT_PROMPT_NEEDS_IDLE_SCREEN)) {
        me_respond_because(me, "terminal_busy", "screen_busy", NULL);
        return false;
    }
    return me_needs(me, O_No_Type_ND) && me_needs(me, O_No_Type_NK);
}

bool question_has_help(const struct me *me)
{
    return value_true(me_qualifier(me, "help")) && me_option(me, O_Help) &&
           !me_has_fault(me, FAULT_HELP_NOT_OFFERED);
}

const struct value *question_display(struct me *me)
{
    return question_of(me)->display;
}

int64_t question_age(struct me *me)
{
    return me->now - question_of(me)->asked_at;
}

static void hear(struct me *me, const struct value *action);

/* Asking again does not give the user more time. */
static void ask(struct me *me)
{
    const struct question *question = question_of(me);
    const int64_t left = question->timeout - question_age(me);
    screen_show(me, question->display);
    screen_await(me, !question->timeout ? 0 : left > 0 ? left : 1, hear);
}

static void hear(struct me *me, const struct value *action)
{
    struct value *objects = value_add_map(&me->scratch, NULL, NULL);
    const char *result = question_of(me)->read(me, action, objects) ? "ok" : screen_result_of(action);
    if (!result || (text_is(result, "help_required") && !question_has_help(me)))
        ask(me);
    else
        me_respond(me, result, objects);
}

void question_ask(struct me *me, const struct value *display, int64_t timeout, question_reader *read)
{
    *question_of(me) = (struct question){
        .display = MAP_OF(&me->arena, ALL_OF(display), ONLY_IF(question_has_help(me), BOOL("help", true))),
        .read = read,
        .asked_at = me->now,
        .timeout = timeout,
    };
    ask(me);
}
