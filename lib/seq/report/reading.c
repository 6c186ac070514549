/* What a result says, read from its JSON, which may come from a file. */
#include "lib/base/words.h"
#include "lib/seq/report/report.h"

enum {
    RESULT_FORMAT = 1,
};

const char *result_key(struct arena *arena, const char *id, const char *provenance)
{
    return arena_printf(arena, "%zu %s%s", strlen(id), id, provenance);
}

enum verdict result_verdict(const struct value *result)
{
    return verdict_of(value_get_text(result, "verdict"));
}

const char *result_family(struct arena *arena, const struct value *result)
{
    return id_family(arena, value_get_text(result, "id"));
}

const char *result_cause(struct arena *arena, const struct value *result)
{
    const struct value *failure = value_get(result, "failure");
    const char *reason = value_get_text(result, "reason"), *field = value_get_text(failure, "field");
    const char *expected = value_get_text(failure, "expected"), *got = value_get_text(failure, "got");
    if (!expected || !got)
        return reason ? reason : "";
    const bool named = field && !text_is(field, "event");
    return arena_printf(arena, "step %d: %s%sexpected %s, got %s%s%s", (int)value_get_int(failure, "step", 0),
                        named ? field : "", named ? ": " : "", expected, got, reason ? "; " : "",
                        reason ? reason : "");
}

const char *result_attempts(struct arena *arena, const struct value *result)
{
    const struct value *attempts = value_get(result, "attempts");
    struct buf words = {.arena = arena};
    buf_printf(&words, "%zu attempts", value_count(attempts));
    VALUE_EACH (attempt, attempts)
        buf_printf(&words, "%s %s", attempt == attempts->first ? ":" : ",", attempt->text);
    return value_count(attempts) > 1 ? buf_text(&words) : NULL;
}

struct value *attempt_sentences(struct arena *arena, const struct value *result)
{
    const struct value *details = value_get(result, "attempt_details");
    const struct value *attempts = details ? details : value_get(result, "attempts");
    struct value *sentences = value_add_list(arena, NULL, NULL);
    VALUE_EACH (attempt,
                value_count(attempts) > 1 && value_is(attempts->first, VALUE_MAP) ? attempts : NULL) {
        const char *unit = value_get(attempt, "packet") ? "packet" : "line",
                   *session = value_get_text(attempt, "session");
        struct buf words = {.arena = arena};
        buf_puts(&words, "attempt");
        if (value_get(attempt, unit))
            buf_printf(&words, " at %s %d", unit, (int)value_get_int(attempt, unit, 0));
        if (session)
            buf_puts(&words, text_is(session, "shared") ? " in a shared session" : " from a fresh start");
        buf_printf(&words, ": %s", verdict_name(result_verdict(attempt)));
        /* The cause of the attempt that stands is in the result itself. */
        if (text_is(session, "shared"))
            buf_printf(&words, "%s%s", value_get(attempt, "failure") ? " in " : ": ",
                       result_cause(arena, attempt));
        else if (value_get(attempt, "failure"))
            buf_printf(&words, " in step %d", (int)value_get_int(value_get(attempt, "failure"), "step", 0));
        value_add_text(arena, sentences, NULL, buf_text(&words));
    }
    return sentences;
}

const char *result_narrowing(const struct value *result)
{
    if (value_get(result, "non_removable"))
        return value_get(result, "observe") ? "card interface only, non-removable UICC"
                                            : "non-removable UICC";
    return value_get(result, "observe") ? "card interface only" : NULL;
}

bool result_check(const struct value *result, struct error *error)
{
    static const char *const keys[] = {"id", "verdict", "provenance"};
    const struct value *format = value_get(result, "format"), *steps = value_get(result, "steps");
    if (format && value_int(format, 0) != RESULT_FORMAT)
        return FAIL(error, "this stk reads results of format %d only", RESULT_FORMAT);
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        if (!value_get_text(result, keys[i]))
            return FAIL(error, "not a result of 'stk run': it has no '%s'", keys[i]);
    if (result_verdict(result) == VERDICT_OPEN)
        return FAIL(error, "'verdict' is pass, fail, inconclusive or skipped, not '%s'",
                    value_get_text(result, "verdict"));
    if (steps && steps->type != VALUE_LIST)
        return FAIL(error, "'steps' must be a list");
    bool failed = value_get(result, "failure") != NULL;
    VALUE_EACH (step, steps)
        failed |= text_is(value_get_text(step, "status"), "fail");
    return !failed || result_verdict(result) != VERDICT_PASS ||
           FAIL(error, "%s is called a pass, but has a failure", value_get_text(result, "id"));
}
