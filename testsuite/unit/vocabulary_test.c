/* The description of events against the manual, the reference terminal and the tables of the ICS. */
#include "testsuite/support/support.h"

#include "lib/base/build.h"
#include "lib/event/spelling.h"
#include "lib/me/core/me.h"
#include "lib/me/reference.h"
#include "lib/seq/play/run.h"
#include "testsuite/support/plans.h"

static const struct {
    enum event_kind kind;
    const char *from;
} parties[] = {{EVENT_DISPLAY, "screen"},
               {EVENT_USER, "user"},
               {EVENT_TO_NETWORK, "terminal"},
               {EVENT_FROM_NETWORK, "network"}};

/* What stands between backticks in the cell, as the keys of a map. */
static struct value *quoted(const char *cell)
{
    struct value *words = value_add_map(&test_arena, NULL, NULL);
    for (const char *open; (open = strchr(cell, '`')); cell = strchr(open + 1, '`') + 1)
        value_add_bool(&test_arena, words, arena_copy(&test_arena, open + 1, strcspn(open + 1, "`")), true);
    return words;
}

static struct value *keys_of(const struct event_type *type)
{
    struct value *keys = value_add_map(&test_arena, NULL, NULL);
    VALUE_EACH (row, event_keys_described(&test_arena, type->keys))
        value_add_bool(&test_arena, keys, value_get_text(row, "key"), true);
    return keys;
}

/* Its rows are: names, whose they are, keys, meaning. */
TEST(the_manual_has_every_event_with_its_keys)
{
    const struct value *lines = test_lines("doc/events.md");
    for (size_t i = 0; i < COUNT_OF(parties); i++) {
        struct value *listed = value_add_map(&test_arena, NULL, NULL);
        VALUE_EACH (line, lines) {
            const char *rest = line->text + 1;
            if (!text_starts(line->text, "| `"))
                continue;
            const char *names = test_word(&rest, "|"), *from = test_word(&rest, "|"),
                       *keys = test_word(&rest, "|");
            const bool either = text_is(from, " either ") && parties[i].kind >= EVENT_TO_NETWORK;
            if (!either && !text_is(text_trimmed(&test_arena, from, strlen(from)), parties[i].from))
                continue;
            VALUE_EACH (name, quoted(names)) {
                const struct event_type *type = event_type_named(parties[i].kind, name->key);
                if (!type || !value_equal(keys_of(type), quoted(keys)))
                    fail_msg("the manual's %s from the %s is not as described", name->key, parties[i].from);
                value_add_bool(&test_arena, listed, name->key, true);
            }
        }
        for (const struct event_type *type = NULL; (type = event_type_next(parties[i].kind, type));)
            if (!value_get(listed, type->name))
                fail_msg("the manual lacks %s from the %s", type->name, parties[i].from);
    }
}

static void check_keys(const struct event_key *keys)
{
    for (const struct event_key *key = keys; key && !KEY_IS_LAST(key); key++) {
        struct value *words = value_add_list(&test_arena, NULL, NULL);
        event_key_words(&test_arena, key, words);
        if (key->type == KEY_WORD && !value_count(words))
            fail_msg("%s takes no word", key->name);
        check_keys(key->keys);
    }
}

TEST(subjects_and_words_exist)
{
    for (size_t i = 0; i < COUNT_OF(parties); i++) {
        for (const struct event_type *type = NULL; (type = event_type_next(parties[i].kind, type));) {
            assert_ptr_equal(event_type_named(type->kind, type->name), type);
            assert_true(!type->subject || event_key_named(type->keys, type->subject));
            check_keys(type->keys);
        }
    }
}

static void check_event(void *context, const struct event *event)
{
    struct spelling spelling = {context, {.arena = context}};
    if (!event->detail || !reach_of_event(event->kind) || value_get(event->detail, "watching"))
        return;
    spelling_check_event(&spelling, event->kind, event->detail);
    if (spelling.found.len)
        fail_msg("%s in %s", ((struct unknown_name *)(void *)spelling.found.data)->message,
                 value_json(context, event->detail));
}

TEST(the_reference_terminal_uses_only_described_names)
{
    struct planner *planner = test_planner();
    const struct choices choices = test_choices(planner, "*");
    struct error error;
    struct terminal *terminal = reference_open(NULL, &error);
    for (const struct choice *choice = choices.first; choice; choice = choice->next) {
        struct arena arena = {0};
        struct plan plan;
        struct run run;
        assert_int_equal(plan_make(planner, &arena, choice, &plan, &error), PLAN_READY);
        assert_int_equal(value_count(plan.sequence.slips), 0);
        assert_true(run_start(
            &run, &arena, &plan, terminal,
            (struct run_options){.timeout = DEFAULT_TIMEOUT, .listen = check_event, .context = &arena}));
        while (run_advance(&run))
            continue;
        run_stop(&run);
        arena_free(&arena);
    }
    terminal->ops->close(terminal);
    for (const struct feature *const *feature = me_features; *feature; feature++)
        for (const struct me_input *input = (*feature)->inputs; input && input->name; input++)
            if (!text_is(input->name, "*") && !event_type_named(input->kind, input->name))
                fail_msg("nothing describes %s", input->name);
}

TEST(its_options_are_items_of_the_ics)
{
    struct error error;
    const struct ics_tables *tables = ics_tables_load(&test_arena, &error);
    const struct value *answers = ics_as_map(&test_arena, ics_load(&test_arena, tables, "reference", &error));
    for (size_t option = OPTION_NONE + 1; option < OPTION_COUNT; option++)
        if (!value_get(answers, me_option_names[option]))
            fail_msg("the reference device does not answer %s", me_option_names[option]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_manual_has_every_event_with_its_keys),
        cmocka_unit_test(subjects_and_words_exist),
        cmocka_unit_test(the_reference_terminal_uses_only_described_names),
        cmocka_unit_test(its_options_are_items_of_the_ics),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
