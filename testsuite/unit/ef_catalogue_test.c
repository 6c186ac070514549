#include "lib/ef/fcp.h"
#include "testsuite/support/support.h"

static const char *found(const char *name)
{
    struct error error;
    const struct ef_file *file = ef_find(name, &error);
    return file ? file->path : arena_strdup(&test_arena, error.message);
}

TEST(names_are_forgiving)
{
    static const char *const cases[][2] = {
        {"imsi", "MF/ADF.USIM/EF.IMSI"},
        {"EF_IMSI", "MF/ADF.USIM/EF.IMSI"},
        {"EFimsi", "MF/ADF.USIM/EF.IMSI"},
        {"6f07", "MF/ADF.USIM/EF.IMSI"},
        {"3F00/7FFF/6F07", "MF/ADF.USIM/EF.IMSI"},
        {"3F00/7F20/6F07", "MF/DF.GSM/EF.IMSI"},
        {"isim/6F07", "MF/ADF.ISIM/EF.IST"},
        {"ISIM/EF.AD", "MF/ADF.ISIM/EF.AD"},
        {"arr", "MF/ADF.USIM/EF.ARR"},
        {"/MF/EF.ARR", "MF/EF.ARR"},
        {"pcscf", "MF/ADF.ISIM/EF.P-CSCF"},
        {"routing-indicator", "MF/ADF.USIM/DF.5GS/EF.Routing_Indicator"},
        {"DF.TEST/EF.CC", "MF/DF.TEST/EF.CC"},
        {"imsy", "unknown file 'imsy'; did you mean 'EF.IMSI'?"},
        {"MF/EF.IMSI", "unknown file 'MF/EF.IMSI'; did you mean 'MF/ADF.USIM/EF.IMSI'?"},
        {"weather report", "unknown file 'weather report'; 'stk ef list' shows them all"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_string_equal(found(cases[i][0]), cases[i][1]);
    assert_contains(found(""), "unknown file");
    assert_contains(found("/"), "unknown file");
}

TEST(every_row_is_found_in_every_way)
{
    for (const struct ef_file *file = ef_next(ef_next(NULL)); file; file = ef_next(file)) {
        const struct ef_file *parent = ef_parent(file);
        assert_non_null(parent);
        assert_ptr_equal(ef_by_path(file->path), file);
        assert_string_equal(found(file->path), file->path);
        assert_ptr_equal(file->structure == EF_ADF ? ef_by_aid(file->aid) : ef_by_fid(parent, file->fid),
                         file);
        assert_ptr_equal(ef_by_sfi(parent, file->sfi), file->sfi ? file : NULL);
        assert_int_equal(file->size == 0, ef_is_directory(file->structure));
        assert_int_equal(file->records > 0, ef_has_records(file->structure));
        assert_in_range(file->min_size, 0, file->size);
    }
    assert_null(ef_parent(ef_next(NULL)));
    assert_null(ef_by_fid(NULL, FID_MF));
}

TEST(an_aid_names_its_application)
{
    assert_string_equal(ef_by_aid(test_hex("A0000000871004FF49FF0589"))->path, "MF/ADF.ISIM");
    assert_null(ef_by_aid(test_hex("A00000008710")));
    assert_null(ef_by_aid(test_hex("A0000003431002")));
}

static struct fcp parsed(const char *hex)
{
    struct fcp fcp;
    struct error error;
    assert_true(fcp_parse(test_hex(hex), &fcp, &error));
    return fcp;
}

TEST(an_fcp_is_read)
{
    struct fcp fcp = parsed("6217 82024121 83026F07 8A0105 8B036F0604 80020009 880138");
    assert_int_equal(fcp.structure, EF_TRANSPARENT);
    assert_int_equal(fcp.fid, 0x6F07);
    assert_int_equal(fcp.sfi, 7);
    assert_int_equal(fcp.size, 9);
    assert_false(fcp.deactivated);

    fcp = parsed("6218 82054621000305 83026F39 8A0104 8B066F0600020103 8800");
    assert_int_equal(fcp.structure, EF_CYCLIC);
    assert_int_equal(fcp.record_size, 3);
    assert_int_equal(fcp.records, 5);
    assert_int_equal(fcp.size, 15);
    assert_int_equal(fcp.sfi, 0);
    assert_true(fcp.deactivated);

    assert_int_equal(parsed("6208 82024121 83022F05").sfi, 5);
    assert_int_equal(parsed("6208 82027921 83024F0B").structure, EF_BER_TLV);
    assert_int_equal(parsed("6208 82027821 83027F10").structure, EF_DF);
    assert_int_equal(parsed("620D 82027821 8407A0000000871002").structure, EF_ADF);
}

TEST(a_2g_response_is_read)
{
    const struct fcp fcp = parsed("0000 008C 6F3B 04 00 12FF14 00 02 01 1C");
    assert_true(fcp.is_2g);
    assert_int_equal(fcp.structure, EF_LINEAR_FIXED);
    assert_int_equal(fcp.records, 5);
    assert_int_equal(fcp.record_size, 28);
    assert_true(fcp.deactivated);
    assert_int_equal(parsed("0000 1000 7F20 02 0000000000 09 9100120400838A838A").structure, EF_DF);
}

TEST(a_bad_response_is_refused)
{
    static const char *const cases[][2] = {
        {"", "neither an FCP nor"},
        {"6210 8202", "cut short"},
        {"6204 83026F07", "no file descriptor"},
        {"6204 82024221", "size and number"},
        {"6204 82024321", "unknown file descriptor '43'"},
        {"0000 008C 6F3B 04 00 12FF14 00 02 01 00", "records' size"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct fcp fcp;
        struct error error;
        assert_false(fcp_parse(test_hex(cases[i][0]), &fcp, &error));
        assert_contains(error.message, cases[i][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(names_are_forgiving),          cmocka_unit_test(every_row_is_found_in_every_way),
        cmocka_unit_test(an_aid_names_its_application), cmocka_unit_test(an_fcp_is_read),
        cmocka_unit_test(a_2g_response_is_read),        cmocka_unit_test(a_bad_response_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
