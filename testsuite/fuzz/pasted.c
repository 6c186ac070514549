/* Text as `stk decode` reads it. */
#include "lib/cat/input.h"
#include "lib/cat/summary.h"
#include "testsuite/fuzz/harness/target.h"

static void add_spelling(struct bytes message, const char *start, const char *byte, const char *end)
{
    struct buf text = {.arena = &test_arena};
    buf_puts(&text, start);
    for (size_t i = 0; i < message.len; i++)
        buf_printf(&text, byte, message.data[i], i % 12 == 11 ? "\n" : "");
    buf_puts(&text, end);
    add_seed(buf_bytes(&text));
}

void fuzz_prepare(void)
{
    static const char *const spellings[][3] = {
        {"", "%02X%.0s", "\n"},
        {"BER-TLV: ", "| %02X %s", "|\r\n"},
        {"uint8_t a[] = {", "0x%02x, %s", "}; /* a */\n"},
        {"{", "(byte) 0x%02X,%s", "}"},
        {"+CUSATP: \"", "%02X%.0s", "\"\n"},
        {"12:00:01.5 < ", "%02x:%.0s", "90:00"},
    };
    size_t count = 0;
    VALUE_EACH (line, test_lines("testsuite/fixtures/cat/messages*.txt")) {
        const char *rest = line->text, *const *spelling = spellings[count++ % COUNT_OF(spellings)];
        add_spelling(test_hex(test_word(&rest, " ")), spelling[0], spelling[1], spelling[2]);
    }
    VALUE_EACH (file, test_files("testsuite/fixtures/trace/*"))
        add_seed(file->bytes);
    add_seed(BYTES(0xFF, 0xFE, 'D', 0, '0', 0, '0', 0, '0', 0, '\r', 0, '\n', 0));
}

static void read_as(struct arena *arena, struct bytes text, enum cat_kind kind)
{
    struct lines lines;
    struct cat_input input;
    struct error error;
    lines_start(&lines, arena, "input", -1, text);
    for (enum read_status status; (status = cat_read(arena, &lines, kind, &input, &error)) != READ_END;) {
        REQUIRE(status != READ_FAILED, "%s", error.message);
        const struct value *message =
            status == READ_OK ? cat_decode_unwrapped(arena, &input.found, &error) : NULL;
        if (!message)
            continue;
        struct writer out = writer_to_memory(arena);
        value_write_line(&out, message);
        cat_write_tree(&out, arena, message, input.found.message, 0);
        require_printable(&out);
    }
}

void fuzz_one(struct arena *arena, struct bytes input)
{
    read_as(arena, input,
            input.len % 2 ? CAT_DETECT : (enum cat_kind)(input.len / 2 % (CAT_CONTROL_RESULT + 1)));
}
