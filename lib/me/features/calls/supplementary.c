#include "lib/me/features/calls/supplementary.h"

#include "lib/coding/alphabet.h"
#include "lib/me/features/calls/calls.h"
#include "lib/me/features/calls/ss_string.h"

struct transaction {
    enum supplementary_kind kind;
    supplementary_ending *ended;
};

extern const struct feature supplementary_feature;

static struct transaction *transaction_of(struct me *me)
{
    return me_state(me, &supplementary_feature);
}

enum supplementary_kind supplementary_kind_of(struct me *me, const char *dialled)
{
    if (ss_string_operation(me, MAP_OF(&me->scratch, TEXT("string", dialled))))
        return SUPPLEMENTARY_SS;
    /* A short string is USSD too, but two digits that start with 1 are a number outside a call. */
    const bool is_short =
        strlen(dialled) <= 2 && (strlen(dialled) == 1 || dialled[0] != '1' || calls_in_progress(me));
    return text_ends(dialled, "#") || is_short ? SUPPLEMENTARY_USSD : SUPPLEMENTARY_NONE;
}

enum supplementary_kind supplementary_in_progress(struct me *me)
{
    return transaction_of(me)->kind;
}

static const struct value *ussd_operation(struct me *me, const struct value *ussd_string)
{
    const int64_t dcs = me_has_fault(me, FAULT_USSD_RECODED)
                            ? DCS_BROADCAST_PACKED
                            : value_get_int(ussd_string, "dcs", DCS_BROADCAST_PACKED);
    return MAP_OF(&me->arena, TEXT("operation", "process_unstructured_ss_request"), INT("dcs", dcs),
                  VALUE("text", value_get(ussd_string, "text")),
                  VALUE("data", value_get(ussd_string, "data")));
}

bool supplementary_start(struct me *me, const struct value *request, supplementary_ending *ended)
{
    const bool is_ss = value_get(request, "string");
    const struct value *operation = is_ss ? ss_string_operation(me, request) : ussd_operation(me, request);
    if (!operation || supplementary_in_progress(me))
        return false;
    *transaction_of(me) = (struct transaction){is_ss ? SUPPLEMENTARY_SS : SUPPLEMENTARY_USSD, ended};
    me_send(me, "REGISTER", operation);
    return true;
}

const struct value *supplementary_result(struct me *me, bool is_ss, const struct value *release)
{
    const struct value *result = value_get(release, "result");
    const char *error = value_get_text(release, "error");
    if (result)
        return MAP_OF(
            &me->scratch, TEXT("general", "ok"),
            ONLY_IF(is_ss && !me_has_fault(me, FAULT_SS_RESULT_DROPPED), VALUE("additional", result)));
    const char *general = !error && !value_get(release, "reject") ? "network_busy"
                          : is_ss                                 ? "ss_error"
                                                                  : "ussd_error";
    return MAP_OF(&me->scratch, TEXT("general", general),
                  TEXT("additional", error ? error : "no_specific_cause"));
}

static void release(struct me *me, const struct value *message)
{
    if (text_is(value_get_text(message, "protocol"), "call_control"))
        return;
    supplementary_ending *ended = transaction_of(me)->ended;
    *transaction_of(me) = (struct transaction){0};
    if (ended)
        ended(me, message);
}

const struct feature supplementary_feature = {
    .state_size = sizeof(struct transaction),
    .inputs = INPUTS({EVENT_FROM_NETWORK, "RELEASE COMPLETE", release}),
};
