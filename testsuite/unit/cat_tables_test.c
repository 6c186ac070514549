/* Walks the tables: every object and message needs an example in testsuite/fixtures/cat, and each example
 * must hold in both directions. */
#include "lib/base/file.h"
#include "lib/cat/describe.h"
#include "lib/cat/walk.h"
#include "testsuite/support/support.h"

/* Counts the failures, so that one run shows them all. */
static uint32_t fails(bool holds, const char *example, const char *detail)
{
    if (!holds)
        print_error("%s\n    %s\n", example, detail);
    return !holds;
}

static uint32_t object_encodes_to(const struct value *object, struct bytes wanted, const char *example)
{
    struct error error;
    struct encoder encoder = {.arena = &test_arena, .out = {.arena = &test_arena}, .error = &error};
    struct value *objects = value_add_list(&test_arena, NULL, NULL);
    value_add_shared(&test_arena, objects, NULL, object);
    if (!objects_encode(&encoder, objects))
        return fails(false, example, error.message);
    return fails(bytes_equal(buf_bytes(&encoder.out), wanted), example,
                 hex_text(&test_arena, buf_bytes(&encoder.out)));
}

static uint32_t check_object(const char *example, bool *covered)
{
    const char *rest = example, *name = test_word(&rest, " "), *hex = test_word(&rest, " ");
    const enum object_id id = object_named(name);
    struct value *fields = test_json(rest);
    value_add_text(&test_arena, fields, "name", name);
    covered[id] = true;

    struct buf coded = {.arena = &test_arena};
    tlv_put(&coded, object_types[id].tag, test_hex(text_is(hex, "-") ? "" : hex));
    const struct bytes in = buf_bytes(&coded);
    const struct layout alone = {.slots = SLOTS({&object_types[id], (uint8_t)id, object_types[id].tag})};
    struct value *message = value_add_map(&test_arena, NULL, NULL);
    struct decoder decoder;
    struct walk walk;
    decoder_start(&decoder, &test_arena, in);
    walk_start(&walk, &decoder, CAT_COMMAND, &alone);
    assert_int_equal(walk_objects(&walk, in, message).len, 0);
    const struct value *object = value_path(message, "objects.0");

    bool agrees = !value_get(object, "hex") && !decoder.problems;
    VALUE_EACH (field, fields) {
        const struct value *got = value_get(object, field->key);
        agrees &=
            value_equal(field, got) || (field->type == VALUE_INT && value_int(got, -1) == field->number);
    }
    return fails(agrees, example, value_json(&test_arena, decoder.problems ? decoder.problems : object)) +
           object_encodes_to(fields, in, example) + object_encodes_to(object, in, example);
}

TEST(every_object_has_an_example_that_holds)
{
    bool covered[OBJECT_COUNT] = {false};
    uint32_t failures = 0;
    const struct value *examples = test_lines("testsuite/fixtures/cat/objects-*.txt");
    VALUE_EACH (example, examples)
        failures += check_object(example->text, covered);
    for (enum object_id id = OBJECT_NONE + 1; id < OBJECT_COUNT; id++)
        failures += fails(covered[id], object_types[id].name, "has no example");
    assert_int_equal(failures, 0);
}

static uint32_t message_encodes_to(const struct value *message, struct bytes wanted, const char *example)
{
    struct bytes bytes;
    struct error error;
    if (!cat_encode(&test_arena, message, CAT_DETECT, &bytes, &error))
        return fails(false, example, error.message);
    return fails(bytes_equal(bytes, wanted), example, hex_text(&test_arena, bytes));
}

static const char *identity(const char *kind, const char *type, const char *event)
{
    return arena_printf(&test_arena, "%s %s %s", kind, type, event ? event : "");
}

static uint32_t check_message(const char *example, struct value *covered)
{
    const char *rest = example;
    const struct bytes bytes = test_hex(test_word(&rest, " "));
    const struct value *given = test_json(rest), *decoded = cat_decode(&test_arena, bytes, CAT_DETECT);
    const char *kind = value_get_text(decoded, "kind"), *type = value_get_text(decoded, "type");
    value_add_bool(&test_arena, covered, identity(kind, type, NULL), true);
    value_add_bool(&test_arena, covered, identity(kind, type, value_get_text(given, "event")), true);

    struct error error;
    const struct value *shortest = cat_shorten(&test_arena, decoded, &error);
    const char *json = value_json(&test_arena, decoded);
    const bool sound = text_is(type, value_get_text(given, "type")) && !value_get(decoded, "problems") &&
                       !strstr(json, "\"hex\"");
    return fails(sound, example, json) +
           fails(shortest && !value_get(shortest, "objects"), example, "has no short form") +
           message_encodes_to(given, bytes, example) + message_encodes_to(decoded, bytes, example) +
           message_encodes_to(shortest, bytes, example);
}

TEST(every_message_has_an_example_that_holds)
{
    struct value *covered = value_add_map(&test_arena, NULL, NULL);
    uint32_t failures = 0;
    const struct value *examples = test_lines("testsuite/fixtures/cat/messages*.txt");
    const struct value *catalogue = cat_catalogue(&test_arena);
    VALUE_EACH (example, examples)
        failures += check_message(example->text, covered);
    VALUE_EACH (entry, catalogue) {
        const char *kind = value_get_text(entry, "kind"), *type = value_get_text(entry, "type");
        const char *name = identity(kind, type, value_get_text(entry, "event"));
        failures += fails(value_get(covered, name), name, "has no example");
        if (text_is(kind, "command"))
            failures += fails(value_get(covered, identity("response", type, NULL)), type,
                              "has no example of a response");
    }
    assert_int_equal(failures, 0);
}

static void check_layout(const struct layout *layout)
{
    for (const struct slot *slot = layout->slots; slot->object; slot++) {
        assert_true(slot - layout->slots < SLOT_LIMIT - 1);
        for (const struct slot *other = layout->slots; other < slot; other++) {
            assert_string_not_equal(slot_name(slot), slot_name(other));
            assert_string_not_equal(slot_key(slot), slot_key(other));
        }
    }
}

static void check_qualifier_keys(const struct layout *layout, uint8_t command)
{
    for (const struct field *bit = qualifier_fields(command)->fields; bit && bit->kind; bit++)
        for (const struct slot *slot = layout->slots; slot->object; slot++)
            assert_false(text_is(bit->key, slot_name(slot)) || text_is(bit->key, slot->alias));
}

TEST(no_key_of_the_short_form_has_two_meanings)
{
    for (int code = 0; code <= UINT8_MAX; code++) {
        const uint8_t byte = (uint8_t)code;
        assert_int_equal(!command_layout(byte), !name_of_code(command_names, byte));
        assert_int_equal(!envelope_layout(byte), !name_of_code(envelope_names, byte));
        for (enum cat_kind kind = CAT_COMMAND; kind <= CAT_RESPONSE; kind++) {
            check_layout(layout_of(kind, code, (struct bytes){0}));
            check_qualifier_keys(layout_of(kind, code, (struct bytes){0}), byte);
        }
        check_layout(layout_of(CAT_COMMAND, 0x40, BYTES(TAG_bearer_description, 1, byte)));
        check_layout(layout_of(CAT_COMMAND, 0x40, BYTES(TAG_transport_level, 1, byte)));
        check_layout(layout_of(CAT_RESPONSE, 0x26, BYTES(TAG_command_details, 3, 1, 0x26, byte)));
        check_layout(layout_of(CAT_ENVELOPE, code, (struct bytes){0}));
        check_layout(layout_of(CAT_ENVELOPE, ENVELOPE_EVENT_DOWNLOAD, BYTES(TAG_event_list, 1, byte)));
        check_layout(control_result_layout(byte));
    }
}

static bool last_object_belongs(const char *hex)
{
    const struct value *message = cat_decode(&test_arena, test_hex(hex), CAT_DETECT);
    const struct value *objects = value_get(message, "objects");
    return cat_object_belongs(message, value_at(objects, value_count(objects) - 1));
}

TEST(the_command_qualifier_or_event_decides_what_belongs)
{
    assert_true(last_object_belongs("8103012400 82028281 830100 900101"));
    assert_false(last_object_belongs("8103012100 82028281 830100 900101"));
    assert_true(last_object_belongs("8103012604 82028281 830100 AD02656E"));
    assert_false(last_object_belongs("8103012600 82028281 830100 AD02656E"));
    assert_true(last_object_belongs("D60B 990107 82028281 AD02656E"));
    assert_false(last_object_belongs("D60B 990104 82028281 AD02656E"));
}

TEST(objects_and_problems_are_found_by_name)
{
    const struct value *message =
        cat_decode(&test_arena, test_hex("D014 8103014000 82028182 350103 0D02044C 0D020450"), CAT_DETECT);
    assert_string_equal(value_get_text(cat_object(message, "password"), "text"), "P");
    assert_string_equal(value_get_text(cat_object(message, "text_string"), "text"), "L");
    assert_null(cat_object(message, "buffer_size"));
    assert_contains(value_get_text(cat_first_error(message), "message"), "buffer size is missing");
    assert_ptr_equal(cat_problem(message, "missing_object"), cat_first_error(message));
    assert_null(cat_problem(message, "bad_length"));
}

static size_t count_entries(const char *kind, bool events)
{
    size_t count = 0;
    const struct value *catalogue = cat_catalogue(&test_arena);
    VALUE_EACH (entry, catalogue)
        count += text_is(value_get_text(entry, "kind"), kind) && !value_get(entry, "event") != events;
    return count;
}

TEST(the_manual_states_the_counts)
{
    struct bytes page;
    struct error error;
    assert_true(file_read_text(&test_arena, "doc/messages.md", &page, &error));
    const char *text = (const char *)page.data;
    assert_contains(text, arena_printf(&test_arena, "| Data objects | %d |", OBJECT_COUNT - 1));
    assert_contains(text, arena_printf(&test_arena, "| Commands, and their responses | %zu |",
                                       count_entries("command", false)));
    assert_contains(text, arena_printf(&test_arena, "| Envelopes | %zu |", count_entries("envelope", false)));
    assert_contains(text, arena_printf(&test_arena, "| Events | %zu |", count_entries("envelope", true)));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_object_has_an_example_that_holds),
        cmocka_unit_test(every_message_has_an_example_that_holds),
        cmocka_unit_test(no_key_of_the_short_form_has_two_meanings),
        cmocka_unit_test(the_command_qualifier_or_event_decides_what_belongs),
        cmocka_unit_test(objects_and_problems_are_found_by_name),
        cmocka_unit_test(the_manual_states_the_counts),
    };
    return cmocka_run_group_tests_name("cat tables", tests, NULL, NULL);
}
