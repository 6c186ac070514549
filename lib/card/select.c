/* Finding files: SELECT, STATUS, and DEACTIVATE and ACTIVATE FILE (TS 102 221 clauses 8.4 and 8.5). */
#include "lib/card/commands.h"
#include "lib/coding/tlv.h"
#include "lib/ef/fcp.h"

enum {
    /* P2 of SELECT. */
    OCCURRENCE_BACKWARDS = 0x01,
    OCCURRENCE_RELATIVE = 0x02,
    /* P1 and P2 of STATUS. */
    STATUS_LAST_INDICATION = 0x02,
    STATUS_FCP = 0x00,
    STATUS_DF_NAME = 0x01,
};

static file_index find_by_fid(const struct exchange *exchange, uint16_t fid)
{
    const struct store *store = exchange->store;
    const file_index current = exchange->channel->directory;
    const file_index parent = store->files[current].parent;
    if (fid == FID_MF)
        return FILE_MF;
    if (fid == FID_CURRENT_ADF)
        return exchange->channel->application;
    const file_index child = store_child(store, current, fid);
    if (child)
        return child;
    if (store->files[parent].structure == EF_DF && store->files[parent].fid == fid)
        return parent;
    const file_index sibling = store_child(store, parent, fid);
    return store->files[sibling].structure == EF_DF ? sibling : FILE_NONE;
}

static file_index find_by_path(const struct exchange *exchange, bool from_mf)
{
    struct bytes path = exchange->apdu.data;
    file_index at = from_mf ? FILE_MF : exchange->channel->directory;
    if (from_mf && bytes_number(bytes_slice(path, 0, FID_SIZE)) == FID_CURRENT_ADF) {
        bytes_take(&path, FID_SIZE);
        at = exchange->channel->application;
    }
    while (at && path.len)
        at = store_child(exchange->store, at, (uint16_t)bytes_number(bytes_take(&path, FID_SIZE)));
    return at;
}

/* The first or last application whose AID begins so, or the next or previous from the current one. */
static file_index find_by_aid(const struct exchange *exchange)
{
    const struct bytes start = exchange->apdu.data;
    const bool backwards = exchange->apdu.p2 & OCCURRENCE_BACKWARDS;
    const file_index current = exchange->apdu.p2 & OCCURRENCE_RELATIVE ? exchange->channel->application : 0;
    file_index found = FILE_NONE;
    for (file_index i = FILE_NONE; (i = store_next_application(exchange->store, i));) {
        const bool fits = bytes_equal(bytes_slice(exchange->store->files[i].aid, 0, start.len), start) &&
                          (!current || (backwards ? i < current : i > current));
        if (fits && (!found || (backwards ? i > found : i < found)))
            found = i;
    }
    return found;
}

static bool length_suits(enum select_method selection, size_t length)
{
    switch (selection) {
    case SELECT_BY_FID:
        return length == 0 || length == FID_SIZE;
    case SELECT_CHILD_DF:
        return length == FID_SIZE;
    case SELECT_PARENT_DF:
        return length == 0;
    case SELECT_BY_AID:
        return length > 0 && length <= AID_LIMIT;
    default:
        return length > 0 && length % FID_SIZE == 0;
    }
}

static uint16_t find_file(const struct exchange *exchange, file_index *found)
{
    const struct apdu *apdu = &exchange->apdu;
    const struct store *store = exchange->store;
    const uint16_t fid = (uint16_t)bytes_number(bytes_slice(apdu->data, 0, FID_SIZE));
    switch (apdu->p1) {
    case SELECT_BY_FID:
        *found = apdu->data.len ? find_by_fid(exchange, fid) : FILE_MF;
        break;
    case SELECT_CHILD_DF:
        *found = store_child(store, exchange->channel->directory, fid);
        *found = ef_is_directory(store->files[*found].structure) ? *found : FILE_NONE;
        break;
    case SELECT_PARENT_DF:
        *found = store->files[exchange->channel->directory].parent;
        break;
    case SELECT_BY_AID:
        *found = find_by_aid(exchange);
        break;
    case SELECT_FROM_MF:
    case SELECT_FROM_CURRENT:
        *found = find_by_path(exchange, apdu->p1 == SELECT_FROM_MF);
        break;
    default:
        return SW_INCORRECT_PARAMETERS;
    }
    if (!length_suits(apdu->p1, apdu->data.len))
        return SW_LENGTH_AGAINST_PARAMETERS;
    return store->files[*found].present ? SW_OK : SW_FILE_NOT_FOUND;
}

static void make_current(const struct exchange *exchange, file_index index)
{
    const struct card_file *file = &exchange->store->files[index];
    const bool directory = ef_is_directory(file->structure);
    exchange->channel->directory = directory ? index : file->parent;
    exchange->channel->ef = directory ? FILE_NONE : index;
    exchange->channel->record = 0;
    exchange->channel->retrieval = (struct retrieval){0};
}

/* Clauses 8.5.3 and 8.5.4: ending or resetting an application's session drops its local PIN. */
static uint16_t enter_application(const struct exchange *exchange, file_index application)
{
    struct channel *channel = exchange->channel;
    const bool terminate = exchange->apdu.p2 & TERMINATE_APPLICATION;
    if (terminate && channel->application != application)
        return SW_CONDITIONS_OF_USE;
    if (channel->application == application)
        exchange->card->session.verified[PIN_2] = false;
    channel->application = terminate ? FILE_NONE : application;
    make_current(exchange, terminate ? FILE_MF : application);
    return SW_OK;
}

uint16_t command_select(struct exchange *exchange)
{
    const struct apdu *apdu = &exchange->apdu;
    const uint8_t aid_controls = TERMINATE_APPLICATION | OCCURRENCE_BACKWARDS | OCCURRENCE_RELATIVE;
    const int answer = apdu->p1 == SELECT_BY_AID ? apdu->p2 & ~aid_controls : apdu->p2;
    /* ISO/IEC 7816-4 terminals ask for an application's FCI with 00; they get the FCP. */
    if (answer != RETURN_FCP && answer != RETURN_NOTHING && (answer || apdu->p1 != SELECT_BY_AID))
        return SW_INCORRECT_PARAMETERS;
    file_index index;
    uint16_t status = find_file(exchange, &index);
    if (status == SW_OK && apdu->p1 == SELECT_BY_AID)
        status = enter_application(exchange, index);
    else if (status == SW_OK)
        make_current(exchange, index);
    if (status != SW_OK)
        return status;
    if (answer != RETURN_NOTHING)
        fcp_put(&exchange->out, exchange->store, index);
    return exchange->store->files[index].deactivated ? SW_SELECTED_DEACTIVATED : SW_OK;
}

uint16_t command_status(struct exchange *exchange)
{
    const struct card_file *files = exchange->store->files;
    const struct channel *channel = exchange->channel;
    const uint8_t answer = exchange->apdu.p2;
    if (exchange->apdu.p1 > STATUS_LAST_INDICATION || (answer > STATUS_DF_NAME && answer != RETURN_NOTHING))
        return SW_INCORRECT_PARAMETERS;
    if (answer == RETURN_NOTHING)
        return SW_OK;
    if (answer == STATUS_DF_NAME && !channel->application)
        return SW_CONDITIONS_OF_USE;
    if (answer == STATUS_FCP)
        fcp_put(&exchange->out, exchange->store, channel->directory);
    else
        tlv_put(&exchange->out, TAG_DF_NAME, files[channel->application].aid);
    struct held data;
    held_set(&data, buf_bytes(&exchange->out));
    exchange->out.len = 0;
    return exchange_give(exchange, held_bytes(&data));
}

static uint16_t change_life_cycle(struct exchange *exchange, enum operation operation)
{
    const struct apdu *apdu = &exchange->apdu;
    if (apdu->p2 ||
        (apdu->p1 != SELECT_BY_FID && apdu->p1 != SELECT_FROM_MF && apdu->p1 != SELECT_FROM_CURRENT))
        return SW_INCORRECT_PARAMETERS;
    file_index index = exchange->channel->ef;
    const uint16_t status = apdu->p1 || apdu->data.len ? find_file(exchange, &index) : SW_OK;
    if (status != SW_OK)
        return status;
    struct card_file *file = &exchange->store->files[index];
    if (!file->present)
        return SW_NO_CURRENT_EF;
    if (ef_is_directory(file->structure))
        return SW_WRONG_STRUCTURE;
    if (!access_granted(exchange, file->access[operation]))
        return SW_SECURITY_STATUS;
    if (file->deactivated && operation == OPERATION_DEACTIVATE)
        return SW_DATA_INVALIDATED;
    file->deactivated = operation == OPERATION_DEACTIVATE;
    exchange->store->revision++;
    make_current(exchange, index);
    return SW_OK;
}

uint16_t command_deactivate(struct exchange *exchange)
{
    return change_life_cycle(exchange, OPERATION_DEACTIVATE);
}

uint16_t command_activate(struct exchange *exchange)
{
    return change_life_cycle(exchange, OPERATION_ACTIVATE);
}
