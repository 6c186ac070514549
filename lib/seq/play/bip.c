#include "lib/seq/play/bip.h"

#include "lib/base/build.h"
#include "lib/base/words.h"
#include "lib/cat/message.h"
#include "lib/link/server/bip_observer.h"

static const struct value *opening_of(const struct step *step)
{
    return step_is(step, STEP_COMMAND, "OPEN CHANNEL") ? step->messages->first : NULL;
}

static const char *protocol_of(const struct value *opening)
{
    return value_get_text(cat_object(opening, "transport_level"), "protocol");
}

static bool same_object(const struct value *a, const struct value *b, const char *name)
{
    return cat_object(a, name) && value_equal(cat_object(a, name), cat_object(b, name));
}

/* An OPEN CHANNEL command that stands for all of them; NULL if there is none. */
static const struct value *common_opening(const struct sequence *sequence)
{
    const struct value *first = NULL;
    bool open = false;
    for (const struct step *step = sequence->steps; step->kind != STEP_END; step++) {
        const struct value *opening = opening_of(step);
        first = first ? first : opening;
        if (opening && (open || cat_first_error(opening) || !same_object(opening, first, "transport_level") ||
                        !same_object(opening, first, "destination_address")))
            return NULL;
        open = opening || (open && !step_is(step, STEP_COMMAND, "CLOSE CHANNEL"));
    }
    return text_is(protocol_of(first), "udp_client_remote") ||
                   text_is(protocol_of(first), "tcp_client_remote")
               ? first
               : NULL;
}

static bool redirect_command(struct arena *arena, struct step *step, const struct socket_address *address)
{
    const struct value *opening = opening_of(step);
    struct value *objects = value_add_list(arena, NULL, NULL), *messages = value_add_list(arena, NULL, NULL);
    struct error ignored;
    VALUE_EACH (object, value_get(opening, "objects")) {
        const bool is_address = object == cat_object(opening, "destination_address");
        value_append(
            objects, NULL,
            MAP_OF(arena, ALL_OF(object),
                   ONLY_IF(object == cat_object(opening, "transport_level"), INT("port", address->port)),
                   ONLY_IF(is_address, TEXT("type", strchr(address->host, ':') ? "ipv6" : "ipv4")),
                   ONLY_IF(is_address, TEXT("address", address->host))));
    }
    if (!cat_encode(arena, MAP_OF(arena, ALL_OF(opening), VALUE("objects", objects)), CAT_COMMAND,
                    &step->bytes, &ignored))
        return false;
    value_append(messages, NULL, cat_decode(arena, step->bytes, CAT_COMMAND));
    step->messages = messages;
    return true;
}

static void redirect_data(struct arena *arena, struct step *step, const struct socket_address *address)
{
    if (step->forbidden) {
        step->forbidden = arena_copy(arena, step->forbidden, sizeof *step);
        redirect_data(arena, step->forbidden, address);
    } else if ((step->kind == STEP_TO_NETWORK || step->kind == STEP_FROM_NETWORK) &&
               bip_is_data(step->detail)) {
        step->detail = MAP_OF(arena, ALL_OF(step->detail),
                              ONLY_IF(value_get(step->detail, "address"), TEXT("address", address->host)),
                              ONLY_IF(value_get(step->detail, "port"), INT("port", address->port)));
    }
}

const struct sequence *bip_redirect(struct arena *arena, const struct sequence *sequence,
                                    const struct socket_address *address, struct bip_server *server,
                                    struct observers *observers)
{
    const struct value *opening = common_opening(sequence);
    if (!opening)
        return sequence;
    struct sequence *copy = sequence_copy(arena, sequence);
    address = arena_copy(arena, address, sizeof *address);
    copy->bip_server = address->text;
    for (struct step *step = copy->steps; step->kind != STEP_END; step++) {
        if (opening_of(step) && !redirect_command(arena, step, address))
            return sequence;
        redirect_data(arena, step, address);
    }
    observers_prefer(observers, bip_observer(arena, server, text_starts(protocol_of(opening), "tcp")));
    return copy;
}
