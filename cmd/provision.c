#include "cmd/common/card_session.h"
#include "cmd/common/ota_options.h"
#include "cmd/common/planning.h"
#include "lib/base/hex.h"
#include "lib/base/json.h"
#include "lib/base/words.h"
#include "lib/card/client/backup.h"
#include "lib/seq/provision/outcome.h"

struct job {
    struct cli *cli;
    struct planner planner;
    struct plan plan;
    struct script script;
    bool clearing, listing, remote;
    struct sender sender;
    struct provision provision;
};

static bool names_lasting_card(const struct cli *cli)
{
    const char *card = cli_option(cli, "card");
    return cli_option(cli, "state") || (card && !text_is(card, "sim") && !text_starts(card, "sim:"));
}

static bool check_usage(struct job *job, struct error *error)
{
    static const char *const about_a_card[] = {"card", "state",   "pin",   "pin2",
                                               "adm",  "dry-run", "clear", "backup"};
    const struct cli *cli = job->cli;
    job->clearing = cli_switch(cli, "clear");
    job->listing = cli_switch(cli, "apdu") || cli_switch(cli, "at");
    job->remote = cli_switch(cli, "ota");
    if (cli->operand_count != !job->clearing)
        return FAIL(error, "name one sequence, such as display-text/1.1, or give --clear alone");
    if (cli_switch(cli, "apdu") + cli_switch(cli, "at") + job->remote > 1)
        return FAIL(error, "give only one of --apdu, --at and --ota");
    if (cli_option(cli, "keys") && !job->remote)
        return FAIL(error, "--keys is for --ota");
    for (size_t i = 0; job->listing && i < COUNT_OF(about_a_card); i++)
        if (cli_switch(cli, about_a_card[i]))
            return FAIL(error, "--apdu and --at use no card, so --%s has no meaning", about_a_card[i]);
    if (!job->listing && !job->remote && !cli_switch(cli, "dry-run") && !names_lasting_card(cli))
        return FAIL(error, "name a card with --card, or a simulated one's file with --state; or give --apdu, "
                           "--at, --ota or --dry-run");
    return true;
}

static enum status choose_sequence(struct job *job, enum structure structure)
{
    struct cli *cli = job->cli;
    struct choices choices = {0};
    struct error error;
    if (!planner_from_options(cli, &job->planner, &error) ||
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

/* As --apdu or --at print it. */
static const char *command_line(struct cli *cli, const struct apdu *apdu)
{
    const char *hex = hex_text(&cli->arena, apdu_build(&cli->arena, apdu));
    return cli_switch(cli, "at") ? arena_printf(&cli->arena, "AT+CSIM=%zu,\"%s\"", strlen(hex), hex) : hex;
}

/* It takes the way that the sequence took. A dry run without a card leaves a gap that no shell accepts. */
static const char *cue_command(struct job *job, const struct value *cue)
{
    struct cli *cli = job->cli;
    struct command_list commands = {.arena = &cli->arena};
    if (!job->listing && !job->remote)
        return arena_printf(&cli->arena, "stk ef write%s%s %s", card_options_again(cli),
                            names_lasting_card(cli) ? "" : " --card <CARD>",
                            cue_operands(&cli->arena, &job->script, cue));
    cue_apdus(&job->script, (uint8_t)value_get_int(cue, "byte", 0), &commands);
    const char *start =
        job->remote ? arena_printf(&cli->arena, "stk ota encode%s ", sender_options_again(&job->sender)) : "";
    return arena_printf(&cli->arena, "%s%s %s", start, command_line(cli, &commands.first->apdu),
                        command_line(cli, &commands.last->apdu));
}

static const struct value *cues_of(struct job *job)
{
    struct value *cues = script_cues(&job->cli->arena, &job->script);
    for (struct value *cue = cues->first; cue; cue = cue->next)
        value_add_text(&job->cli->arena, cue, "command", cue_command(job, cue));
    return cues;
}

static void write_outcome(struct job *job)
{
    struct cli *cli = job->cli;
    const struct script *script = job->clearing ? NULL : &job->script;
    const struct value *outcome = provision_outcome(&cli->arena, &job->provision, script, cues_of(job),
                                                    job->plan.sequence.card, cli_switch(cli, "dry-run"));
    if (cli->json)
        value_write_line(&cli->out, outcome);
    else
        provision_write_outcome(&cli->out, &cli->arena, outcome, script);
}

/* Where standard output is for APDUs or packets. */
static void write_remarks(struct job *job)
{
    struct cli *cli = job->cli;
    VALUE_EACH (command, script_system_commands(&cli->arena, &job->script))
        cli_warn(cli, "%s", system_command_words(&cli->arena, command));
    VALUE_EACH (cue, cues_of(job))
        cli_warn(cli, "cue %s", cue_words(&cli->arena, cue));
}

static void write_listing(struct job *job)
{
    struct cli *cli = job->cli;
    struct command_list commands = {.arena = &cli->arena};
    provision_apdus(&job->provision, cli_switch(cli, "at"), &commands);
    for (const struct listed_command *command = commands.first; command; command = command->next)
        writer_printf(&cli->out, "%s\n", command_line(cli, &command->apdu));
    for (const struct update *update = job->provision.first; update; update = update->next)
        if (key_option(update->old.place))
            cli_warn(cli, "%s usually needs the key %s, which is yours to verify first",
                     update->old.place->path, key_option(update->old.place));
    write_remarks(job);
}

static enum status write_packets(struct job *job)
{
    struct cli *cli = job->cli;
    struct remote_update update;
    struct error error;
    if (!sender_start_update(&job->sender, &update, &error) ||
        !provision_remotely(&job->provision, &update, &error) ||
        !sender_write_update(&job->sender, &update, &error))
        return cli_refuse(cli, "%s", error.message);
    if (job->provision.token.len)
        cli_warn(cli, "token %s", hex_text(&cli->arena, job->provision.token));
    write_remarks(job);
    return STATUS_OK;
}

static bool back_up(const struct job *job, struct card_session *session)
{
    struct value *lines = value_add_list(&job->cli->arena, NULL, NULL);
    for (const struct update *update = job->provision.first; update; update = update->next)
        if (update_changes(update))
            backup_add(&job->cli->arena, lines, &update->old);
    return card_session_back_up(session, lines);
}

static bool check_identifiers(const struct job *job, const struct reader *reader, struct error *error)
{
    for (const struct update *update = job->provision.first; update; update = update->next) {
        const struct ef_file *entry = update->old.place->entry;
        if (entry && entry->fid_varies && (reader->physical || job->remote) && update_changes(update) &&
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
    const bool unseen =
        job->listing || (job->remote && !cli_option(cli, "card") && !cli_option(cli, "state"));
    *provision = (struct provision){.client = &session->client, .unseen = unseen};
    if (!provision_prepare(provision, job->clearing ? NULL : &job->plan, job->clearing ? NULL : &job->script,
                           &error) ||
        !check_identifiers(job, session->reader, &error)) {
        if (!job->clearing)
            error_prefix(&error, "%s in structure %d", job->script.id, (int)job->script.structure);
        cli_warn(cli, "%s; nothing was written", error.message);
        return provision->lost ? STATUS_UNUSABLE : STATUS_FAILED;
    }
    VALUE_EACH (path, provision_irreversible(&cli->arena, provision))
        cli_warn(cli, "%s changes %s, and --clear cannot restore that", job->script.id, path->text);
    if (job->remote)
        return write_packets(job);
    const bool writes = !job->listing && !cli_switch(cli, "dry-run");
    if (writes && !back_up(job, session))
        return STATUS_UNUSABLE;
    if (writes && !provision_write(provision, &error)) {
        cli_warn(cli, "%s", error.message);
        hint_at_key(job);
        return provision->lost ? STATUS_UNUSABLE : STATUS_FAILED;
    }
    (job->listing ? write_listing : write_outcome)(job);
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
    if (!cli_check_ota_options(cli) || (job.remote && !sender_start(&job.sender, cli)))
        return STATUS_UNUSABLE;
    enum status status = job.clearing ? STATUS_OK : choose_sequence(&job, choice ? STRUCTURE_2 : STRUCTURE_1);
    if (status != STATUS_OK)
        return status;
    const char *card = cli_option(cli, "card");
    if (!job.clearing && (!card || text_is(card, "sim")))
        card = arena_printf(&cli->arena, "sim:%s", job.plan.sequence.card);
    if (!card_session_open_on(cli, &session, card,
                              job.remote || cli_switch(cli, "dry-run") ? SESSION_REHEARSE : SESSION_WRITE))
        return STATUS_UNUSABLE;
    status = carry_out(&job, &session);
    card_session_close(&session);
    return status;
}

const struct applet provision_applet = {
    .name = "provision",
    .summary = "put a sequence on a non-removable UICC, for its test applet",
    .operands = "[SEQUENCE]",
    .about = "Writes the card's part into the test files of TS 31.117 annex A, with the files that the\n"
             "sequence starts from. Restart the terminal to begin. 'stk run' then judges its log\n"
             "(--me trace:LOG --non-removable) or, in structure 2, EF.TC_OUT (--me card:SPEC).\n"
             "Name the card with --card, or a simulated one with --state. --dry-run, --apdu, --at and --ota\n"
             "write nothing, and need no card. --clear takes no SEQUENCE.",
    .options =
        (const struct cli_option[]){
            {"structure", "N", "1 (the default): EF.STK and its neighbours; or 2: EF.TC_IN and EF.TC_OUT"},
            {"ics", "FILE", "the device's options, as for 'stk run'"},
            CATALOGUE_OPTION,
            CELL_OPTION,
            CARD_OPTIONS,
            KEY_OPTIONS,
            {"trust-fid", NULL, "where the issuer chooses a file's identifier, assume that it is stk's"},
            BACKUP_OPTION,
            {"dry-run", NULL, "only say whether the sequence fits the card"},
            {"clear", NULL, "end the test on the card, and restore the files that it changed"},
            {"apdu", NULL, "print the APDUs that would write it"},
            {"at", NULL, "print those APDUs as AT+CSIM commands"},
            {"ota", NULL, "print secured packets that would write it; the options below are for those"},
            OTA_KEYS_OPTION,
            PACKET_OPTIONS,
            {0},
        },
    .example = "stk provision display-text/1.1 --structure 2 --card at:/dev/ttyUSB2\n"
               "stk run display-text/1.1 --me card:at:/dev/ttyUSB2 --observe apdu",
    .run = run_provision,
};
