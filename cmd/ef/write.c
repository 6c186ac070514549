/* stk ef write */
#include "cmd/ef/card.h"

#include "cmd/common/ota_options.h"
#include "lib/base/file.h"
#include "lib/base/json.h"
#include "lib/base/words.h"
#include "lib/card/client/image.h"
#include "lib/card/client/image_text.h"
#include "lib/card/client/request.h"
#include "lib/card/client/typed.h"
#include "lib/card/client/write_plan.h"

static bool read_requests(struct cli *cli, struct value *requests, struct error *error)
{
    struct arena *arena = &cli->arena;
    const char *from = cli_option(cli, "from"), *record = cli_option(cli, "record");
    if (from ? record != NULL : cli->operand_count < 2)
        return FAIL(error, "give a file's name and its contents, or --from PROFILE");
    if (from)
        return names_profile(arena, from) || (!file_is_regular(from) && !cli_names_file(from))
                   ? requests_of_profile(arena, from, cli_switch(cli, "keys") && !cli_switch(cli, "ota"),
                                         requests, error)
                   : requests_of_dump(arena, from, requests, error);
    int64_t number;
    if (record && !text_number(record, &number))
        return FAIL(error, "--record takes a number, not '%s'", record);
    struct value *line = value_add_map(arena, requests, NULL);
    value_add_text(arena, line, "path", cli->operands[0]);
    struct value *contents =
        record ? value_add_map(arena, value_add_map(arena, line, "records"), record) : line;
    return ef_read_contents(arena, cli->operands[0], cli->operands + 1, cli->operand_count - 1, contents,
                            error);
}

static void write_result(struct cli *cli, const struct change *change, const char *result)
{
    struct value *changes = change_describe(&cli->arena, change, cli_switch(cli, "keys"));
    if (cli->json) {
        struct value *line = value_add_map(&cli->arena, NULL, NULL);
        value_add_text(&cli->arena, line, "path", change->old.place->path);
        value_add_text(&cli->arena, line, "result", result);
        value_append(line, "changes", changes);
        value_write_line(&cli->out, line);
    } else {
        writer_styled(&cli->out, STYLE_BOLD, change->old.place->path);
        writer_printf(&cli->out, "  %s\n", text_words(&cli->arena, result));
        differences_write(&cli->out, &cli->arena, changes, "old", "new");
    }
    writer_flush(&cli->out);
}

static const char *key_hint(const struct cli *cli, const struct file_image *file)
{
    const char *option = key_option(file->place);
    return option && !cli_option(cli, option) ? option : NULL;
}

static enum status carry_out(struct cli *cli, struct client *client, const struct change *change)
{
    const bool same = change_is_empty(change);
    if (same || cli_switch(cli, "dry-run")) {
        write_result(cli, change, same ? "unchanged" : "would_change");
        return STATUS_OK;
    }
    struct error error;
    const enum client_outcome outcome = client_write(client, &change->old, change->new.contents, &error);
    if (outcome == CLIENT_DONE) {
        write_result(cli, change, "written");
        return STATUS_OK;
    }
    const char *option = client->denied ? key_hint(cli, &change->old) : NULL;
    cli_warn(cli, "%s: %s%s%s", change->old.place->path, error.message, option ? "; it usually needs --" : "",
             option ? option : "");
    return outcome == CLIENT_LOST ? STATUS_UNUSABLE : STATUS_FAILED;
}

/* Those that the operands name. NULL after a complaint. */
static const struct value *chosen_requests(struct cli *cli, struct client *client,
                                           const struct value *requests)
{
    const struct place **places = ef_named_places(cli, client, 0);
    if (!places)
        return NULL;
    struct file_choice choice = choice_of(&cli->arena, places);
    struct value *left_out =
        client->port.physical || cli_switch(cli, "ota") ? value_add_list(&cli->arena, NULL, NULL) : NULL;
    const struct value *chosen = requests_choose(client, requests, &choice, left_out);
    const struct place *unmatched = choice_unmatched(&choice);
    if (unmatched) {
        cli_warn(cli, "%s has nothing to write for %s", file_name(cli_option(cli, "from")), unmatched->path);
        return NULL;
    }
    VALUE_EACH (path, left_out)
        cli_warn(cli, "left out %s: another card's could make this one unusable; name it to write it",
                 path->text);
    return chosen;
}

static enum status make_plan(struct cli *cli, struct write_plan *plan, const struct value *requests)
{
    enum status status = STATUS_OK;
    for (const struct value *request = requests->first; request && status != STATUS_UNUSABLE;
         request = request->next) {
        struct error error;
        const enum write_fit fit = write_plan_add(plan, request, &error);
        if (fit != WRITE_FITS) {
            cli_warn(cli, "%s", error.message);
            status = fit == WRITE_MISFITS ? STATUS_FAILED : STATUS_UNUSABLE;
        }
    }
    if (status != STATUS_OK && cli_option(cli, "from"))
        cli_warn(cli, "nothing was written");
    return status;
}

static bool back_up(struct card_session *session, const struct write_plan *plan)
{
    struct arena *arena = &session->cli->arena;
    struct value *lines = value_add_list(arena, NULL, NULL);
    for (const struct change *change = plan->first; change; change = change->next)
        if (!change_is_empty(change))
            value_append(lines, NULL, image_describe(arena, &change->old, true));
    return card_session_back_up(session, lines);
}

/* Without a card to read, the default profile gives only the sizes, and no byte is taken to be there already.
 */
static enum status write_packets(struct sender *sender, const struct write_plan *plan)
{
    struct cli *cli = sender->cli;
    const bool unseen = !cli_option(cli, "card") && !cli_option(cli, "state");
    struct remote_update update;
    struct error error;
    if (!sender_start_update(sender, &update, &error))
        return cli_refuse(cli, "%s", error.message);
    for (const struct change *change = plan->first; change; change = change->next) {
        struct command_list commands = {.arena = &cli->arena};
        if (unseen && change_keeps_old_bytes(&cli->arena, change))
            cli_warn(cli,
                     "%s: what you left out is written as the default profile has it; --card sim:DUMP takes "
                     "it from a dump",
                     change->old.place->path);
        change_commands(change, unseen, &commands);
        if (!remote_update_add(&update, change->old.place, &commands, &error))
            return cli_refuse(cli, "%s", error.message);
    }
    if (!update.first)
        cli_warn(cli, "the card holds this already, so there is nothing to send");
    return sender_write_update(sender, &update, &error) ? STATUS_OK : cli_refuse(cli, "%s", error.message);
}

/* Nothing is written unless all of it fits. */
static enum status write_requests(struct card_session *session, struct sender *sender,
                                  const struct value *requests)
{
    struct cli *cli = session->cli;
    const bool dry_run = cli_switch(cli, "dry-run");
    struct write_plan plan = {.client = &session->client,
                              .planned = {.arena = &cli->arena},
                              .doubt_fids =
                                  (session->reader->physical || sender) && !cli_switch(cli, "trust-fid"),
                              .one_item = !cli_option(cli, "from")};
    if (cli_option(cli, "from") && !(requests = chosen_requests(cli, &session->client, requests)))
        return STATUS_UNUSABLE;
    enum status status = make_plan(cli, &plan, requests);
    if (status == STATUS_OK && sender)
        return write_packets(sender, &plan);
    if (status == STATUS_OK && !dry_run && !back_up(session, &plan))
        return STATUS_UNUSABLE;
    for (const struct change *change = plan.first; change && status == STATUS_OK; change = change->next)
        status = carry_out(cli, &session->client, change);
    if (status == STATUS_OK && !dry_run)
        warn_if_forgotten(cli, session->reader);
    return status;
}

enum status ef_write(struct cli *cli)
{
    struct error error;
    struct value *requests = value_add_list(&cli->arena, NULL, NULL);
    if (!read_requests(cli, requests, &error))
        return cli_refuse(cli, "%s", error.message);
    const bool ota = cli_switch(cli, "ota");
    struct sender sender;
    struct card_session session;
    if (!cli_check_ota_options(cli) || (ota && !sender_start(&sender, cli)) ||
        !card_session_open(cli, &session,
                           ota || cli_switch(cli, "dry-run") ? SESSION_REHEARSE : SESSION_WRITE))
        return STATUS_UNUSABLE;
    const enum status status = write_requests(&session, ota ? &sender : NULL, requests);
    card_session_close(&session);
    return status;
}
