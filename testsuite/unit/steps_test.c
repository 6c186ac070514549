/* Every step can fail: each required step, each checked field of a display or network step, and each
 * prohibition is broken in a recording of every sequence, and the verdict must change. The other way round, a
 * phone's own business is spliced in after each step, and the verdict must stay. */
#include "testsuite/support/support.h"

#include "lib/base/build.h"
#include "lib/cat/layout.h"
#include "lib/coding/apdu.h"
#include "lib/me/reference.h"
#include "testsuite/support/plans.h"
#include "testsuite/support/recording.h"

enum {
    LONG_RECORDING = 150, /* Of events. In one that is longer, the steps that repeat take turns. */
};

static struct recording recording;
static size_t tried, survivors;

/* Steps whose event can be left out, because a clause allows what is then left. */
static const struct {
    const char *id;
    size_t step;
    const char *clause;
} stand_ins[] = {
    {"call-control-eps-pdn/1.5", 7, "TS 31.111 7.3.1.8: after 93 00 it may try again"},
    {"call-control-pdu-session/1.4", 3, "TS 31.111 7.3.1.10: after 93 00 it may try again"},
    {"set-up-call/1.4", 21, "TS 51.010-4 27.22.4.13.1: it may go back to the held call by itself"},
    {"set-up-call/1.12", 4, "TS 102 223 6.4.13: it may redial"},
};

static bool has_stand_in(const struct step *step)
{
    for (size_t i = 0; i < COUNT_OF(stand_ins); i++)
        if (text_is(stand_ins[i].id, recording.plan.entry->id) && stand_ins[i].step == step->number)
            return true;
    return false;
}

static void expect(bool changes, size_t count, const struct step *step, const char *what)
{
    tried++;
    if ((recording_verdict(&recording, recording.changed, count) != VERDICT_PASS) == changes)
        return;
    survivors++;
    print_message("%s step %zu: %s %s\n", recording.plan.entry->id, step->number, what,
                  changes ? "still passes" : "does not pass");
}

static size_t copy(void)
{
    arena_reset(&recording.scratch);
    memcpy(recording.changed, recording.events, recording.count * sizeof *recording.events);
    return recording.count;
}

static size_t insert(size_t count, size_t at, struct event event)
{
    memmove(&recording.changed[at + 1], &recording.changed[at], (count - at) * sizeof *recording.changed);
    event.time = event.time ? event.time : recording.changed[at - 1].event.time;
    recording.changed[at] = (struct logged_event){event};
    return count + 1;
}

static bool is_like(const struct event *event, const struct event *other, const struct step *step)
{
    if (other->kind != event->kind || value_get(other->detail, "watching"))
        return false;
    if (step->kind == STEP_APDU)
        return other->apdu.data[1] == event->apdu.data[1] &&
               (event->apdu.data[1] != INS_STATUS || bytes_equal(other->apdu, event->apdu));
    return step->kind == STEP_DISPLAY && pattern_matches(&recording.scratch, step->detail, other->detail);
}

/* Puts `instead` in place of the event, and of those that would do for its step but that no step took. */
static size_t replace(size_t at, const struct event *instead)
{
    size_t count = 0;
    for (size_t i = 0; i < recording.count; i++) {
        const bool goes =
            i == at || (!recording.steps[i] && is_like(&recording.events[at].event,
                                                       &recording.events[i].event, recording.steps[at]));
        if (!goes || instead)
            recording.changed[count++] = recording.events[i];
        if (goes && instead)
            recording.changed[count - 1].event.detail = instead->detail;
    }
    return count;
}

/* A value that the pattern does not allow; NULL for leaving it out. */
static const struct value *unlike(const struct value *pattern, const struct value *value)
{
    struct arena *arena = &recording.scratch;
    const struct value *negated = value_get(pattern, "$not");
    if (negated)
        return value_get(negated, "$one_of")
                   ? value_at(value_get(negated, "$one_of"), value_count(value_get(negated, "$one_of")) - 1)
               : value_get(negated, "$contains") && value_is(value, VALUE_LIST)
                   ? test_json(
                         arena_printf(arena, "[%s]", value_json(arena, value_get(negated, "$contains"))))
               : value_get(negated, "$contains") ? value_get(negated, "$contains")
                                                 : negated;
    if (value_is(value, VALUE_INT) || value_is(value, VALUE_REAL))
        return value_add_int(arena, NULL, NULL, (int64_t)value_real(value, 0) + 1000);
    if (value_is(value, VALUE_BOOL) || !value)
        return value_add_bool(arena, NULL, NULL, !value_true(value));
    return value_add_text(arena, NULL, NULL, "00FF");
}

static const struct value *with_child(const struct value *parent, const char *key, size_t index,
                                      const struct value *child)
{
    if (key)
        return MAP_OF(&recording.scratch, ALL_OF(parent), VALUE(key, child));
    struct value *list = value_add_list(&recording.scratch, NULL, NULL);
    VALUE_EACH (item, parent)
        value_add_shared(&recording.scratch, list, NULL, value_count(list) == index ? child : item);
    return list;
}

/* The value with the `*left`th checked field broken; NULL if it has not so many. */
static const struct value *broken(const struct value *pattern, const struct value *value, size_t *left,
                                  const char **name)
{
    if (pattern_operator(pattern) || !value_first(pattern)) {
        *name = pattern->key ? pattern->key : "an item";
        return (*left)-- ? NULL : unlike(pattern, value);
    }
    size_t index = 0;
    VALUE_EACH (child, pattern) {
        const struct value *changed =
            broken(child, child->key ? value_get(value, child->key) : value_at(value, index), left, name);
        if (changed)
            return with_child(value, child->key, index, changed);
        index++;
    }
    return NULL;
}

static void break_fields(size_t at, const struct step *step)
{
    for (size_t field = 0;; field++) {
        size_t left = field;
        const char *name = "";
        copy();
        const struct value *detail = broken(step->detail, recording.events[at].event.detail, &left, &name);
        if (!detail)
            return;
        expect(true, replace(at, &(struct event){.detail = detail}), step,
               arena_printf(&recording.scratch, "another %s", name));
    }
}

/* A value that the pattern allows. */
static const struct value *instance(const struct value *pattern)
{
    const struct value *operation = pattern_operator(pattern);
    if (operation)
        return text_is(operation->key, "$one_of")     ? instance(value_first(operation))
               : text_is(operation->key, "$contains") ? operation
                                                      : test_json("'00FF'");
    struct value *copy =
        value_first(pattern) ? value_add(&recording.scratch, NULL, NULL, pattern->type) : NULL;
    VALUE_EACH (child, pattern)
        value_add_shared(&recording.scratch, copy, child->key, instance(child));
    return copy ? copy : pattern;
}

static struct event exchange(struct apdu apdu)
{
    return (struct event){EVENT_EXCHANGE, .apdu = apdu_build(&recording.scratch, &apdu),
                          .reply = test_hex("9000")};
}

static struct bytes path_to(const struct ef_file *file)
{
    struct buf path = {.arena = &recording.scratch};
    if (ef_parent(ef_parent(file)))
        buf_add(&path, path_to(ef_parent(file)));
    buf_number(&path, file->fid, 2);
    return buf_bytes(&path);
}

/* TS 102 223 7: the envelope's tag, and for an event its list. */
static struct event envelope(const struct value *pattern)
{
    const struct name *event = value_get(pattern, "event")
                                   ? name_of_text(event_names, value_get_text(pattern, "event"))
                                   : event_names;
    const uint8_t tag = (uint8_t)name_of_text(envelope_names, value_get_text(pattern, "type"))->code;
    return exchange((struct apdu){CLASS_UICC, INS_ENVELOPE,
                                  .data = BYTES(tag, 7, 0x99, 1, (uint8_t)event->code, 0x82, 2, 0x82, 0x81)});
}

static void break_prohibition(const struct step *guard)
{
    const struct sequence *sequence = &recording.plan.sequence;
    const struct step *forbidden = guard->forbidden;
    /* After the last event before it, or halfway through its time. */
    size_t at = 0, count = copy();
    for (size_t i = 0; i < count; i++)
        at = recording.steps[i] && recording.steps[i] < guard ? i + 1 : at;
    const bool ends_in_wait = guard->duration || guard[-1].kind == STEP_WAIT;
    const int64_t time = ends_in_wait ? recording.run.judge.outcomes[guard - sequence->steps].time - 1 : 0;
    at -= !ends_in_wait && !guard->to_the_end;
    while (ends_in_wait && at < count && recording.changed[at].event.time < time)
        at++;
    struct event event = {step_event_kind(guard), .detail = instance(forbidden->detail)};
    if (forbidden->kind == STEP_ENVELOPE) {
        event = envelope(forbidden->detail);
    } else if (value_get(forbidden->detail, "file")) {
        count =
            insert(count, at++,
                   exchange((struct apdu){CLASS_ISO, INS_SELECT, SELECT_FROM_MF, RETURN_NOTHING,
                                          path_to(ef_by_path(value_get_text(forbidden->detail, "file")))}));
        event = exchange((struct apdu){CLASS_ISO, INS_UPDATE_BINARY, .data = BYTES(0)});
    } else if (forbidden->kind == STEP_APDU) {
        event = exchange((struct apdu){CLASS_UICC, INS_STATUS,
                                       (uint8_t)value_get_int(forbidden->detail, "p1", 2), RETURN_NOTHING});
    }
    event.time = time;
    count = insert(count, at, event);
    tried++;
    /* It must be this step that fails, and not the rule against stray events. */
    if (recording_verdict(&recording, recording.changed, count) != VERDICT_FAIL ||
        !recording.failed->forbidden) {
        survivors++;
        print_message("%s step %zu: the prohibition is not what fails\n", recording.plan.entry->id,
                      guard->number);
    }
}

/* Steps that look at the screen, a file or the polls, and take no event. */
static void break_state(const struct step *step)
{
    const struct outcome *outcome = &recording.run.judge.outcomes[step - recording.plan.sequence.steps];
    size_t count = 0;
    copy();
    for (size_t i = 0; i < recording.count; i++) {
        const struct event *event = &recording.events[i].event;
        const uint8_t ins = event->kind == EVENT_EXCHANGE ? event->apdu.data[1] : 0;
        const bool goes = step->kind == STEP_POLLS ? ins == INS_STATUS
                                                   : step->kind == STEP_FILE && (ins == INS_UPDATE_BINARY ||
                                                                                 ins == INS_UPDATE_RECORD);
        if (!goes || recording.steps[i])
            recording.changed[count++] = recording.events[i];
    }
    size_t at = 0;
    while (at < count && recording.changed[at].event.time < outcome->time)
        at++;
    const char *name;
    if (step->kind == STEP_SCREEN)
        count = insert(count, at,
                       (struct event){EVENT_DISPLAY, .detail = broken(step->detail, instance(step->detail),
                                                                      &(size_t){0}, &name)});
    expect(true, count, step, "without what it looks for, it");
}

static void break_steps(void)
{
    const struct sequence *sequence = &recording.plan.sequence;
    for (size_t at = 0; at < recording.count; at++) {
        const struct step *step = recording.steps[at];
        if (!step || step->optional || (recording.count > LONG_RECORDING && at > LONG_RECORDING && at % 37))
            continue;
        copy();
        if (!has_stand_in(step))
            expect(true, replace(at, NULL), step, "without it, it");
        if (step_reach(step) & (REACH_DISPLAY | REACH_NETWORK))
            break_fields(at, step);
    }
    for (const struct step *step = sequence->steps; step->kind != STEP_END; step++) {
        if (recording.run.judge.outcomes[step - sequence->steps].mark != MARK_PASS)
            continue;
        if (step->forbidden)
            break_prohibition(step);
        else if (step->kind == STEP_SCREEN || step->kind == STEP_FILE || step->kind == STEP_POLLS)
            break_state(step);
    }
}

static void splice_background(void)
{
    static const char *const kinds[] = {
        "[{'message':'PDN CONNECTIVITY REQUEST','apn':'IMS'}, {'message':'ACTIVATE DEFAULT EPS BEARER "
        "CONTEXT REQUEST'},"
        " {'message':'ACTIVATE DEFAULT EPS BEARER CONTEXT ACCEPT'}]",
        "[{'message':'PDU SESSION ESTABLISHMENT REQUEST','dnn':'sos'}, {'message':'PDU SESSION ESTABLISHMENT "
        "ACCEPT'}]",
        "[{'message':'PDN DISCONNECT REQUEST','apn':'ims'}, {'message':'DEACTIVATE EPS BEARER CONTEXT "
        "REQUEST'},"
        " {'message':'DEACTIVATE EPS BEARER CONTEXT ACCEPT'}]",
        "[{'message':'TRACKING AREA UPDATE REQUEST','type':'periodic'}, {'message':'TRACKING AREA UPDATE "
        "ACCEPT'}]",
        "[{'message':'PAGING RESPONSE'}, {'message':'SMS-DELIVER','text':'Hi'}, {'message':'RP-ACK'}]",
        "[{'message':'DATA','protocol':'tcp','address':'192.0.2.1','port':443,'data':'1603'}]",
    };
    static size_t turn;
    for (size_t at = 0; at < recording.count && at < LONG_RECORDING; at++) {
        if (!recording.steps[at])
            continue;
        for (size_t round = 0; round < 2; round++) {
            size_t count = copy(), place = at + 1;
            const struct value *messages = test_json(kinds[turn++ % COUNT_OF(kinds)]);
            VALUE_EACH (message, messages)
                count = insert(
                    count, place++,
                    (struct event){message == messages->first->next ? EVENT_FROM_NETWORK : EVENT_TO_NETWORK,
                                   .detail = message});
            expect(
                false, count, recording.steps[at],
                arena_printf(&recording.scratch, "%s after it", value_get_text(messages->first, "message")));
        }
    }
}

static void for_each_sequence(void (*change)(void))
{
    struct planner *planner = test_planner();
    const struct choices choices = test_choices(planner, "*");
    struct error error;
    struct terminal *terminal = reference_open(NULL, &error);
    tried = survivors = 0;
    for (const struct choice *choice = choices.first; choice; choice = choice->next) {
        arena_reset(&recording.arena);
        assert_int_equal(plan_make(planner, &recording.arena, choice, &recording.plan, &error), PLAN_READY);
        recording_make(&recording, terminal);
        change();
    }
    terminal->ops->close(terminal);
    arena_free(&recording.arena);
    arena_free(&recording.scratch);
    print_message("%zu changes\n", tried);
    assert_true(tried > choices.count);
    assert_int_equal(survivors, 0);
}

TEST(every_step_can_fail)
{
    for_each_sequence(break_steps);
}

TEST(background_changes_no_verdict)
{
    for_each_sequence(splice_background);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_step_can_fail),
                                       cmocka_unit_test(background_changes_no_verdict)};
    return cmocka_run_group_tests_name("steps", tests, NULL, NULL);
}
