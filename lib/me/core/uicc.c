#include "lib/me/core/uicc.h"

#include "lib/ef/contents.h"
#include "lib/ef/fcp.h"
#include "lib/link/reader/reader.h"
#include "lib/me/core/facilities.h"

/* TS 102 221 clause 14.5.2. */
#define DEFAULT_POLL_INTERVAL SECONDS(30)
/* On the real clock somebody is waiting. */
#define REAL_POLL_INTERVAL SECONDS(0.1)
#define EXCHANGE_TIME SECONDS(0.001)

struct uicc {
    struct bytes aid, services;
    uint8_t channel; /* The logical channel in use, 0 to 3. */
};

extern const struct feature uicc_feature;

/* The card as the terminal reaches it. */
struct contacts {
    struct reader reader; /* First, so that it leads back to the terminal. */
    struct me *me;
};

static bool exchange(struct reader *reader, struct arena *arena, struct bytes apdu, struct bytes *reply,
                     struct error *error)
{
    (void)error;
    struct me *me = ((struct contacts *)reader)->me;
    *reply = bytes_copy(arena, me->harness->exchange(me->harness, apdu));
    me->now = me->terminal.virtual_time ? me->now + EXCHANGE_TIME : me->terminal.ops->now(&me->terminal);
    const uint16_t status = reply_status(*reply);
    if (status >> 8 == SW1_PROACTIVE && !me_has_fault(me, FAULT_COMMAND_NOT_FETCHED))
        me->pending = status_length(status);
    else if (status == SW_OK)
        me->pending = 0;
    return true;
}

struct bytes uicc_transmit(struct me *me, struct apdu apdu)
{
    static const struct reader_ops ops = {.transmit = exchange};
    const struct uicc *uicc = me_state(me, &uicc_feature);
    struct contacts contacts = {{&ops}, me};
    struct bytes reply;
    struct error ignored;
    apdu.cla |= uicc->channel;
    return reader_command(&contacts.reader, &me->scratch, &apdu, &reply, &ignored) ? reply
                                                                                   : (struct bytes){0};
}

static bool succeeds(struct me *me, struct apdu apdu, struct bytes *data)
{
    const struct bytes reply = uicc_transmit(me, apdu);
    if (data)
        *data = reply_data(reply);
    return status_is_success(reply_status(reply));
}

void uicc_status(struct me *me, enum status_indication indication)
{
    uicc_transmit(me, (struct apdu){CLASS_UICC, INS_STATUS, (uint8_t)indication, RETURN_NOTHING});
    const struct uicc *uicc = me_state(me, &uicc_feature);
    me->last_poll = uicc->channel ? me->last_poll : me->now;
}

static void add_path(struct buf *path, const struct ef_file *file)
{
    if (file->fid == FID_MF)
        return;
    add_path(path, ef_parent(file));
    buf_number(path, file->fid, 2);
}

static const struct ef_file *select_file(struct me *me, const char *name, struct fcp *fcp)
{
    struct error ignored;
    struct buf path = {.arena = &me->scratch};
    struct bytes response;
    const struct ef_file *file = ef_find(name, &ignored);
    if (!file)
        return NULL;
    add_path(&path, file);
    const bool found = succeeds(
        me, (struct apdu){CLASS_ISO, INS_SELECT, SELECT_FROM_MF, RETURN_FCP, buf_bytes(&path)}, &response);
    return found && fcp_parse(response, fcp, &ignored) ? file : NULL;
}

static bool read_selected(struct me *me, const struct fcp *fcp, size_t record, struct bytes *out)
{
    struct buf contents = {.arena = &me->arena};
    const size_t size = record ? fcp->record_size : fcp->size;
    while (contents.len < size) {
        const size_t rest = size - contents.len;
        struct apdu apdu = {CLASS_ISO, INS_READ_BINARY, (uint8_t)(contents.len >> 8), (uint8_t)contents.len,
                            .le = smaller(rest, LONGEST_LC)};
        if (record)
            apdu = (struct apdu){CLASS_ISO, INS_READ_RECORD, (uint8_t)record, RECORD_ABSOLUTE, .le = size};
        struct bytes part;
        if (!succeeds(me, apdu, &part) || !part.len)
            return false;
        buf_add(&contents, part);
    }
    *out = buf_bytes(&contents);
    return true;
}

bool uicc_read_bytes(struct me *me, const char *name, size_t record, struct bytes *out)
{
    struct fcp fcp;
    return select_file(me, name, &fcp) && read_selected(me, &fcp, record, out);
}

const struct value *uicc_read(struct me *me, const char *name, size_t record)
{
    struct fcp fcp;
    struct bytes contents;
    const struct ef_file *file = select_file(me, name, &fcp);
    return file && read_selected(me, &fcp, record, &contents) ? ef_value(&me->arena, file, contents) : NULL;
}

const struct value *uicc_read_records(struct me *me, const char *name)
{
    struct fcp fcp;
    struct bytes contents;
    const struct ef_file *file = select_file(me, name, &fcp);
    struct value *records = file && file->fields ? value_add_list(&me->arena, NULL, NULL) : NULL;
    for (size_t record = 1; records && record <= fcp.records && read_selected(me, &fcp, record, &contents);
         record++)
        value_add_shared(&me->arena, records, NULL, ef_value(&me->arena, file, contents));
    return records;
}

bool uicc_write(struct me *me, const char *name, size_t record, const struct value *value)
{
    struct fcp fcp;
    struct bytes contents;
    struct error ignored;
    const struct ef_file *file = select_file(me, name, &fcp);
    if (!file ||
        !ef_encode(&me->scratch, file, value, record ? fcp.record_size : fcp.size, &contents, &ignored))
        return false;
    if (record)
        return succeeds(
            me, (struct apdu){CLASS_ISO, INS_UPDATE_RECORD, (uint8_t)record, RECORD_ABSOLUTE, contents},
            NULL);
    for (size_t at = 0; at < contents.len; at += LONGEST_LC)
        if (!succeeds(me,
                      (struct apdu){CLASS_ISO, INS_UPDATE_BINARY, (uint8_t)(at >> 8), (uint8_t)at,
                                    bytes_slice(contents, at, LONGEST_LC)},
                      NULL))
            return false;
    return true;
}

bool uicc_has_service(struct me *me, uint32_t service)
{
    const struct uicc *uicc = me_state(me, &uicc_feature);
    return bytes_number(bytes_slice(uicc->services, (service - 1) / 8, 1)) >> (service - 1) % 8 & 1;
}

static struct bytes find_application(struct me *me, const char *path)
{
    const struct ef_file *wanted = ef_by_path(path);
    struct fcp fcp;
    struct bytes record, aid;
    const bool listed = select_file(me, "MF/EF.DIR", &fcp);
    for (size_t number = 1; listed && number <= fcp.records && read_selected(me, &fcp, number, &record);
         number++)
        if (ef_listed_aid(record, &aid) && ef_by_aid(aid) == wanted)
            return aid;
    return wanted->aid;
}

void uicc_select_usim(struct me *me)
{
    struct uicc *uicc = me_state(me, &uicc_feature);
    if (!uicc->aid.len)
        uicc->aid = find_application(me, "MF/ADF.USIM");
    uicc_transmit(me, (struct apdu){CLASS_ISO, INS_SELECT, SELECT_BY_AID, RETURN_FCP, uicc->aid});
}

bool uicc_enter_isim(struct me *me)
{
    struct uicc *uicc = me_state(me, &uicc_feature);
    const struct bytes aid = find_application(me, "MF/ADF.ISIM");
    struct bytes channel;
    if (!succeeds(me, (struct apdu){CLASS_ISO, INS_MANAGE_CHANNEL, .le = 1}, &channel) || channel.len != 1)
        return false;
    uicc->channel = channel.data[0];
    if (succeeds(me, (struct apdu){CLASS_ISO, INS_SELECT, SELECT_BY_AID, RETURN_FCP, aid}, NULL))
        return true;
    uicc_leave_isim(me);
    return false;
}

void uicc_leave_isim(struct me *me)
{
    struct uicc *uicc = me_state(me, &uicc_feature);
    const uint8_t channel = uicc->channel;
    uicc->channel = 0;
    uicc_transmit(me, (struct apdu){CLASS_ISO, INS_MANAGE_CHANNEL, P1_CLOSE_CHANNEL, channel});
}

void uicc_initialise_usim(struct me *me)
{
    struct uicc *uicc = me_state(me, &uicc_feature);
    uicc_read_bytes(me, "MF/ADF.USIM/EF.UST", 0, &uicc->services);
    for (const struct feature *const *feature = me_features; *feature; feature++)
        if ((*feature)->initialise)
            (*feature)->initialise(me);
    uicc_status(me, STATUS_INITIALISED);
}

void uicc_end_session(struct me *me, bool deselect)
{
    const struct uicc *uicc = me_state(me, &uicc_feature);
    uicc_status(me, STATUS_TERMINATING);
    if (deselect)
        uicc_transmit(me, (struct apdu){CLASS_ISO, INS_SELECT, SELECT_BY_AID,
                                        TERMINATE_APPLICATION | RETURN_NOTHING, uicc->aid});
}

static void forget_card(struct me *me)
{
    for (size_t i = 0; me_features[i] && me->on; i++)
        if (me_features[i]->forget)
            me_features[i]->forget(me);
    for (size_t i = 0; me_features[i]; i++)
        if (!me_features[i]->outlives_card)
            me->states[i] = NULL;
    me->command.message = NULL;
    me->pending = 0;
    me->on = false;
}

void uicc_power_on(struct me *me)
{
    struct bytes languages;
    forget_card(me);
    me->on = true;
    me->switched_off = false;
    me->poll_interval = me->terminal.virtual_time ? DEFAULT_POLL_INTERVAL : REAL_POLL_INTERVAL;
    me->harness->reset(me->harness);
    uicc_read_bytes(me, "MF/EF.PL", 0, &languages);
    if (!me_has_fault(me, FAULT_PROFILE_NOT_SENT))
        uicc_transmit(me, (struct apdu){CLASS_UICC, INS_TERMINAL_PROFILE, .data = facilities_profile(me)});
    uicc_select_usim(me);
    uicc_initialise_usim(me);
    for (const struct feature *const *feature = me_features; *feature; feature++)
        if ((*feature)->start)
            (*feature)->start(me);
}

static void switch_on(struct me *me, const struct value *action)
{
    (void)action;
    if (!me->on)
        uicc_power_on(me);
}

static void switch_off(struct me *me, const struct value *action)
{
    (void)action;
    if (me->on)
        uicc_end_session(me, false);
    forget_card(me);
    me->switched_off = true;
    me->alarms = NULL;
}

const struct feature uicc_feature = {
    .state_size = sizeof(struct uicc),
    .inputs = INPUTS({EVENT_USER, "power_on", switch_on}, {EVENT_USER, "power_off", switch_off}),
};
