/* The commands with which a person plays the card, the user, the network or the terminal. */
#include "cmd/shell/shell.h"
#include "lib/base/build.h"
#include "lib/base/json.h"
#include "lib/base/pasted.h"
#include "lib/base/words.h"
#include "lib/cat/assignment.h"
#include "lib/cat/message.h"
#include "lib/cat/typed/typed.h"
#include "lib/coding/apdu.h"

static bool words_hex(struct shell *shell, struct words words, struct bytes *out)
{
    return pasted_alone(&shell->arena, bytes_of_text(text_joined(&shell->arena, words.at, words.count)), out,
                        &shell->error);
}

/* A JSON object; or KEY=VALUE words, of which the first may leave out its key. NULL on failure. */
static struct value *words_map(struct shell *shell, struct words words, const char *first_key)
{
    if (words.at[0][0] == '{' && words.count == 1)
        return value_parse(&shell->arena, bytes_of_text(words.at[0]), "JSON", 1, &shell->error);
    struct value *map = value_add_map(&shell->arena, NULL, NULL);
    for (size_t i = 0; i < words.count; i++) {
        if (i == 0 && !strchr(words.at[0], '='))
            value_add_text(&shell->arena, map, first_key, words.at[0]);
        else if (!assignment_apply(&shell->arena, map, words.at[i], &shell->error))
            return NULL;
    }
    return map;
}

/* A name can be typed as one word: start-dtmf. NULL on failure. */
static struct value *words_event(struct shell *shell, struct words words, enum event_kind kind)
{
    const char *key = event_name_key(kind);
    struct value *detail = words_map(shell, words, key);
    const struct event_type *type = event_type_typed(kind, value_get_text(detail, key));
    if (type)
        value_set(&shell->arena, detail, TEXT(key, type->name));
    return detail;
}

/* A response echoes the details of the last command. */
static const struct value *words_response(struct shell *shell, struct words words)
{
    struct arena *arena = &shell->arena;
    const struct value *details =
        cat_object(cat_decode(arena, shell->attempt.command, CAT_COMMAND), "command_details");
    const struct value *given = words_map(shell, words, "result");
    if (!given || value_get(given, "objects"))
        return given;
    return MAP_OF(arena, INT("type", value_get_int(details, "type", 0)),
                  INT("number", value_get_int(details, "number", 0)),
                  INT("qualifier", value_get_int(details, "qualifier", 0)), ALL_OF(given));
}

static bool words_message(struct shell *shell, struct words words, enum cat_kind kind, struct bytes *out)
{
    if (!words_hex(shell, words, out)) {
        const struct value *message =
            kind == CAT_RESPONSE ? words_response(shell, words)
            : words.at[0][0] == '{'
                ? words_map(shell, words, "type")
                : typed_message(&shell->arena, words.at, words.count, kind, &shell->error);
        if (!message || !cat_encode(&shell->arena, message, kind, out, &shell->error))
            return false;
    }
    return (out->len && out->len <= cat_size_limit(kind)) ||
           FAIL(&shell->error, "a message has 1 to %zu bytes, not %zu", cat_size_limit(kind), out->len);
}

bool do_send(struct shell *shell, struct words words)
{
    struct bytes command;
    if (!words_message(shell, words, CAT_COMMAND, &command))
        return false;
    run_send(&shell->attempt.run, command);
    shell_go_ad_hoc(shell);
    shell->goal = goal_after(shell, shell->by_hand ? 0 : in_seconds(shell->setup.options.timeout));
    shell->goal.fetch = true;
    return true;
}

bool do_write(struct shell *shell, struct words words)
{
    struct arena *arena = &shell->arena;
    struct run *run = &shell->attempt.run;
    const char *name = words.at[0];
    int64_t number;
    const size_t skipped = words.count > 2 && text_number(words.at[1], &number) ? 2 : 1;
    const struct value *change =
        words_map(shell, (struct words){words.at + skipped, words.count - skipped}, "hex");
    if (!change)
        return false;
    if (skipped == 2)
        change = MAP_OF(arena, VALUE("records", MAP_OF(arena, VALUE(words.at[1], change))));
    const uint64_t revision = card_revision(run->card);
    const bool ok = card_change(run->card, MAP_OF(arena, VALUE(name, change)), &shell->error);
    if (ok || card_revision(run->card) != revision)
        run_intervene(run, arena_printf(arena, "%s was changed from the shell", name));
    return ok;
}

static bool deliver(struct shell *shell, struct words words, enum event_kind kind)
{
    struct attempt *attempt = &shell->attempt;
    const char *key = event_name_key(kind);
    const struct value *detail = words_event(shell, words, kind);
    if (!detail)
        return false;
    if (!value_get_text(detail, key))
        return FAIL(&shell->error, "'%s' is missing", key);
    if (!(shell->setup.terminal->observer.reach & (kind == EVENT_USER ? REACH_USER : REACH_NETWORK)))
        return FAIL(&shell->error,
                    "this link cannot act as the %s; do it yourself, and 'wait' shows what follows",
                    kind == EVENT_USER ? "user" : "network");
    /* Just what the sequence is about to do is no intervention. */
    const struct step *due = judge_stimulus(&attempt->run.judge);
    if (due && due == step_due(shell) && value_equal(due->detail, detail))
        return do_step(shell, (struct words){0});
    if (!run_deliver(&attempt->run, kind, detail))
        return FAIL(&shell->error, "%s", attempt->run.error.message);
    shell->goal = goal_after(shell, attempt->ad_hoc && !shell->by_hand ? 1 : 0);
    shell->goal.response = true;
    return true;
}

bool do_user(struct shell *shell, struct words words)
{
    return deliver(shell, words, EVENT_USER);
}

bool do_network(struct shell *shell, struct words words)
{
    return deliver(shell, words, EVENT_FROM_NETWORK);
}

/* ---- The terminal ---- */

static struct bytes exchange(struct shell *shell, struct bytes wire)
{
    struct harness *harness = &shell->attempt.run.harness;
    shell->goal = goal_after(shell, 0);
    return harness->exchange(harness, wire);
}

struct contacts {
    struct reader reader; /* First, so that it leads back to the shell. */
    struct shell *shell;
};

static bool transmit(struct reader *reader, struct arena *arena, struct bytes apdu, struct bytes *reply,
                     struct error *error)
{
    (void)error;
    *reply = bytes_copy(arena, exchange(((struct contacts *)reader)->shell, apdu));
    return true;
}

static bool send_apdu(struct shell *shell, struct apdu apdu)
{
    static const struct reader_ops ops = {.transmit = transmit};
    struct contacts contacts = {{&ops}, shell};
    struct bytes reply;
    if (!reader_command(&contacts.reader, &shell->arena, &apdu, &reply, &shell->error))
        return false;
    const uint16_t status = reply_status(reply);
    if (!status_is_success(status))
        writer_printf(shell->out, "The card answers %04X: %s\n", status, status_words(status));
    return true;
}

bool do_power(struct shell *shell, struct words words)
{
    struct harness *harness = &shell->attempt.run.harness;
    struct bytes profile = BYTES(0xFF, 0xFF, 0xFF, 0xFF);
    if (words.count && !words_hex(shell, words, &profile))
        return false;
    if (profile.len > cat_size_limit(CAT_PROFILE))
        return FAIL(&shell->error, "a profile has at most %zu bytes", cat_size_limit(CAT_PROFILE));
    shell->attempt.powered = true;
    harness->reset(harness);
    return send_apdu(shell, (struct apdu){CLASS_UICC, INS_TERMINAL_PROFILE, .data = profile});
}

static bool need_power(struct shell *shell)
{
    return shell->attempt.powered || do_power(shell, (struct words){0});
}

bool do_fetch(struct shell *shell, struct words words)
{
    (void)words;
    struct harness *harness = &shell->attempt.run.harness;
    const size_t length = need_power(shell) ? harness->pending(harness) : 0;
    if (length)
        return send_apdu(shell, (struct apdu){CLASS_UICC, INS_FETCH, .le = length});
    show_position(shell, "No command is pending");
    return true;
}

bool do_respond(struct shell *shell, struct words words)
{
    struct bytes response;
    if (!shell->attempt.command.len)
        return FAIL(&shell->error, "'fetch' a command first");
    return words_message(shell, words, CAT_RESPONSE, &response) &&
           send_apdu(shell, (struct apdu){CLASS_UICC, INS_TERMINAL_RESPONSE, .data = response});
}

bool do_envelope(struct shell *shell, struct words words)
{
    struct bytes envelope;
    return words_message(shell, words, CAT_ENVELOPE, &envelope) && need_power(shell) &&
           send_apdu(shell, (struct apdu){CLASS_UICC, INS_ENVELOPE, .data = envelope});
}

static bool report(struct shell *shell, enum event_kind kind, const struct value *detail)
{
    struct harness *harness = &shell->attempt.run.harness;
    shell->goal = goal_after(shell, 0);
    harness->report(harness, kind, detail);
    return true;
}

bool do_display(struct shell *shell, struct words words)
{
    const struct value *detail = words_map(shell, words, "text");
    return detail &&
           report(shell, EVENT_DISPLAY, MAP_OF(&shell->arena, TEXT("kind", "text"), ALL_OF(detail)));
}

bool do_transmit(struct shell *shell, struct words words)
{
    const struct value *detail = words_event(shell, words, EVENT_TO_NETWORK);
    return detail && report(shell, EVENT_TO_NETWORK, detail);
}

bool do_apdu(struct shell *shell, struct words words)
{
    struct bytes wire;
    if (!words_hex(shell, words, &wire))
        return false;
    shell->attempt.powered |= wire.len > 1 && wire.data[1] == INS_TERMINAL_PROFILE;
    const struct bytes reply = exchange(shell, wire);
    writer_hex(shell->out, reply);
    writer_printf(shell->out, "  %s\n", status_words(reply_status(reply)));
    return true;
}
