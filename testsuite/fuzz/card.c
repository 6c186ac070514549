/* The simulated card. An input that starts with a brace is a profile. After APPLET_FILES come the test
 * applet's EF.TC_IN and EF.TC_OUT, of one size. Any other input is APDUs, each after a byte with its length.
 */
#include "lib/base/build.h"
#include "lib/base/data.h"
#include "lib/card/applet.h"
#include "lib/seq/plan/script.h"
#include "lib/seq/play/read_back.h"
#include "testsuite/fuzz/harness/sandbox.h"
#include "testsuite/fuzz/harness/target.h"

#define USIM "00A4040C07A0000000871002 "
#define ADM "0020000A083535353535353535 "
#define RAND "1023553CBE9637A89D218AE64DAE47BF35"

enum {
    APPLET_FILES = 0xFE,
    SEED_FILE_SIZE = 80,
    APPLET_ROUNDS = 3,
};

static const char *const sessions[] = {
    USIM "00A40004026F07 00C0000000 00B0000009 00B0870009 80F2000000 80F2000100",
    USIM ADM "00A4000C026F3C 00B2010400 00B2000200 00A201040100 00A20106030400FF 00040000 00440000",
    USIM ADM "00A4000C026F07 00D600010100 00A4000C026F39 8032000003000001 00DC000303000002",
    USIM "00200001 002000010830303030FFFFFFFF 002800010830303030FFFFFFFF 002600010830303030FFFFFFFF "
         "002400011030303030FFFFFFFF31323334FFFFFFFF 002C000110313131313131313131323334FFFFFFFF",
    USIM "0088008122" RAND RAND " 0088008011" RAND " 00C0000000 0084000008 8078000100",
    "0070000001 01A4080C047F106F3A 01B2010400 00708001 00700005 41A4000C023F00 00A4030C",
    "8010000002FFFF 801200000B 801400000C810301020082028281830100 80C2000003D30100 80AA000002A900",
    "A0A40000027F20 A0C0000016 A0A40000026F07 A0B0000009 A0F2000016 "
    "A08800001023553CBE9637A89D218AE64DAE47BF35",
    USIM ADM "00A4080C067F105F3B4F47 80DB008003810100 80CB00800181 80CB000000",
};

static const struct plan *plan;

static struct bytes session_input(const char *session)
{
    struct buf input = {.arena = &test_arena};
    while (*session) {
        const struct bytes apdu = test_hex(test_word(&session, " "));
        buf_byte(&input, (uint8_t)apdu.len);
        buf_add(&input, apdu);
    }
    return buf_bytes(&input);
}

static struct bytes session_inputs[COUNT_OF(sessions)];

static void add_applet_seed(void)
{
    struct script script;
    struct error error;
    REQUIRE(script_make(&test_arena, &plan->sequence, STRUCTURE_2, &script, &error), "%s", error.message);
    struct buf seed = {.arena = &test_arena};
    buf_byte(&seed, APPLET_FILES);
    buf_add(&seed, script_input(&test_arena, &script, 0, BYTES(1, 2, 3, 4)));
    buf_fill(&seed, APPLET_UNUSED, 1 + SEED_FILE_SIZE - seed.len);
    buf_fill(&seed, 0, OUTPUT_HEADER_SIZE);
    buf_fill(&seed, APPLET_UNUSED, SEED_FILE_SIZE - OUTPUT_HEADER_SIZE);
    add_seed(buf_bytes(&seed));
}

void fuzz_prepare(void)
{
    struct error error;
    plan = shared_plan("display-text/1.1");
    add_applet_seed();
    for (size_t i = 0; i < COUNT_OF(sessions); i++)
        add_seed(session_inputs[i] = session_input(sessions[i]));
    for (const struct data_file *file = NULL; (file = data_next("profiles", file));)
        add_json_seed(data_parse(&test_arena, file, &error));
    struct card *card = card_new(&test_arena, plan->profile);
    for (const char *names = "imsi acm fdn"; *names;)
        add_json_seed(card_read(card, &test_arena, test_word(&names, " "), 0, &error));
    struct value *state = card_state(card, &test_arena);
    value_remove(state, "files");
    add_json_seed(state);
}

static void talk(struct card *card, struct bytes input)
{
    /* Otherwise the test applet has the card. */
    if (input.len % 2) {
        card_propose(card, BYTES(0xD0, 0x09, 0x81, 0x03, 0x01, 0x02, 0x00, 0x82, 0x02, 0x81, 0x82));
        card_answer_envelope(card, BYTES(0x00, 0x00), SW_OK);
    }
    while (input.len) {
        const struct bytes apdu = bytes_take(&input, bytes_number(bytes_take(&input, 1)));
        const struct bytes reply = apdu.len ? card_exchange(card, apdu) : card_reset(card);
        REQUIRE(reply.len >= 2 && reply.len <= (apdu.len > T0_HEADER_SIZE + 1 ? UINT16_MAX : 258),
                "a reply of %zu bytes", reply.len);
    }
}

/* What --state saves, it must load again. */
static void try_profile(struct arena *arena, struct bytes input)
{
    struct error error;
    const struct card_profile *profile = card_profile_load(arena, sandbox_file(input), &error);
    if (!profile)
        return;
    struct card *card = card_new(arena, profile);
    for (size_t i = 0; i < COUNT_OF(sessions); i++)
        talk(card, session_inputs[i]);
    struct writer saved = writer_to_memory(arena);
    value_write_indented(&saved, card_state(card, arena));
    REQUIRE(card_profile_load(arena, sandbox_file(buf_bytes(&saved.buf)), &error), "%s", error.message);
}

static void try_applet(struct arena *arena, struct bytes files)
{
    struct error error;
    struct card *card = card_new(arena, plan->profile);
    const struct bytes script = bytes_take(&files, files.len / 2);
    if (!card_change(card,
                     MAP_OF(arena, VALUE(PATH_TC_IN, MAP_OF(arena, DATA("hex", script))),
                            VALUE(PATH_TC_OUT, MAP_OF(arena, DATA("hex", files)))),
                     &error))
        return;
    card_reset(card);
    card_exchange(card, BYTES(CLASS_UICC, INS_TERMINAL_PROFILE, 0, 0, 1, 0xFF));
    for (int round = 0; round < APPLET_ROUNDS; round++) {
        if (card_pending(card)) {
            card_exchange(card, BYTES(CLASS_UICC, INS_FETCH, 0, 0, (uint8_t)card_pending(card)));
            card_exchange(card, BYTES(CLASS_UICC, INS_TERMINAL_RESPONSE, 0, 0, 12, 0x81, 3, 1, 0x21, 0x80,
                                      0x82, 2, 0x82, 0x81, 0x83, 1, 0));
        } else if (round == 0) {
            card_exchange(card, BYTES(CLASS_UICC, INS_ENVELOPE, 0, 0, 5, 0xD6, 3, 0x99, 1, 4));
        }
    }
    const struct test_files notes = {applet_file(card, PATH_TC_IN), applet_file(card, PATH_TC_OUT)};
    show_result(arena, read_back(arena, plan, notes, (struct judge_settings){.apdu_only = true}));
}

void fuzz_one(struct arena *arena, struct bytes input)
{
    if (input.len && input.data[0] == '{')
        try_profile(arena, input);
    else if (input.len && input.data[0] == APPLET_FILES)
        try_applet(arena, bytes_slice(input, 1, SIZE_MAX));
    else
        talk(card_new(arena, plan->profile), input);
}
