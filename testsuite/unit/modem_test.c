/* The at: link, between a mock harness and a scripted host. */
#include "lib/link/modem/network.h"
#include "testsuite/support/mock_harness.h"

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
        {"AT+CSIM=8,\"00B0000009\"\r", "ERROR"},
        {"AT+CMEE=3\r", "ERROR"},
        {"ATE0 +CMEE=1; +CMEE?\r", "+CMEE: 1|OK"},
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
        {"AT+CFUN=4;+CFUN?;+CGSN\r", "+CFUN: 4|001010000000008|OK"},
        {"AT+COPS=3,2;+COPS?\r", "+COPS: 0,2,\"00101\"|OK"},
        {"AT&FE0Q0V1S0=0+CMEE?\r", "+CMEE: 0|OK"},
        {"ATV0\r", "ERROR"},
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

/* Each row is a command, its answer, and what the card gets meanwhile. */
static void chat_and_see(struct terminal *terminal, int host, const char *const (*dialogue)[3], size_t count)
{
    for (size_t i = 0; i < count; i++) {
        chat(terminal, host, dialogue[i][0], dialogue[i][1]);
        assert_string_equal(take_log(), dialogue[i][2]);
    }
    close(host);
    terminal->ops->close(terminal);
}

/* TS 27.007 clauses 12.2.1 to 12.2.4. */
TEST(the_host_chooses_the_profile_and_when_it_goes_to_the_card)
{
    static const char *const dialogue[][3] = {
        {"AT+CMEE=1;+CUSATW=1,\"0010\";+CUSATD?\r", "+CUSATD: 1,0|OK", ""},
        {"AT+CUSATW=0,\"011001\"\r", "+CUSATW: 1,\"001000\"|+CME ERROR: 3", ""},
        {"AT+CUSATW=0,\"010001\";+CUSATR=0\r", "+CUSATR: 0,\"010001\"|OK", ""},
        {"AT+CUSATD=2,1;+CFUN=1,1\r", "+CUSATS: 1|OK", "reset "},
        {"AT+CUSATA=1\r", "+CUSATA: 1|+CME ERROR: 3", ""},
        {"AT+CUSATA=3\r", "+CUSATS: 2|+CUSATS: 3|+CUSATA: 3,1|OK",
         "8010000003011001 00A4040C07A0000000871002 "},
        {"AT+CUSATR=3;+CUSATD?\r", "+CUSATR: 3,\"011001\"|+CUSATD: 1,0|OK", ""},
        {"AT+CUSATA=2\r", "+CUSATA: 3,1|OK", "801000000101 "},
        {"AT+CUSATW;+CUSATR=1\r", "+CUSATR: 1,\"00\"|OK", ""},
        {"AT+CUSATR=6\r", "+CME ERROR: 50", ""},
    };
    int host;
    struct terminal *terminal = open_modem(&host);
    chat_and_see(terminal, host, dialogue, COUNT_OF(dialogue));
}

TEST(the_host_has_logical_channels)
{
    static const char *const dialogue[][3] = {
        {"AT+CMEE=1;+CGLA=5,10,\"00B0000001\"\r", "+CME ERROR: 50", ""},
        {"AT+CCHO=\"AA\"\r", "+CME ERROR: 22", "0070000001 41A4040C01AA 0070800500 "},
        {"AT+CCHO=\"A0000000871004\"\r", "5|OK", "0070000001 41A4040C07A0000000871004 "},
        {"AT+CGLA=5,10,\"80F2000C00\"\r", "+CGLA: 4,\"9000\"|OK", "C1F2000C00 "},
        {"AT+CCHC=5\r", "+CCHC|OK", "0070800500 "},
        {"AT+CCHC=5\r", "+CME ERROR: 50", ""},
    };
    int host;
    struct terminal *terminal = open_modem(&host);
    chat_and_see(terminal, host, dialogue, COUNT_OF(dialogue));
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

static const char message[] = "{'message':'SMS-DELIVER','service_centre':'+12','originator':'+34','dcs':4,"
                              "'no_more_messages':true,'timestamp':'1998-01-01T00:00:00+00:00','text':'A'}";

TEST(the_host_answers_a_short_message)
{
    static const char *const answers[][3] = {
        {"AT+CNMA=1,7\r", "00077F1602BEEF\x1A",
         "{\"message\":\"RP-ACK\",\"pid\":127,\"dcs\":22,\"data\":\"BEEF\"}"},
        {"AT+CNMA=2,3\r", "00D400\x1A", "{\"message\":\"RP-ERROR\",\"failure_cause\":212}"},
        /* Without a DCS, the length counts septets: eight fill seven bytes. */
        {"AT+CNMA=1,10\r", "00040801020304050607\x1A", "\"data\":\"01020304050607\""},
        /* After a reserved indicator, more may follow. */
        {"AT+CNMA=1,4\r", "00097FAA\x1A", "{\"message\":\"RP-ACK\",\"pid\":127}"},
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

TEST(a_malformed_acknowledgement_is_not_passed_on_as_a_good_one)
{
    static const char *const reports[] = {
        "00077F1605BEEF", /* TP-UDL is too large, */
        "00077F1600BEEF", /* or too small. */
        "00037F1602BEEF", /* TP-PI announces no data, */
        "00077F",         /* or what is not there. */
        "01077F1602BEEF", /* TP-MTI is that of an SMS-SUBMIT. */
    };
    int host;
    struct terminal *terminal = open_ready_modem(&host);
    chat(terminal, host, "AT+CSMS=1\r", "+CSMS: 1,1,1|OK");
    assert_true(network_sends(terminal, message));
    hear(host, "+CMT: ,15\r\n029121040291430004891010000000000141");
    for (size_t i = 0; i < COUNT_OF(reports); i++) {
        be_prompted(terminal, host, arena_printf(&test_arena, "AT+CNMA=1,%zu\r", strlen(reports[i]) / 2));
        chat(terminal, host, arena_printf(&test_arena, "%s\x1A", reports[i]), "+CMS ERROR: 304");
    }
    chat(terminal, host, "AT+CNMA=3\r", "+CMS ERROR: 304");
    assert_string_equal(take_log(), "");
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
        assert_int_equal(observer_covers(&modem_observer, cases[i].kind, test_json(cases[i].detail)),
                         cases[i].carried);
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
    hear(host, "+CUSATEND|ERROR");
    assert_null(strstr(take_log(), "8014"));
    close(host);
    terminal->ops->close(terminal);
}

TEST(a_late_short_message_does_not_count_for_the_next_sequence)
{
    int host;
    struct terminal *terminal = open_ready_modem(&host);
    be_prompted(terminal, host, "AT+CMGS=9\r");
    terminal->ops->stop(terminal);
    put(host, bytes_of_text("029121017702914300040141\x1A"));
    assert_true(start(terminal));
    act(terminal, 2);
    assert_null(strstr(take_log(), "SMS-SUBMIT"));
    hear(host, "+CMS ERROR: 500");
    close(host);
    terminal->ops->close(terminal);
}

int main(void)
{
    signal(SIGPIPE, SIG_IGN);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_modem_answers_every_command),
        cmocka_unit_test(the_host_chooses_the_profile_and_when_it_goes_to_the_card),
        cmocka_unit_test(the_host_has_logical_channels),
        cmocka_unit_test(calls_are_set_up_held_and_ended),
        cmocka_unit_test(a_short_message_is_numbered_and_waits_for_the_network),
        cmocka_unit_test(the_host_answers_a_short_message),
        cmocka_unit_test(a_malformed_acknowledgement_is_not_passed_on_as_a_good_one),
        cmocka_unit_test(ussd_strings_are_escaped),
        cmocka_unit_test(a_modem_carries_only_what_it_sees_whole),
        cmocka_unit_test(the_modem_polls_for_a_host_that_has_fallen_silent),
        cmocka_unit_test(a_late_response_does_not_count_for_the_next_sequence),
        cmocka_unit_test(a_late_short_message_does_not_count_for_the_next_sequence),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
