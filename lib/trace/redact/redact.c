#include "lib/trace/redact/redact.h"

#include "lib/base/words.h"
#include "lib/coding/tlv.h"
#include "lib/ef/fcp.h"
#include "lib/ef/secrets.h"
#include "lib/trace/meaning/instruction.h"
#include "lib/trace/redact/values.h"

enum {
    PIN_SIZE = 8,
    RECEIPT_CLEAR_SIZE = 16, /* Of a proof of receipt: its headers, up to the status. */
    RECEIPT_TAR_END = 9,
    TAG_CONSTRUCTED = 0x20,
    TAG_ICCID = 0x5A,
    TAG_AID = 0x4F,
    TAG_FCI = 0x6F,
    TAG_UICC_PARAMETERS = 0xEA,
    TAG_SYSTEM_PARAMETERS = 0xEF,
    ICCID_SIZE = 10,
    DEEPEST = 16,
};

static struct bytes redact_pins(struct redaction *redaction, struct bytes data)
{
    struct buf out = {.arena = redaction->arena};
    while (data.len) {
        const struct bytes key = bytes_take(&data, PIN_SIZE);
        size_t digits = 0;
        while (digits < key.len && key.data[digits] >= '0' && key.data[digits] <= '9')
            digits++;
        if (!digits || !bytes_all(bytes_slice(key, digits, SIZE_MAX), 0xFF)) {
            buf_add(&out, pseudonym_of_bytes(redaction->pseudonyms, redaction->arena, key));
            continue;
        }
        buf_add(&out, pseudonym_of(redaction->pseudonyms, redaction->arena, bytes_slice(key, 0, digits),
                                   SHAPE_NUMBER, 0));
        buf_fill(&out, 0xFF, key.len - digits);
    }
    return buf_bytes(&out);
}

/* Tags, lengths, AIDs and values of one byte stay, since they hold the function and its result. The last
 * object may go on in another block. */
static void redact_objects(struct redaction *redaction, struct buf *out, struct bytes objects, int depth)
{
    const size_t end = out->len + objects.len;
    struct tlv object;
    for (enum tlv_status status = TLV_OK; status == TLV_OK && depth < DEEPEST;) {
        const uint8_t *start = objects.data;
        status = tlv_next(&objects, TLV_BER, &object);
        if ((status != TLV_OK && status != TLV_OVERRUN) || !object.value.data)
            break;
        buf_add(out, (struct bytes){start, (size_t)(object.value.data - start)});
        if (*start & TAG_CONSTRUCTED)
            redact_objects(redaction, out, object.value, depth + 1);
        else if (object.length <= 1 || object.tag == TAG_AID ||
                 (object.tag == TAG_DF_NAME && *out->data == TAG_FCI))
            buf_add(out, object.value);
        else if (object.tag == TAG_ICCID && object.value.len == ICCID_SIZE)
            buf_add(out, redact_iccid(redaction, object.value));
        else if (object.tag == TAG_ICCID)
            buf_add(out, pseudonym_of_bytes(redaction->pseudonyms, redaction->arena, object.value));
        else
            buf_fill(out, 0, object.value.len);
    }
    buf_fill(out, 0, end - out->len);
}

static struct bytes redact_tree(struct redaction *redaction, struct bytes objects)
{
    struct buf out = {.arena = redaction->arena};
    redact_objects(redaction, &out, objects, 0);
    return buf_bytes(&out);
}

/* The AIDs, the privileges and the system's parameters stay. The application's own may hold keys, and a token
 * or a MAC follows them. */
static struct bytes redact_install(struct arena *arena, const struct value *meaning, struct bytes data)
{
    struct bytes rest = data;
    size_t length = 0;
    if (value_get(meaning, "ciphered") || value_get(meaning, "problem"))
        return blanked(arena, data, 0);
    for (int fields = value_lists(value_get(meaning, "for"), "load") ? 3 : 4; fields; fields--)
        bytes_take(&rest, (size_t)bytes_number(bytes_take(&rest, 1)));
    tlv_take_length(&rest, &length);
    struct buf out = {.arena = arena};
    buf_add(&out, bytes_slice(data, 0, data.len - rest.len));
    rest = bytes_slice(rest, 0, length);
    for (struct tlv object; tlv_next(&rest, TLV_BER, &object) == TLV_OK;)
        buf_add(&out, object.tag == TAG_UICC_PARAMETERS || object.tag == TAG_SYSTEM_PARAMETERS
                          ? object.whole
                          : blanked(arena, object.whole, object.whole.len - object.value.len));
    buf_fill(&out, 0, data.len - out.len);
    return buf_bytes(&out);
}

static const struct ef_file *file_of(const struct trace_entry *entry)
{
    return entry->file ? ef_by_path(entry->file) : NULL;
}

static bool has_kind(const struct trace_entry *entry, const char *kind)
{
    return text_is(value_get_text(entry->meaning, "kind"), kind);
}

static bool describes_file(const struct trace_entry *entry)
{
    return has_kind(entry, "fcp") || has_kind(entry, "response_2g");
}

static struct bytes redact_command_data(struct redaction *redaction, const struct trace_entry *entry,
                                        const struct apdu *apdu)
{
    const struct bytes data = apdu->data;
    if (apdu_is_toolkit(apdu) && apdu->ins != INS_FETCH)
        return redact_message(redaction, entry->message, data);
    if (instruction_presents_key(apdu->ins))
        return redact_pins(redaction, data);
    if (has_kind(entry, "install"))
        return redact_install(redaction->arena, entry->meaning, data);
    if (has_kind(entry, "es10") && !apdu->p2)
        return redact_tree(redaction, data);
    switch (apdu->ins) {
    case INS_SELECT:
    case INS_ACTIVATE_FILE:
    case INS_DEACTIVATE_FILE:
    case INS_TERMINAL_CAPABILITY:
        return data;
    case INS_AUTHENTICATE:
        return redact_data(redaction, data);
    case INS_CREATE_FILE:
    case INS_DELETE:
        return describes_file(entry) || has_kind(entry, "file") ? data : redact_tree(redaction, data);
    case INS_UPDATE_BINARY:
    case INS_UPDATE_RECORD:
    case INS_SEARCH_RECORD:
    case INS_INCREASE:
        return redact_file(redaction, file_of(entry), entry->contents, data);
    default:
        return blanked(redaction->arena, data, 0);
    }
}

static struct bytes redact_reply_data(struct redaction *redaction, const struct trace_entry *entry,
                                      const struct apdu *apdu, struct bytes data)
{
    if (!data.len || (describes_file(entry) && apdu->ins != INS_CREATE_FILE))
        return data;
    if (apdu->ins == INS_FETCH)
        return redact_message(redaction, entry->message, data);
    if (entry->result)
        return redact_message(redaction, entry->result, data);
    if (has_kind(entry, "response_packet"))
        return blanked(redaction->arena, data,
                       value_get(entry->meaning, "ciphered") ? RECEIPT_TAR_END : RECEIPT_CLEAR_SIZE);
    if (has_kind(entry, "es10") || has_kind(entry, "fci"))
        return redact_tree(redaction, data);
    switch (apdu->ins) {
    case INS_ENVELOPE:
        return redact_data(redaction, data);
    case INS_MANAGE_CHANNEL:
        return blanked(redaction->arena, data, 1);
    case INS_STATUS:
        return data.data[0] == TAG_DF_NAME && data.len > 1
                   ? blanked(redaction->arena, data, 2U + data.data[1])
                   : blanked(redaction->arena, data, 0);
    case INS_SEARCH_RECORD: /* The numbers of the records. */
        return data;
    case INS_READ_BINARY:
    case INS_READ_RECORD:
        return redact_file(redaction, file_of(entry), entry->contents, data);
    case INS_AUTHENTICATE: /* Its tag says whether it succeeded. */
        return blanked(redaction->arena, data,
                       data.data[0] == TAG_SUCCESS || data.data[0] == TAG_SYNCHRONISATION_FAILURE);
    default:
        return blanked(redaction->arena, data, 0);
    }
}

/* `part` lies within `whole`, and `replacement` is as long. */
static struct bytes with_part(struct arena *arena, struct bytes whole, struct bytes part,
                              struct bytes replacement)
{
    uint8_t *copy = arena_copy(arena, whole.data, whole.len);
    if (part.len)
        memcpy(copy + (part.data - whole.data), replacement.data, smaller(part.len, replacement.len));
    return (struct bytes){copy, whole.len};
}

static void redact_exchange(struct redactor *redactor, struct arena *arena, const struct trace_entry *entry,
                            struct event *event)
{
    struct apdu apdu;
    bool *is_private = &redactor->is_private[entry->item.slot];
    bool *has_test_card = &redactor->has_test_card[entry->item.slot];
    struct redaction redaction = {redactor->pseudonyms, arena, .has_test_card = *has_test_card};
    const struct bytes data = reply_data(event->reply);
    if (!apdu_parse(event->apdu, &apdu)) {
        event->apdu = blanked(arena, event->apdu, T0_HEADER_SIZE);
    } else if (apdu.data.len) {
        redaction.distrusts_test_values = apdu.ins == INS_TERMINAL_RESPONSE && *is_private;
        event->apdu = with_part(arena, event->apdu, apdu.data, redact_command_data(&redaction, entry, &apdu));
    }
    redaction = (struct redaction){redactor->pseudonyms, arena};
    if (data.len)
        event->reply =
            with_part(arena, event->reply, data, redact_reply_data(&redaction, entry, &apdu, data));
    if (apdu.ins == INS_FETCH)
        *is_private = redaction.changed;
    if (value_path(entry->contents, "value.imsi") && apdu.ins == INS_READ_BINARY)
        *has_test_card = !redaction.changed;
}

/* Joining has put the first status word aside, so the exchange is given as the two that it was. */
static void pass_on_with_warning(const struct redactor *redactor, struct trace_event item, uint16_t warning)
{
    const struct bytes reply = item.event.reply;
    const uint8_t status[] = {(uint8_t)(warning >> 8), (uint8_t)warning};
    const uint8_t get_response[] = {item.event.apdu.data[0], INS_GET_RESPONSE, 0, 0, 0};
    item.event.reply = (struct bytes){status, sizeof status};
    tracker_take(redactor->next, &item, NULL);
    item.event.apdu = (struct bytes){get_response, sizeof get_response};
    item.event.reply = reply;
    tracker_take(redactor->next, &item, NULL);
}

static void take_entry(struct listener *listener, struct arena *arena, const struct trace_entry *entry)
{
    /* The original words name the file, whose name may be private too. */
    static const char damage[] = "the original log is damaged here";
    struct redactor *redactor = (struct redactor *)listener;
    struct trace_event item = entry->item;
    if (entry->after_damage)
        tracker_take(redactor->next, &(struct trace_event){.position = item.position}, damage);
    if (entry->damage) {
        item.event.apdu = blanked(arena, item.event.apdu, T0_HEADER_SIZE);
        item.event.reply = blanked(arena, item.event.reply, 0);
    } else if (item.event.kind == EVENT_EXCHANGE) {
        redact_exchange(redactor, arena, entry, &item.event);
    } else if (item.event.detail) {
        const bool is_typed = item.event.kind == EVENT_USER && redactor->is_private[item.slot];
        item.event.detail =
            redact_detail(&(struct redaction){redactor->pseudonyms, arena, is_typed}, &item.event);
    }
    if (entry->warning)
        pass_on_with_warning(redactor, item, entry->warning);
    else
        tracker_take(redactor->next, &item, entry->damage ? damage : NULL);
}

struct redactor redactor_start(struct pseudonyms *pseudonyms, struct tracker *next)
{
    return (struct redactor){.listener = {.entry = take_entry}, .pseudonyms = pseudonyms, .next = next};
}
