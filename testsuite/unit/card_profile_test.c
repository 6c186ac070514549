/* Changing, reading and saving a card's files without APDUs. */
#include <stdlib.h>
#include <unistd.h>

#include "lib/base/file.h"
#include "lib/card/card.h"
#include "testsuite/support/cards.h"
#include "testsuite/support/support.h"

static struct bytes contents(const struct card *card, const char *name, size_t record)
{
    struct error error;
    struct bytes bytes = {0};
    const struct value *file = card_read(card, &test_arena, name, record, &error);
    if (!file || !value_bytes(&test_arena, value_get(file, "hex"), &bytes, &error))
        fail_msg("%s", error.message);
    return bytes;
}

static const char *refusal(const char *files)
{
    struct error error;
    assert_false(card_change(card_with("{}"), test_json(files), &error));
    return arena_strdup(&test_arena, error.message);
}

static struct bytes exchange(struct card *card, const char *apdu)
{
    return card_exchange(card, test_hex(apdu));
}

TEST(cards_of_one_profile_do_not_share_changes)
{
    const struct card_profile *profile = test_profile("default");
    struct card *first = card_new(&test_arena, profile);
    const struct card *second = card_new(&test_arena, profile);
    assert_hex(exchange(first, "00D68500026465"), "9000");
    test_change(first, "{'EF.EST':{'enable':[2]},'EF.FDN':{'records':{'1':null}},'EF.SPN':null}");
    assert_hex(contents(first, "EF.PL", 0), "6465FFFFFFFF");
    assert_hex(contents(second, "EF.PL", 0), "656EFFFFFFFF");
    assert_hex(contents(second, "EF.EST", 0), "00");
    assert_int_equal(contents(second, "EF.FDN", 1).data[0], 'F');
    assert_null(card_path(first, "EF.SPN"));
    assert_string_equal(card_path(second, "EF.SPN"), "MF/ADF.USIM/EF.SPN");
}

TEST(hex_sets_the_size_unless_one_is_given)
{
    assert_hex(contents(card_with("{'EF.GID1':{'hex':'010203'}}"), "EF.GID1", 0), "010203");
    assert_hex(contents(card_with("{'EF.GID1':{'hex':'01','size':3}}"), "EF.GID1", 0), "01FFFF");
    assert_hex(contents(card_with("{'EF.GID1':{'hex':'01','size':4,'fill':'AB00'}}"), "EF.GID1", 0),
               "01AB00AB");
    assert_hex(contents(card_with("{'EF.PL':{'size':3}}"), "EF.PL", 0), "656EFF");
    assert_hex(contents(card_with("{'EF.PL':{'fill':'00'}}"), "EF.PL", 0), "000000000000");
}

TEST(services_are_switched_and_a_short_table_grows)
{
    struct card *card = card_with("{'EF.EST':{'enable':[1,3,18]}}");
    assert_hex(contents(card, "EF.EST", 0), "050002");
    assert_hex(contents(test_change(card, "{'EF.EST':{'disable':[1,99]}}"), "EF.EST", 0), "040002");
}

TEST(a_value_changes_only_the_fields_that_it_names)
{
    struct card *card =
        card_with("{'EF.FDN':{'records':{'2':{'value':{'name':'Lab'}},"
                  "'1':{'value':{'number':'+4930'}}}},'EF.AD':{'value':{'mnc_length':3}},"
                  "'EF.EPSLOCI':{'value':{'guti':{'mme_code':9}}},'EF.EST':{'enable':['bdn']}}");
    assert_hex(contents(card, "EF.FDN", 1), "46444E313131 03919403FFFFFFFFFFFFFFFF FFFF");
    assert_hex(contents(card, "EF.FDN", 2), "4C6162FFFFFF 03818967FFFFFFFFFFFFFFFF FFFF");
    assert_hex(contents(card, "EF.AD", 0), "80000003");
    assert_hex(contents(card, "EF.EPSLOCI", 0), "0BF600F1100001 09 6643112200F110000101");
    assert_hex(contents(card, "EF.EST", 0), "02");
}

TEST(a_value_keeps_the_size_unless_it_needs_more)
{
    assert_hex(contents(card_with("{'EF.PL':{'value':['de']}}"), "EF.PL", 0), "6465FFFFFFFF");
    assert_hex(contents(card_with("{'EF.PL':{'value':['de','en','fr','it']}}"), "EF.PL", 0),
               "6465656E66726974");
    assert_hex(contents(card_with("{'EF.PL':{'value':['de'],'size':4}}"), "EF.PL", 0), "6465FFFF");
}

TEST(records_are_replaced_by_a_list_and_changed_by_number)
{
    struct card *card = card_with("{'EF.OPL':{'records':['0102',{'hex':'03'},null]}}");
    struct error error;
    assert_hex(contents(card, "EF.OPL", 2), "03FF");
    assert_null(card_read(card, &test_arena, "EF.OPL", 4, &error));
    assert_string_equal(error.message, "MF/ADF.USIM/EF.OPL has no record 4");
    test_change(card, "{'EF.OPL':{'record_count':4,'record_size':3,'records':{'4':'04'}}}");
    assert_hex(contents(card, "EF.OPL", 1), "0102FF");
    assert_hex(contents(card, "EF.OPL", 4), "04FFFF");
    test_change(card, "{'EF.OPL':{'records':{'all':'00','2':'22'}}}");
    assert_hex(contents(card, "EF.OPL", 2), "22FFFF");
    assert_hex(contents(card, "EF.OPL", 3), "00FFFF");
}

TEST(a_removed_directory_takes_its_files_and_the_selection)
{
    struct card *card = card_with("{}");
    assert_hex(exchange(card, "00A4080C067F105F504F20"), "9000");
    test_change(card, "{'DF.GRAPHICS':null}");
    assert_hex(exchange(card, "00A4000C022FE2"), "9000"); /* A child of the MF. */
    assert_null(card_path(card, "EF.IMG"));
    assert_hex(exchange(card, "00A4080C047F105F50"), "6A82");
    test_change(card, "{'EF.IMG':{}}");
    assert_hex(exchange(card, "00A4080C067F105F504F20"), "9000");
    assert_hex(exchange(card, "00A4000C024F01"), "6A82");
}

TEST(a_wrong_change_is_refused_with_its_cause)
{
    assert_contains(refusal("{'EF.IMSY':{}}"), "did you mean 'EF.IMSI'?");
    assert_contains(refusal("{'EF.IMSI':{'hx':'00'}}"), "EF.IMSI: unknown key 'hx'");
    assert_contains(refusal("{'EF.IMSI':{'records':[]}}"), "unknown key 'records'");
    assert_contains(refusal("{'EF.IMSI':'00'}"), "expected an object");
    assert_contains(refusal("{'EF.IMSI':{'hex':'0102','size':1}}"), "hex has 2 bytes, but size is 1");
    assert_contains(refusal("{'EF.IMSI':{'fid':'6F38'}}"), "EF.UST has 6F38 already");
    assert_contains(refusal("{'EF.IMSI':{'sfi':4}}"), "EF.UST has 4 already");
    assert_contains(refusal("{'EF.IMSI':{'structure':'df'}}"), "it is transparent");
    assert_contains(refusal("{'EF.IMSI':{'access':{'read':'all'}}}"), "read: expected one of never, always");
    assert_contains(refusal("{'EF.UST':{'enable':[0]}}"), "enable: expected service names, or numbers");
    assert_contains(refusal("{'EF.FDN':{'records':{'6':'00'}}}"), "there is no record 6");
    assert_contains(refusal("{'EF.FDN':{'records':{'first':'00'}}}"), "not 'first'");
    assert_contains(refusal("{'EF.ACM':{'records':{'1':'00000000'}}}"), "record 1: it has 4 bytes");
    assert_contains(refusal("{'EF.FDN':{'records':[]}}"), "from 1 to 254 records");
    assert_contains(refusal("{'EF.IMSI/EF.X':{'fid':'4F01'}}"), "EF.IMSI is not a directory");
    assert_contains(refusal("{'EF.UST':{'enable':['smps']}}"), "unknown service 'smps'; did you mean");
    assert_contains(refusal("{'EF.IMSI':{'enable':[1]}}"), "no table of one bit a service");
    assert_contains(refusal("{'EF.AD':{'value':{'mnc_lenght':3}}}"), "mnc_lenght");
    assert_contains(refusal("{'EF.AD':{'hex':'80000002','value':{'mnc_length':3}}}"), "disagree");
    assert_contains(refusal("{'EF.PL':{'value':['de','en'],'size':2}}"), "EF.PL: value");
    assert_contains(refusal("{'MF':null}"), "cannot be removed");
}

TEST(the_revision_moves_only_with_the_state)
{
    struct card *card = card_new(&test_arena, test_profile("default"));
    const uint64_t start = card_revision(card);
    exchange(card, "00B085000A");
    exchange(card, "002000810839393939FFFFFFFF");
    exchange(card, "00D682000100");
    card_reset(card);
    assert_true(card_revision(card) == start);
    exchange(card, "002000810830303030FFFFFFFF");
    assert_true(card_revision(card) > start);
}

TEST(the_state_is_a_profile_of_the_same_card)
{
    struct card *card =
        card_with("{'EF.SPN':null,'EF.LI':{'deactivated':true,'sfi':0,'access':{'read':'pin2'}},"
                  "'MF/ADF.OWN':{'structure':'adf','aid':'F000000001'},"
                  "'ADF.OWN/EF.LOG':{'fid':'6F01','structure':'cyclic','records':['01','02']}}");
    exchange(card, "00D68500026465");
    exchange(card, "002000810830303030FFFFFFFF");
    const char *saved = value_json(&test_arena, card_state(card, &test_arena));

    char path[] = "/tmp/stk-card-XXXXXX";
    struct error error;
    assert_int_equal(close(mkstemp(path)), 0);
    assert_true(file_replace(path, bytes_of_text(saved), &error));
    struct card *again = card_new(&test_arena, test_profile(path));
    unlink(path);

    assert_string_equal(value_json(&test_arena, card_state(again, &test_arena)), saved);
    assert_hex(contents(again, "EF.PL", 0), "6465FFFFFFFF");
    assert_null(card_path(again, "EF.SPN"));
    assert_hex(exchange(again, "00200081"), "63C2");
    assert_hex(exchange(again, "00A4040C05F000000001"), "9000");
    assert_hex(exchange(again, "00A4000C026F01"), "9000");
    assert_hex(exchange(again, "00B2020401"), "029000");
    assert_hex(exchange(again, "00A4040C07A0000000871002"), "9000");
    assert_hex(exchange(again, "00B0820001"), "6A82");
    assert_hex(exchange(again, "00A4000C026F05"), "6283");
    assert_hex(exchange(again, "00B0000001"), "6982");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(cards_of_one_profile_do_not_share_changes),
        cmocka_unit_test(hex_sets_the_size_unless_one_is_given),
        cmocka_unit_test(services_are_switched_and_a_short_table_grows),
        cmocka_unit_test(a_value_changes_only_the_fields_that_it_names),
        cmocka_unit_test(a_value_keeps_the_size_unless_it_needs_more),
        cmocka_unit_test(records_are_replaced_by_a_list_and_changed_by_number),
        cmocka_unit_test(a_removed_directory_takes_its_files_and_the_selection),
        cmocka_unit_test(a_wrong_change_is_refused_with_its_cause),
        cmocka_unit_test(the_revision_moves_only_with_the_state),
        cmocka_unit_test(the_state_is_a_profile_of_the_same_card),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
