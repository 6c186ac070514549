/* A child process as the operator; doc/operators.md has the protocol. */
#include "lib/base/build.h"
#include "lib/base/clock.h"
#include "lib/link/io/child.h"
#include "lib/link/operator/operator.h"

/* Just long enough to read what is there. */
static const int64_t time_to_read = SECONDS(0.0005);

struct question {
    struct question *next;
    int64_t number, step;
    bool withdrawn;
};

struct exec_operator {
    struct operator_link link;
    struct arena arena; /* Holds the operator itself. */
    struct arena scratch;
    struct child child;
    struct question *unanswered; /* The oldest first, so the open one is the last. */
    int64_t asked;
};

static bool tell(struct exec_operator *exec, const struct value *line, struct error *error)
{
    const bool ok = child_write(&exec->child, line, error);
    arena_reset(&exec->scratch);
    return ok;
}

static bool check_answer(struct arena *arena, const struct value *line, struct error *error)
{
    static const char *const keys[] = {"step", "ok", "note", "by", "question", "id", NULL};
    const struct value *ok = value_get(line, "ok"), *number = value_get(line, "question");
    if (!value_check_keys(arena, line, keys, error))
        return false;
    if (!value_is(value_get(line, "step"), VALUE_INT) || (number && number->type != VALUE_INT))
        return FAIL(error, "'step' and 'question' must be the numbers that were sent");
    if (!value_is(ok, VALUE_BOOL) && !value_is(ok, VALUE_NULL))
        return FAIL(error, "'ok' must be true, false or null");
    for (const char *const *key = (const char *const[]){"note", "by", NULL}; *key; key++)
        if (value_get(line, *key) && !value_get_text(line, *key) &&
            !value_is(value_get(line, *key), VALUE_NULL))
            return FAIL(error, "'%s' must be text", *key);
    return true;
}

/* Without its number, an answer belongs to the oldest question about that step: step 2 of the sequence
 * before may still be owed one. */
static const struct question *take_question(struct exec_operator *exec, const struct value *line)
{
    for (struct question **link = &exec->unanswered; *link; link = &(*link)->next) {
        const struct question *question = *link;
        if (question->step == value_get_int(line, "step", 0) &&
            question->number == value_get_int(line, "question", question->number)) {
            *link = question->next;
            return question;
        }
    }
    return NULL;
}

static bool poll_answer(struct operator_link *link, struct arena *arena, const struct value **answer,
                        struct error *error)
{
    struct exec_operator *exec = (struct exec_operator *)link;
    const struct question *question;
    struct value *line;
    *answer = NULL;
    do {
        arena_reset(&exec->scratch);
        const enum link_status status =
            child_read(&exec->child, &exec->scratch, clock_now() + time_to_read, &line, error);
        if (status != LINK_ACTIVE)
            return status == LINK_IDLE;
        if (!check_answer(&exec->scratch, line, error))
            return FAIL_IN(error, "the operator wrote a bad line");
        question = take_question(exec, line);
        if (!question)
            return FAIL(error, "the operator answered step %lld, about which no question is open",
                        (long long)value_get_int(line, "step", 0));
    } while (question->withdrawn);
    const struct value *ok = value_get(line, "ok");
    const char *by = value_get_text(line, "by"), *note = value_get_text(line, "note");
    *answer = value_add_copy(
        arena, NULL, NULL,
        MAP_OF(&exec->scratch, ONLY_IF(ok->type == VALUE_BOOL, VALUE("ok", ok)),
               TEXT("by", by ? arena_printf(&exec->scratch, "operator: %s", by) : "operator: exec"),
               TEXT("note", note)));
    return true;
}

static bool start(struct operator_link *link, const struct value *sequence, struct error *error)
{
    struct exec_operator *exec = (struct exec_operator *)link;
    return tell(exec, MAP_OF(&exec->scratch, VALUE("start", sequence)), error);
}

static bool ask(struct operator_link *link, const struct value *question, struct error *error)
{
    struct exec_operator *exec = (struct exec_operator *)link;
    /* What was written before the question is no answer to it. */
    const struct value *none;
    if (!poll_answer(link, &exec->scratch, &none, error))
        return false;
    struct question **last = &exec->unanswered;
    while (*last)
        last = &(*last)->next;
    *last = ARENA_NEW(&exec->arena, struct question);
    **last = (struct question){.number = ++exec->asked, .step = value_get_int(question, "step", 0)};
    return tell(exec, MAP_OF(&exec->scratch, INT("question", exec->asked), ALL_OF(question)), error);
}

/* A child that does not take this line or the next is found out when it is next asked. */
static void withdraw(struct operator_link *link)
{
    struct exec_operator *exec = (struct exec_operator *)link;
    struct error ignored;
    for (struct question *question = exec->unanswered; question; question = question->next) {
        if (!question->withdrawn)
            tell(exec,
                 MAP_OF(&exec->scratch,
                        VALUE("withdrawn", MAP_OF(&exec->scratch, INT("question", question->number),
                                                  INT("step", question->step)))),
                 &ignored);
        question->withdrawn = true;
    }
}

static void stop(struct operator_link *link)
{
    struct exec_operator *exec = (struct exec_operator *)link;
    struct error ignored;
    tell(exec, MAP_OF(&exec->scratch, BOOL("stop", true)), &ignored);
}

static void close_operator(struct operator_link *link)
{
    struct exec_operator *exec = (struct exec_operator *)link;
    child_stop(&exec->child);
    arena_free(&exec->scratch);
    struct arena arena = exec->arena;
    arena_free(&arena);
}

struct operator_link *exec_operator_open(const char *command, struct error *error)
{
    static const struct operator_ops ops = {.start = start,
                                            .ask = ask,
                                            .poll = poll_answer,
                                            .withdraw = withdraw,
                                            .stop = stop,
                                            .close = close_operator};
    if (!*command) {
        error_set(error, "--operator exec: needs a command");
        return NULL;
    }
    struct arena arena = {0};
    struct exec_operator *exec = ARENA_NEW(&arena, struct exec_operator);
    *exec = (struct exec_operator){.link = {.ops = &ops}, .arena = arena};
    if (child_start(&exec->child, "the operator", command, NULL, error))
        return &exec->link;
    close_operator(&exec->link);
    return NULL;
}
