/* The exec:, vpcd and at: links, each between a mock bench and a mock peer. */
#include "testsuite/support/support.h"

#include <netinet/in.h>
#include <signal.h>
#include <sys/socket.h>
#include <unistd.h>

#include "lib/link/clock.h"
#include "lib/link/modem_network.h"
#include "lib/link/open.h"
#include "lib/link/socket.h"

static const int64_t ample = SECONDS(60), brief = SECONDS(0.05);
static struct error error;

/* It logs what it is told, and has a card that knows a few APDUs. */
static struct {
    struct bench bench;
    struct buf log;
    const char *proactive;
} mock;

static struct bytes mock_reset(struct bench *bench)
{
    (void)bench;
    buf_puts(&mock.log, "reset ");
    return test_hex("3B00");
}

static struct bytes mock_exchange(struct bench *bench, struct bytes apdu)
{
    (void)bench;
    static const char *const replies[][2] = {
        {"00A40804047FFF6F07", "6104"},
        {"00A40804047FFF6F43", "9000"},
        {"00B0000001", "FF9000"},
        {"00A40804022FE2", "9000"},
        {"00A408", "6A82"},
        {"00C0000004", "620283009000"},
        {"00B0000009", "0809101010325476989000"},
        {"80C2000002D400", "6102"},
        {"00C0000002", "01009000"},
        {"80C2000002D100", "9300"},
    };
    const char *hex = hex_text(&test_arena, apdu), *proactive = mock.proactive;
    if (mock.log.len < 1000)
        buf_printf(&mock.log, "%s ", hex);
    if (text_starts(hex, "8012")) {
        mock.proactive = NULL;
        return test_hex(arena_printf(&test_arena, "%s9000", proactive));
    }
    for (size_t i = 0; i < COUNT_OF(replies); i++)
        if (text_starts(hex, replies[i][0]))
            return test_hex(replies[i][1]);
    return test_hex("9000");
}

static void mock_report(struct bench *bench, enum event_kind kind, const struct value *detail)
{
    (void)bench;
    if (mock.log.len < 1000)
        buf_printf(&mock.log, "%s%s ", kind == EVENT_DISPLAY ? "display" : "network",
                   value_json(&test_arena, detail));
}

static size_t mock_pending(struct bench *bench)
{
    (void)bench;
    return mock.proactive ? strlen(mock.proactive) / 2 : 0;
}

static const char *take_log(void)
{
    const char *text = buf_text(&mock.log);
    mock.log = (struct buf){.arena = &test_arena};
    return text;
}

static bool start(struct terminal *terminal)
{
    mock.bench = (struct bench){mock_reset, mock_exchange, mock_report, mock_pending};
    mock.proactive = NULL;
    mock.log = (struct buf){.arena = &test_arena};
    return terminal->ops->start(terminal, &mock.bench, test_json("{'O_UDP':true}"), &error);
}

static struct terminal *open_link(const char *spec)
{
    struct terminal *terminal = terminal_open(spec, &error);
    assert_non_null(terminal);
    return terminal;
}

static struct terminal *open_script(const char *script)
{
    return open_link(arena_printf(&test_arena, "exec:%s", script));
}

static enum link_status run_for(struct terminal *terminal, int64_t span)
{
    const int64_t deadline = terminal->ops->now(terminal) + span;
    enum link_status status;
    while ((status = terminal->ops->run(terminal, deadline, &error)) == LINK_ACTIVE)
        continue;
    assert_true(status == LINK_LOST || terminal->ops->now(terminal) >= deadline);
    return status;
}

static void act(struct terminal *terminal, int count)
{
    while (count--)
        assert_int_equal(terminal->ops->run(terminal, terminal->ops->now(terminal) + ample, &error),
                         LINK_ACTIVE);
}

TEST(bad_specs_are_refused)
{
    static const char *const cases[][2] = {
        {"execute:x", "unknown terminal 'execute:x'"},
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
        assert_int_equal(terminal->reach, REACH_ALL);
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
    assert_int_equal(terminal->reach, REACH_APDU | REACH_NETWORK);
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
        {"echo '{\"apdu\":\"00A4\"}'", "at least 4 bytes"},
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

static int listen_anywhere(struct socket_address *address)
{
    const int fd = socket_bind(&(struct socket_address){.host = "127.0.0.1"}, SOCK_STREAM, &error);
    struct sockaddr_in bound = {0};
    assert_int_equal(getsockname(fd, (struct sockaddr *)&bound, &(socklen_t){sizeof bound}), 0);
    assert_true(
        socket_address_parse(arena_printf(&test_arena, "%d", ntohs(bound.sin_port)), address, &error));
    return fd;
}

static void put(int fd, struct bytes bytes)
{
    assert_int_equal(write(fd, bytes.data, bytes.len), bytes.len);
}

static void expect(int fd, struct bytes expected)
{
    uint8_t *got = arena_zero(&test_arena, expected.len + 1);
    for (size_t have = 0; have < expected.len; have++) {
        assert_true(clock_wait(&(struct pollfd){.fd = fd, .events = POLLIN}, 1, clock_now() + ample));
        assert_int_equal(read(fd, got + have, 1), 1);
        assert_int_equal(got[have], expected.data[have]);
    }
}

TEST(vpcd_carries_resets_and_apdus)
{
    struct socket_address address;
    const int listener = listen_anywhere(&address);
    struct terminal *terminal = open_link(arena_printf(&test_arena, "vpcd:%s", address.text));
    assert_true(start(terminal));
    assert_int_equal(terminal->reach, REACH_APDU);
    int reader = socket_accept(listener, clock_now() + ample);
    put(reader, test_hex("000104 000101 000104 000100 0005 00B0"));
    act(terminal, 2);
    assert_int_equal(run_for(terminal, brief), LINK_IDLE);
    put(reader, test_hex("000009"));
    act(terminal, 1);
    expect(reader, test_hex("00023B00 00023B00 000B0809101010325476989000"));
    assert_string_equal(take_log(), "reset reset 00B0000009 ");
    put(reader, test_hex("000177"));
    assert_int_equal(run_for(terminal, ample), LINK_LOST);
    assert_contains(error.message, "not in the vpcd protocol");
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

static struct terminal *open_modem(int *host)
{
    struct socket_address address;
    close(listen_anywhere(&address));
    struct terminal *terminal = open_link(arena_printf(&test_arena, "at:%d", address.port));
    *host = socket_connect(&address, clock_now() + ample, &error);
    assert_true(start(terminal));
    act(terminal, 1);
    assert_string_equal(take_log(), "reset 801000000101 00A4040C07A0000000871002 ");
    return terminal;
}

/* In `answer`, | stands between lines. */
static void hear(int host, const char *answer)
{
    struct buf framed = {.arena = &test_arena};
    for (const char *at = arena_printf(&test_arena, "%s|", answer); *at; at += strcspn(at, "|") + 1)
        buf_printf(&framed, "\r\n%.*s\r\n", (int)strcspn(at, "|"), at);
    expect(host, buf_bytes(&framed));
}

static void chat(struct terminal *terminal, int host, const char *command, const char *answer)
{
    put(host, bytes_of_text(command));
    act(terminal, 1);
    hear(host, answer);
}

TEST(the_modem_answers_every_command)
{
    static const char *const dialogue[][2] = {
        {"AT+CUSATA=1\r", "+CUSATA: 3,1|OK"},
        {"at+cpin?\r\n", "+CPIN: READY|OK"},
        {"AT+SIMSTATE?\r", "ERROR"},
        {"\xFF nonsense\r", "ERROR"},
        {"AT+CIMI\r", "001010123456789|OK"},
        {"AT+CSIM=10,\"00B0000009\"\r", "+CSIM: 22,\"0809101010325476989000\"|OK"},
        {"AT+CSIM=8,\"00B0000009\"\r", "+CME ERROR: 50"},
        {"AT+CRSM=192,28423\r", "+CRSM: 144,0,\"62028300\"|OK"},
        {"AT+CRSM=176,28423,0,0,9,,\"3F007FFF\"\r", "+CRSM: 144,0,\"080910101032547698\"|OK"},
        {"AT+CRSM=192,12258\r", "+CRSM: 144,0|OK"},
        {"AT+CRSM=176,28417,0,0,9\r", "+CRSM: 106,130|OK"},
        {"AT+CRSM=32,28423\r", "+CME ERROR: 50"},
        {"AT+CUSATE=\"D400\"\r", "+CUSATE: \"0100\"|OK"},
        {"AT+CUSATE=D100\r", "+CUSATE: \"\",1|OK"},
        {"AT+CUSATT=8\r", "+CME ERROR: 50"},
        {"AT+CPIN?;+CSCS?;\r", "+CPIN: READY|+CSCS: \"GSM\"|OK"},
        {"AT+CPIN?;+NONE;+CSCS?\r", "+CPIN: READY|ERROR"},
        {"AT+CMGS=7;+CPIN?\r", "ERROR"},
        {"AT+CSCS=\"UCS2\"\r", "ERROR"},
        {"ATD123\r", "ERROR"},
        {"AT+VTS=1\r", "ERROR"},
        {"AT+CHLD=18\r", "ERROR"},
        {"AT+CNMA\r", "+CMS ERROR: 340"},
    };
    int host;
    struct terminal *terminal = open_modem(&host);
    for (size_t i = 0; i < COUNT_OF(dialogue); i++)
        chat(terminal, host, dialogue[i][0], dialogue[i][1]);
    close(host);
    assert_int_equal(run_for(terminal, ample), LINK_LOST);
    assert_contains(error.message, "the host closed the connection");
    terminal->ops->close(terminal);
}

static bool network_sends(struct terminal *terminal, const char *message)
{
    return terminal->ops->deliver(terminal, EVENT_FROM_NETWORK, test_json(message), &error);
}

/* For a command whose answer must wait for the network. */
static void request(struct terminal *terminal, int host, const char *command, const char *reported)
{
    take_log();
    put(host, bytes_of_text(command));
    act(terminal, 1);
    assert_contains(take_log(), reported);
    assert_false(clock_wait(&(struct pollfd){.fd = host, .events = POLLIN}, 1, 0));
}

static void be_prompted(struct terminal *terminal, int host, const char *command)
{
    put(host, bytes_of_text(command));
    act(terminal, 1);
    expect(host, bytes_of_text("\r\n> "));
}

static struct terminal *open_ready_modem(int *host)
{
    struct terminal *terminal = open_modem(host);
    assert_true(terminal->starting);
    chat(terminal, *host, "AT+CUSATA=1\r", "+CUSATA: 3,1|OK");
    assert_false(terminal->starting);
    return terminal;
}

TEST(calls_are_set_up_held_and_ended)
{
    int host;
    struct terminal *terminal = open_ready_modem(&host);
    assert_false(network_sends(terminal, "{'message':'CONNECT'}"));
    chat(terminal, host, "ATD+123;\r", "OK");
    chat(terminal, host, "AT+CLCC\r", "+CLCC: 1,0,2,0,0,\"+123\",145|OK");
    assert_true(network_sends(terminal, "{'message':'CONNECT'}"));
    chat(terminal, host, "AT+VTS=1;+VTS=#\r", "OK");
    assert_string_equal(take_log(), "network{\"message\":\"SETUP\",\"number\":\"+123\"} "
                                    "network{\"message\":\"START DTMF\",\"digit\":\"1\"} "
                                    "network{\"message\":\"START DTMF\",\"digit\":\"#\"} ");
    request(terminal, host, "ATD45;\r", "\"HOLD\"");
    assert_true(network_sends(terminal, "{'message':'HOLD ACKNOWLEDGE'}"));
    assert_string_equal(take_log(), "");
    act(terminal, 1);
    hear(host, "OK");
    chat(terminal, host, "AT+CLCC\r", "+CLCC: 1,0,1,0,0,\"+123\",145|+CLCC: 2,0,2,0,0,\"45\",129|OK");
    assert_true(network_sends(terminal, "{'message':'DISCONNECT','cause':'user_busy'}"));
    hear(host, "BUSY");
    request(terminal, host, "AT+CHLD=2\r", "\"RETRIEVE\"");
    assert_true(network_sends(terminal, "{'message':'RETRIEVE ACKNOWLEDGE'}"));
    hear(host, "OK");
    chat(terminal, host, "AT+CHUP;+CLCC\r", "OK");
    assert_true(network_sends(terminal, "{'message':'SETUP','number':'9876'}"));
    hear(host, "RING|+CLIP: \"9876\",129");
    chat(terminal, host, "ATA\r", "OK");
    assert_string_equal(take_log(), "network{\"message\":\"DISCONNECT\"} network{\"message\":\"CONNECT\"} ");
    close(host);
    terminal->ops->close(terminal);
}

TEST(a_short_message_is_numbered_and_waits_for_the_network)
{
    int host;
    struct terminal *terminal = open_ready_modem(&host);
    be_prompted(terminal, host, "AT+CMGS=9\r");
    chat(terminal, host, "0291210177029143000401\x1A", "+CMS ERROR: 304");
    be_prompted(terminal, host, "AT+CMGS=9\r");
    chat(terminal, host, "00017702914300040141\x1A", "+CMS ERROR: 330");
    be_prompted(terminal, host, "AT+CMGS=9\r");
    request(terminal, host, "029121017702914300040141\x1A",
            "00D600000100 network{\"message\":\"SMS-SUBMIT\"");
    assert_true(network_sends(terminal, "{'message':'RP-ACK'}"));
    hear(host, "+CMGS: 0|OK");
    be_prompted(terminal, host, "AT+CMGS=9\r");
    request(terminal, host, "029121017702914300040141\x1A", "\"reference\":0");
    assert_true(network_sends(terminal, "{'message':'RP-ERROR','cause':21}"));
    hear(host, "+CMS ERROR: 21");
    close(host);
    terminal->ops->close(terminal);
}

TEST(the_host_answers_a_short_message)
{
    static const char message[] =
        "{'message':'SMS-DELIVER','service_centre':'+12','originator':'+34','dcs':4,"
        "'no_more_messages':true,'timestamp':'1998-01-01T00:00:00+00:00','text':'A'}";
    static const char *const answers[][3] = {
        {"AT+CNMA=1,7\r", "00077F1602BEEF\x1A",
         "{\"message\":\"RP-ACK\",\"pid\":127,\"dcs\":22,\"data\":\"BEEF\"}"},
        {"AT+CNMA=2,3\r", "00D400\x1A", "{\"message\":\"RP-ERROR\",\"failure_cause\":212}"},
    };
    int host;
    struct terminal *terminal = open_ready_modem(&host);
    assert_false(network_sends(terminal, message));
    assert_contains(error.message, "AT+CSMS=1");
    chat(terminal, host, "AT+CSMS=1\r", "+CSMS: 1,1,1|OK");
    for (size_t i = 0; i < COUNT_OF(answers); i++) {
        assert_true(network_sends(terminal, message));
        hear(host, "+CMT: ,15\r\n029121040291430004891010000000000141");
        be_prompted(terminal, host, answers[i][0]);
        chat(terminal, host, answers[i][1], "OK");
        assert_contains(take_log(), answers[i][2]);
    }
    close(host);
    terminal->ops->close(terminal);
}

TEST(ussd_strings_are_escaped)
{
    int host;
    struct terminal *terminal = open_ready_modem(&host);
    chat(terminal, host, "AT+CUSD=1,\"a;\\00\",15\r", "OK");
    assert_contains(take_log(), "\"dcs\":15,\"text\":\"a;@\"");
    assert_true(
        network_sends(terminal, "{'message':'RELEASE COMPLETE','result':{'dcs':15,'text':'@\\r\\nOK'}}"));
    hear(host, "+CUSD: 0,\"\\00\\0D\\0AOK\",15");
    assert_false(network_sends(terminal, "{'message':'RELEASE COMPLETE','reject':'mistyped_parameter'}"));
    close(host);
    terminal->ops->close(terminal);
}

TEST(a_modem_carries_only_what_it_sees_whole)
{
    static const struct {
        const char *detail;
        enum event_kind kind;
        bool carried;
    } cases[] = {
        {"{'message':'SETUP','number':'1'}", EVENT_TO_NETWORK, true},
        {"{'message':'SETUP','subaddress':null}", EVENT_TO_NETWORK, false},
        {"{'message':'EMERGENCY SETUP'}", EVENT_TO_NETWORK, false},
        {"{'message':{'$one_of':['SETUP','EMERGENCY SETUP']}}", EVENT_TO_NETWORK, true},
        {"{'message':{'$one_of':['HOLD','EMERGENCY SETUP']}}", EVENT_TO_NETWORK, false},
        {"{'message':{'$any':true}}", EVENT_TO_NETWORK, false},
        {"{'message':'SMS-SUBMIT','over':'ims'}", EVENT_TO_NETWORK, false},
        {"{'message':'REGISTER'}", EVENT_TO_NETWORK, false},
        {"{'message':'RELEASE COMPLETE','error':'unknown_alphabet'}", EVENT_FROM_NETWORK, false},
        {"{'message':'DISCONNECT','cause':'no_answer'}", EVENT_FROM_NETWORK, false},
        {"{'message':'CELL','radio':'geran'}", EVENT_FROM_NETWORK, false},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_int_equal(modem_carries(cases[i].kind, test_json(cases[i].detail)), cases[i].carried);
}

TEST(the_modem_polls_for_a_host_that_has_fallen_silent)
{
    int host;
    struct terminal *terminal = open_modem(&host);
    mock.proactive = "D00101";
    act(terminal, 2);
    assert_true(terminal->ops->now(terminal) >= SECONDS(1));
    hear(host, "+CUSATP: \"D00101\"");
    mock.proactive = "D00102";
    chat(terminal, host, "AT+CUSATT=8101\r", "OK");
    act(terminal, 1);
    hear(host, "+CUSATP: \"D00102\"");
    chat(terminal, host, "AT+CUSATT=8102\r", "OK|+CUSATEND");
    assert_string_equal(take_log(), "8012000003 80140000028101 8012000003 80140000028102 ");
    chat(terminal, host, "AT+CUSATE=D400\r", "+CUSATER: \"0100\"|OK");
    close(host);
    terminal->ops->close(terminal);
}

TEST(a_late_response_does_not_count_for_the_next_sequence)
{
    int host;
    struct terminal *terminal = open_modem(&host);
    chat(terminal, host, "AT+CUSATA=1\r", "+CUSATA: 3,1|OK");
    mock.proactive = "D00101";
    act(terminal, 1);
    hear(host, "+CUSATP: \"D00101\"");
    terminal->ops->stop(terminal);
    put(host, bytes_of_text("AT+CUSATT=8101\r"));
    assert_true(start(terminal));
    act(terminal, 2);
    hear(host, "+CUSATEND|+CME ERROR: 3");
    assert_null(strstr(take_log(), "8014"));
    close(host);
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
        cmocka_unit_test(the_modem_answers_every_command),
        cmocka_unit_test(calls_are_set_up_held_and_ended),
        cmocka_unit_test(a_short_message_is_numbered_and_waits_for_the_network),
        cmocka_unit_test(the_host_answers_a_short_message),
        cmocka_unit_test(ussd_strings_are_escaped),
        cmocka_unit_test(a_modem_carries_only_what_it_sees_whole),
        cmocka_unit_test(the_modem_polls_for_a_host_that_has_fallen_silent),
        cmocka_unit_test(a_late_response_does_not_count_for_the_next_sequence),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
