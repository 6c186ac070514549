/* The proactive protocol: FETCH, the checks of TS 102 223 clause 6.10, TERMINAL RESPONSE and ENVELOPE. */
#include "lib/cat/duration.h"
#include "lib/cat/message.h"
#include "lib/cat/object.h"
#include "lib/me/core/screen.h"
#include "lib/me/core/uicc.h"

enum {
    DETAILS_SIZE = 5,
    DETAILS_AT_NUMBER = 2,
    DETAILS_AT_TYPE = 3,
    DETAILS_AT_QUALIFIER = 4,
};

const struct value *me_object(const struct me *me, const char *name)
{
    return cat_object(me->command.message, name);
}

const struct value *me_fields(struct me *me, const struct value *object)
{
    return object ? cat_object_fields(&me->arena, object) : NULL;
}

const struct value *me_qualifier(const struct me *me, const char *name)
{
    return value_get(me_object(me, "command_details"), name);
}

bool me_has_mode(const struct me *me, const char *mode)
{
    return text_is(value_text(me_qualifier(me, "mode")), mode);
}

int64_t me_duration(const struct value *duration, int64_t otherwise)
{
    const int64_t time = cat_microseconds(duration);
    return time < 0 ? otherwise : time;
}

/* A message that we cannot code is our own defect; say so where it will be seen. */
static struct bytes encode(struct me *me, const struct value *message, enum cat_kind kind)
{
    struct bytes bytes = {0};
    struct error error;
    if (!cat_encode(&me->scratch, message, kind, &bytes, &error))
        me_send(me, "DEFECT OF THE REFERENCE TERMINAL", MAP_OF(&me->scratch, TEXT("cause", error.message)));
    return bytes;
}

static const char *true_result(const struct me *me, const char *result)
{
    if (!text_is(result, "ok"))
        return me_has_fault(me, FAULT_ALWAYS_OK) ? "ok" : result;
    if (me_has_fault(me, FAULT_ALWAYS_UNABLE))
        return "beyond_capabilities";
    if (me->command.icon_missing && !me_has_fault(me, FAULT_ICON_FAILURE_HIDDEN))
        return "icon_not_displayed";
    return me->command.partly_understood ? "partial_comprehension" : result;
}

void me_respond_because(struct me *me, const char *result, const char *additional,
                        const struct value *objects)
{
    if (!me->command.message)
        return;
    struct arena *arena = &me->scratch;
    const uint8_t *details = me->command.details.data;
    const char *general = true_result(me, result);
    const struct value *outcome =
        MAP_OF(arena, TEXT("general", general), TEXT("additional", general == result ? additional : NULL),
               ONLY_IF(general == result || text_is(general, "icon_not_displayed") ||
                           text_is(general, "partial_comprehension"),
                       ALL_OF(value_get(objects, "result"))));
    const struct value *response =
        MAP_OF(arena, INT("type", details[DETAILS_AT_TYPE]), INT("qualifier", details[DETAILS_AT_QUALIFIER]),
               ALL_OF(objects), VALUE("result", outcome));
    struct buf wire = {.arena = arena};
    buf_add(&wire, me->command.details);
    buf_add(&wire, bytes_slice(encode(me, response, CAT_RESPONSE), DETAILS_SIZE, SIZE_MAX));
    if (me_has_fault(me, FAULT_WRONG_COMMAND_NUMBER))
        wire.data[DETAILS_AT_NUMBER]++;
    me->command.message = NULL;
    for (int times = me_has_fault(me, FAULT_NO_RESPONSE)      ? 0
                     : me_has_fault(me, FAULT_RESPONSE_TWICE) ? 2
                                                              : 1;
         times > 0; times--)
        uicc_transmit(me, (struct apdu){CLASS_UICC, INS_TERMINAL_RESPONSE, .data = buf_bytes(&wire)});
    screen_release(me);
}

void me_respond(struct me *me, const char *result, const struct value *objects)
{
    me_respond_because(me, result, NULL, objects);
}

bool me_needs(struct me *me, enum me_option option)
{
    const bool present = me_option(me, option);
    if (!present)
        me_respond(me, "beyond_capabilities", NULL);
    return present;
}

struct envelope_reply me_envelope(struct me *me, const struct value *envelope)
{
    const struct bytes bytes = encode(me, envelope, CAT_ENVELOPE);
    if (!me->on || me_has_fault(me, FAULT_ENVELOPE_NOT_SENT))
        return (struct envelope_reply){SW_OK};
    const struct bytes reply =
        uicc_transmit(me, (struct apdu){CLASS_UICC, INS_ENVELOPE, .data = bytes, .le = LONGEST_LE});
    const uint16_t status = reply_status(reply);
    return (struct envelope_reply){status >> 8 == SW1_PROACTIVE ? SW_OK : status,
                                   bytes_copy(&me->arena, reply_data(reply))};
}

static struct bytes details_of(struct bytes command)
{
    static const uint8_t unreadable[DETAILS_SIZE] = {0x81, 0x03}; /* TS 102 223 6.8.1 */
    struct tlv whole, first;
    const enum tlv_status status = tlv_next(&command, TLV_BER, &whole);
    const bool sound = (status == TLV_OK || status == TLV_OVERRUN) &&
                       tlv_next(&whole.value, TLV_COMPREHENSION, &first) == TLV_OK &&
                       first.tag == TAG_command_details && first.whole.len == DETAILS_SIZE;
    return sound ? first.whole : (struct bytes){unreadable, DETAILS_SIZE};
}

static const struct me_command *handler_of(const char *type)
{
    for (const struct feature *const *feature = me_features; *feature; feature++)
        for (const struct me_command *command = (*feature)->commands; command && command->type; command++)
            if (text_is(command->type, type))
                return command;
    return NULL;
}

/* The result that rejects the command, or NULL. */
static const char *objection(struct me *me)
{
    const struct value *message = me->command.message;
    if (cat_problem(message, "missing_object"))
        return "values_missing";
    if (cat_first_error(message) || screen_icon_lacks_text(me))
        return "data_not_understood";
    VALUE_EACH (object, value_get(message, "objects")) {
        if (cat_object_belongs(message, object))
            continue;
        if (value_get_true(object, "cr"))
            return "data_not_understood";
        me->command.partly_understood = true;
    }
    return NULL;
}

void me_fetch(struct me *me)
{
    const size_t length = me->pending;
    me->pending = 0;
    const struct bytes reply = uicc_transmit(me, (struct apdu){CLASS_UICC, INS_FETCH, .le = length});
    if (!status_is_success(reply_status(reply)) || !reply_data(reply).len)
        return;
    const struct bytes bytes = bytes_copy(&me->arena, reply_data(reply));
    me->command.message = cat_decode(&me->arena, bytes, CAT_COMMAND);
    me->command.details = details_of(bytes);
    me->command.icon_missing = me->command.partly_understood = false;
    for (const struct feature *const *feature = me_features; *feature; feature++)
        if ((*feature)->fetched)
            (*feature)->fetched(me);
    const struct me_command *handler = handler_of(value_get_text(me->command.message, "type"));
    const char *refusal = handler ? objection(me) : "type_not_understood";
    if (refusal)
        me_respond(me, refusal, NULL);
    else
        handler->execute(me);
}
