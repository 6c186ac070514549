/* The exec: and vpcd links, each between a mock harness and a mock peer. */
#include "testsuite/support/mock_harness.h"

static const int64_t brief = SECONDS(0.05);

static struct terminal *open_script(const char *script)
{
    return open_link(arena_printf(&test_arena, "exec:%s", script));
}

TEST(bad_specs_are_refused)
{
    static const char *const cases[][2] = {
        {"execute:x", "not 'execute:x'"},
        {"exec:", "needs a command"},
        {"at", "is not [HOST:]PORT"},
        {"vpcd:localhost:70000", "from 1 to 65535"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_null(terminal_open(cases[i][0], &error));
        assert_contains(error.message, cases[i][1]);
    }
}

TEST(addresses_are_loopback_by_default)
{
    struct socket_address address;
    assert_true(socket_address_parse("7000", &address, &error));
    assert_string_equal(address.text, "127.0.0.1:7000");
    assert_true(socket_address_parse("[::1]:7000", &address, &error));
    assert_string_equal(address.host, "::1");
}

TEST(a_child_gets_options_replies_and_events)
{
    struct terminal *terminal = open_script(
        "show() { read -r line; echo '{\"display\":'\"$line}\"; }; echo '{\"apdu\":\"80F2000C00\"}'; show;"
        "echo '{\"reset\":true}'; show; echo '{\"network\":'\"$STK_OPTIONS}\"; show; show; read -r line");
    for (int sequence = 0; sequence < 2; sequence++) {
        assert_true(start(terminal));
        assert_int_equal(terminal->observer.reach, REACH_ALL);
        assert_string_equal(take_log(), "");
        act(terminal, 5);
        assert_string_equal(take_log(), "reset 80F2000C00 display{\"reply\":\"9000\"} reset "
                                        "display{\"reply\":\"3B00\"} network{\"O_UDP\":true} ");
        assert_true(terminal->ops->deliver(terminal, EVENT_USER, test_json("{'a':1}"), &error));
        assert_true(terminal->ops->deliver(terminal, EVENT_FROM_NETWORK, test_json("{'b':2}"), &error));
        act(terminal, 2);
        assert_string_equal(take_log(), "display{\"user\":{\"a\":1}} display{\"network\":{\"b\":2}} ");
        assert_int_equal(run_for(terminal, brief), LINK_IDLE);
        terminal->ops->stop(terminal);
    }
    terminal->ops->close(terminal);
}

TEST(a_child_can_narrow_its_reach)
{
    struct terminal *terminal =
        open_script("echo '{\"reach\":[\"network\"]}'; echo '{\"display\":{}}'; read -r line");
    assert_true(start(terminal));
    assert_int_equal(terminal->observer.reach, REACH_APDU | REACH_NETWORK);
    assert_false(terminal->ops->deliver(terminal, EVENT_USER, test_json("{}"), &error));
    assert_int_equal(run_for(terminal, ample), LINK_LOST);
    assert_contains(error.message, "'display' is not in its 'reach'");
    terminal->ops->close(terminal);
}

TEST(a_broken_child_is_named)
{
    static const char *const cases[][2] = {
        {"exit 3", "exited with status 3"},
        {"no-such-terminal 2>/dev/null", "command not found"},
        {"echo '{\"reset\":true}'; kill -KILL $$", "ended by signal 9"},
        {"echo booting", "not a JSON object: booting"},
        {"echo '{\"adpu\":\"00\"}'", "did you mean 'apdu'"},
        {"echo '{\"apdu\":\"00A4000G\"}'", "bad line: apdu"},
        {"echo '{\"apdu\":\"00A40000\",\"display\":{}}'", "exactly one"},
        {"echo '{\"display\":\"Hi\"}'", "must be an object"},
        {"echo '{\"reach\":[\"screen\"]}'", "must be a list"},
        {"echo '{\"reset\":true}'; echo '{\"reach\":[]}'", "must come first"},
        {"cat /dev/zero", "over 256 KiB"},
        {"yes '{\"apdu\":\"00B0000009\"}'", "does not read"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct terminal *terminal = open_script(cases[i][0]);
        if (start(terminal))
            assert_int_equal(run_for(terminal, ample), LINK_LOST);
        assert_contains(error.message, cases[i][1]);
        terminal->ops->close(terminal);
    }
}

TEST(a_flood_ends_at_the_deadline)
{
    static const char *const floods[] = {"echo '{\"reset\":true}'; yes ''", "yes '{\"display\":{}}'"};
    for (size_t i = 0; i < COUNT_OF(floods); i++) {
        struct terminal *terminal = open_script(floods[i]);
        assert_true(start(terminal));
        assert_int_equal(run_for(terminal, brief), LINK_IDLE);
        terminal->ops->close(terminal);
    }
}

TEST(a_stubborn_child_is_ended_with_its_own_children)
{
    int lifeline[2]; /* It ends when the last process that inherited it has. */
    assert_int_equal(pipe(lifeline), 0);
    struct terminal *terminal = open_script("trap '' TERM; sleep 600 & echo '{\"reach\":[]}'; sleep 600");
    assert_true(start(terminal));
    close(lifeline[1]);
    struct pollfd ended = {.fd = lifeline[0], .events = POLLIN};
    assert_int_equal(run_for(terminal, brief), LINK_IDLE);
    assert_false(clock_wait(&ended, 1, 0));
    terminal->ops->close(terminal);
    assert_true(clock_wait(&ended, 1, clock_now() + ample));
    close(lifeline[0]);
}

TEST(vpcd_carries_resets_and_apdus)
{
    struct socket_address address;
    const int listener = listen_anywhere(&address);
    struct terminal *terminal = open_link(arena_printf(&test_arena, "vpcd:%s", address.text));
    assert_true(start(terminal));
    assert_int_equal(terminal->observer.reach, REACH_APDU);
    int reader = socket_accept(listener, clock_now() + ample);
    put(reader, test_hex("000104 000101 000104 000100 0005 00B0"));
    act(terminal, 2);
    assert_int_equal(run_for(terminal, brief), LINK_IDLE);
    put(reader, test_hex("000009"));
    act(terminal, 1);
    expect(reader, test_hex("00023B00 00023B00 000B0809101010325476989000"));
    assert_string_equal(take_log(), "reset reset 00B0000009 ");
    put(reader, test_hex("000177 0000 000300A400"));
    act(terminal, 3);
    expect(reader, test_hex("00029000 00029000 00029000"));
    assert_string_equal(take_log(), "77  00A400 ");
    close(reader);

    assert_true(start(terminal));
    reader = socket_accept(listener, clock_now() + ample);
    close(reader);
    assert_int_equal(run_for(terminal, ample), LINK_LOST);
    assert_contains(error.message, "the virtual reader closed the connection");
    close(listener);
    assert_false(start(terminal));
    assert_contains(error.message, "is pcscd running");
    terminal->ops->close(terminal);
}

int main(void)
{
    signal(SIGPIPE, SIG_IGN);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bad_specs_are_refused),
        cmocka_unit_test(addresses_are_loopback_by_default),
        cmocka_unit_test(a_child_gets_options_replies_and_events),
        cmocka_unit_test(a_child_can_narrow_its_reach),
        cmocka_unit_test(a_broken_child_is_named),
        cmocka_unit_test(a_flood_ends_at_the_deadline),
        cmocka_unit_test(a_stubborn_child_is_ended_with_its_own_children),
        cmocka_unit_test(vpcd_carries_resets_and_apdus),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
