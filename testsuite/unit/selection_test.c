#include "lib/ef/selection.h"

#include "testsuite/support/support.h"

#define SELECT_USIM "A4040C07A0000000871002"
#define SELECT_ISIM "A4040C07A0000000871004"

static struct selection selection;

static const char *touch(const char *apdu, const char *reply)
{
    struct location target;
    if (!selection_follow(&selection, test_hex(apdu), test_hex(reply), &target))
        return "no file";
    const char *path = location_path(&test_arena, &target);
    return path ? path : "unknown";
}

#define assert_touches(apdu, path) assert_string_equal(touch(apdu, "9000"), path)

TEST(identifiers_are_relative_to_the_directory)
{
    selection_reset(&selection);
    assert_touches("00A4000C022FE2", "MF/EF.ICCID");
    assert_touches("00A4000C027F10", "MF/DF.TELECOM");
    assert_touches("00B0000001", "unknown");
    assert_touches("00A4000C025F3A", "MF/DF.TELECOM/DF.PHONEBOOK");
    assert_touches("00A4000C025F50", "MF/DF.TELECOM/DF.GRAPHICS");
    assert_touches("00A4030C", "MF/DF.TELECOM");
    assert_touches("00A4090C045F3A4F30", "MF/DF.TELECOM/DF.PHONEBOOK/EF.PBR");
    assert_touches("00A4000C027F20", "MF/DF.GSM");
    assert_touches("00A4000C00", "MF");
    assert_touches("80F2000C00", "no file");
}

TEST(a_refused_select_changes_nothing_and_an_unanswered_one_everything)
{
    selection_reset(&selection);
    touch("00A4000C022FE2", "6121");
    assert_string_equal(touch("00A4000C022F99", "6A82"), "MF/2F99");
    assert_touches("00B0000001", "MF/EF.ICCID");
    touch("00A4000C022F05", "");
    assert_touches("00B0000001", "unknown");
}

TEST(channels_are_apart)
{
    selection_reset(&selection);
    touch("00" SELECT_USIM, "9000");
    touch("0070000001", "059000");
    assert_touches("41A4000C022FE2", "MF/EF.ICCID");
    touch("41" SELECT_ISIM, "9000");
    assert_touches("41A4080C047FFF6FAD", "MF/ADF.ISIM/EF.AD");
    assert_touches("00A4080C047FFF6FAD", "MF/ADF.USIM/EF.AD");
    touch("41700002", "9000");
    assert_touches("02B0000001", "unknown");
    assert_touches("02A4000C026FAD", "MF/ADF.ISIM/EF.AD");
    touch("00708002", "9000");
    assert_touches("02B0000001", "unknown");
    assert_touches("41B0000001", "MF/ADF.ISIM/EF.AD");
}

TEST(an_sfi_selects)
{
    selection_reset(&selection);
    touch("00" SELECT_USIM, "9000");
    assert_touches("00B0870009", "MF/ADF.USIM/EF.IMSI");
    assert_touches("00B0000009", "MF/ADF.USIM/EF.IMSI");
    assert_touches("00B2010C04", "MF/ADF.USIM/EF.ECC");
    assert_touches("00B2020404", "MF/ADF.USIM/EF.ECC");
}

TEST(files_without_a_row_keep_their_place)
{
    selection_reset(&selection);
    assert_touches("00A4040C05D276000001", "MF/ADF.D276000001");
    assert_touches("00A4000C026F07", "MF/ADF.D276000001/6F07");
    assert_touches("00B0870001", "MF/ADF.D276000001/SFI.07");
    assert_touches("00A4080C067F665F304F36", "MF/7F66/5F30/4F36");
    assert_touches("00A4000C025F31", "MF/7F66/5F31");
}

TEST(status_finds_the_directory_after_a_gap)
{
    selection_reset(&selection);
    selection_forget(&selection);
    assert_touches("00A4000C026F07", "?/6F07");
    touch("80F200000F", "620D820278218407A00000008710029000");
    assert_touches("00A4000C026F07", "MF/ADF.USIM/EF.IMSI");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(identifiers_are_relative_to_the_directory),
        cmocka_unit_test(a_refused_select_changes_nothing_and_an_unanswered_one_everything),
        cmocka_unit_test(channels_are_apart),
        cmocka_unit_test(an_sfi_selects),
        cmocka_unit_test(files_without_a_row_keep_their_place),
        cmocka_unit_test(status_finds_the_directory_after_a_gap),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
