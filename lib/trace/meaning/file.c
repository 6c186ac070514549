/* What a card says about a file or an application when it is selected. */
#include "lib/coding/tlv.h"
#include "lib/ef/fcp.h"
#include "lib/trace/meaning/parts.h"

enum {
    TAG_FCI = 0x6F,
    SHORTEST_2G_RESPONSE = 14,
};

/* TS 102 221 clause 9.5.2: a bit for each key reference that follows, from the highest down. */
static void add_enabled_keys(struct arena *arena, struct value *map, struct bytes template)
{
    struct bytes status;
    if (!tlv_find(template, TLV_BER, TAG_PIN_STATUS, &status))
        return;
    struct value *list = value_add_list(arena, map, "enabled_keys");
    struct tlv object;
    for (size_t bit = 0; bit / 8 < status.len && tlv_next(&template, TLV_BER, &object) == TLV_OK;) {
        if (object.tag != TAG_KEY_REFERENCE)
            continue;
        if (status.data[bit / 8] & 0x80 >> bit % 8)
            value_add_bytes(arena, list, NULL, object.value);
        bit++;
    }
}

static struct value *describe_fcp(struct arena *arena, const struct fcp *fcp)
{
    struct value *map = new_meaning(arena, fcp->is_2g ? "response_2g" : "fcp");
    value_add_text(arena, map, "structure", ef_structure_names[fcp->structure].name);
    if (fcp->fid)
        value_add_bytes(arena, map, "fid",
                        bytes_copy(arena, BYTES((uint8_t)(fcp->fid >> 8), (uint8_t)fcp->fid)));
    if (fcp->aid.len)
        value_add_bytes(arena, map, "aid", fcp->aid);
    if (fcp->sfi)
        value_add_int(arena, map, "sfi", fcp->sfi);
    if (ef_has_records(fcp->structure)) {
        value_add_int(arena, map, "records", (int64_t)fcp->records);
        value_add_int(arena, map, "record_size", (int64_t)fcp->record_size);
    } else if (!ef_is_directory(fcp->structure) && fcp->size) {
        value_add_int(arena, map, "size", (int64_t)fcp->size);
    }
    if (fcp->deactivated)
        value_add_bool(arena, map, "deactivated", true);
    add_enabled_keys(arena, map, fcp->pin_status);
    return map;
}

/* ISO/IEC 7816-4 clause 7.4 */
static struct value *describe_fci(struct arena *arena, struct bytes template)
{
    struct bytes aid, proprietary;
    if (!tlv_find(template, TLV_BER, TAG_DF_NAME, &aid))
        return NULL;
    struct value *map = new_meaning(arena, "fci");
    value_add_bytes(arena, map, "aid", aid);
    if (tlv_find(template, TLV_BER, TAG_PROPRIETARY, &proprietary))
        value_add_bytes(arena, map, "proprietary", proprietary);
    return map;
}

struct value *describe_file(struct arena *arena, struct bytes response)
{
    struct bytes rest = response;
    struct tlv object;
    const bool is_object = tlv_next(&rest, TLV_BER, &object) == TLV_OK && !rest.len;
    if (is_object && object.tag == TAG_FCI)
        return describe_fci(arena, object.value);
    /* TS 51.011 clause 9.2.1: two bytes that are not used come first. */
    const bool may_be_2g = response.len >= SHORTEST_2G_RESPONSE && !response.data[0] && !response.data[1];
    struct fcp fcp;
    struct error ignored;
    return (may_be_2g || (is_object && object.tag == TAG_FCP)) && fcp_parse(response, &fcp, &ignored)
               ? describe_fcp(arena, &fcp)
               : NULL;
}
