#include "lib/link/reader/request.h"

#include "lib/base/hex.h"
#include "lib/base/json.h"
#include "lib/base/pasted.h"
#include "lib/base/words.h"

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

bool request_carry_out(struct reader *reader, struct arena *arena, struct event *request, struct error *error)
{
    request->untimed = true;
    if (request->kind == EVENT_RESET)
        return reader->ops->reset(reader, arena, &request->reply, error);
    return reader->ops->transmit(reader, arena, request->apdu, &request->reply, error);
}

void request_write(struct writer *out, struct arena *arena, const struct event *event)
{
    const bool reset = event->kind == EVENT_RESET;
    const uint16_t status = reply_status(event->reply);
    const struct bytes data = reset ? event->reply : reply_data(event->reply);
    const char *name = event->apdu.len < APDU_HEADER_SIZE ? NULL : apdu_name(event->apdu.data[1]);
    writer_puts(out, "→ ");
    writer_styled(out, STYLE_BOLD, reset ? "reset" : hex_text(arena, event->apdu));
    writer_styled(out, STYLE_DIM, name ? arena_printf(arena, "  %s", name) : "");
    writer_printf(out, "\n← %s", hex_text(arena, data));
    if (!reset) {
        writer_styled(out, status_is_success(status) || status_has_more(status) ? STYLE_GOOD : STYLE_BAD,
                      arena_printf(arena, "%s%04X", data.len ? " " : "", status));
        writer_styled(out, STYLE_DIM, arena_printf(arena, "  %s", status_words(status)));
    }
    writer_char(out, '\n');
}
