/* The card's commands. Status words and codings are those of TS 102 221 and TS 31.102. */
#include "lib/card/card.h"
#include "lib/coding/apdu.h"
#include "testsuite/support/cards.h"
#include "testsuite/support/support.h"

#define USIM "00A4040C07A0000000871002 > 9000"
#define ISIM "00A4040C07A0000000871004 > 9000"
#define ADM "0020000A083535353535353535 > 9000"
#define PIN2 "002000810839393939FFFFFFFF > 9000"
#define PROFILE "8010000003FFFFFF"
#define MORE_TIME "D009810301020082028182"
#define RESPONSE "801400000C810301020082028281830100"

/* Each line is "command > reply"; a reply that ends with * only has to begin so. */
#define TALK(card, ...) talk(card, (const char *const[]){__VA_ARGS__, NULL})

static void talk(struct card *card, const char *const *lines)
{
    for (; *lines; lines++) {
        const size_t length = strcspn(*lines, ">");
        const char *expected = *lines + length + 1;
        struct bytes reply = card_exchange(card, test_hex(arena_copy(&test_arena, *lines, length)));
        const struct bytes wanted = test_hex(arena_copy(&test_arena, expected, strcspn(expected, "*")));
        if (!bytes_equal(strchr(expected, '*') ? bytes_slice(reply, 0, wanted.len) : reply, wanted))
            fail_msg("%s, but got %s", *lines, hex_text(&test_arena, reply));
    }
}

static struct card *fresh(void)
{
    return card_with("{}");
}

/* ISO/IEC 7816-3 clause 8.2, and TS 102 221 clause 6.3. */
TEST(the_atr_is_well_formed)
{
    const struct bytes atr = card_reset(fresh());
    size_t at = 1;
    uint8_t check = 0;
    for (bool more = true; more;) {
        more = atr.data[at] & 0x80;
        at += (size_t)__builtin_popcount(atr.data[at] >> 4);
    }
    for (size_t i = 1; i < atr.len; i++)
        check ^= atr.data[i];
    assert_int_equal(atr.data[0], 0x3B);
    assert_int_equal(atr.len, at + 1 + (atr.data[1] & 0x0F) + 1);
    assert_int_equal(check, 0);
    assert_hex(bytes_slice(atr, at + 1, 2), "8031");
}

TEST(select_gives_the_fcp_through_get_response)
{
    TALK(fresh(), "00A40004023F00 > 612B", "00C0000000 > 6C2B",
         "00C000002B > 6229 82027821 83023F00 A506800171870101 8A0105 8B032F0601"
         "C60F 900170 830101 830181 83010A 83010B 9000",
         "00C000002B > 6985", "00A40004022FE2 > 6119", "00C0000002 > 6217 6117",
         "80C0000017 > 82024121 83022FE2 8A0105 8B032F0603 8002000A 880110 9000",
         "00A4040407A000000087100200 > 6131",
         "00C0000031 > 622F 82027821 83027FFF 840CA0000000871002FF49FF0589*", "00A40004026F39 > 61*",
         "00C000000D > 621A 82054621000305 83026F39*", "00A40004026F07 > 61*", "80F2000C00 > 9000",
         "00C0000002 > 6985");
}

TEST(select_follows_the_rules_of_reach)
{
    struct card *card = fresh();
    TALK(card, "00A4000C027FFF > 6A82", "00A4000C026F07 > 6A82", "00A4080C067F105F504F20 > 9000");
    TALK(card, "00B0000001 > 6981"); /* EF.IMG has records. */
    TALK(card, "00A4000C026F54 > 6A82", "00A4000C022FE2 > 6A82", "00A4000C025F50 > 9000",
         "00A4000C025F3A > 9000", "00A4000C027F10 > 9000", "00A4010C026F54 > 6A82", "00A4010C025F50 > 9000",
         "00A4030C > 9000", "00A4090C045F3A4F30 > 9000", "00A4000C00 > 9000", "00A4030C > 6A82", USIM,
         "00A4000C023F00 > 9000", "00A4080C047FFF6F07 > 9000", "00A4080C043F002FE2 > 6A82",
         "00A4080C067FFF6F076F07 > 6A82");
    TALK(card, "00B0000009 > 080910101032547698 9000", "01B0000009 > 6881");
}

TEST(a_partial_aid_has_occurrences)
{
    TALK(fresh(), "80F200010E > 6985", "00A4040C05A000000087 > 9000", "80F2000100 > 6C0E",
         "80F201010E > 840CA0000000871002FF49FF0589 9000", "00A4040E05A000000087 > 9000",
         "80F200010E > 840CA0000000871004*", "00A4040E05A000000087 > 6A82", "00A4040F05A000000087 > 9000",
         "80F200010E > 840CA0000000871002*", "00A4044C07A0000000871004 > 6985",
         "00A4044C07A0000000871002 > 9000", "00A4000C027FFF > 6A82", "00A4040C05A000000151 > 6A82");
}

TEST(binary_files_are_read_and_updated)
{
    struct card *card = card_with("{'EF.NETPAR':{'size':300}}");
    TALK(card, USIM, "00B0000001 > 6986", "00B0870009 > 080910101032547698 9000", "00B0000702 > 7698 9000",
         "00B0000000 > 6C09", "00B0000703 > 6C02", "00B0000901 > 6B00", "00B09B0001 > 6A82",
         "00B09F0001 > 6A86", "00B2010409 > 6981", "00D6000001FF > 6982", ADM, "00D60008020000 > 6700",
         "00D600080199 > 9000", "00B0000702 > 7699 9000", "00A4000C026FC4 > 9000", "00D6012B0142 > 9000",
         "00B0012A02 > FF42 9000", "00B0010000 > 6C2C", "00A4080C022FE2 > 9000", "00D600000100 > 6982");
    TALK(card, "00A4080C047FFF6FC4 > 9000");
    assert_int_equal(card_exchange(card, test_hex("00B0000000")).len, 258);
}

#define THREE_RECORDS "{'MF/EF.R':{'fid':'2F20','sfi':9,'structure':'%s','records':['0A01','0B0A','0A03']}}"

static struct card *card_with_records(const char *structure)
{
    struct card *card = card_with(arena_printf(&test_arena, THREE_RECORDS, structure));
    TALK(card, "00A4000C022F20 > 9000");
    return card;
}

TEST(a_linear_file_has_a_record_pointer)
{
    TALK(card_with_records("linear_fixed"), "00B2000402 > 6A83", "00B2000200 > 6C02",
         "00B2000202 > 0A01 9000", "00B2000302 > 6A83", "00B2030402 > 0A03 9000", "00B2000402 > 0A01 9000",
         "00DC0002021111 > 9000", "00B2000202 > 0A03 9000", "00B2000202 > 6A83", "00B2000302 > 1111 9000",
         "00B2004B02 > 0A03 9000", "00B2040402 > 6A83", "00B2010502 > 6A86", "00DC01040111 > 6700",
         "00B0000001 > 6981", "803200000101 > 6981");
}

TEST(a_cyclic_file_turns)
{
    TALK(card_with_records("cyclic"), "00DC0104021111 > 6981", "00DC000302FFFD > 9000",
         "00B2000402 > FFFD 9000", "00B2000302 > 0B0A 9000", "00B2000202 > FFFD 9000", "803200000103 > 9850",
         "8032890003000001 > 6700", "803289000102 > 6103", "00C0000003 > FFFF02 9000",
         "00B2020402 > FFFD 9000", "00DC00030200FF > 9000", "80320000020101 > 6104",
         "00C0000004 > 02000101 9000", USIM, "803294000101 > 6982");
}

TEST(records_are_searched)
{
    TALK(card_with_records("linear_fixed"), "00A20004010A > 6A83", "00A20104010A > 6103",
         "00C0000003 > 010203 9000", "00A20205010A > 6102", "00C0000002 > 0201 9000",
         "00B2000402 > 0B0A 9000", "00A201060304010A > 6101", "00C0000001 > 02 9000",
         "00A200060306000A > 6101", "00C0000001 > 03 9000", "00A20106030C0A03 > 6101", "00C0000001 > 03 9000",
         "00A20106030C0A0A > 6282", "00A201040177 > 6282", "00A201070177 > 6A86", "00A2010603010077 > 6A80",
         "00A20106020400 > 6700");
}

TEST(a_pin_counts_blocks_and_unblocks)
{
    struct card *card = fresh();
    TALK(card, USIM, "00200001 > 63C3", "002000010830303030FFFFFFFF > 6984",
         "002600010830303030FFFFFFFF > 6984", "002800010830303030FFFFFFFF > 9000",
         "002800010830303030FFFFFFFF > 6985", "00B0870001 > 08 9000");
    card_reset(card);
    TALK(card, USIM, "00B0870001 > 6982", "00B0830001 > 80 9000", "002000010831313131FFFFFFFF > 63C2",
         "002000010830303030FFFFFFFF > 9000", "0020000100 > 63C3", "00200001083030303030FFFFFF > 63C2",
         "00B0870001 > 6982", "002000010831313131FFFFFFFF > 63C1");
    card_reset(card);
    TALK(card, USIM, "002000010831313131FFFFFFFF > 63C0", "002000010830303030FFFFFFFF > 6983",
         "002C000100 > 63CA", "002C000110 3232323232323232 31323334FFFFFFFF > 63C9",
         "002C000110 3131313131313131 3132FFFFFFFFFFFF > 6A80",
         "002C000110 3131313131313131 31323334FFFFFFFF > 9000", "002C000100 > 63CA", "00B0870001 > 08 9000",
         "0024000110 30303030FFFFFFFF 3536373839FFFFFF > 63C2",
         "0024000110 31323334FFFFFFFF 3536373839FFFFFF > 9000", "00260001083536373839FFFFFF > 9000",
         "0020000200 > 6A88", "0020010100 > 6A86", "002000010430303030 > 6700", "002C000A00 > 6A88",
         "0026000A083535353535353535 > 6985");
    card_reset(card);
    TALK(card, USIM, "00B0870001 > 08 9000");
}

TEST(pin2_lasts_for_the_application_session)
{
    TALK(fresh(), USIM, "00D685000101 > 6982", PIN2, "00D685000101 > 9000", "00A4000C027FFF > 9000",
         "00D685000100 > 9000", USIM, "00D685000101 > 6982");
}

TEST(a_deactivated_file_can_only_be_selected_and_activated)
{
    TALK(fresh(), USIM, "00040000 > 6986", "00040000026F07 > 6982", ADM, "00040000025FC0 > 6981",
         "00040800047FFF6F07 > 9000", "00B0000001 > 6984", "00A4000C026F07 > 6283", "00A40004026F07 > 6283",
         "00C000000D > 6217 82024121 83026F07 8A0104*", "00440000 > 9000", "00B0000001 > 08 9000",
         "00440400 > 6A86");
}

TEST(logical_channels_keep_their_own_selection)
{
    struct card *card = fresh();
    TALK(card, USIM, "01B0870001 > 6881", "0070000000 > 6C01", "0070000001 > 01 9000",
         "01A4000C027FFF > 6A82", "01A4040C07A0000000871004 > 9000", "0170000001 > 02 9000",
         "02B0830003 > 800002 9000", "00B0830003 > 800000 9000", "0070000001 > 03 9000", "0070000001 > 6A81",
         "80AA000004A9028100 > 9000", "0070000001 > 04 9000", "40A40004022FE2 > 61*", "00C0000001 > 6985",
         "40C0000001 > 62 61*", "C0F2000C00 > 9000", "00708002 > 9000", "00708002 > 6881", "00708000 > 6A86",
         "0070000001 > 02 9000");
    card_reset(card);
    TALK(card, "01A4000C023F00 > 6881");
}

TEST(the_terminal_may_name_the_channel_to_open)
{
    TALK(fresh(), "00700002 > 9000", "02A4000C023F00 > 9000", "0070000200 > 6A86", "0070000001 > 01 9000",
         "00700005 > 6881", "00700014 > 6A86", "80AA000004A9028100 > 9000", "0070000500 > 9000",
         "41A40004022FE2 > 6119", "C1C0000002 > 6217 6117");
}

/* The first lines are how an nRF91 starts a software card. */
TEST(an_extended_le_is_an_upper_limit)
{
    TALK(fresh(), "80F20000000168 > 6229 82027821 83023F00*",
         "00A408040000022FE20168 > 6217 82024121 83022FE2 8A0105 8B032F0603 8002000A 880110 9000",
         "80F2010C > 9000", "80F20000 > 6229 82027821*", "00B00000000000 > 98001032547698103214 9000",
         "00A408040000022FE20001 > 62 6118", "00C00000000168 > 17 82024121*", "00A408040000022FE2 > 6119",
         "80F20000000001 > 6C2B", "00A4000C0000023F00 > 9000");
    struct card *card = card_with("{'EF.GID1':{'size':65535,'access':{'update':'always'}}}");
    TALK(card, USIM, "00A4000C026F3E > 9000");
    struct buf update = {.arena = &test_arena};
    buf_add(&update, test_hex("00D6000000012C"));
    buf_fill(&update, 0x42, 300);
    assert_hex(card_exchange(card, buf_bytes(&update)), "9000");
    TALK(card, "00B0012B02 > 42FF 9000");
    assert_int_equal(card_exchange(card, test_hex("00B0000000012C")).len, 302);
    assert_int_equal(card_exchange(card, test_hex("00B00000000000")).len, UINT16_MAX);
    assert_int_equal(card_exchange(card, test_hex("00840000000000")).len, 258);
}

/* The records are those of GSMA TS.48, but for a rule that it does not have. */
TEST(an_access_rule_is_a_record_of_ef_arr)
{
    struct card *card = card_with("{'EF.GID1':{'access':{'read':'pin2','update':'never'}}}");
    const uint64_t revision = card_revision(card);
    TALK(card, USIM, "00A400040000026F070100 > 6217 82024121 83026F07 8A0105 8B036F06*",
         "00A400040000026F3E0100 > 6216 82024121 83026F3E 8A0105 8B036F1F01*", "00A4000C026F1F > 9000",
         "00B2010437 > 800101A406830181950108 8001029700 800118A40683010A950108 FF*",
         "00A400040000026F3E0100 > 6216 82024121 83026F3E 8A0105 8B036F1F01*");
    assert_int_equal(card_revision(card), revision);
    assert_null(value_get(value_get(card_state(card, &test_arena), "files"), "MF/ADF.USIM/6F1F"));
}

TEST(a_wrong_command_gets_its_status_word)
{
    TALK(fresh(), " > 6700", "00A4 > 6700", "00A4000C023F > 6700", "00A4000C02 > 6700",
         "00A4000C0000033F00 > 6700", "00B0000001AA > 6700", "00D6000000 > 6700", "A0A40000023F00 > 6E00",
         "80A4000C023F00 > 6E00", "00F2000C00 > 6E00", "FFA4000C023F00 > 6E00", "8110000001FF > 6E00",
         "0CA4000C023F00 > 6882", "60A4000C023F00 > 6882", "00FE000000 > 6D00", "00A4020C023F00 > 6A86",
         "00A40008023F00 > 6A86", "00A4000D023F00 > 6A86", "00A4000C013F > 6A87", "00A4080C037F106F > 6A87",
         "80F2030C00 > 6A86", "80F2000200 > 6A86", "8010010001FF > 6B00", "80AA000002A800 > 6A80",
         "8012000010 > 6985", RESPONSE " > 6985");
}

TEST(a_challenge_has_the_length_asked_for)
{
    struct card *card = fresh();
    const struct bytes first = bytes_copy(&test_arena, card_exchange(card, test_hex("0084000010")));
    assert_int_equal(first.len, 18);
    assert_false(bytes_equal(first, card_exchange(card, test_hex("0084000010"))));
}

/* The line that resumes with the token. */
static const char *suspend(struct card *card, const char *status)
{
    TALK(card, "807600000401010205 > 610A");
    const struct bytes reply = card_exchange(card, test_hex("00C000000A"));
    assert_hex(bytes_slice(reply, 0, 2), "0205");
    const char *token = hex_text(&test_arena, bytes_slice(reply, 2, 8));
    card_reset(card);
    return arena_printf(&test_arena, "8076010008%s > %s", token, status);
}

TEST(a_suspended_card_resumes_once)
{
    struct card *card = fresh();
    TALK(card, USIM, PIN2, "00A4000C026F56 > 9000", "807600000402050101 > 6A80", "807600000405010501 > 6A80");
    const char *resume = suspend(card, "9000");
    TALK(card, "00A4000C022FE2 > 9000", "00B0000001 > 98 9000", resume, "00D600000101 > 9000",
         "80760100080000000000000000 > 6985");
    resume = suspend(card, "6985");
    TALK(card, "80760100080000000000000000 > 6982", resume);
    resume = suspend(card, "6985");
    TALK(card, USIM, resume);
}

TEST(a_proactive_command_is_signalled_fetched_and_answered)
{
    struct card *card = fresh();
    card_propose(card, test_hex(MORE_TIME));
    TALK(card, USIM, "801200000B > 6985", PROFILE " > 910B", "00B0870001 > 08 910B", "00A4000C021234 > 6A82",
         "807600000401010205 > 6985", "8012000000 > 6C0B", "801200000B > " MORE_TIME " 9000");
    card_propose(card, test_hex("D000"));
    assert_int_equal(card_pending(card), 0);
    TALK(card, "80F2000C00 > 9000", "8012000002 > 6985", RESPONSE " > 9102");
    assert_int_equal(card_pending(card), 2);
    card_propose(card, (struct bytes){0});
    TALK(card, "80F2000C00 > 9000");
    card_propose(card, test_hex(MORE_TIME));
    card_reset(card);
    TALK(card, PROFILE " > 9000");
}

TEST(an_envelope_gets_the_answer_that_was_set)
{
    struct card *card = fresh();
    TALK(card, PROFILE " > 9000", "80C2000002D100 > 9000");
    card_answer_envelope(card, test_hex("0100"), SW_TOOLKIT_BUSY);
    TALK(card, "80C2000002D400 > 9300", "00C0000002 > 6985", "80C2000002D400 > 9000");
    card_answer_envelope(card, test_hex("ABCDEF"), 0x6200);
    TALK(card, "80C2000002D100 > 6200", "00C0000000 > 6C03", "00C0000003 > ABCDEF 9000");
    card_answer_envelope(card, test_hex("0100"), SW_OK);
    card_propose(card, test_hex(MORE_TIME));
    TALK(card, "80C2000002D400 > 6102", "00C0000002 > 0100 910B");
}

/* With a RAND of 34 repeated, XDOUT is K with every byte XOR 34; SQN is 1 (TS 34.108 clause 8.1.2). */
#define RAND "10 34343434343434343434343434343434"
#define AKA "0088008122" RAND "10 37303132333D 8000 343536373030B233"

TEST(the_test_algorithm_authenticates_and_resynchronises)
{
    TALK(fresh(), AKA " > 6985", USIM, AKA " > 613D",
         "00C000003D > DB 10 34353637303132333C3D3E3F38393A3B 10 353637303132333C3D3E3F38393A3B34"
         "10 3637303132333C3D3E3F38393A3B3435 08 0000000000000000 9000",
         "0088008122" RAND "10 37303132333D 8000 343536373030B232 > 9862",
         "0088008122" RAND "10 37303132333D FFFF 343536373030CDCC > 6110",
         "00C0000010 > DC0E 37303132333D 3435363730303233 9000", "0088008011" RAND " > 610E",
         "0088008111" RAND " > 6700", "0088008411" RAND " > 9864", "0088000111" RAND " > 6A86",
         "00A4000C023F00 > 9000", AKA " > 6985", ISIM, AKA " > 6134", "0088008011" RAND " > 9864");
    TALK(card_with("{'EF.UST':{'disable':[27,38]}}"), USIM, AKA " > 6134", "0088008011" RAND " > 9864");
}

/* The same challenge, with the MAC masked by what Python's hashlib makes of IK. */
#define GBA "0088008423 DD" RAND "10"

TEST(gba_bootstrapping_flips_res_and_stores_rand)
{
    TALK(card_with("{'EF.UST':{'enable':[68]},'MF/ADF.USIM/EF.GBABP':{}}"), USIM,
         GBA "37303132333D 8000 343536373030B233 > 9862", GBA "37303132333D 8000 221FFBC1ADF48908 > 6112",
         GBA "37303132333D 8000 1642B31C950732F5 > 6112",
         "00C0000012 > DB 10 34353637303132333C3D3E3F38393A3A 9000", "00A4000C026FD6 > 9000",
         "00B0000011 > " RAND " 9000", "0088008403 DE0000 > 9864");
    TALK(card_with("{'EF.UST':{'disable':[68]}}"), USIM, GBA "37303132333D 8000 1642B31C950732F5 > 9864");
}

TEST(get_identity_gives_the_suci_of_the_null_scheme)
{
    TALK(fresh(), USIM, "807800010F > A10D 01 00F110 F0FF 00 00 1032547698 9000", "807800020F > 6A86");
    TALK(card_with("{'EF.AD':{'hex':'00000003'},'EF.IMSI':{'hex':'082964803175397539'}}"), USIM,
         "807800010F > A10D 01 421680 F0FF 00 00 53975397F3 9000");
    TALK(card_with("{'EF.UST':{'disable':[125]}}"), USIM, "807800010F > 6985");
}

TEST(any_command_gets_a_status_word)
{
    static const char *const seeds[] = {
        "00A4040407A0000000871002",
        "00A40804047FFF6F39",
        "00A40004026F3B",
        "00B0870009",
        "00B2010414",
        "00DC000303000001",
        "00A20106030C46FF",
        "803200000101",
        "00D68B000100",
        "0070000001",
        "00708001",
        "00C0000010",
        "00040000026F07",
        "00440000",
        "807800010F",
        "0088008011" RAND,
        "0020000A083535353535353535",
        "807600000401010205",
        "80F2000033",
        "80AA000004A9028100",
    };
    struct card *card = fresh();
    uint64_t random = 1;
    for (size_t round = 0; round < 30000; round++) {
        struct buf apdu = {.arena = &test_arena};
        buf_add(&apdu, test_hex(seeds[test_random(&random, COUNT_OF(seeds))]));
        for (uint32_t changes = test_random(&random, 3); changes; changes--)
            apdu.data[test_random(&random, (uint32_t)apdu.len)] ^= (uint8_t)(1U << test_random(&random, 8));
        const struct bytes reply = card_exchange(card, buf_bytes(&apdu));
        assert_in_range(reply.len, 2, 258);
        assert_string_not_equal(status_words(reply_status(reply)), "unknown status");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_atr_is_well_formed),
        cmocka_unit_test(select_gives_the_fcp_through_get_response),
        cmocka_unit_test(select_follows_the_rules_of_reach),
        cmocka_unit_test(a_partial_aid_has_occurrences),
        cmocka_unit_test(binary_files_are_read_and_updated),
        cmocka_unit_test(a_linear_file_has_a_record_pointer),
        cmocka_unit_test(a_cyclic_file_turns),
        cmocka_unit_test(records_are_searched),
        cmocka_unit_test(a_pin_counts_blocks_and_unblocks),
        cmocka_unit_test(pin2_lasts_for_the_application_session),
        cmocka_unit_test(a_deactivated_file_can_only_be_selected_and_activated),
        cmocka_unit_test(logical_channels_keep_their_own_selection),
        cmocka_unit_test(the_terminal_may_name_the_channel_to_open),
        cmocka_unit_test(an_extended_le_is_an_upper_limit),
        cmocka_unit_test(an_access_rule_is_a_record_of_ef_arr),
        cmocka_unit_test(a_wrong_command_gets_its_status_word),
        cmocka_unit_test(a_challenge_has_the_length_asked_for),
        cmocka_unit_test(a_suspended_card_resumes_once),
        cmocka_unit_test(a_proactive_command_is_signalled_fetched_and_answered),
        cmocka_unit_test(an_envelope_gets_the_answer_that_was_set),
        cmocka_unit_test(the_test_algorithm_authenticates_and_resynchronises),
        cmocka_unit_test(gba_bootstrapping_flips_res_and_stores_rand),
        cmocka_unit_test(get_identity_gives_the_suci_of_the_null_scheme),
        cmocka_unit_test(any_command_gets_a_status_word),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
