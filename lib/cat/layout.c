#include "lib/cat/layout.h"

static const struct layout unknown_command = {
    "TS 102 223 6.6", SLOTS(SLOT(command_details, MANDATORY | CR), DEVICES), DEVICE_TERMINAL, .open = true};
static const struct layout unknown_response = {
    "TS 102 223 6.8", SLOTS(SLOT(command_details, MANDATORY | CR), DEVICES, SLOT(result, MANDATORY | CR)),
    DEVICE_TERMINAL, .open = true};
static const struct layout unknown_envelope = {"TS 102 223 7", SLOTS(SLOT(device_identities, CR)),
                                               DEVICE_TERMINAL, .open = true};

static const struct layout *base_layout(enum cat_kind kind, uint8_t code)
{
    const struct layout *layout;
    switch (kind) {
    case CAT_COMMAND:
        layout = command_layout(code);
        return layout ? layout : &unknown_command;
    case CAT_RESPONSE:
        layout = response_layout(code);
        return layout ? layout : &unknown_response;
    case CAT_CONTROL_RESULT:
        return control_result_layout(code);
    default:
        layout = envelope_layout(code);
        return layout ? layout : &unknown_envelope;
    }
}

const struct layout *layout_of(enum cat_kind kind, int code, struct bytes objects)
{
    const struct layout *layout = base_layout(kind, code < 0 ? 0 : (uint8_t)code);
    const struct layout *variant = layout->variant ? layout->variant(objects) : NULL;
    return variant ? variant : layout;
}

const struct name *type_names(enum cat_kind kind)
{
    static const struct name controls[] = {
        {ENVELOPE_CALL_CONTROL, "CALL CONTROL"}, {ENVELOPE_MO_SMS_CONTROL, "MO SHORT MESSAGE CONTROL"}, {0}};
    static const struct name profiles[] = {{0, "TERMINAL PROFILE"}, {0}};
    switch (kind) {
    case CAT_ENVELOPE:
        return envelope_names;
    case CAT_CONTROL_RESULT:
        return controls;
    case CAT_PROFILE:
        return profiles;
    default:
        return command_names;
    }
}

const char *slot_name(const struct slot *slot)
{
    return slot->role ? slot->role : slot->type->name;
}

const char *slot_key(const struct slot *slot)
{
    return slot->alias ? slot->alias : slot_name(slot);
}

/* An object that is cut short still counts: a damaged message keeps its type. */
int object_byte(struct bytes objects, uint8_t tag, size_t index)
{
    struct tlv tlv;
    for (enum tlv_status status = TLV_OK; status == TLV_OK;) {
        status = tlv_next(&objects, TLV_COMPREHENSION, &tlv);
        if ((status == TLV_OK || status == TLV_OVERRUN) && tlv.tag == tag)
            return index < tlv.value.len ? tlv.value.data[index] : -1;
    }
    return -1;
}

/* Only the answer to MO SHORT MESSAGE CONTROL has two addresses. */
static int control_type(struct bytes objects)
{
    uint32_t addresses = 0;
    for (struct tlv tlv; tlv_next(&objects, TLV_COMPREHENSION, &tlv) == TLV_OK;)
        addresses += tlv.tag == TAG_address || tlv.tag == TAG_ims_uri;
    return addresses > 1 ? ENVELOPE_MO_SMS_CONTROL : ENVELOPE_CALL_CONTROL;
}

struct frame frame_of(struct bytes bytes, enum cat_kind kind)
{
    struct frame frame = {kind, bytes.len ? bytes.data[0] : -1, bytes};
    if (kind != CAT_RESPONSE) {
        size_t length;
        bytes_take(&frame.objects, 1);
        if (!tlv_take_length(&frame.objects, &length))
            frame.objects.len = 0;
    }
    if (kind == CAT_COMMAND || kind == CAT_RESPONSE)
        frame.code = object_byte(frame.objects, TAG_command_details, 1);
    else if (kind == CAT_CONTROL_RESULT)
        frame.code = control_type(frame.objects);
    return frame;
}
