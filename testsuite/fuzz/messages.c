/* Toolkit messages. An input that starts with a brace is JSON for the encoder. Otherwise its first byte gives
 * the kind, and the rest is a message, or the words of `stk encode`. */
#include "lib/cat/describe.h"
#include "lib/cat/summary.h"
#include "lib/cat/typed/typed.h"
#include "lib/cat/unwrap.h"
#include "testsuite/fuzz/harness/target.h"

enum {
    WORDS = CAT_CONTROL_RESULT + 1,
    CHOICES,
    MOST_SHORTENED = 12,
    MOST_WORDS = 24,
};

static const char *const typed_seeds[] = {
    "select-item items.0.text=A items.0.id:=1 help",
    "SetUpCall number=+12 redial duration=1.5s",
    "send-sms text=Hi destination=+12 dcs=8",
    "get-input result=20 text=1 min=4",
    "pli imei",
    "timer-management timer=1 time=1h30m",
    "envelope-container event_list.events=[1,2]",
};

static void add_words(const char *words)
{
    add_seed(bytes_of_text(arena_printf(&test_arena, "%c%s", WORDS, words)));
}

static void add_message(struct bytes bytes, enum cat_kind kind)
{
    struct buf seed = {.arena = &test_arena};
    buf_byte(&seed, (uint8_t)kind);
    buf_add(&seed, bytes);
    add_seed(buf_bytes(&seed));
    add_json_seed(cat_decode(&test_arena, bytes, kind));
}

void fuzz_prepare(void)
{
    struct bytes bytes;
    struct error error;
    VALUE_EACH (line, test_lines("testsuite/fixtures/cat/messages*.txt")) {
        const char *rest = line->text;
        bytes = test_hex(test_word(&rest, " "));
        add_message(bytes, cat_kind_given(test_json(rest), CAT_DETECT));
        add_json_seed(test_json(rest));
    }
    VALUE_EACH (line, test_lines("testsuite/fixtures/cat/objects-*.txt")) {
        const char *rest = line->text, *name = test_word(&rest, " "), *hex = test_word(&rest, " ");
        const struct value *message =
            test_json(arena_printf(&test_arena, "{'kind':'response','objects':[{'name':'%s','hex':'%s'}]}",
                                   name, text_is(hex, "-") ? "" : hex));
        if (cat_encode(&test_arena, message, CAT_DETECT, &bytes, &error))
            add_message(bytes, CAT_RESPONSE);
    }
    add_message(BYTES(0xFF, 0xFF, 0xFF, 0xFF, 0x7F, 0x9F, 0x00, 0xDF), CAT_PROFILE);
    for (size_t i = 0; i < COUNT_OF(typed_seeds); i++)
        add_words(typed_seeds[i]);
    const struct value *types = cat_catalogue(&test_arena);
    VALUE_EACH (type, types)
        add_words(typed_example(&test_arena, type, CAT_DETECT));
}

static void require_bytes(struct arena *arena, const struct value *message, struct bytes wanted)
{
    struct error error = {"different bytes"};
    struct bytes bytes;
    REQUIRE(cat_encode(arena, through_json(arena, message), CAT_DETECT, &bytes, &error) &&
                bytes_equal(bytes, wanted),
            "%s: %s\n%s", hex_text(arena, wanted), error.message, value_json(arena, message));
}

static void decode(struct arena *arena, struct bytes bytes, enum cat_kind kind)
{
    struct error error;
    const struct value *message = cat_decode(arena, bytes, kind);
    struct writer out = writer_to_memory(arena);
    cat_write_tree(&out, arena, message, bytes, 0);
    writer_safe(&out, bytes_of_text(cat_summary(arena, message)));
    require_printable(&out);
    require_bytes(arena, message, bytes);
    /* Shortening tries many encodings, so many objects would slow the search. */
    if (value_count(value_get(message, "objects")) > MOST_SHORTENED)
        return;
    const struct value *shortest = cat_shorten(arena, message, &error);
    REQUIRE(shortest, "%s has no short form: %s", hex_text(arena, bytes), error.message);
    require_bytes(arena, shortest, bytes);
}

static void encode(struct arena *arena, const struct value *message)
{
    struct bytes bytes;
    struct error error;
    if (message && cat_encode(arena, message, CAT_DETECT, &bytes, &error))
        decode(arena, bytes, cat_kind_given(message, CAT_DETECT));
}

static void encode_words(struct arena *arena, struct bytes line)
{
    struct error error;
    char *words[MOST_WORDS], *rest = arena_copy(arena, line.data, line.len);
    size_t count = 0;
    while (rest && count < MOST_WORDS)
        words[count++] = strsep(&rest, " ");
    const struct value *message = typed_message(arena, words, count, CAT_DETECT, &error);
    typed_doubts(arena, message);
    typed_example(arena, message, CAT_DETECT);
    if (message)
        cat_describe(arena, message, CAT_DETECT);
    encode(arena, message);
}

void fuzz_one(struct arena *arena, struct bytes input)
{
    struct error error;
    if (input.len && input.data[0] == '{') {
        encode(arena, value_parse(arena, input, "input", 1, &error));
        return;
    }
    const unsigned choice = bytes_number(bytes_take(&input, 1)) % CHOICES;
    if (choice == WORDS) {
        encode_words(arena, input);
        return;
    }
    decode(arena, input, (enum cat_kind)choice);
    const struct unwrapped found = cat_unwrap(cat_take_message(&input), (enum cat_kind)choice);
    cat_decode_unwrapped(arena, &found, &error);
}
