/* The table of tshark's fields may name only the messages and keys of the event vocabulary. */
#include "lib/event/vocabulary.h"
#include "lib/network/mapping/messages.h"
#include "testsuite/support/support.h"

static void check_keys(const struct event_type *type, const struct message_row *row)
{
    for (const struct source *source = row->sources; source && source->key; source++) {
        char *keys = arena_strdup(&test_arena, source->key);
        for (const char *key; (key = strsep(&keys, " "));)
            if (strcmp(key, "*") != 0 && !event_key_named(type->keys, key))
                fail_msg("%s has no key '%s'", type->name, key);
    }
}

static void check_row(const struct message_row *row, enum event_kind kind)
{
    char *names = row->name ? arena_strdup(&test_arena, row->name) : NULL;
    for (const char *name; (name = strsep(&names, "|"));) {
        const struct event_type *type = event_type_named(kind, name);
        if (!type)
            fail_msg("%s is no message %s the network", name, kind == EVENT_TO_NETWORK ? "to" : "from");
        else
            check_keys(type, row);
    }
}

static void every_message_and_key_is_in_the_vocabulary(void **state)
{
    (void)state;
    for (const struct protocol *protocol = protocols; protocol->rows; protocol++) {
        for (const struct message_row *row = protocol->rows; row->code >= 0; row++) {
            if (row->way != WAY_DOWN)
                check_row(row, EVENT_TO_NETWORK);
            if (row->way != WAY_UP)
                check_row(row, EVENT_FROM_NETWORK);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_message_and_key_is_in_the_vocabulary)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
