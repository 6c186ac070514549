#include "lib/coding/codecs.h"
#include "lib/coding/sms.h"
#include "lib/coding/ss.h"
#include "testsuite/support/fields.h"
#include "testsuite/support/support.h"

#define HOOK(name) FIELDS({"value", FIELD_HOOK, .codec = &name##_codec})

struct example {
    const struct field *fields;
    const char *hex, *json;
};

/* Both ways. The bytes are from TS 102 221 annex A and the conformance tests, or worked out from the clauses.
 */
static const struct example exact[] = {
    {dcs_text_fields, "", "{'text':null}"},
    {dcs_text_fields, "04", "{'dcs':4,'text':''}"},
    {dcs_text_fields, "04 00 11 1B65 1B28 7B", "{'dcs':4,'text':'@_€{ä'}"},
    {dcs_text_fields, "00 53F45B4E0735CBF379F85C06", "{'dcs':0,'text':'Short Message'}"},
    {dcs_text_fields, "00 31D98C56B3DD1A", "{'dcs':0,'text':'1234567'}"},
    {dcs_text_fields, "00 31D98C56B3DD00", "{'dcs':0,'text':'1234567@'}"},
    {dcs_text_fields, "08 0417 4F60 D83DDE00", "{'dcs':8,'text':'З你😀'}"},
    {dcs_text_fields, "20 0102", "{'dcs':32,'data':'0102'}"},
    {ussd_fields, "0F AA180C3602", "{'dcs':15,'text':'*100#'}"},
    {ussd_fields, "48 0417", "{'dcs':72,'text':'З'}"},
    {ussd_fields, "11 F23A 0417", "{'dcs':17,'language':'ru','text':'З'}"},
    {ussd_fields, "44 DCDC", "{'dcs':68,'data':'DCDC'}"},
    {alpha_fields, "", "{'text':''}"},
    {alpha_fields, "4869FFFF", "{'text':'Hi','padding':2}"},
    {alpha_fields, "80 0417 00FF FF", "{'text':'Зÿ','padding':1}"},
    {alpha_fields, "80 0041", "{'text':'A','coding':'ucs2'}"},
    {alpha_fields, "81 05 13 53 95 A6 31 FF FF", "{'text':'Sকদ1\\u09FF','coding':'ucs2_81','padding':1}"},
    {alpha_fields, "82 05 0530 2D 82 D3 2D 31", "{'text':'-Բփ-1','coding':'ucs2_82','base':1328}"},
    {address_fields, "91 1032547698 1C F2", "{'ton':'international','npi':'isdn','number':'0123456789p12'}"},
    {ss_string_fields, "FF BA13FB", "{'ton':'none','npi':'none','string':'*#31#'}"},
    {HOOK(imsi), "0910101032547698", "{'value':'001010123456789'}"},
    {HOOK(imei), "1A32547698103254", "{'value':'123456789012345'}"},
    {HOOK(imeisv), "1332547698103254F6", "{'value':'1234567890123456'}"},
    {HOOK(plmn), "00F110", "{'value':'001-01'}"},
    {HOOK(plmn), "130062", "{'value':'310-260'}"},
    {HOOK(plmn), "FFFFFF", "{'value':null}"},
    {HOOK(timestamp), "205070418071FF", "{'value':'2002-05-07T14:08:17'}"},
    {HOOK(timestamp), "8910100000000A", "{'value':'1998-01-01T00:00:00-05:00'}"},
    {HOOK(clock), "329595", "{'value':'23:59:59'}"},
    {HOOK(apn), "06546573744770 027273", "{'value':'TestGp.rs'}"},
    {HOOK(ipv4), "7F000001", "{'value':'127.0.0.1'}"},
    {HOOK(ipv6), "20010DB8000000000000000000000001", "{'value':'2001:db8::1'}"},
    {HOOK(file_list), "02 3F002FE2 3F007FFF6F07", "{'value':['3F00/2FE2','3F00/7FFF/6F07']}"},
    {command_apdu_fields, "A0A40000023F00", "{'cla':160,'ins':164,'p1':0,'p2':0,'data':'3F00'}"},
    {command_apdu_fields, "A0C000001B", "{'cla':160,'ins':192,'p1':0,'p2':0,'le':27}"},
    {response_apdu_fields, "019000", "{'data':'01','status':'9000'}"},
    {sms_to_network_fields, "01 00 099110325476F8 40 F0 0D 53F45B4E0735CBF379F85C06",
     "{'type':'submit','reject_duplicates':false,'status_report':false,'reply_path':false,'reference':0,"
     "'destination':{'ton':'international','npi':'isdn','number':'012345678'},'pid':64,'dcs':240,'text':'"
     "Short Message'}"},
    {sms_to_network_fields, "02 05 00 02 04 038121F3 00",
     "{'type':'command','status_report':false,'has_header':false,'reference':5,'pid':0,'command':'delete','"
     "message_number':4,"
     "'destination':{'ton':'unknown','npi':'isdn','number':'123'},'data':''}"},
    {sms_to_network_fields, "00 D5 00",
     "{'type':'deliver_report','has_header':false,'failure_cause':213,'has_pid':false,'has_dcs':false,'has_"
     "user_data':false}"},
    {sms_from_network_fields, "44 04D0C834 00 00 89101000000000 09 050003070201 9069",
     "{'type':'deliver','no_more_messages':true,'loop_prevention':false,'status_report':false,'reply_path':"
     "false,"
     "'originator':{'ton':'alphanumeric','npi':'unknown','number':'Hi'},'pid':0,'dcs':0,'timestamp':'1998-01-"
     "01T00:00:00+00:00',"
     "'header':[{'element':'concatenation','reference':7,'parts':2,'part':1}],'text':'Hi'}"},
    {ss_result_fields, "0E A406 040106 0A0102",
     "{'operation':'interrogate_ss','service_information':{'status':6,'active':false,'registered':true,'"
     "provisioned':true,"
     "'quiescent':false,'restriction':'temporary_default_allowed'}}"},
    {ss_result_fields, "0A A00D 040121 3008 3006 830100 840107",
     "{'operation':'register_ss','forwarding':{'service':'cfu','features':[{'teleservice':'all','status':7,'"
     "active':true,"
     "'registered':true,'provisioned':true,'quiescent':false}]}}"},
};

/* What encoding fills in. */
static const struct example defaults[] = {
    {dcs_text_fields, "04 4869", "{'text':'Hi'}"},
    {dcs_text_fields, "08 0417", "{'text':'З'}"},
    {ussd_fields, "0F AA180C3602", "{'text':'*100#'}"},
    {FIELDS({"text", FIELD_HOOK, .size = 7, .padded = true, .codec = &alpha_codec}), "80 0414 0430 FFFF",
     "{'text':'Да'}"},
    {FIELDS({"text", FIELD_HOOK, .size = 7, .padded = true, .codec = &alpha_codec}), "81 04 08 94B094B0",
     "{'text':'ДаДа'}"},
    {address_fields, "91 21F3", "{'number':'+123'}"},
    {address_fields, "81 21F3", "{'number':123}"},
    {ss_string_fields, "91 AA120AB1", "{'string':'**21*+01#'}"},
    {sms_to_network_fields, "01 00 039121F3 00 00 02 C834", "{'destination':'+123','text':'Hi'}"},
    {sms_to_network_fields, "11 00 039121F3 00 08 A7 02 0417",
     "{'destination':'+123','text':'З','validity':167}"},
    {sms_from_network_fields,
     "40 039121F3 7F F6 00101000000000 14 027000 000F 0D 0000 00 00 B00010 0000000001 00 AA",
     "{'originator':'+123','packet':{'tar':'B00010','counter':1,'data':'AA'}}"},
};

static const struct {
    const struct field *fields;
    const char *json, *cause;
} refusals[] = {
    {dcs_text_fields, "{'dcs':4,'text':'aЗ'}", "text: the GSM alphabet has no 'З' (U+0417)"},
    {dcs_text_fields, "{'dcs':256,'text':''}", "dcs: 256 is out of range"},
    {alpha_fields, "{'text':'З你','coding':'ucs2_81'}", "U+4F60 is not within 128 characters"},
    {address_fields, "{'number':'12x'}", "number: '12x' is not made of"},
    {address_fields, "{'number':'+1','ton':'national'}", "a + means that ton is international"},
    {HOOK(plmn), "{'value':'00101'}", "is not a network"},
    {HOOK(timestamp), "{'value':'2002-05-07T14:08:17+01:10'}", "is not a time"},
    {HOOK(ipv4), "{'value':'1.2.3'}", "is not an IPv4 address"},
    {HOOK(path), "{'value':'3F00/2F'}", "is not a path"},
    {sms_to_network_fields, "{'text':'Hi'}", "'destination' is missing"},
    {sms_to_network_fields, "{'destination':'1','txt':'Hi'}", "did you mean 'text'?"},
};

static void assert_encodes(const struct example *example)
{
    assert_string_equal(test_encode(example->fields, test_json(example->json), 0),
                        hex_text(&test_arena, test_hex(example->hex)));
}

TEST(examples_go_both_ways)
{
    for (size_t i = 0; i < COUNT_OF(exact); i++) {
        struct decoder decoder;
        assert_json(test_decode(exact[i].fields, test_hex(exact[i].hex), &decoder), exact[i].json);
        assert_null(decoder.problems);
        assert_encodes(&exact[i]);
    }
}

TEST(encoding_fills_in_what_is_left_out)
{
    for (size_t i = 0; i < COUNT_OF(defaults); i++)
        assert_encodes(&defaults[i]);
}

TEST(bad_values_are_refused_by_name)
{
    for (size_t i = 0; i < COUNT_OF(refusals); i++)
        assert_contains(test_encode(refusals[i].fields, test_json(refusals[i].json), 0), refusals[i].cause);
}

TEST(what_cards_get_wrong_is_shown_with_a_warning)
{
    struct decoder decoder;
    assert_json(test_decode(alpha_fields, test_hex("41C3A4"), &decoder), "{'text':'Aä','coding':'utf8'}");
    assert_contains(value_json(&test_arena, decoder.problems), "raw UTF-8");
    assert_json(test_decode(HOOK(apn), test_hex("02 6162 2E 7275"), &decoder),
                "{'value':'ab.ru','hex':'0261622E7275'}");
    assert_contains(value_json(&test_arena, decoder.problems), "labels");
}

TEST(a_page_is_filled_with_carriage_returns)
{
    struct decoder decoder;
    const struct bytes page = test_hex(
        test_encode(cell_broadcast_page_fields, test_json("{'message_identifier':4097,'text':'Hi'}"), 0));
    assert_int_equal(page.len, 88);
    assert_hex(bytes_slice(page, 0, 13), "0000 1001 0F 11 C874A3D168341A");
    const struct value *decoded = test_decode(cell_broadcast_page_fields, page, &decoder);
    assert_string_equal(value_get_text(decoded, "text"), "Hi");
    assert_null(value_get(decoded, "hex"));
}

TEST(packing_turns_eight_bits_into_seven)
{
    struct bytes packed;
    assert_true(sms_pack(&test_arena, test_hex("0100099110325476F840F407 53656E6420534D"), &packed));
    assert_hex(packed, "0100099110325476F840F007 D3B29B0C9A3601");
    assert_false(sms_pack(&test_arena, packed, &packed));
}

static struct bytes damaged(uint64_t *seed, struct bytes whole)
{
    struct buf bytes = {.arena = &test_arena};
    buf_add(&bytes,
            test_random(seed, 4) ? whole : bytes_slice(whole, 0, test_random(seed, (uint32_t)whole.len + 1)));
    for (uint32_t more = test_random(seed, 8); more > 4; more--)
        buf_byte(&bytes, test_random(seed, 2) ? 0xFF : (uint8_t)test_random(seed, 256));
    for (uint32_t changes = test_random(seed, 3); changes && bytes.len; changes--)
        bytes.data[test_random(seed, (uint32_t)bytes.len)] = (uint8_t)test_random(seed, 256);
    return buf_bytes(&bytes);
}

static void assert_damage_survives(const struct field *fields, struct bytes whole, uint64_t *seed)
{
    for (int round = 0; round < 300; round++) {
        struct decoder decoder;
        const struct bytes bytes = damaged(seed, whole);
        const struct value *decoded = test_decode(fields, bytes, &decoder);
        struct error error;
        const struct value *parsed =
            value_parse(&test_arena, bytes_of_text(value_json(&test_arena, decoded)), "decoded", 1, &error);
        assert_non_null(parsed);
        assert_string_equal(test_encode(fields, parsed, 0), hex_text(&test_arena, bytes));
    }
}

TEST(any_bytes_encode_back_to_themselves)
{
    uint64_t seed = 23038;
    for (size_t i = 0; i < COUNT_OF(exact); i++)
        assert_damage_survives(exact[i].fields, test_hex(exact[i].hex), &seed);
    for (size_t i = 0; i < COUNT_OF(defaults); i++)
        assert_damage_survives(defaults[i].fields, test_hex(defaults[i].hex), &seed);
    assert_damage_survives(
        cell_broadcast_page_fields,
        test_hex(test_encode(cell_broadcast_page_fields,
                             test_json("{'message_identifier':1,'packet':{'tar':'BFFF00'}}"), 0)),
        &seed);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(examples_go_both_ways),
        cmocka_unit_test(encoding_fills_in_what_is_left_out),
        cmocka_unit_test(bad_values_are_refused_by_name),
        cmocka_unit_test(what_cards_get_wrong_is_shown_with_a_warning),
        cmocka_unit_test(a_page_is_filled_with_carriage_returns),
        cmocka_unit_test(packing_turns_eight_bits_into_seven),
        cmocka_unit_test(any_bytes_encode_back_to_themselves),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
