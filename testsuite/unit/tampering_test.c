/* Records passing runs, tampers with each recording and judges it again. Whatever still passes must be
 * leeway under one of the rules here. By default a fixed sample is tried. STK_TAMPER names the sequences,
 * such as '*', on which to try everything, and lists what survives. */
#include "testsuite/support/support.h"

#include <stdlib.h>

#include "lib/cat/message.h"
#include "lib/coding/apdu.h"
#include "lib/me/reference.h"
#include "testsuite/support/plans.h"
#include "testsuite/support/recording.h"

enum {
    HEADER = 5,
    ONE_IN = 2, /* Of the changes to a published sequence; the others get a twentieth as many. */
};

static bool passes(struct recording *recording, const struct logged_event *events, size_t count)
{
    return recording_verdict(recording, events, count) == VERDICT_PASS;
}

/* A copy to tamper with, or NULL for a change that is not in the sample. */
static struct logged_event *next_copy(struct recording *recording)
{
    if (test_random(&recording->random, recording->one_in))
        return NULL;
    arena_reset(&recording->scratch);
    recording->tried++;
    return memcpy(recording->changed, recording->events, recording->count * sizeof *recording->events);
}

/* `leeway` is the rule that lets this change pass, or NULL. */
static void judge_change(struct recording *recording, size_t count, size_t at, const char *change,
                         const char *leeway)
{
    if ((leeway && recording->one_in > 1) || !passes(recording, recording->changed, count))
        return;
    recording->wrong += !leeway;
    print_message(
        "%s\t%s\t%s\t%s\n", leeway ? leeway : "WRONG PASS", recording->plan.entry->id, change,
        value_json(&recording->scratch, event_to_value(&recording->scratch, &recording->events[at].event)));
}

static enum cat_kind message_kind(const struct event *event)
{
    const uint8_t instruction = event->kind == EVENT_EXCHANGE ? event->apdu.data[1] : 0;
    return instruction == INS_TERMINAL_RESPONSE ? CAT_RESPONSE
           : instruction == INS_ENVELOPE        ? CAT_ENVELOPE
                                                : CAT_DETECT;
}

static const char *name_of(const struct value *object)
{
    return value_get_text(object, value_get(object, "role") ? "role" : "name");
}

static bool names_object(const struct step *step, const char *key, const char *name)
{
    VALUE_EACH (item, value_get(step->source, key)) {
        const char *path = item->key ? item->key : item->text;
        if (text_starts(path, name) && (!path[strlen(name)] || path[strlen(name)] == '.'))
            return true;
    }
    return false;
}

static const char *object_leeway(const struct step *step, const struct value *object,
                                 const struct value *changed)
{
    const char *name = name_of(object);
    const struct value *expected = cat_object(value_first(step->messages), name);
    if (names_object(step, "ignore", name) || names_object(step, "check", name) ||
        names_object(step, "may_omit", name) || (step->counts && text_is(name, "timer_value")))
        return "the step leaves the object open";
    if (!expected)
        return "the object is the terminal's addition";
    if (text_is(name, "result") && expected->span < object->span &&
        value_equal(value_get(object, "general"), value_get(cat_object(changed, name), "general")))
        return "any result may have additional information";
    VALUE_EACH (alternative, step->messages)
        VALUE_EACH (other, value_get(alternative, "objects"))
            VALUE_EACH (got, value_get(changed, "objects"))
                if (got->offset == object->offset && !value_equal(got, object) && value_equal(got, other))
                    return "the step lists that alternative";
    return NULL;
}

static const char *flip_leeway(struct recording *recording, size_t at, size_t byte, uint8_t bit)
{
    const struct step *step = recording->steps[at];
    const struct event *event = &recording->events[at].event;
    const enum cat_kind kind = message_kind(event);
    const size_t length = event->apdu.data[HEADER - 1];
    if (!step)
        return "the sequence allows the message";
    const struct value *before =
                           cat_decode(&recording->scratch, bytes_slice(event->apdu, HEADER, length), kind),
                       *after =
                           cat_decode(&recording->scratch,
                                      bytes_slice(recording->changed[at].event.apdu, HEADER, length), kind);
    if (recording->changed[at].event.apdu.data[0] == CLASS_2G)
        return "a SIM's class byte";
    VALUE_EACH (object, value_get(before, "objects")) {
        const size_t start = HEADER + object->offset;
        if (byte == start && bit == 0x80)
            return text_is(name_of(object), "command_details") ? NULL : "a comprehension bit";
        if (byte >= start && byte < start + object->span)
            return object_leeway(step, object, after);
    }
    return NULL;
}

static void flip_bits(struct recording *recording, size_t at)
{
    const struct bytes apdu = recording->events[at].event.apdu;
    for (size_t byte = 0; byte < apdu.len; byte++) {
        /* In a long message, or a sample, the bytes take turns at the bits. */
        const bool every_bit = recording->one_in == 1 && byte < 64;
        for (uint32_t shift = 0; shift < (every_bit ? 8U : 1U); shift++) {
            struct logged_event *events = next_copy(recording);
            if (!events)
                continue;
            const uint8_t bit = (uint8_t)(1U << ((at + byte + shift) % 8));
            uint8_t *data = arena_copy(&recording->scratch, apdu.data, apdu.len);
            data[byte] ^= bit;
            events[at].event.apdu.data = data;
            judge_change(recording, recording->count, at,
                         arena_printf(&recording->scratch, "bit %02X of byte %zu flipped", bit, byte),
                         flip_leeway(recording, at, byte, bit));
        }
    }
}

static const char *omission_leeway(const struct step *step, const char *name)
{
    if (!step)
        return "the sequence allows the message";
    if (names_object(step, "may_omit", name))
        return "the step leaves the object open";
    VALUE_EACH (alternative, step->messages)
        if (!cat_object(alternative, name))
            return "the step does not ask for the object";
    return NULL;
}

static void leave_out_objects(struct recording *recording, size_t at)
{
    const struct event *event = &recording->events[at].event;
    const enum cat_kind kind = message_kind(event);
    const struct value *message =
        cat_decode(&recording->arena, bytes_slice(event->apdu, HEADER, event->apdu.data[HEADER - 1]), kind);
    VALUE_EACH (object, value_get(message, "objects")) {
        struct logged_event *events = next_copy(recording);
        if (!events)
            continue;
        struct buf others = {.arena = &recording->scratch}, apdu = {.arena = &recording->scratch};
        VALUE_EACH (other, value_get(message, "objects"))
            if (other != object)
                buf_add(&others, bytes_slice(event->apdu, HEADER + other->offset, other->span));
        buf_add(&apdu, bytes_slice(event->apdu, 0, HEADER + (kind == CAT_ENVELOPE)));
        if (kind == CAT_ENVELOPE)
            buf_add(&apdu, others.len > 0x7F ? BYTES(0x81, (uint8_t)others.len) : BYTES((uint8_t)others.len));
        buf_add(&apdu, buf_bytes(&others));
        apdu.data[HEADER - 1] = (uint8_t)(apdu.len - HEADER);
        events[at].event.apdu = buf_bytes(&apdu);
        judge_change(recording, recording->count, at,
                     arena_printf(&recording->scratch, "%s left out", name_of(object)),
                     omission_leeway(recording->steps[at], name_of(object)));
    }
}

static bool is_in_any_order(const struct sequence *sequence, const struct step *step)
{
    for (const struct step *group = sequence->steps; group < step; group++)
        if (group->kind == STEP_ANY_ORDER && step < sequence->steps + group->target)
            return true;
    return false;
}

static bool is_a_choice(const struct step *step)
{
    return step->optional || step->branch;
}

/* Whether an event that no step took would do for the step that took this one. */
static bool has_stand_in(struct recording *recording, size_t at)
{
    const struct event *event = &recording->events[at].event;
    const struct step *step = recording->steps[at];
    struct mismatch ignored;
    for (size_t i = 0; i < recording->count; i++) {
        const struct event *other = &recording->events[i].event;
        if (recording->steps[i] || other->kind != event->kind)
            continue;
        if (step->kind == STEP_APDU
                ? other->apdu.data[1] == event->apdu.data[1]
                : step->kind == STEP_DISPLAY && !value_get(other->detail, "watching") &&
                      pattern_match(&recording->scratch, step->detail, other->detail, "", &ignored))
            return true;
    }
    return false;
}

/* Whether the terminal sent the same again, in a step that lets it. */
static bool is_tried_again(const struct recording *recording, size_t at)
{
    const struct event *event = &recording->events[at].event;
    for (size_t i = 0; i < recording->count; i++) {
        const struct event *other = &recording->events[i].event;
        if (recording->steps[i] && is_a_choice(recording->steps[i]) && other->kind == event->kind &&
            (event->kind == EVENT_TO_NETWORK
                 ? value_equal(other->detail, event->detail)
                 : message_kind(event) == CAT_ENVELOPE && bytes_equal(other->apdu, event->apdu)))
            return true;
    }
    return false;
}

static void drop(struct recording *recording, size_t at)
{
    struct logged_event *events = next_copy(recording);
    if (!events)
        return;
    memmove(&events[at], &events[at + 1], (recording->count - at - 1) * sizeof *events);
    judge_change(recording, recording->count - 1, at, "dropped",
                 is_a_choice(recording->steps[at]) ? "the step is a choice"
                 : has_stand_in(recording, at)     ? "the terminal did it twice"
                 : is_tried_again(recording, at)   ? "the terminal may try again"
                                                   : NULL);
}

static bool is_allowed(struct recording *recording, const struct step *step)
{
    const struct sequence *sequence = &recording->plan.sequence;
    for (size_t i = 0; i < sequence->allowed_count; i++)
        if (sequence->allowed[i].kind == step->kind)
            return true;
    return false;
}

static bool is_start_up_traffic(const struct recording *recording, size_t at)
{
    for (size_t i = 0; i <= at; i++)
        if (recording->steps[i] && recording->steps[i]->messages)
            return false;
    return true;
}

/* TS 24.008, TS 24.301 and TS 24.501 repeat these, and answer a repeated message again. */
static bool is_retransmission(const struct recording *recording, size_t at)
{
    const struct event *event = &recording->events[at].event;
    const struct event_type *type =
        event->kind == EVENT_TO_NETWORK ? event_type_of(event->kind, event->detail) : NULL;
    return type && (type->role == ROLE_ROUTINE || type->topic == TOPIC_CONNECTION ||
                    type->topic == TOPIC_REGISTRATION || type->topic == TOPIC_IMS ||
                    text_is(type->name, "DISCONNECT"));
}

static void repeat(struct recording *recording, size_t at)
{
    struct logged_event *events = next_copy(recording);
    if (!events)
        return;
    memmove(&events[at + 1], &events[at], (recording->count - at) * sizeof *events);
    judge_change(recording, recording->count + 1, at, "repeated",
                 is_allowed(recording, recording->steps[at]) ? "the sequence allows the message"
                 : is_start_up_traffic(recording, at)        ? "the test has not begun"
                 : is_retransmission(recording, at)          ? "a retransmission"
                 : is_tried_again(recording, at)             ? "the terminal may try again"
                                                             : NULL);
}

/* The event changes places with the next that a step took. The times stay where they are. */
static void swap(struct recording *recording, size_t at)
{
    const struct sequence *sequence = &recording->plan.sequence;
    size_t next = at + 1;
    while (next < recording->count && !recording->steps[next])
        next++;
    struct logged_event *events = next < recording->count ? next_copy(recording) : NULL;
    if (!events)
        return;
    events[at] = recording->events[next];
    events[next] = recording->events[at];
    events[at].event.time = recording->events[at].event.time;
    events[next].event.time = recording->events[next].event.time;
    const struct step *first = recording->steps[at], *second = recording->steps[next];
    const char *leeway = NULL;
    if (value_equal(event_to_value(&recording->scratch, &events[at].event),
                    event_to_value(&recording->scratch, &recording->events[at].event)))
        leeway = "the two are alike";
    else if (is_in_any_order(sequence, first) && is_in_any_order(sequence, second))
        leeway = "the steps are in any order";
    else if (is_a_choice(first) || is_a_choice(second))
        leeway = "the step is a choice";
    else if (has_stand_in(recording, at) || has_stand_in(recording, next))
        leeway = "the terminal did it twice";
    else if (is_start_up_traffic(recording, at) && is_tried_again(recording, next))
        leeway = "the terminal may try again";
    judge_change(recording, recording->count, at, "swapped with the next", leeway);
}

static bool is_new(struct recording *recording, size_t at)
{
    const struct step *step = recording->steps[at];
    const char *key = arena_printf(&recording->arena, "%s %s",
                                   hex_text(&recording->arena, recording->events[at].event.apdu),
                                   step ? value_json(&recording->arena, step->source) : "");
    return !value_get(recording->flipped, key) &&
           value_add_map(&test_arena, recording->flipped, arena_strdup(&test_arena, key));
}

static void tamper(struct recording *recording)
{
    for (size_t at = 0; at < recording->count; at++) {
        const struct event *event = &recording->events[at].event;
        if (message_kind(event) != CAT_DETECT && is_new(recording, at)) {
            flip_bits(recording, at);
            leave_out_objects(recording, at);
        }
        if (!recording->steps[at])
            continue;
        drop(recording, at);
        swap(recording, at);
        if (message_kind(event) != CAT_DETECT || event->kind == EVENT_TO_NETWORK)
            repeat(recording, at);
    }
}

TEST(only_leeway_survives_tampering)
{
    static struct recording recording = {.random = 1};
    const char *everything = getenv("STK_TAMPER");
    struct planner *planner = test_planner();
    const struct choices choices = test_choices(planner, everything ? everything : "*");
    struct error error;
    struct terminal *terminal = reference_open(NULL, &error);
    recording.flipped = value_add_map(&test_arena, NULL, NULL);
    for (const struct choice *choice = choices.first; choice; choice = choice->next) {
        const bool published = text_is(choice->entry->provenance, "published");
        recording.one_in = everything ? 1 : published ? ONE_IN : 20 * ONE_IN;
        arena_reset(&recording.arena);
        assert_int_equal(plan_make(planner, &recording.arena, choice, &recording.plan, &error), PLAN_READY);
        recording_make(&recording, terminal);
        if (!passes(&recording, recording.events, recording.count))
            fail_msg("the untouched recording of %s does not pass", choice->entry->id);
        tamper(&recording);
    }
    terminal->ops->close(terminal);
    arena_free(&recording.arena);
    arena_free(&recording.scratch);
    print_message("%zu changes\n", recording.tried);
    assert_true(recording.tried > 0);
    assert_int_equal(recording.wrong, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(only_leeway_survives_tampering)};
    return cmocka_run_group_tests_name("tampering", tests, NULL, NULL);
}
