/* Ten times the files, list items or objects take about ten times as long, and not a hundred. */
#include <time.h>

#include "lib/card/client/compare.h"
#include "lib/coding/tlv.h"
#include "testsuite/support/cards.h"

enum {
    TRIES = 3,
    TOLERANCE = 4,
    FIRST_FID = 0x8000,
    FIRST_TAG = 0x9F8100,
};

/* Prepares an input of that size, and returns the processor time of the work on it. */
typedef clock_t workload(struct arena *arena, size_t size);

static clock_t best_time(workload *work, size_t size, size_t rounds)
{
    clock_t best = 0;
    for (size_t i = 0; i < TRIES; i++) {
        struct arena arena = {0};
        clock_t time = 0;
        for (size_t round = 0; round < rounds; round++)
            time += work(&arena, size);
        best = !i || time < best ? time : best;
        arena_free(&arena);
    }
    return best;
}

/* Ten small inputs against one large one, so that both pay for the same amount of fresh memory. */
static void assert_linear(workload *work, size_t size)
{
    const clock_t small = best_time(work, size, 10);
    assert_in_range(best_time(work, 10 * size, 1), 1, (uintmax_t)(TOLERANCE * small));
}

static struct card *card_of(struct arena *arena, const struct value *files)
{
    struct error error;
    struct card *card = card_new(arena, test_profile("blank"));
    assert_true(card_change(card, files, &error));
    return card;
}

static clock_t select_each_file(struct arena *arena, size_t count)
{
    struct value *files = value_add_map(arena, NULL, NULL);
    for (size_t i = 0; i < count; i++) {
        const char *fid = arena_printf(arena, "%04zX", FIRST_FID + i);
        value_add_text(arena, value_add_map(arena, files, arena_printf(arena, "MF/EF.X%s", fid)), "fid", fid);
    }
    struct card *card = card_of(arena, files);
    const clock_t start = clock();
    for (size_t fid = FIRST_FID; fid < FIRST_FID + count; fid++) {
        const struct bytes select = BYTES(0, INS_SELECT, 0, RETURN_FCP, 2, (uint8_t)(fid >> 8), (uint8_t)fid);
        assert_true(status_has_more(reply_status(card_exchange(card, select))));
        assert_non_null(card_path(card, arena_printf(arena, "EF.X%04zX", fid)));
    }
    return clock() - start;
}

static clock_t compare(struct arena *arena, const char *path, struct bytes expected, struct bytes got,
                       size_t differences)
{
    const struct place *place = place_of(arena, ef_by_path(path));
    const struct fcp fcp = {.structure = place->entry->structure};
    const clock_t start = clock();
    const struct value *found = image_differences(arena, &(struct file_image){place, fcp, expected},
                                                  &(struct file_image){place, fcp, got}, NULL);
    assert_int_equal(value_count(found), differences);
    return clock() - start;
}

static struct bytes filled(struct arena *arena, uint8_t byte, size_t count)
{
    struct buf bytes = {.arena = arena};
    buf_fill(&bytes, byte, count);
    return buf_bytes(&bytes);
}

static clock_t compare_networks(struct arena *arena, size_t count)
{
    return compare(arena, "MF/ADF.USIM/EF.FPLMN", filled(arena, 0x11, 3 * count),
                   filled(arena, 0x22, 3 * count), count);
}

static clock_t compare_services(struct arena *arena, size_t size)
{
    return compare(arena, "MF/ADF.USIM/EF.UST", filled(arena, 0x55, size), filled(arena, 0xAA, size),
                   8 * size);
}

static uint32_t tag_at(size_t index)
{
    return (uint32_t)(FIRST_TAG + (index / 0x80 << 8) + index % 0x80);
}

static struct bytes objects(struct arena *arena, size_t count, bool backwards)
{
    struct buf all = {.arena = arena};
    for (size_t i = 0; i < count; i++)
        tlv_put(&all, tag_at(backwards ? count - 1 - i : i), BYTES(0));
    return buf_bytes(&all);
}

static clock_t compare_objects(struct arena *arena, size_t count)
{
    return compare(arena, "MF/DF.TELECOM/DF.MULTIMEDIA/EF.MMDF", objects(arena, count, false),
                   objects(arena, count, true), 0);
}

static clock_t retrieve_each_object(struct arena *arena, size_t count)
{
    struct value *files = test_json("{'MF/8000':{'fid':'8000','structure':'ber_tlv'}}");
    value_add_bytes(arena, files->first, "hex", objects(arena, count, false));
    struct card *card = card_of(arena, files);
    card_exchange(card, test_hex("00A4000C028000"));
    const clock_t start = clock();
    for (size_t i = 0; i < count; i++) {
        struct buf command = {.arena = arena};
        buf_add(&command, BYTES(CLASS_UICC, INS_RETRIEVE_DATA, 0, BLOCK_FIRST, TLV_LONGEST_TAG));
        buf_number(&command, tag_at(i), TLV_LONGEST_TAG);
        assert_int_equal(reply_status(card_exchange(card, buf_bytes(&command))), 0x6105);
    }
    return clock() - start;
}

TEST(a_card_finds_each_of_many_files)
{
    assert_linear(select_each_file, 400);
}

TEST(a_card_gives_each_of_many_objects)
{
    assert_linear(retrieve_each_object, 600);
}

TEST(long_lists_are_compared)
{
    assert_linear(compare_networks, 2000);
}

TEST(long_service_tables_are_compared)
{
    assert_linear(compare_services, 100);
}

TEST(many_objects_are_compared_in_any_order)
{
    assert_linear(compare_objects, 600);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_card_finds_each_of_many_files),
        cmocka_unit_test(a_card_gives_each_of_many_objects),
        cmocka_unit_test(long_lists_are_compared),
        cmocka_unit_test(long_service_tables_are_compared),
        cmocka_unit_test(many_objects_are_compared_in_any_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
