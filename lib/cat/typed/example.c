/* A sample of each object that some message requires, and from those an example of any message. */
#include "lib/base/words.h"
#include "lib/cat/short.h"
#include "lib/cat/typed/typed.h"

/* What follows the key. Any other object takes the first name of its first field, or else 01. */
static const char *const samples[OBJECT_COUNT] = {
    [OBJECT_address] = "=+123456",
    [OBJECT_alpha_identifier] = "=Hello",
    [OBJECT_duration] = "=30s",
    [OBJECT_item] = "=Yes items=No",
    [OBJECT_text_string] = "=Hello",
    [OBJECT_response_length] = ".min=1 max=8",
    [OBJECT_ss_string] = "='*#21#'",
    [OBJECT_ussd_string] = "='*100#'",
    [OBJECT_sms_tpdu] = "=Hello",
    [OBJECT_url] = "=http://example.com",
    [OBJECT_bearer_description] = "=default",
    [OBJECT_buffer_size] = "=1400",
    [OBJECT_event_list] = "=mt_call,call_connected",
    [OBJECT_timer_value] = "=30s",
    [OBJECT_c_apdu] = ".hex=00A40000023F00",
    [OBJECT_service_record] = "=bluetooth service_record.service=1 service_record.record=01",
    [OBJECT_file_list] = "=3F00/7FFF/6F07",
    [OBJECT_cell_broadcast_page] = ".text=Hello page.message_identifier=4097",
    [OBJECT_display_parameters] = ".screen_height=4 screen_width=20",
    [OBJECT_at_command] = "=AT+CIMI",
    [OBJECT_command_details] = ".type=more-time",
    [OBJECT_language] = "=en",
    [OBJECT_result] = "=ok",
    [OBJECT_service_availability] = ".services:=[]",
    [OBJECT_r_apdu] = ".status=9000",
};

/* What some messages need beyond their mandatory objects, or are mostly typed with. */
static const struct {
    const char *type, *words;
    bool in_response;
} additions[] = {
    {"SEND SHORT MESSAGE", " tpdu.destination=+123456"},
    {"SMS-PP DOWNLOAD", " tpdu.originator=+123456"},
    {"TIMER MANAGEMENT", " timer_value=30s"},
    {"LANGUAGE NOTIFICATION", " specific language=en"},
    {"PLAY TONE", " tone=beep duration=1s"},
    {"LSI COMMAND", " lsi_numbers=1"},
    {"REFRESH", " mode=uicc_reset"},
    {"PROVIDE LOCAL INFORMATION", " information=imei"},
    {"PROVIDE LOCAL INFORMATION", " information=language language=en", true},
    {"OPEN CHANNEL", " apn=internet protocol=tcp port=80 destination_address=192.0.2.1"},
    {"CLOSE CHANNEL", " channel=1"},
    {"SEND DATA", " channel=1"},
    {"RECEIVE DATA", " channel=1"},
    {"location_status", " location.plmn=001-01 location.lac=1 location.cell_id=1"},
};

static const char *sample_of(struct arena *arena, const struct slot *slot)
{
    if (samples[slot->object])
        return samples[slot->object];
    const struct field *field = slot->type->coding->fields;
    while (!field->key && field->fields)
        field = field->fields;
    field = field->plain && field->fields ? field->fields : field;
    return arena_printf(arena, "=%s",
                        field->names               ? field->names->name
                        : field->kind == FIELD_INT ? "1"
                                                   : "01");
}

const char *typed_example(struct arena *arena, const struct value *message, enum cat_kind kind)
{
    struct error ignored;
    struct encoder encoder = {.arena = arena, .out = {.arena = arena}, .error = &ignored};
    int code;
    if (!message || !message_take_type(&encoder, message, &kind, &code) || code < 0 ||
        !name_of_code(type_names(kind), (uint32_t)code))
        return "display-text text=Hello";
    const char *type = name_of_code(type_names(kind), (uint32_t)code)->name;
    if (kind == CAT_PROFILE)
        return "terminal-profile supports=profile_download,display_text";
    if (kind == CAT_CONTROL_RESULT)
        return arena_printf(arena, "%s result=allowed", text_dashed(arena, type));
    const struct layout *layout = layout_of(kind, code, (struct bytes){0});
    const bool is_event = kind == CAT_ENVELOPE && code == ENVELOPE_EVENT_DOWNLOAD;
    if (is_event) {
        const char *given = value_get_text(message, "event");
        const struct name *event = given ? name_of_text(event_names, given) : NULL;
        event = event && event_layout((uint8_t)event->code) ? event : event_names;
        type = event->name;
        layout = event_layout((uint8_t)event->code);
    }
    struct buf words = {.arena = arena};
    buf_puts(&words, text_dashed(arena, type));
    for (const struct slot *slot = layout->slots; slot->object; slot++)
        if (slot->flags & (MANDATORY | ON_SUCCESS) && !slot_is_header(slot) &&
            !(is_event && slot == layout->slots))
            buf_printf(&words, " %s%s", slot_key(slot), sample_of(arena, slot));
    for (size_t i = 0; i < COUNT_OF(additions); i++)
        if (text_is(additions[i].type, type) && additions[i].in_response == (kind == CAT_RESPONSE))
            buf_puts(&words, additions[i].words);
    return buf_text(&words);
}
