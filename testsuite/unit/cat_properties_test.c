/* Seeded properties: whatever the bytes, decoding ends, and encoding gives them back. */
#include "lib/cat/layout.h"
#include "testsuite/support/support.h"

enum {
    ROUNDS = 6000,
};

/* Through JSON text, as in a pipeline. */
static void assert_encodes_to(struct arena *arena, const struct value *message, struct bytes wanted)
{
    struct error error = {"different bytes"};
    struct bytes bytes = {0};
    const char *json = value_json(arena, message);
    const struct value *parsed = value_parse(arena, bytes_of_text(json), "decoded", 1, &error);
    if (!parsed || !cat_encode(arena, parsed, CAT_DETECT, &bytes, &error) || !bytes_equal(bytes, wanted))
        fail_msg("%s: %s\n%s", hex_text(arena, wanted), error.message, json);
}

/* Small numbers reach the named codes and inner lengths; the rest reach everything else. */
static uint8_t random_byte(uint64_t *seed)
{
    static const uint16_t ranges[] = {4, 16, 128, 256, 256};
    return (uint8_t)test_random(seed, ranges[test_random(seed, COUNT_OF(ranges))]);
}

static void add_random(struct buf *out, uint64_t *seed, size_t count)
{
    while (count--)
        buf_byte(out, random_byte(seed));
}

static void add_object(struct buf *out, uint64_t *seed, uint32_t tag)
{
    tlv_put_tag(out, tag, test_random(seed, 2));
    const size_t start = out->len;
    add_random(out, seed, test_random(seed, test_random(seed, 30) ? 12 : 140));
    tlv_insert_length(out, start);
}

static void add_header(struct buf *out, uint64_t *seed, enum cat_kind kind, uint8_t code)
{
    if (kind == CAT_COMMAND || kind == CAT_RESPONSE)
        tlv_put(out, 0x80 | TAG_command_details, BYTES(1, code, (uint8_t)test_random(seed, 0x1B)));
    else if (code == ENVELOPE_EVENT_DOWNLOAD)
        tlv_put(out, 0x80 | TAG_event_list, BYTES((uint8_t)test_random(seed, 0x20)));
}

static uint8_t random_type(uint64_t *seed, enum cat_kind kind)
{
    const struct name *names = type_names(kind);
    uint32_t count = 0;
    while (names[count].name)
        count++;
    if (kind == CAT_ENVELOPE && test_random(seed, 2))
        return ENVELOPE_EVENT_DOWNLOAD;
    return kind == CAT_RESPONSE && !test_random(seed, 3) ? 0x26
                                                         : (uint8_t)names[test_random(seed, count)].code;
}

/* Mostly the objects that belong, since the message decides what a shared tag means. */
static struct bytes random_message(struct arena *arena, uint64_t *seed, enum cat_kind kind)
{
    const uint8_t code = random_type(seed, kind);
    struct buf objects = {.arena = arena}, out = {.arena = arena};
    add_header(&objects, seed, kind, code);
    for (const struct slot *slot = layout_of(kind, code, buf_bytes(&objects))->slots; slot->object; slot++) {
        if (slot->tag != TAG_command_details && slot->tag != TAG_event_list && test_random(seed, 2))
            add_object(&objects, seed, slot->tag);
        if (!test_random(seed, 8))
            add_object(&objects, seed,
                       test_random(seed, 10) ? 1 + test_random(seed, 0x7E)
                                             : 0x7F0000 + test_random(seed, 0x8000));
    }
    if (kind == CAT_RESPONSE)
        return buf_bytes(&objects);
    const uint8_t first = kind == CAT_COMMAND    ? PROACTIVE_TAG
                          : kind == CAT_ENVELOPE ? code
                                                 : (uint8_t)test_random(seed, 3);
    buf_byte(&out, first);
    buf_add(&out, buf_bytes(&objects));
    tlv_insert_length(&out, 1);
    return buf_bytes(&out);
}

static enum cat_kind random_kind(uint64_t *seed)
{
    static const enum cat_kind kinds[] = {CAT_COMMAND,  CAT_COMMAND,  CAT_RESPONSE,      CAT_RESPONSE,
                                          CAT_ENVELOPE, CAT_ENVELOPE, CAT_CONTROL_RESULT};
    return kinds[test_random(seed, COUNT_OF(kinds))];
}

TEST(well_formed_messages_round_trip)
{
    struct arena arena = {0};
    uint64_t seed = 1;
    for (uint32_t round = 0; round < ROUNDS; round++, arena_reset(&arena)) {
        const enum cat_kind kind = random_kind(&seed);
        const struct bytes bytes = random_message(&arena, &seed, kind);
        const struct value *message = cat_decode(&arena, bytes, kind);
        assert_encodes_to(&arena, message, bytes);
        assert_null(value_get(message, "unparsed"));
        assert_null(value_get(message, "declared_length"));
    }
    arena_free(&arena);
}

static struct bytes damaged(struct arena *arena, uint64_t *seed, struct bytes sound)
{
    struct buf out = {.arena = arena};
    buf_add(&out, bytes_slice(sound, 0,
                              test_random(seed, 3) ? sound.len : test_random(seed, (uint32_t)sound.len + 1)));
    add_random(&out, seed, test_random(seed, 4) ? 0 : test_random(seed, 6));
    for (uint32_t flips = test_random(seed, 3); flips && out.len; flips--)
        out.data[test_random(seed, (uint32_t)out.len)] = (uint8_t)test_random(seed, 256);
    return buf_bytes(&out);
}

TEST(damaged_messages_round_trip_as_any_kind)
{
    struct arena arena = {0};
    uint64_t seed = 2;
    for (uint32_t round = 0; round < ROUNDS; round++, arena_reset(&arena)) {
        const struct bytes bytes = damaged(&arena, &seed, random_message(&arena, &seed, random_kind(&seed)));
        const enum cat_kind kind =
            test_random(&seed, 2) ? CAT_DETECT : test_random(&seed, CAT_CONTROL_RESULT + 1);
        const struct value *message = cat_decode(&arena, bytes, kind);
        assert_encodes_to(&arena, message, bytes);
        VALUE_EACH (problem, value_get(message, "problems")) {
            assert_in_range(value_get_int(problem, "offset", -1), 0, bytes.len);
            assert_contains(value_get_text(problem, "clause"), "TS ");
        }
    }
    arena_free(&arena);
}

TEST(shortening_keeps_the_bytes)
{
    struct arena arena = {0};
    uint64_t seed = 3;
    for (uint32_t round = 0; round < ROUNDS / 10; round++, arena_reset(&arena)) {
        const enum cat_kind kind = random_kind(&seed);
        struct bytes bytes = random_message(&arena, &seed, kind);
        if (round % 2)
            bytes = damaged(&arena, &seed, bytes);
        struct error error;
        const struct value *shortest = cat_shorten(&arena, cat_decode(&arena, bytes, kind), &error);
        assert_non_null(shortest);
        assert_encodes_to(&arena, shortest, bytes);
    }
    arena_free(&arena);
}

TEST(requested_actions_do_not_nest_without_end)
{
    struct buf out = {.arena = &test_arena};
    for (uint32_t depth = 0; depth < 60; depth++) {
        tlv_insert_length(&out, 0);
        buf_insert(&out, 0, BYTES(TAG_call_control_requested_action));
    }
    const struct value *message = cat_decode(&test_arena, buf_bytes(&out), CAT_RESPONSE);
    assert_string_equal(value_text(value_path(message, "objects.0.objects.0.name")), "unknown");
    assert_encodes_to(&test_arena, message, buf_bytes(&out));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(well_formed_messages_round_trip),
        cmocka_unit_test(damaged_messages_round_trip_as_any_kind),
        cmocka_unit_test(shortening_keeps_the_bytes),
        cmocka_unit_test(requested_actions_do_not_nest_without_end),
    };
    return cmocka_run_group_tests_name("cat properties", tests, NULL, NULL);
}
