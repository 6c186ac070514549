#include "lib/ef/fcp.h"

#include "lib/coding/tlv.h"

/* In EF.DIR. */
enum {
    TAG_APPLICATION = 0x61,
    TAG_AID = 0x4F,
};

/* Offsets in a 2G response. */
enum {
    AT_SIZE = 2,
    AT_FID = 4,
    AT_TYPE = 6,
    AT_STATUS = 11,
    AT_STRUCTURE = 13,
    AT_RECORD_SIZE = 14,
};

static size_t number_at(struct bytes bytes, size_t start, size_t count)
{
    return (size_t)bytes_number(bytes_slice(bytes, start, count));
}

static struct bytes object(struct bytes objects, uint32_t tag)
{
    struct bytes value;
    return tlv_find(objects, TLV_BER, tag, &value) ? value : (struct bytes){0};
}

/* Table 11.5. */
static bool read_descriptor(struct bytes descriptor, struct fcp *out, struct error *error)
{
    if (!descriptor.len)
        return FAIL(error, "the FCP has no file descriptor");
    const uint8_t kind = descriptor.data[0] & 0xBF;
    const uint8_t layout = kind < 0x10 ? kind & 0x07 : 0;
    if (kind == 0x38)
        out->structure = out->aid.len && out->fid != FID_MF ? EF_ADF : EF_DF;
    else if (kind == 0x39)
        out->structure = EF_BER_TLV;
    else if (layout == 1)
        out->structure = EF_TRANSPARENT;
    else if (layout == 2 || layout == 6)
        out->structure = layout == 2 ? EF_LINEAR_FIXED : EF_CYCLIC;
    else
        return FAIL(error, "the FCP has the unknown file descriptor '%02X'", descriptor.data[0]);
    if (!ef_has_records(out->structure))
        return true;
    if (descriptor.len < 5)
        return FAIL(error, "the FCP of a record file does not give the records' size and number");
    out->record_size = number_at(descriptor, 2, 2);
    out->records = descriptor.data[4];
    out->size = out->record_size * out->records;
    return true;
}

/* Clause 11.1.1.4.8: without the object, the SFI is the end of the file identifier. */
static uint8_t read_sfi(struct bytes objects, uint16_t fid)
{
    struct bytes sfi;
    if (tlv_find(objects, TLV_BER, TAG_SFI, &sfi))
        return sfi.len ? sfi.data[0] >> 3 : 0;
    return (fid & 0x1F) == 0x1F ? 0 : fid & 0x1F;
}

static bool parse_template(struct bytes response, struct fcp *out, struct error *error)
{
    struct bytes objects;
    if (!tlv_find(response, TLV_BER, TAG_FCP, &objects))
        return FAIL(error, "the FCP is cut short");
    out->fid = (uint16_t)number_at(object(objects, TAG_FID), 0, 2);
    out->aid = object(objects, TAG_DF_NAME);
    out->pin_status = object(objects, TAG_PIN_TEMPLATE);
    out->size = number_at(object(objects, TAG_FILE_SIZE), 0, 4);
    out->deactivated = (number_at(object(objects, TAG_LIFE_CYCLE), 0, 1) & 0xFD) == 0x04;
    if (!read_descriptor(object(objects, TAG_DESCRIPTOR), out, error))
        return false;
    if (!ef_is_directory(out->structure))
        out->sfi = read_sfi(objects, out->fid);
    return true;
}

static bool parse_2g(struct bytes response, struct fcp *out, struct error *error)
{
    const size_t type = number_at(response, AT_TYPE, 1), structure = number_at(response, AT_STRUCTURE, 1);
    out->is_2g = true;
    out->fid = (uint16_t)number_at(response, AT_FID, 2);
    out->structure = EF_DF;
    if (type == 1 || type == 2)
        return true;
    if (type != 4 || response.len <= AT_STRUCTURE || structure == 2 || structure > 3)
        return FAIL(error, "the response to SELECT is neither an FCP nor that of a 2G card");
    out->structure = structure == 0 ? EF_TRANSPARENT : structure == 1 ? EF_LINEAR_FIXED : EF_CYCLIC;
    out->size = number_at(response, AT_SIZE, 2);
    out->deactivated = !(response.data[AT_STATUS] & 1);
    if (!ef_has_records(out->structure))
        return true;
    out->record_size = number_at(response, AT_RECORD_SIZE, 1);
    if (!out->record_size)
        return FAIL(error, "the response to SELECT does not give the records' size");
    out->records = out->size / out->record_size;
    return true;
}

bool fcp_parse(struct bytes response, struct fcp *out, struct error *error)
{
    *out = (struct fcp){0};
    return (response.len && response.data[0] == TAG_FCP ? parse_template : parse_2g)(response, out, error);
}

bool ef_listed_aid(struct bytes record, struct bytes *aid)
{
    struct bytes application;
    return tlv_find(record, TLV_BER, TAG_APPLICATION, &application) &&
           tlv_find(application, TLV_BER, TAG_AID, aid);
}
