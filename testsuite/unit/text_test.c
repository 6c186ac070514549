/* The text routines that work on many bytes at once, against the C library or one byte at a time. */
#include <iconv.h>

#include "lib/base/utf8.h"
#include "lib/coding/alphabet.h"
#include "testsuite/support/support.h"

/* As much as the C library can convert. */
static struct bytes converted(iconv_t converter, struct bytes in, uint8_t out[static 32])
{
    char *from = (char *)in.data, *to = (char *)out;
    size_t room = 32;
    iconv(converter, &from, &in.len, &to, &room);
    return (struct bytes){out, 32 - room};
}

static void check_utf8(iconv_t converter, struct bytes text)
{
    uint8_t out[32], coded[4];
    const struct bytes first = bytes_slice(converted(converter, text, out), 0, 4);
    struct bytes rest = text;
    const uint32_t character = utf8_next(&rest);
    assert_int_equal(character, first.len ? bytes_number(first) : UTF8_INVALID);
    const struct bytes taken = bytes_slice(text, 0, text.len - rest.len);
    assert_true(first.len ? bytes_equal(taken, (struct bytes){coded, utf8_format(coded, character)})
                          : taken.len == 1);
}

TEST(utf8_is_read_and_written_as_iconv_has_it)
{
    static const uint8_t later[] = {0x00, 0x7F, 0x80, 0xBF, 0xC0};
    iconv_t converter = iconv_open("UTF-32BE", "UTF-8");
    for (uint32_t start = 0x7F00; start <= 0xFFFF; start++) {
        for (size_t i = 0; i < COUNT_OF(later) * COUNT_OF(later); i++) {
            const uint8_t text[] = {start >> 8, start, later[i / COUNT_OF(later)],
                                    later[i % COUNT_OF(later)]};
            for (size_t length = i == 0 ? 1 : 3; length <= sizeof text; length++)
                check_utf8(converter, (struct bytes){text, length});
        }
    }
    iconv_close(converter);
}

TEST(ucs2_is_read_as_iconv_reads_utf16)
{
    static const uint16_t units[] = {0x0000, 0x007F, 0x0080, 0x07FF, 0x0800, 0xD7FF,
                                     0xD800, 0xDBFF, 0xDC00, 0xDFFF, 0xE000, 0xFFFF};
    iconv_t converter = iconv_open("UTF-8", "UTF-16BE");
    for (size_t i = 0; i < COUNT_OF(units) * COUNT_OF(units); i++) {
        const uint16_t a = units[i / COUNT_OF(units)], b = units[i % COUNT_OF(units)];
        const struct bytes coded = BYTES(a >> 8, a, b >> 8, b, 0, '.');
        uint8_t out[32];
        const struct bytes wanted = converted(converter, coded, out);
        const bool whole = wanted.len && wanted.data[wanted.len - 1] == '.';
        const struct decoded_text decoded = alphabet_decode(&test_arena, ALPHABET_UCS2, coded);
        assert_int_equal(decoded.invalid, !whole);
        assert_true(bytes_equal(bytes_slice(decoded.text, 0, whole ? SIZE_MAX : wanted.len), wanted));
    }
    iconv_close(converter);
}

static void check_septets(struct bytes septets)
{
    struct buf wanted = {.arena = &test_arena};
    struct decoded_text flags = {0};
    for (struct bytes rest = septets; rest.len;)
        utf8_add(&wanted, gsm_next(&rest, &flags));
    const struct decoded_text decoded = gsm_decode(&test_arena, septets);
    assert_string_equal((const char *)decoded.text.data, buf_text(&wanted));
    assert_int_equal(decoded.invalid, flags.invalid);
    if (flags.invalid)
        return;
    struct buf packed = {.arena = &test_arena};
    gsm_pack(&packed, septets);
    assert_true(bytes_equal(gsm_unpack(&test_arena, bytes_copy(&test_arena, buf_bytes(&packed)), septets.len),
                            septets));
}

TEST(any_septet_in_any_place_is_read_as_it_is_alone)
{
    for (size_t length = 1; length <= 35; length++) {
        for (size_t place = 0; place < length; place++) {
            uint8_t *septets = arena_copy(&test_arena, "Toolkit Test 1, and then some more.", length);
            for (uint32_t code = 0; code <= 0x80; code++) {
                septets[place] = code;
                check_septets((struct bytes){septets, length});
            }
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(utf8_is_read_and_written_as_iconv_has_it),
        cmocka_unit_test(ucs2_is_read_as_iconv_reads_utf16),
        cmocka_unit_test(any_septet_in_any_place_is_read_as_it_is_alone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
