#include "lib/link/reader/request.h"

#include "lib/base/hex.h"
#include "lib/base/json.h"
#include "lib/base/pasted.h"
#include "lib/base/words.h"
#include "lib/card/client/pin_status.h"
#include "lib/ef/secrets.h"

bool request_parse(struct arena *arena, const char *text, struct event *request, struct error *error)
{
    text += strspn(text, " \t");
    *request = (struct event){.kind = EVENT_EXCHANGE};
    if (*text == '{') {
        const struct value *value = value_parse(arena, bytes_of_text(text), "JSON", 1, error);
        if (!value || !event_from_value(arena, value, request, error))
            return false;
        if (request->detail)
            request->kind = EVENT_TIME;
    } else if (!*text || *text == '#' || text_like(text, "reset")) {
        request->kind = text_like(text, "reset") ? EVENT_RESET : EVENT_TIME;
    } else if (!pasted_alone(arena, bytes_slice(bytes_of_text(text), 0, strcspn(text, "#")), &request->apdu,
                             error)) {
        return false;
    }
    return request->kind != EVENT_EXCHANGE || request->apdu.len >= APDU_HEADER_SIZE ||
           FAIL(error, "an APDU has at least %d bytes", APDU_HEADER_SIZE);
}

bool request_presents_key(const struct event *request)
{
    return request->apdu.len > T0_HEADER_SIZE && instruction_presents_key(request->apdu.data[1]);
}

bool request_risk(struct reader *reader, struct arena *arena, const struct event *request, const char **risk,
                  struct error *error)
{
    struct apdu command;
    int attempts;
    apdu_parse(request->apdu, &command);
    if (!pin_attempts_left(&(struct client_port){reader_port_command, reader}, arena, &command, &attempts,
                           error))
        return false;
    /* A verified key has all its attempts. A disabled one, of which cards say the same, may not. */
    const bool unknown =
        attempts == ATTEMPTS_UNKNOWN || (attempts == ATTEMPTS_NOT_NEEDED && command.ins == INS_ENABLE_PIN);
    *risk = attempts == 1 ? "the key has one attempt left"
            : unknown     ? "the card does not say how many attempts the key has"
                          : NULL;
    return true;
}

bool request_carry_out(struct reader *reader, struct arena *arena, struct event *request, struct error *error)
{
    request->untimed = true;
    if (request->kind == EVENT_RESET)
        return reader->ops->reset(reader, arena, &request->reply, error);
    return reader->ops->transmit(reader, arena, request->apdu, &request->reply, error);
}

/* Also follows the selection, to know the files that hold keys. */
static void find_secrets(struct request_view *view, const struct event *event, bool *in_command,
                         bool *in_reply)
{
    struct location target;
    if (event->kind == EVENT_RESET)
        selection_reset(&view->selection);
    if (event->apdu.len < APDU_HEADER_SIZE)
        return;
    const uint8_t ins = event->apdu.data[1];
    const struct ef_file *file = selection_follow(&view->selection, event->apdu, event->reply, &target)
                                     ? location_file(&target)
                                     : NULL;
    if (ins != INS_GET_RESPONSE)
        view->reply_is_secret = reply_data_is_secret(ins, file);
    *in_command = event->apdu.len > T0_HEADER_SIZE && command_data_is_secret(ins, file);
    *in_reply = reply_data(event->reply).len && view->reply_is_secret;
}

void request_write(struct writer *out, struct arena *arena, struct request_view *view,
                   const struct event *event)
{
    const bool reset = event->kind == EVENT_RESET;
    const uint16_t status = reply_status(event->reply);
    const struct bytes data = reset ? event->reply : reply_data(event->reply);
    const char *name = event->apdu.len < APDU_HEADER_SIZE ? NULL : apdu_name(event->apdu.data[1]);
    bool hide_command = false, hide_reply = false;
    if (!view->secrets)
        find_secrets(view, event, &hide_command, &hide_reply);
    const struct bytes command = bytes_slice(event->apdu, 0, hide_command ? T0_HEADER_SIZE : SIZE_MAX);
    writer_puts(out, "→ ");
    writer_styled(out, STYLE_BOLD, reset ? "reset" : hex_text(arena, command));
    writer_styled(out, STYLE_DIM, hide_command ? " " SECRET_WORDS : "");
    writer_styled(out, STYLE_DIM, name ? arena_printf(arena, "  %s", name) : "");
    writer_printf(out, "\n← %s", hide_reply ? SECRET_WORDS : hex_text(arena, data));
    if (!reset) {
        writer_styled(out, status_is_success(status) || status_has_more(status) ? STYLE_GOOD : STYLE_BAD,
                      arena_printf(arena, "%s%04X", data.len ? " " : "", status));
        writer_styled(out, STYLE_DIM, arena_printf(arena, "  %s", status_words(status)));
    }
    writer_char(out, '\n');
}
