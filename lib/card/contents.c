/* Reading, updating, searching and increasing (TS 102 221 clauses 11.1.3 to 11.1.8). */
#include <string.h>

#include "lib/card/commands.h"

enum {
    /* Tables 11.12 and 11.13. */
    SEARCH_BACKWARDS = 0x01,
    SEARCH_BESIDE_POINTER = 0x02,
    SEARCH_FORWARDS = 0x04,
    SEARCH_ENHANCED = 0x06,
    SEARCH_AFTER_VALUE = 0x08,
    INCREASE_LIMIT = 127,
};

uint16_t open_ef(const struct exchange *exchange, uint8_t sfi, bool records, enum operation operation,
                 struct card_file **file)
{
    struct channel *channel = exchange->channel;
    if (sfi > LAST_SFI)
        return SW_INCORRECT_PARAMETERS;
    if (sfi) {
        const file_index index = store_child_by_sfi(exchange->store, channel->directory, sfi);
        if (!index)
            return SW_FILE_NOT_FOUND;
        channel->ef = index;
        channel->record = 0;
    }
    *file = &exchange->store->files[channel->ef];
    if (!(*file)->present)
        return SW_NO_CURRENT_EF;
    const bool objects = exchange->apdu.ins == INS_RETRIEVE_DATA || exchange->apdu.ins == INS_SET_DATA;
    const enum ef_structure plain = objects ? EF_BER_TLV : EF_TRANSPARENT;
    if (records ? !ef_has_records((*file)->structure) : (*file)->structure != plain)
        return SW_WRONG_STRUCTURE;
    if (operation == OPERATION_INCREASE && (*file)->structure != EF_CYCLIC)
        return SW_WRONG_STRUCTURE;
    if (!access_granted(exchange, (*file)->access[operation]))
        return SW_SECURITY_STATUS;
    return (*file)->deactivated ? SW_DATA_INVALIDATED : SW_OK;
}

static uint16_t open_binary(const struct exchange *exchange, enum operation operation,
                            struct card_file **file, size_t *offset)
{
    const struct apdu *apdu = &exchange->apdu;
    const bool has_sfi = apdu->p1 & P1_HAS_SFI;
    if (apdu->p1 == P1_HAS_SFI)
        return SW_INCORRECT_PARAMETERS;
    *offset = has_sfi ? apdu->p2 : (size_t)apdu->p1 << 8 | apdu->p2;
    const uint16_t status = open_ef(exchange, has_sfi ? apdu->p1 ^ P1_HAS_SFI : 0, false, operation, file);
    if (status != SW_OK)
        return status;
    return *offset < (*file)->contents.len ? SW_OK : SW_WRONG_PARAMETERS;
}

uint16_t command_read_binary(struct exchange *exchange)
{
    struct card_file *file;
    size_t offset;
    const uint16_t status = open_binary(exchange, OPERATION_READ, &file, &offset);
    if (status != SW_OK)
        return status;
    return exchange_give(exchange, bytes_slice(file->contents, offset, exchange->apdu.le));
}

uint16_t command_update_binary(struct exchange *exchange)
{
    struct card_file *file;
    size_t offset;
    const struct bytes data = exchange->apdu.data;
    const uint16_t status = open_binary(exchange, OPERATION_UPDATE, &file, &offset);
    if (status != SW_OK)
        return status;
    if (data.len > file->contents.len - offset)
        return SW_WRONG_LENGTH;
    memcpy(store_write(exchange->store, file) + offset, data.data, data.len);
    return SW_OK;
}

/* The record after or before the pointer, or 0 if there is none. */
static size_t record_beside(const struct card_file *file, size_t pointer, bool before)
{
    const size_t count = file_record_count(file);
    const bool at_the_end = before ? pointer == 1 : pointer >= count;
    if (!pointer || (at_the_end && file->structure == EF_CYCLIC))
        return before ? count : 1;
    if (at_the_end || pointer > count)
        return 0;
    return before ? pointer - 1 : pointer + 1;
}

/* P1, or with 00 the pointer; 0 if there is no such record. */
static size_t record_named(const struct exchange *exchange, const struct card_file *file)
{
    const size_t number = exchange->apdu.p1 ? exchange->apdu.p1 : exchange->channel->record;
    return number <= file_record_count(file) ? number : 0;
}

static enum record_mode record_mode(const struct exchange *exchange)
{
    return exchange->apdu.p2 & RECORD_MODE_MASK;
}

static uint16_t open_record(const struct exchange *exchange, enum operation operation,
                            struct card_file **file, size_t *number)
{
    const enum record_mode mode = record_mode(exchange);
    if (mode < RECORD_NEXT || mode > RECORD_ABSOLUTE)
        return SW_INCORRECT_PARAMETERS;
    const uint16_t status = open_ef(exchange, exchange->apdu.p2 >> 3, true, operation, file);
    if (status != SW_OK)
        return status;
    if (operation == OPERATION_UPDATE && (*file)->structure == EF_CYCLIC && mode != RECORD_PREVIOUS)
        return SW_WRONG_STRUCTURE;
    *number = mode == RECORD_ABSOLUTE
                  ? record_named(exchange, *file)
                  : record_beside(*file, exchange->channel->record, mode == RECORD_PREVIOUS);
    return *number ? SW_OK : SW_RECORD_NOT_FOUND;
}

uint16_t command_read_record(struct exchange *exchange)
{
    struct card_file *file;
    size_t number;
    uint16_t status = open_record(exchange, OPERATION_READ, &file, &number);
    if (status != SW_OK)
        return status;
    status = exchange_give(exchange, file_record(file, number));
    if (status == SW_OK && record_mode(exchange) != RECORD_ABSOLUTE)
        exchange->channel->record = number;
    return status;
}

/* The oldest record of a cyclic file gives way, and the new one becomes record 1. */
static void push_record(const struct exchange *exchange, struct card_file *file, const uint8_t *record)
{
    uint8_t *contents = store_write(exchange->store, file);
    memmove(contents + file->record_size, contents, file->contents.len - file->record_size);
    memcpy(contents, record, file->record_size);
    exchange->channel->record = 1;
}

uint16_t command_update_record(struct exchange *exchange)
{
    struct card_file *file;
    size_t number;
    const struct bytes data = exchange->apdu.data;
    const uint16_t status = open_record(exchange, OPERATION_UPDATE, &file, &number);
    if (status != SW_OK)
        return status;
    if (data.len != file->record_size)
        return SW_WRONG_LENGTH;
    if (file->structure == EF_CYCLIC) {
        push_record(exchange, file, data.data);
        return SW_OK;
    }
    memcpy(store_write(exchange->store, file) + (number - 1) * data.len, data.data, data.len);
    if (record_mode(exchange) != RECORD_ABSOLUTE)
        exchange->channel->record = number;
    return SW_OK;
}

struct search {
    uint8_t mode;
    uint8_t start; /* An offset, or with SEARCH_AFTER_VALUE a value. */
    struct bytes pattern;
};

static uint16_t parse_search(const struct apdu *apdu, struct search *search)
{
    *search = (struct search){.mode = apdu->p2 & RECORD_MODE_MASK, .pattern = apdu->data};
    if (search->mode < SEARCH_FORWARDS || search->mode > SEARCH_ENHANCED)
        return SW_INCORRECT_PARAMETERS;
    if (search->mode != SEARCH_ENHANCED)
        return SW_OK;
    const struct bytes indication = bytes_take(&search->pattern, 2);
    if (!search->pattern.len)
        return SW_WRONG_LENGTH;
    search->mode = indication.data[0];
    search->start = indication.data[1];
    return (search->mode & 0xF4) == SEARCH_FORWARDS ? SW_OK : SW_WRONG_DATA;
}

static bool record_matches(struct bytes record, const struct search *search)
{
    size_t offset = search->start;
    if (search->mode & SEARCH_AFTER_VALUE) {
        const uint8_t *value = memchr(record.data, search->start, record.len);
        offset = value ? (size_t)(value - record.data) + 1 : record.len;
    }
    return offset < record.len &&
           memmem(record.data + offset, record.len - offset, search->pattern.data, search->pattern.len);
}

uint16_t command_search_record(struct exchange *exchange)
{
    struct search search;
    struct card_file *file;
    uint16_t status = parse_search(&exchange->apdu, &search);
    if (status == SW_OK)
        status = open_ef(exchange, exchange->apdu.p2 >> 3, true, OPERATION_READ, &file);
    if (status != SW_OK)
        return status;
    const bool backwards = search.mode & SEARCH_BACKWARDS;
    size_t number = search.mode & SEARCH_BESIDE_POINTER
                        ? record_beside(file, exchange->channel->record, backwards)
                        : record_named(exchange, file);
    if (!number)
        return SW_RECORD_NOT_FOUND;
    for (; number && number <= file_record_count(file); number = backwards ? number - 1 : number + 1)
        if (record_matches(file_record(file, number), &search))
            buf_byte(&exchange->out, (uint8_t)number);
    if (!exchange->out.len)
        return SW_NOTHING_FOUND;
    exchange->channel->record = exchange->out.data[0];
    return SW_OK;
}

/* Big-endian. False if the sum does not fit. */
static bool add(uint8_t *sum, struct bytes record, struct bytes amount)
{
    uint32_t carry = 0;
    for (size_t place = 1; place <= record.len; place++) {
        carry += record.data[record.len - place];
        carry += place <= amount.len ? amount.data[amount.len - place] : 0U;
        sum[record.len - place] = (uint8_t)carry;
        carry >>= 8;
    }
    return !carry;
}

uint16_t command_increase(struct exchange *exchange)
{
    const struct apdu *apdu = &exchange->apdu;
    if (apdu->p2 || (apdu->p1 && apdu->p1 <= P1_HAS_SFI))
        return SW_INCORRECT_PARAMETERS;
    struct card_file *file;
    const uint16_t status = open_ef(exchange, apdu->p1 & (P1_HAS_SFI - 1), true, OPERATION_INCREASE, &file);
    if (status != SW_OK)
        return status;
    if (apdu->data.len > file->record_size || file->record_size > INCREASE_LIMIT)
        return SW_WRONG_LENGTH;
    uint8_t sum[INCREASE_LIMIT];
    if (!add(sum, file_record(file, 1), apdu->data))
        return SW_MAXIMUM_REACHED;
    push_record(exchange, file, sum);
    buf_add(&exchange->out, file_record(file, 1));
    buf_add(&exchange->out, apdu->data);
    return SW_OK;
}
