/* Both flows for a non-removable UICC, for every sequence: provision, let the applet drive, and judge. */
#include <stdlib.h>

#include "lib/card/client/key.h"
#include "lib/link/reader/reader.h"
#include "lib/me/reference.h"
#include "lib/seq/play/read_back.h"
#include "lib/seq/play/run.h"
#include "lib/seq/provision/outcome.h"
#include "lib/seq/report/result.h"
#include "testsuite/support/support.h"

struct test_card {
    struct reader reader;
    struct card *card;
    struct client client;
};

struct tally {
    size_t all, provisioned, with_cues, read_back;
    size_t real, real_read_back; /* Of those, the ones without a command that a real applet may not send. */
};

static bool transmit(struct reader *reader, struct arena *arena, struct bytes apdu, struct bytes *reply,
                     struct error *error)
{
    (void)error;
    *reply = bytes_copy(arena, card_exchange(((struct test_card *)reader)->card, apdu));
    return true;
}

static void open_client(struct test_card *card, struct arena *arena)
{
    static const struct reader_ops ops = {.transmit = transmit};
    struct error error;
    card->reader.ops = &ops;
    card_reset(card->card);
    assert_true(client_open(&card->client, arena, (struct client_port){reader_port_command, card}, &error));
    assert_true(client_present(&card->client, KEY_PIN2, test_hex("39393939FFFFFFFF"), false, &error));
    assert_true(client_present(&card->client, KEY_ADM, bytes_of_text("55555555"), false, &error));
}

static bool provision(struct test_card *card, struct arena *arena, const struct plan *plan,
                      const struct script *script, struct error *error)
{
    struct provision provision = {.client = &card->client};
    open_client(card, arena);
    if (!provision_prepare(&provision, plan, script, error))
        return false;
    if (!provision_write(&provision, error))
        fail_msg("%s: %s", script->id, error->message);
    card_reset(card->card);
    return true;
}

static enum verdict run_on(struct card *card, struct arena *arena, const struct plan *plan)
{
    struct error error;
    struct run run;
    struct terminal *terminal = reference_open(NULL, &error);
    if (!run_start(&run, arena, plan, terminal,
                   (struct run_options){.timeout = DEFAULT_TIMEOUT, .provisioned = card}))
        fail_msg("%s", run.error.message);
    while (run_advance(&run))
        continue;
    run_stop(&run);
    terminal->ops->close(terminal);
    return run.judge.verdict;
}

static bool is_beyond_the_card(const struct step *step)
{
    const bool timed = step->after || step->within || step->duration;
    return step->number && (step_reach(step) == REACH_APDU || (timed && !step_reach(step)));
}

/* A sound terminal never fails, and passes only if the card could observe every step that counts. */
static bool passes_read_back(struct test_card *card, struct arena *arena, const struct plan *plan)
{
    struct test_files files;
    struct error error;
    open_client(card, arena);
    assert_true(test_files_read(&card->client, &files, &error));
    const struct value *result = read_back(arena, plan, files, (struct judge_settings){.apdu_only = true});
    const enum verdict verdict = verdict_of(value_get_text(result, "verdict"));
    if (verdict == VERDICT_FAIL)
        fail_msg("%s: %s", plan->entry->id, value_json(arena, value_get(result, "failure")));
    for (const struct step *step = plan->sequence.steps; step->kind != STEP_END; step++)
        if (verdict == VERDICT_PASS && !step->optional && !step->branch && is_beyond_the_card(step))
            fail_msg("%s passes without step %zu", plan->entry->id, step->number);
    return verdict == VERDICT_PASS;
}

static void try_sequence(struct arena *arena, const struct plan *plan, enum structure structure,
                         const char *files, struct tally *tally)
{
    struct test_card card = {.card = card_new(arena, plan->profile)};
    struct script script;
    struct error error;
    tally->all++;
    assert_true(card_change(card.card, test_json(files), &error));
    if (!script_make(arena, &plan->sequence, structure, &script, &error) ||
        !provision(&card, arena, plan, &script, &error)) {
        if (getenv("STK_REFUSALS"))
            print_message("%s: %s\n", plan->entry->id, error.message);
        return;
    }
    const enum verdict verdict = run_on(card.card, arena, plan);
    if (verdict != VERDICT_PASS)
        fail_msg("%s: %s with the applet in structure %d", plan->entry->id, verdict_name(verdict),
                 (int)structure);
    tally->provisioned++;
    tally->with_cues += script.cue_count > 0;
    const bool read = structure == STRUCTURE_2 && passes_read_back(&card, arena, plan);
    const bool real = !value_count(script_system_commands(arena, &script));
    tally->read_back += read;
    tally->real += real;
    tally->real_read_back += read && real;
}

static struct tally try_all(enum structure structure, const char *files)
{
    struct planner planner;
    struct choices choices = {0};
    struct tally tally = {0};
    struct arena arena = {0};
    struct error error;
    assert_true(planner_start(&planner, &test_arena, NULL, &error));
    assert_true(catalogue_select(&planner.catalogue, "*", &choices, &error));
    for (const struct choice *choice = choices.first; choice; choice = choice->next) {
        struct plan plan;
        arena_reset(&arena);
        if (plan_make(&planner, &arena, choice, &plan, &error) == PLAN_READY)
            try_sequence(&arena, &plan, structure, files, &tally);
    }
    arena_free(&arena);
    print_message(
        "%zu of %zu sequences run from the applet, %zu of them with cues; a real applet may run %zu\n",
        tally.provisioned, tally.all, tally.with_cues, tally.real);
    if (structure == STRUCTURE_2)
        print_message("%zu pass from EF.TC_OUT, on the card interface; with a real applet, %zu\n",
                      tally.read_back, tally.real_read_back);
    return tally;
}

TEST(structure_1_runs_most_sequences)
{
    const struct tally tally = try_all(STRUCTURE_1, "{}");
    assert_true(tally.provisioned * 4 > tally.all * 3);
}

TEST(structure_2_runs_what_fits_the_sizes_of_the_annex)
{
    const struct tally tally = try_all(STRUCTURE_2, "{}");
    assert_true(tally.read_back * 2 > tally.all);
}

TEST(structure_2_runs_most_sequences_in_larger_files)
{
    const struct tally tally = try_all(STRUCTURE_2, "{'EF.TC_IN':{'size':2048},'EF.TC_OUT':{'size':2048}}");
    assert_true(tally.provisioned * 4 > tally.all * 3);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(structure_1_runs_most_sequences),
        cmocka_unit_test(structure_2_runs_what_fits_the_sizes_of_the_annex),
        cmocka_unit_test(structure_2_runs_most_sequences_in_larger_files),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
