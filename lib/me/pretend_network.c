#include "lib/me/pretend_network.h"

#include "lib/base/build.h"
#include "lib/base/words.h"
#include "lib/coding/alphabet.h"

static const struct {
    const char *request, *reply;
} replies[] = {
    {"SETUP", "CONNECT"},
    {"HOLD", "HOLD ACKNOWLEDGE"},
    {"RETRIEVE", "RETRIEVE ACKNOWLEDGE"},
    {"DISCONNECT", "RELEASE"},
    {"REGISTER", "RELEASE COMPLETE"},
    {"SMS-SUBMIT", "RP-ACK"},
    {"SMS-COMMAND", "RP-ACK"},
    {"ATTACH REQUEST", "ATTACH ACCEPT"},
    {"REGISTRATION REQUEST", "REGISTRATION ACCEPT"},
    {"TRACKING AREA UPDATE REQUEST", "TRACKING AREA UPDATE ACCEPT"},
    {"ACTIVATE PDP CONTEXT REQUEST", "ACTIVATE PDP CONTEXT ACCEPT"},
    {"DEACTIVATE PDP CONTEXT REQUEST", "DEACTIVATE PDP CONTEXT ACCEPT"},
    {"PDN CONNECTIVITY REQUEST", "ACTIVATE DEFAULT EPS BEARER CONTEXT REQUEST"},
    {"PDN DISCONNECT REQUEST", "DEACTIVATE EPS BEARER CONTEXT REQUEST"},
    {"PDU SESSION ESTABLISHMENT REQUEST", "PDU SESSION ESTABLISHMENT ACCEPT"},
    {"PDU SESSION RELEASE REQUEST", "PDU SESSION RELEASE COMMAND"},
};

const struct value *pretend_network_reply(struct arena *arena, const struct value *message)
{
    const bool is_ussd = text_is(value_get_text(message, "operation"), "process_unstructured_ss_request");
    for (size_t i = 0; i < COUNT_OF(replies); i++)
        if (text_is(replies[i].request, value_get_text(message, "message")))
            return MAP_OF(arena, TEXT("message", replies[i].reply),
                          VALUE("transaction", value_get(message, "transaction")),
                          ONLY_IF(is_ussd, VALUE("result", MAP_OF(arena, INT("dcs", DCS_BROADCAST_PACKED),
                                                                  TEXT("text", "OK")))));
    return NULL;
}
