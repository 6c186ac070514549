#include "cmd/me/card_watch.h"

#include "cmd/common/card_session.h"
#include "cmd/common/editor.h"
#include "lib/base/json.h"
#include "lib/base/words.h"
#include "lib/seq/plan/toolkit.h"

enum {
    FIRST_FAILURE = 0x20, /* TS 102 223 clause 8.12 */
};

/* A phone cannot start without its IMSI, so that file tells whether the PIN is in the way. */
static bool check_card(struct client *client, struct error *error)
{
    struct file_image imsi;
    struct bytes response;
    if (client->cla == CLASS_2G)
        return FAIL(error, "this is a 2G SIM, and the phone speaks only to a UICC");
    enum client_outcome outcome =
        client_select(client, place_of(client->arena, ef_by_path(PATH_USIM)), &response, error);
    if (outcome != CLIENT_DONE)
        return outcome == CLIENT_ABSENT ? FAIL(error, "the card has no USIM")
                                        : FAIL_IN(error, "the USIM cannot be selected");
    outcome = client_read(client, place_of(client->arena, ef_by_path(PATH_USIM "/EF.IMSI")), &imsi, error);
    if (client->denied)
        return FAIL(error, "the card is locked, and needs its PIN from --pin");
    return outcome != CLIENT_LOST;
}

bool card_watch_open(struct card_watch *watch, struct cli *cli)
{
    struct card_session session;
    struct error error;
    if (!card_session_open(cli, &session, SESSION_DUMP))
        return false;
    if (!check_card(&session.client, &error)) {
        const bool forced = cli_switch(cli, "force");
        cli_warn(cli, "%s%s", error.message, forced ? "" : "; --force starts the phone all the same");
        if (!forced) {
            card_session_close(&session);
            return false;
        }
    }
    client_close(&session.client);
    *watch = (struct card_watch){cli,
                                 session.reader,
                                 {.secrets = cli_switch(cli, "secrets")},
                                 session.client.pin,
                                 .command.arena = &cli->arena};
    watch->pin.cla = CLASS_ISO;
    return true;
}

bool card_watch_prepare(struct card_watch *watch, struct arena *arena, struct bytes apdu, int64_t now,
                        struct error *error)
{
    if (!watch->pin_due || apdu.data[1] == INS_GET_RESPONSE)
        return true;
    struct event event = {EVENT_EXCHANGE, now, .apdu = apdu_build(arena, &watch->pin)};
    watch->pin_due = false;
    if (!reader_command(watch->reader, arena, &watch->pin, &event.reply, error))
        return false;
    card_watch_follow(watch, arena, &event);
    const uint16_t status = reply_status(event.reply);
    return status_is_success(status) ||
           FAIL(error, "the card no longer takes the PIN: %s (%04X)", status_words(status), status);
}

static void write_log(struct card_watch *watch, struct arena *arena, const struct event *event)
{
    struct cli *cli = watch->cli;
    /* Ten a second would bury all else. */
    const bool quiet_poll = event->kind == EVENT_EXCHANGE && event->apdu.data[1] == INS_STATUS &&
                            !event->apdu.data[2] && reply_status(event->reply) == SW_OK;
    if (quiet_poll && !cli->json)
        return;
    editor_hide();
    if (cli->json)
        value_write_line(&cli->out, event_to_value(arena, event));
    else
        request_write(&cli->out, arena, &watch->view, event);
    writer_flush(&cli->out);
}

/* What is wrong with the command itself, or NULL. */
static const char *flaw_of(struct arena *arena, const struct value *command)
{
    if (cat_first_error(command))
        return value_get_text(cat_first_error(command), "message");
    VALUE_EACH (object, value_get(command, "objects"))
        if (value_get_true(object, "cr") && !cat_object_belongs(command, object))
            return arena_printf(arena, "its object '%s' must be understood, and does not belong there",
                                value_get_text(object, "name"));
    return value_get_text(value_first(value_get(command, "problems")), "message");
}

static void explain_response(struct card_watch *watch, struct arena *arena, struct bytes response)
{
    const struct value *result = toolkit_result(cat_decode(arena, response, CAT_RESPONSE));
    if (value_int(result, 0) < FIRST_FAILURE || !value_text(result))
        return;
    const struct value *command = cat_decode(arena, buf_bytes(&watch->command), CAT_COMMAND);
    const char *type = value_get_text(command, "type"), *flaw = flaw_of(arena, command);
    cli_warn(watch->cli, "%s was answered with '%s'%s%s", type ? type : "a command",
             text_words(arena, result->text), flaw ? ": " : "", flaw ? flaw : "");
}

void card_watch_follow(struct card_watch *watch, struct arena *arena, const struct event *event)
{
    struct apdu apdu;
    const uint16_t status = reply_status(event->reply);
    if (cli_switch(watch->cli, "log"))
        write_log(watch, arena, event);
    if (event->kind != EVENT_EXCHANGE || !apdu_parse(event->apdu, &apdu))
        return;
    if (apdu.ins == INS_SELECT && apdu.p1 == SELECT_BY_AID && !apdu_channel(apdu.cla))
        watch->pin_due = watch->pin.data.len && !(apdu.p2 & TERMINATE_APPLICATION);
    if (apdu.ins == INS_FETCH) {
        watch->command.len = 0;
        buf_add(&watch->command, reply_data(event->reply));
    }
    if (apdu.ins == INS_TERMINAL_RESPONSE)
        explain_response(watch, arena, apdu.data);
    if (apdu_is_toolkit(&apdu) && !status_is_success(status) && !status_has_more(status) &&
        !status_is_warning(status) && status >> 8 != SW1_WRONG_LE)
        cli_warn(watch->cli, "the card refused %s: %s (%04X)", apdu_name(apdu.ins), status_words(status),
                 status);
}
