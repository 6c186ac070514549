#include "cmd/common/card_session.h"
#include "lib/base/hex.h"
#include "lib/base/json.h"
#include "lib/base/words.h"
#include "lib/seq/provision/outcome.h"

struct job {
    struct cli *cli;
    struct planner planner;
    struct plan plan;
    struct script script;
    bool clearing, listing;
    struct provision provision;
};

static bool check_usage(struct job *job, struct error *error)
{
    static const char *const about_a_card[] = {"card", "state", "pin", "pin2", "adm", "dry-run", "clear"};
    const struct cli *cli = job->cli;
    const char *card = cli_option(cli, "card");
    job->clearing = cli_switch(cli, "clear");
    job->listing = cli_switch(cli, "apdu") || cli_switch(cli, "at");
    if (cli->operand_count != !job->clearing)
        return FAIL(error, "name one sequence, such as display-text/1.1, or give --clear alone");
    if (cli_switch(cli, "apdu") && cli_switch(cli, "at"))
        return FAIL(error, "give --apdu or --at, not both");
    for (size_t i = 0; job->listing && i < COUNT_OF(about_a_card); i++)
        if (cli_switch(cli, about_a_card[i]))
            return FAIL(error, "--apdu and --at use no card, so --%s has no meaning", about_a_card[i]);
    if (!job->listing && !cli_switch(cli, "dry-run") && !cli_option(cli, "state") &&
        (!card || text_is(card, "sim") || text_starts(card, "sim:")))
        return FAIL(error, "name a card with --card, or a simulated one's file with --state; or give --apdu, "
                           "--at or --dry-run");
    return true;
}

static enum status choose_sequence(struct job *job, enum structure structure)
{
    struct cli *cli = job->cli;
    struct choices choices = {0};
    struct error error;
    if (!planner_start(&job->planner, &cli->arena, cli_option(cli, "ics"), &error) ||
        !catalogue_select(&job->planner.catalogue, cli->operands[0], &choices, &error))
        return cli_refuse(cli, "%s", error.message);
    if (choices.count != 1)
        return cli_refuse(cli, "a card holds one sequence, and '%s' names %zu", cli->operands[0],
                          choices.count);
    const enum plan_status status = plan_make(&job->planner, &cli->arena, choices.first, &job->plan, &error);
    if (status == PLAN_BROKEN)
        return cli_refuse(cli, "%s", error.message);
    if (status != PLAN_READY)
        return cli_refuse(cli, "%s: %s", job->plan.entry->id, error.message);
    if (script_make(&cli->arena, &job->plan.sequence, structure, &job->script, &error))
        return STATUS_OK;
    cli_warn(cli, "%s in structure %d: %s; nothing was written", job->plan.entry->id, (int)structure,
             error.message);
    return STATUS_FAILED;
}

static void write_outcome(const struct job *job)
{
    struct cli *cli = job->cli;
    const struct script *script = job->clearing ? NULL : &job->script;
    const struct value *outcome = provision_outcome(&cli->arena, &job->provision, script,
                                                    job->plan.sequence.card, cli_switch(cli, "dry-run"));
    if (cli->json)
        value_write_line(&cli->out, outcome);
    else
        provision_write_outcome(&cli->out, &cli->arena, outcome, script);
}

static void write_listing(const struct job *job)
{
    struct cli *cli = job->cli;
    const bool modem = cli_switch(cli, "at");
    const struct value *apdus = provision_apdus(&job->provision, modem);
    VALUE_EACH (apdu, apdus) {
        const char *hex = hex_text(&cli->arena, apdu->bytes);
        if (modem)
            writer_printf(&cli->out, "AT+CSIM=%zu,\"%s\"\n", strlen(hex), hex);
        else
            writer_printf(&cli->out, "%s\n", hex);
    }
    for (const struct update *update = job->provision.first; update; update = update->next)
        if (key_option(update->old.place))
            cli_warn(cli, "%s usually needs the key %s, which is yours to verify first",
                     update->old.place->path, key_option(update->old.place));
    for (size_t i = 0; i < job->script.cue_count; i++)
        cli_warn(cli, "cue %s", cue_words(&cli->arena, &job->script, &job->script.cues[i]));
}

static bool check_identifiers(const struct job *job, const struct reader *reader, struct error *error)
{
    for (const struct update *update = job->provision.first; update; update = update->next) {
        const struct ef_file *entry = update->old.place->entry;
        if (entry && entry->fid_varies && reader->physical && update_changes(update) &&
            !cli_switch(job->cli, "trust-fid"))
            return FAIL(error, "the issuer chooses the identifier of %s; see --trust-fid", entry->path);
    }
    return true;
}

static void hint_at_key(const struct job *job)
{
    const char *option = job->provision.denied ? key_option(job->provision.denied) : NULL;
    if (option && !cli_option(job->cli, option))
        cli_warn(job->cli, "that file usually needs --%s", option);
}

static enum status carry_out(struct job *job, struct card_session *session)
{
    struct cli *cli = job->cli;
    struct provision *provision = &job->provision;
    struct error error;
    *provision = (struct provision){.client = &session->client, .unseen = job->listing};
    if (!provision_prepare(provision, job->clearing ? NULL : &job->plan, job->clearing ? NULL : &job->script,
                           &error) ||
        !check_identifiers(job, session->reader, &error)) {
        if (!job->clearing)
            error_prefix(&error, "%s in structure %d", job->script.id, (int)job->script.structure);
        cli_warn(cli, "%s; nothing was written", error.message);
        return provision->lost ? STATUS_UNUSABLE : STATUS_FAILED;
    }
    if (!job->listing && !cli_switch(cli, "dry-run") && !provision_write(provision, &error)) {
        cli_warn(cli, "%s", error.message);
        hint_at_key(job);
        return provision->lost ? STATUS_UNUSABLE : STATUS_FAILED;
    }
    (job->listing ? write_listing : write_outcome)(job);
    if (provision->irreversible)
        cli_warn(cli, "EF.EF_RESET will not restore all the files that %s changes", job->script.id);
    return STATUS_OK;
}

static enum status run_provision(struct cli *cli)
{
    struct job job = {.cli = cli};
    struct card_session session;
    struct error error;
    const int choice = cli_choice(cli, "structure", (const char *const[]){"1", "2", NULL});
    if (choice < 0)
        return STATUS_UNUSABLE;
    if (!check_usage(&job, &error))
        return cli_refuse(cli, "%s", error.message);
    enum status status = job.clearing ? STATUS_OK : choose_sequence(&job, choice ? STRUCTURE_2 : STRUCTURE_1);
    if (status != STATUS_OK)
        return status;
    const char *card = cli_option(cli, "card");
    if (!job.clearing && (!card || text_is(card, "sim")))
        card = arena_printf(&cli->arena, "sim:%s", job.plan.sequence.card);
    if (!card_session_open_on(cli, &session, card,
                              cli_switch(cli, "dry-run") ? SESSION_REHEARSE : SESSION_WRITE))
        return STATUS_UNUSABLE;
    status = carry_out(&job, &session);
    card_session_close(&session);
    return status;
}

const struct applet provision_applet = {
    .name = "provision",
    .summary = "put a sequence on a non-removable UICC, for its test applet",
    .operands = "SEQUENCE",
    .about = "Writes the card's part into the test files of TS 31.117 annex A, with the files that the\n"
             "sequence starts from. Restart the terminal to begin. 'stk run' then judges its log\n"
             "(--me trace:LOG --non-removable) or, in structure 2, EF.TC_OUT (--me card:SPEC).",
    .options =
        (const struct cli_option[]){
            {"structure", "N", "1 (the default): EF.STK and its neighbours; or 2: EF.TC_IN and EF.TC_OUT"},
            {"ics", "FILE", "the device's options, as for 'stk run'"},
            CARD_OPTIONS,
            KEY_OPTIONS,
            {"trust-fid", NULL, "write a file whose identifier the issuer chooses at the catalogue's"},
            {"dry-run", NULL, "see whether it fits the card, and write nothing"},
            {"clear", NULL, "end the test on the card, and restore the files that it changed"},
            {"apdu", NULL, "use no card, and print the APDUs"},
            {"at", NULL, "use no card, and print AT+CSIM commands"},
            {0},
        },
    .example = "stk provision display-text/1.1 --structure 2 --card at:/dev/ttyUSB2\n"
               "stk run display-text/1.1 --me card:at:/dev/ttyUSB2 --observe apdu",
    .run = run_provision,
};
