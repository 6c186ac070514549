/* The codecs of card files. An input is an identifier, then contents or a JSON value for each file that has
 * it. The same bytes are also read as an FCP. */
#include "lib/base/tree.h"
#include "lib/ef/contents.h"
#include "lib/ef/fcp.h"
#include "testsuite/fuzz/harness/target.h"

static void add_contents(uint16_t fid, struct bytes contents, size_t size)
{
    struct buf seed = {.arena = &test_arena};
    buf_number(&seed, fid, 2);
    buf_add(&seed, contents);
    buf_fill(&seed, 0xFF, size - contents.len);
    add_seed(buf_bytes(&seed));
}

void fuzz_prepare(void)
{
    struct error error;
    VALUE_EACH (line, test_lines("testsuite/fixtures/ef-examples.txt")) {
        const char *rest = line->text;
        const struct ef_file *file = ef_find(test_word(&rest, "|"), &error);
        REQUIRE(file, "%s", error.message);
        const char *hex = test_word(&rest, "|");
        const struct bytes contents = test_hex(test_word(&hex, "."));
        add_contents(file->fid, contents, *hex ? file->size : contents.len);
        const struct bytes json = bytes_of_text(value_json(&test_arena, test_json(rest)));
        add_contents(file->fid, json, json.len);
    }
    struct card *card = card_new(&test_arena, shared_plan("display-text/1.1")->profile);
    static const char *const selections[] = {"00A40004023F00", "00A40004022F00", "00A4040407A0000000871002",
                                             "A0A40000023F00", "A0A40000022FE2"};
    for (size_t i = 0; i < COUNT_OF(selections); i++) {
        const struct bytes select = test_hex(selections[i]);
        const uint8_t length = (uint8_t)bytes_number(card_exchange(card, select));
        const struct bytes reply = card_exchange(card, BYTES(select.data[0], 0xC0, 0, 0, length));
        add_contents(0, bytes_slice(reply, 0, length), length);
    }
}

static void decode(struct arena *arena, const struct ef_file *file, struct bytes contents)
{
    struct value *map = value_add_map(arena, NULL, NULL);
    ef_decode(arena, file, contents, map);
    struct writer out = writer_to_memory(arena);
    tree_write(&out, arena, value_get(map, "value"),
               &(struct tree_view){.source = contents, .problems = value_get(map, "problems")});
    require_printable(&out);
    struct error error = {"different bytes"};
    struct bytes back;
    const struct value *value = value_get(through_json(arena, map), "value");
    REQUIRE(!contents.len ||
                (ef_encode(arena, file, value, contents.len, &back, &error) && bytes_equal(back, contents)),
            "%s %s: %s\n%s", file->path, hex_text(arena, contents), error.message, value_json(arena, map));
}

static void encode(struct arena *arena, const struct ef_file *file, const struct value *value, size_t size)
{
    struct bytes contents;
    struct error error;
    if (!ef_encode(arena, file, value, size, &contents, &error))
        return;
    REQUIRE(!size || contents.len == size, "%s has %zu bytes, not %zu", file->path, contents.len, size);
    decode(arena, file, contents);
}

void fuzz_one(struct arena *arena, struct bytes input)
{
    struct error error;
    const uint64_t fid = bytes_number(bytes_take(&input, 2));
    const struct value *value = value_parse(arena, input, "input", 1, &error);
    fcp_parse(input, &(struct fcp){0}, &error);
    for (const struct ef_file *file = ef_next(NULL); file; file = ef_next(file)) {
        if (file->fid != fid || !file->fields)
            continue;
        if (value)
            encode(arena, file, value, input.len % 2 ? file->size : 0);
        else
            decode(arena, file, input);
    }
}
