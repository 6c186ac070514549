/* The toolkit between the host and the card (TS 27.007 clause 12). The modem provides no facility itself. */
#include "lib/base/hex.h"
#include "lib/base/words.h"
#include "lib/link/modem/modem.h"

enum {
    EF_UST = 0x6F38,
};

/* <profile_storage> */
enum storage {
    STORAGE_TE,
    STORAGE_MT,
    STORAGE_MT_DEFAULT,
    STORAGE_UICC,
    STORAGE_UST,
    STORAGE_MT_ONLY,
};

/* <s_event> */
enum start_event {
    START_HALTED = 1,
    START_DOWNLOADED,
    START_FINISHED,
};

static struct bytes profile_bytes(const struct modem_profile *profile)
{
    return (struct bytes){profile->data, profile->len};
}

static void notify(struct modem *modem, enum start_event event)
{
    if (modem->next_start.notifies)
        modem_say(modem, "+CUSATS: %d", event);
}

static void download_profile(struct modem *modem, bool combined)
{
    const struct modem_profile *te = &modem->written[STORAGE_TE], *mt = &modem->written[STORAGE_MT];
    struct modem_profile *sent = &modem->downloaded;
    *sent = (struct modem_profile){.data = {0x01}, .len = 1}; /* Profile download, and nothing else. */
    if (combined && (te->len || mt->len)) {
        sent->len = te->len > mt->len ? te->len : mt->len;
        for (size_t i = 0; i < sent->len; i++)
            sent->data[i] = te->data[i] | mt->data[i];
    }
    modem_send(modem, (struct apdu){CLASS_UICC, INS_TERMINAL_PROFILE, .data = profile_bytes(sent)});
}

static void finish_start(struct modem *modem, bool combined)
{
    const struct bytes usim = BYTES(0xA0, 0x00, 0x00, 0x00, 0x87, 0x10, 0x02);
    download_profile(modem, combined);
    notify(modem, START_DOWNLOADED);
    modem_send(modem, (struct apdu){CLASS_ISO, INS_SELECT, SELECT_BY_AID, RETURN_NOTHING, usim});
    notify(modem, START_FINISHED);
    modem->halted = false;
    modem->next_start = (struct modem_start){0};
}

void modem_start_card(struct modem *modem)
{
    if (modem->in_session) {
        modem_say(modem, "+CUSATEND");
        modem->in_session = modem->toolkit_open = false;
    }
    modem->harness->reset(modem->harness);
    modem->channels = 0;
    modem->downloaded.len = 0;
    modem->halted = modem->next_start.halts;
    if (modem->halted)
        notify(modem, START_HALTED);
    else
        finish_start(modem, !modem->next_start.default_profile);
}

const char *modem_set_start(struct modem *modem, const char *parameters)
{
    int64_t action, notifies;
    if (!modem_number(modem, parameters, 0, 2, &action) || !modem_number(modem, parameters, 1, 1, &notifies))
        return MODEM_BAD_PARAMETERS;
    modem->next_start = (struct modem_start){
        .default_profile = text_is(modem_parameter(modem, parameters, 0), "0"), action == 2, notifies};
    return "OK";
}

const char *modem_tell_start(struct modem *modem, const char *parameters)
{
    (void)parameters;
    const struct modem_start *start = &modem->next_start;
    modem_say(modem, "+CUSATD: %d,%d", start->halts ? 2 : !start->default_profile, start->notifies);
    return "OK";
}

static struct bytes stored_profile(struct modem *modem, enum storage storage)
{
    if (storage == STORAGE_UST)
        return modem_access_file(modem, EF_UST, (struct apdu){CLASS_ISO, INS_READ_BINARY, .le = LONGEST_LE});
    if (storage == STORAGE_UICC)
        return profile_bytes(&modem->downloaded);
    return storage <= STORAGE_MT ? profile_bytes(&modem->written[storage]) : (struct bytes){0};
}

const char *modem_read_profile(struct modem *modem, const char *parameters)
{
    int64_t wanted;
    if (!modem_number(modem, parameters, 0, STORAGE_MT_ONLY, &wanted))
        return MODEM_BAD_PARAMETERS;
    for (enum storage storage = STORAGE_TE; storage <= STORAGE_MT_ONLY; storage++) {
        if (*parameters && storage != wanted)
            continue;
        const struct bytes profile = stored_profile(modem, storage);
        modem_say(modem, "+CUSATR: %d,\"%s\"", storage, profile.len ? hex_text(modem->arena, profile) : "00");
    }
    return "OK";
}

const char *modem_write_profile(struct modem *modem, const char *parameters)
{
    int64_t storage;
    struct bytes profile;
    if (!modem_number(modem, parameters, 0, STORAGE_MT_ONLY, &storage) ||
        !modem_hex(modem, parameters, 1, sizeof modem->downloaded.data, &profile))
        return MODEM_BAD_PARAMETERS;
    if (storage > STORAGE_MT)
        return MODEM_NOT_ALLOWED;
    struct modem_profile *other = &modem->written[!storage], wanted = {.len = profile.len}, both = wanted;
    if (!*parameters)
        *other = (struct modem_profile){0};
    for (size_t i = 0; i < profile.len; i++) {
        wanted.data[i] = profile.data[i];
        both.data[i] = profile.data[i] & other->data[i];
    }
    if (profile.len && !bytes_all(profile_bytes(&both), 0)) {
        modem_say(modem, "+CUSATW: %d,\"%s\"", !storage, hex_text(modem->arena, profile_bytes(&both)));
        return MODEM_NOT_ALLOWED;
    }
    modem->written[storage] = wanted;
    return "OK";
}

const char *modem_activate(struct modem *modem, const char *parameters)
{
    enum {
        ENABLE = 1,
        DOWNLOAD = 2
    };
    int64_t action;
    if (!modem_number(modem, parameters, 0, ENABLE | DOWNLOAD, &action))
        return MODEM_BAD_PARAMETERS;
    if (action & DOWNLOAD)
        (modem->halted ? finish_start : download_profile)(modem, action & ENABLE);
    modem_say(modem, modem->halted ? "+CUSATA: 1" : "+CUSATA: 3,1");
    if (action & ENABLE && modem->halted)
        return MODEM_NOT_ALLOWED;
    if (action & ENABLE)
        modem->activated = modem->toolkit_open = true;
    return "OK";
}

bool modem_poll(struct modem *modem)
{
    if (modem_resume_call(modem))
        return true;
    const bool host_is_ready = modem->toolkit_open && !modem->in_session && !modem->unlisted_change;
    const size_t length = host_is_ready ? modem->harness->pending(modem->harness) : 0;
    if (!length)
        return false;
    const struct bytes command =
        reply_data(modem_send(modem, (struct apdu){CLASS_UICC, INS_FETCH, .le = length}));
    modem->in_session = command.len > 0;
    if (modem->in_session)
        modem_say(modem, "+CUSATP: \"%s\"", hex_text(modem->arena, command));
    return modem->in_session;
}

const char *modem_terminal_response(struct modem *modem, const char *parameters)
{
    struct bytes response;
    if (!modem_hex(modem, parameters, 0, LONGEST_LC, &response) || !response.len)
        return MODEM_BAD_PARAMETERS;
    /* It would be a late answer to the last sequence, and must not count for this one. */
    if (!modem->toolkit_open)
        return MODEM_NOT_ALLOWED;
    const uint16_t status =
        reply_status(modem_send(modem, (struct apdu){CLASS_UICC, INS_TERMINAL_RESPONSE, .data = response}));
    if (!status_is_success(status))
        return MODEM_CARD_FAILURE;
    modem->in_session = false;
    modem_say(modem, "OK");
    if (!modem->harness->pending(modem->harness))
        modem_say(modem, "+CUSATEND");
    return NULL;
}

const char *modem_envelope(struct modem *modem, const char *parameters)
{
    struct bytes envelope;
    if (!modem_hex(modem, parameters, 0, LONGEST_LC, &envelope) || !envelope.len)
        return MODEM_BAD_PARAMETERS;
    const struct bytes reply =
        modem_send(modem, (struct apdu){CLASS_UICC, INS_ENVELOPE, .data = envelope, .le = LONGEST_LE});
    const uint16_t status = reply_status(reply);
    if (status == SW_TOOLKIT_BUSY)
        modem_say(modem, "+CUSATE: \"\",1");
    else if (reply.len > 2) /* oFono, which never sends +CUSATA, has a spelling of its own. */
        modem_say(modem, "+CUSATE%s: \"%s\"", modem->activated ? "" : "R",
                  hex_text(modem->arena, reply_data(reply)));
    else if (!status_is_success(status))
        return MODEM_CARD_FAILURE;
    return "OK";
}
