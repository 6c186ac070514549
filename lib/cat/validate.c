/* The rules that span objects. They read the bytes, so that a sound message costs no string comparison. */
#include "lib/base/words.h"
#include "lib/cat/walk.h"

enum {
    LAST_PERFORMED = 0x0F,
    MODIFIED_BY_CALL_CONTROL = 0x05,
    SET_UP_MENU = 0x25,
};

/* Objects that the qualifier makes mandatory. */
static const struct {
    uint8_t kind, command, first_qualifier, last_qualifier, object;
    const char *clause;
} conditions[] = {
    {CAT_COMMAND, 0x01, 0x01, 0x02, OBJECT_file_list, "TS 102 223 6.6.13"},
    {CAT_COMMAND, 0x01, 0x07, 0x07, OBJECT_plmn_act_list, "TS 31.111 6.6.13"},
    {CAT_COMMAND, 0x01, 0x08, 0x08, OBJECT_plmn_list, "TS 31.111 6.6.13"},
    {CAT_COMMAND, 0x27, 0x00, 0x00, OBJECT_timer_value, "TS 102 223 6.6.21"},
    {CAT_COMMAND, 0x35, 0x01, 0x01, OBJECT_language, "TS 102 223 6.6.25"},
    {CAT_COMMAND, 0x73, 0x01, 0x03, OBJECT_sa_template, "TS 102 223 6.6.43"},
    {CAT_COMMAND, 0x79, 0x00, 0x00, OBJECT_lsi_numbers, "TS 102 223 6.6.45"},
    {CAT_RESPONSE, 0x27, 0x01, 0x02, OBJECT_timer_value, "TS 102 223 6.8.14"},
};

static bool is_filled(const struct walk *walk, const struct slot *slot)
{
    return walk->filled >> (slot - walk->layout->slots) & 1;
}

static struct bytes slot_value(const struct walk *walk, const struct slot *slot)
{
    return is_filled(walk, slot) ? walk->values[slot - walk->layout->slots] : (struct bytes){0};
}

/* Of the object's first slot. `data` is NULL when it is absent. */
static struct bytes object_value(const struct walk *walk, enum object_id id)
{
    for (const struct slot *slot = walk->layout->slots; slot->object; slot++)
        if (slot->object == id)
            return slot_value(walk, slot);
    return (struct bytes){0};
}

static bool was_performed(const struct walk *walk)
{
    const struct bytes result = object_value(walk, OBJECT_result);
    return result.len && result.data[0] <= LAST_PERFORMED && result.data[0] != MODIFIED_BY_CALL_CONTROL;
}

static void note_missing(const struct walk *walk, const char *name, const char *clause, const uint8_t *at)
{
    message_problem(walk->decoder, SEVERITY_ERROR, "missing_object", clause, at, "the %s is missing",
                    text_words(walk->decoder->arena, name));
}

static void check_present(const struct walk *walk, const struct slot *slot, const uint8_t *end)
{
    for (const struct slot *other = slot + 1; other->flags & ALTERNATIVE; other++)
        if (is_filled(walk, other))
            return;
    if (slot->flags & MANDATORY || was_performed(walk))
        note_missing(walk, slot_name(slot), walk->layout->clause, end);
}

static void check_conditions(const struct walk *walk, struct bytes details, const uint8_t *end)
{
    if (details.len < 3)
        return;
    for (size_t i = 0; i < COUNT_OF(conditions); i++)
        if (conditions[i].command == details.data[1] && conditions[i].kind == walk->kind &&
            details.data[2] >= conditions[i].first_qualifier &&
            details.data[2] <= conditions[i].last_qualifier &&
            !object_value(walk, conditions[i].object).data &&
            (walk->kind == CAT_COMMAND || was_performed(walk)))
            note_missing(walk, object_types[conditions[i].object].name, conditions[i].clause, end);
}

static bool device_is(uint8_t device, uint8_t wanted)
{
    const bool numbered =
        wanted == DEVICE_CARD_READER || wanted == DEVICE_CHANNEL || wanted == DEVICE_ECAT_CLIENT;
    return numbered ? device >> 4 == wanted >> 4 && name_of_code(device_names, device)
                    : wanted && device == wanted;
}

static const char *device_words(struct arena *arena, uint8_t device, bool any_number)
{
    if (any_number && device == DEVICE_CARD_READER)
        return "a card reader";
    if (any_number && device == DEVICE_CHANNEL)
        return "a channel";
    if (any_number && device == DEVICE_ECAT_CLIENT)
        return "an eCAT client";
    const struct name *name = name_of_code(device_names, device);
    return name ? text_words(arena, name->name) : arena_printf(arena, "'%02X'", device);
}

static inline void check_device(const struct walk *walk, struct bytes devices, size_t index, uint8_t wanted,
                                uint8_t other)
{
    const uint8_t device = devices.data[index];
    if (device == wanted || device_is(device, wanted) || device_is(device, other))
        return;
    struct arena *arena = walk->decoder->arena;
    message_problem(walk->decoder, SEVERITY_ERROR, "wrong_devices", "TS 102 223 10", &devices.data[index],
                    "the %s must be %s%s%s, not %s", index ? "destination" : "source",
                    device_words(arena, wanted, true), other ? " or " : "",
                    other ? device_words(arena, other, true) : "", device_words(arena, device, false));
}

static void check_devices(const struct walk *walk, struct bytes devices)
{
    const struct layout *layout = walk->layout;
    const size_t far_end = walk->kind == CAT_COMMAND;
    if (devices.len < 2)
        return;
    check_device(walk, devices, !far_end, DEVICE_UICC, 0);
    if (!layout->open || walk->kind == CAT_RESPONSE)
        check_device(walk, devices, far_end, layout->device, layout->other_device);
}

static void check_icon(const struct walk *walk, const struct slot *icon)
{
    const struct slot *text = icon;
    while (text > walk->layout->slots && text->object != OBJECT_alpha_identifier &&
           text->object != OBJECT_text_string)
        text--;
    /* A text string starts with its coding scheme. */
    if (slot_value(walk, text).len <= (text->object == OBJECT_text_string))
        message_problem(
            walk->decoder, SEVERITY_ERROR, "icon_without_text", "TS 102 223 6.5.4",
            slot_value(walk, icon).data, "an icon needs a text to stand in for it, and the %s is %s",
            text_words(walk->decoder->arena, slot_name(text)), is_filled(walk, text) ? "empty" : "absent");
}

void validate_item(struct walk *walk, struct bytes item)
{
    if (!walk->items++)
        memset(walk->item_identifiers, 0, sizeof walk->item_identifiers);
    if (!item.len) {
        walk->null_items++;
        return;
    }
    uint32_t *word = &walk->item_identifiers[item.data[0] / 32];
    const uint32_t bit = 1U << item.data[0] % 32;
    if (*word & bit)
        message_problem(walk->decoder, SEVERITY_WARNING, "bad_items", "TS 102 223 8.9", item.data,
                        "two items have the identifier %u", item.data[0]);
    *word |= bit;
}

static void check_null_items(const struct walk *walk, struct bytes first)
{
    const struct bytes details = object_value(walk, OBJECT_command_details);
    if (walk->items > 1 || (details.len > 1 && details.data[1] != SET_UP_MENU))
        message_problem(walk->decoder, SEVERITY_ERROR, "bad_items", walk->layout->clause, first.data,
                        "a null item is allowed only alone, to remove a menu");
}

static void check_item_count(const struct walk *walk, const struct slot *slot, size_t header, size_t entry)
{
    const struct bytes list = slot_value(walk, slot);
    if (list.len >= header && list.len != header + walk->items * entry)
        message_problem(walk->decoder, SEVERITY_WARNING, "bad_items", slot->type->clause, list.data,
                        "the %s has %zu entries for %zu items",
                        text_words(walk->decoder->arena, slot_name(slot)), (list.len - header) / entry,
                        walk->items);
}

static void check_result(const struct walk *walk, struct bytes result)
{
    static const uint8_t needs_cause[] = {0x20, 0x21, 0x26, 0x28, 0x34, 0x35,
                                          0x37, 0x38, 0x39, 0x3A, 0x3C, 0x3D};
    if (result.len == 1 && memchr(needs_cause, result.data[0], sizeof needs_cause))
        message_problem(walk->decoder, SEVERITY_ERROR, "missing_cause", "TS 102 223 8.12", result.data,
                        "general result '%02X' needs additional information", result.data[0]);
}

static void check_events(const struct walk *walk, struct bytes events)
{
    if (walk->kind == CAT_ENVELOPE && events.len != 1)
        message_problem(walk->decoder, SEVERITY_ERROR, "bad_value", walk->layout->clause, events.data,
                        "an event download has one event, not %zu", events.len);
    for (size_t i = 1; i < events.len; i++)
        if (memchr(events.data, events.data[i], i))
            message_problem(walk->decoder, SEVERITY_WARNING, "bad_value", "TS 102 223 8.25", &events.data[i],
                            "event '%02X' is in the list twice", events.data[i]);
}

static void check_object(const struct walk *walk, const struct slot *slot, struct bytes value,
                         const uint8_t *end)
{
    switch (slot->object) {
    case OBJECT_command_details:
        if (!slot->role)
            check_conditions(walk, value, end);
        break;
    case OBJECT_device_identities:
        if (!slot->role)
            check_devices(walk, value);
        break;
    case OBJECT_result:
        check_result(walk, value);
        break;
    case OBJECT_icon_identifier:
        check_icon(walk, slot);
        break;
    case OBJECT_item:
        if (walk->null_items)
            check_null_items(walk, value);
        break;
    case OBJECT_items_next_action:
        check_item_count(walk, slot, 0, 1);
        break;
    case OBJECT_item_icon_list:
        check_item_count(walk, slot, 1, 1);
        break;
    case OBJECT_response_length:
        if (value.len >= 2 && value.data[0] > value.data[1])
            message_problem(walk->decoder, SEVERITY_WARNING, "bad_value", "TS 102 223 8.11", value.data,
                            "the minimum response length is above the maximum");
        break;
    case OBJECT_event_list:
        check_events(walk, value);
        break;
    default:
        break;
    }
}

void validate_message(const struct walk *walk, const uint8_t *end)
{
    uint32_t filled = walk->filled;
    const struct bytes *value = walk->values;
    for (const struct slot *slot = walk->layout->slots; slot->object; slot++, value++, filled >>= 1) {
        if (filled & 1)
            check_object(walk, slot, *value, end);
        else if (slot->flags & (MANDATORY | ON_SUCCESS))
            check_present(walk, slot, end);
    }
}
