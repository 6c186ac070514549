#include "lib/ota/rfm.h"

#include "lib/coding/tlv.h"

enum {
    INDEFINITE_LENGTH = 0x80,
    LAST_EXPANDED_TAR = 0xB001FF,
    TAR_ISSUER_DOMAIN = 0x000000,
    TAR_ISSUER_DOMAIN_EXPANDED = 0xB20100,
    INS_GET_DATA = 0xCA,
};

const char *const rfm_format_names[] = {"compact", "expanded", "indefinite", NULL};

enum rfm_format rfm_format_of_tar(uint32_t tar)
{
    return (tar >= TAR_SHARED_EXPANDED && tar <= LAST_EXPANDED_TAR) || tar == TAR_ISSUER_DOMAIN_EXPANDED
               ? RFM_EXPANDED
               : RFM_COMPACT;
}

bool rfm_tar_takes_scripts(uint32_t tar)
{
    return (tar >= TAR_SHARED_COMPACT && tar <= LAST_EXPANDED_TAR) || tar == TAR_ISSUER_DOMAIN ||
           tar == TAR_ISSUER_DOMAIN_EXPANDED;
}

bool rfm_status_is_error(uint16_t status)
{
    return !status_is_success(status) && !status_is_warning(status) && !status_has_more(status);
}

struct rfm_reader rfm_read(struct bytes script)
{
    const uint8_t tag = (uint8_t)bytes_number(bytes_slice(script, 0, 1));
    struct rfm_reader reader = {RFM_COMPACT, script};
    size_t length;
    if (tag == TAG_COMMAND_SCRIPT || tag == TAG_RESPONSE_SCRIPT) {
        reader = (struct rfm_reader){RFM_EXPANDED, bytes_slice(script, 1, SIZE_MAX)};
        if (!tlv_take_length(&reader.rest, &length))
            reader.fault = RFM_LENGTH_NOT_FOUND;
        else if (length != reader.rest.len)
            reader.fault = RFM_WRONG_LENGTH;
    } else if (tag == TAG_INDEFINITE_COMMAND_SCRIPT || tag == TAG_INDEFINITE_RESPONSE_SCRIPT) {
        const bool sound = script.len >= 4 && script.data[1] == INDEFINITE_LENGTH &&
                           bytes_all(bytes_slice(script, script.len - 2, 2), 0);
        reader = (struct rfm_reader){RFM_INDEFINITE, bytes_slice(script, 2, sound ? script.len - 4 : 0),
                                     sound ? RFM_SOUND : RFM_WRONG_LENGTH};
    }
    return reader;
}

bool rfm_reads_data(struct bytes command)
{
    const uint8_t ins = command.data[1];
    /* GlobalPlatform's GET STATUS has the code of STATUS, and a P1 from 10 up. */
    if (ins == INS_STATUS)
        return command.data[2] < 0x10;
    if (ins == INS_RETRIEVE_DATA)
        return !(command.data[3] & BLOCK_FIRST);
    return ins == INS_GET_DATA || (apdu_name(ins) && !apdu_sends_data(ins));
}

static enum rfm_fault take_compact(struct bytes *rest, struct rfm_item *item)
{
    if (rest->len < T0_HEADER_SIZE)
        return RFM_LENGTH_NOT_FOUND;
    const size_t size = T0_HEADER_SIZE + (rfm_reads_data(*rest) ? 0U : rest->data[APDU_HEADER_SIZE]);
    *item = (struct rfm_item){TAG_C_APDU, bytes_take(rest, size)};
    return item->value.len == size ? RFM_SOUND : RFM_WRONG_LENGTH;
}

static enum rfm_fault take_object(struct bytes *rest, struct rfm_item *item)
{
    size_t length;
    item->tag = (uint8_t)bytes_number(bytes_take(rest, 1));
    if (!tlv_take_length(rest, &length))
        return RFM_LENGTH_NOT_FOUND;
    item->value = bytes_take(rest, length);
    return item->value.len < length || (item->tag == TAG_C_APDU && length < APDU_HEADER_SIZE)
               ? RFM_WRONG_LENGTH
               : RFM_SOUND;
}

bool rfm_next(struct rfm_reader *reader, struct rfm_item *item)
{
    if (reader->fault || !reader->rest.len)
        return false;
    reader->fault = (reader->format == RFM_COMPACT ? take_compact : take_object)(&reader->rest, item);
    return !reader->fault;
}

void rfm_put_command(struct buf *items, enum rfm_format format, struct bytes apdu, bool last)
{
    struct apdu parsed;
    if (format != RFM_COMPACT) {
        tlv_put(items, TAG_C_APDU, apdu);
        return;
    }
    apdu_parse(apdu, &parsed);
    buf_add(items, apdu_build(items->arena, &parsed));
    if (last && parsed.data.len && parsed.le)
        buf_add(items, BYTES(parsed.cla == CLASS_2G ? CLASS_2G : CLASS_ISO, INS_GET_RESPONSE, 0, 0,
                             (uint8_t)parsed.le));
}

struct bytes rfm_wrap(struct arena *arena, enum rfm_format format, bool response, struct bytes items)
{
    struct buf script = {.arena = arena};
    if (format == RFM_COMPACT)
        return items;
    if (format == RFM_EXPANDED) {
        tlv_put(&script, response ? TAG_RESPONSE_SCRIPT : TAG_COMMAND_SCRIPT, items);
        return buf_bytes(&script);
    }
    buf_add(&script, BYTES(response ? TAG_INDEFINITE_RESPONSE_SCRIPT : TAG_INDEFINITE_COMMAND_SCRIPT,
                           INDEFINITE_LENGTH));
    buf_add(&script, items);
    buf_fill(&script, 0, 2);
    return buf_bytes(&script);
}
