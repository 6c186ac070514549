#include "lib/card/client/client.h"

#include "lib/base/clock.h"
#include "lib/base/hex.h"
#include "lib/base/words.h"
#include "lib/card/client/phonebook_places.h"

enum {
    SW_MORE_DATA_EXPECTED = 0x63F1,
    SW_MORE_DATA_EXPECTED_AND_COMMAND = 0x63F2,
    FIRST_FURTHER_CHANNEL = 4,
    FURTHER_CLASS = 0x40,
};

const struct place *place_of(struct arena *arena, const struct ef_file *entry)
{
    const struct ef_file *parent = ef_parent(entry);
    struct place *place = ARENA_NEW(arena, struct place);
    *place = (struct place){.path = entry->path,
                            .entry = entry,
                            .parent = parent ? place_of(arena, parent) : NULL,
                            .fid = entry->fid,
                            .aid = entry->aid};
    return place;
}

static bool is_good(const struct apdu *command, struct bytes reply)
{
    const uint16_t status = reply_status(reply);
    if (status_is_success(status))
        return true;
    switch (command->ins) {
    case INS_SET_DATA:
        return status == SW_MORE_DATA_EXPECTED || status == SW_MORE_DATA_EXPECTED_AND_COMMAND;
    case INS_SELECT:
        return status == SW_SELECTED_DEACTIVATED && reply.len > 2;
    case INS_RETRIEVE_DATA:
        return status_has_more_blocks(status) && reply.len > 2;
    default:
        return status == SW_NOTHING_FOUND && reply.len > 2;
    }
}

static enum client_outcome send_once(struct client *client, struct apdu command, struct bytes *reply,
                                     struct error *error)
{
    command.cla |= client->cla;
    client->denied = false;
    if (client->port.physical && !client->finishing && clock_interrupted()) {
        error_set(error, "interrupted");
        return CLIENT_LOST;
    }
    if (!client->port.command(client->port.context, client->arena, &command, reply, error))
        return CLIENT_LOST;
    if (is_good(&command, *reply))
        return CLIENT_DONE;
    const uint16_t status = reply_status(*reply);
    client->denied = status == SW_SECURITY_STATUS || status == SW_WRONG_2G;
    error_set(error, "%s (%04X)", status_words(status), status);
    /* Some cards answer an unknown AID with 6A88. */
    const bool absent =
        status == SW_FILE_NOT_FOUND || status == SW_NOT_FOUND_2G || status == SW_DATA_NOT_FOUND;
    return command.ins == INS_SELECT && absent ? CLIENT_ABSENT : CLIENT_REFUSED;
}

enum client_outcome client_send(struct client *client, struct apdu command, struct bytes *reply,
                                struct error *error)
{
    enum client_outcome outcome = send_once(client, command, reply, error);
    if (!client->denied || !client->pin2_lapsed || command.ins == INS_VERIFY_PIN ||
        !text_is(client->application, PATH_USIM))
        return outcome;
    client->pin2_lapsed = false;
    outcome = send_once(client, client->pin2, reply, error);
    if (outcome == CLIENT_DONE)
        return send_once(client, command, reply, error);
    client->pin2 = (struct apdu){0};
    error_prefix(error, "presenting PIN2 again");
    return outcome;
}

static bool has_channel_alone(const struct client *client)
{
    return !client->port.shared || client->channel;
}

static enum client_outcome send_select(struct client *client, uint8_t how, struct bytes name,
                                       struct bytes *response, struct error *error)
{
    const struct apdu command = {.ins = INS_SELECT,
                                 .p1 = how,
                                 .p2 = client->cla == CLASS_2G ? 0 : RETURN_FCP,
                                 .data = name,
                                 .le = LONGEST_LE};
    struct bytes reply = {0};
    const enum client_outcome outcome = client_send(client, command, &reply, error);
    *response = reply_data(reply);
    return outcome;
}

static enum client_outcome select_fid(struct client *client, uint16_t fid, struct bytes *response,
                                      struct error *error)
{
    return send_select(client, SELECT_BY_FID, BYTES((uint8_t)(fid >> 8), (uint8_t)fid), response, error);
}

/* Not every card takes a partial AID. */
static struct bytes whole_aid(const struct client *client, struct bytes start)
{
    const size_t record_size = client->applications.fcp.record_size;
    for (struct bytes rest = client->applications.contents; rest.len && record_size;) {
        struct bytes aid;
        if (ef_listed_aid(bytes_take(&rest, record_size), &aid) &&
            bytes_equal(bytes_slice(aid, 0, start.len), start))
            return aid;
    }
    return start;
}

static enum client_outcome select_application(struct client *client, const struct place *place,
                                              struct bytes *response, struct error *error)
{
    if (client->cla == CLASS_2G) {
        error_set(error, "a 2G card has no applications");
        return CLIENT_ABSENT;
    }
    /* SELECT by name would begin a new session: PIN2 would lapse, and a modem lose the network. */
    if (has_channel_alone(client) && text_is(client->application, place->path))
        return select_fid(client, FID_CURRENT_ADF, response, error);
    struct fcp active = {0};
    enum client_outcome outcome =
        has_channel_alone(client) ? CLIENT_ABSENT : select_fid(client, FID_CURRENT_ADF, response, error);
    if (outcome == CLIENT_LOST)
        return outcome;
    if (outcome == CLIENT_DONE && fcp_parse(*response, &active, error) &&
        bytes_equal(bytes_slice(active.aid, 0, place->aid.len), place->aid)) {
        client->application = place->path;
        return CLIENT_DONE;
    }
    /* Of several USIMs it must be the modem's again, as the other has its own files and its own PIN2. */
    const bool is_modems = bytes_equal(bytes_slice(client->displaced, 0, place->aid.len), place->aid);
    outcome = send_select(client, SELECT_BY_AID,
                          is_modems ? client->displaced : whole_aid(client, place->aid), response, error);
    client->application = outcome == CLIENT_DONE     ? place->path
                          : outcome == CLIENT_ABSENT ? client->application
                                                     : NULL;
    if (outcome != CLIENT_DONE)
        return outcome;
    client->pin2_lapsed = client->pin2.data.len > 0;
    if (is_modems)
        client->displaced.len = 0;
    else if (!client->displaced.len)
        client->displaced = active.aid;
    return outcome;
}

enum client_outcome client_select(struct client *client, const struct place *place, struct bytes *response,
                                  struct error *error)
{
    enum client_outcome outcome = CLIENT_DONE;
    if (place->parent && !(has_channel_alone(client) && text_is(client->directory, place->parent->path)))
        outcome = client_select(client, place->parent, response, error);
    if (outcome != CLIENT_DONE)
        return outcome;
    outcome = place->aid.len ? select_application(client, place, response, error)
                             : select_fid(client, place->fid, response, error);
    if (outcome == CLIENT_ABSENT)
        return outcome;
    struct fcp fcp;
    client->directory = NULL;
    if (outcome != CLIENT_DONE)
        return outcome;
    if (!fcp_parse(*response, &fcp, error))
        return CLIENT_REFUSED;
    client->directory = ef_is_directory(fcp.structure) || !place->parent ? place->path : place->parent->path;
    return CLIENT_DONE;
}

/* Without one, we make do with the basic channel, and select each file from the MF on. */
static void open_channel(struct client *client)
{
    struct bytes reply;
    struct error error;
    if (client_send(client, (struct apdu){.ins = INS_MANAGE_CHANNEL, .le = 1}, &reply, &error) !=
            CLIENT_DONE ||
        reply.len != 3 || reply.data[0] >= LOGICAL_CHANNELS)
        return;
    client->channel = reply.data[0];
    client->cla = client->channel < FIRST_FURTHER_CHANNEL
                      ? client->channel
                      : (uint8_t)(FURTHER_CLASS + client->channel - FIRST_FURTHER_CHANNEL);
}

bool client_open(struct client *client, struct arena *arena, struct client_port port, struct error *error)
{
    *client = (struct client){.arena = arena, .port = port, .cla = CLASS_ISO};
    if (port.shared)
        open_channel(client);
    struct bytes response;
    enum client_outcome outcome = select_fid(client, FID_MF, &response, error);
    if (outcome == CLIENT_REFUSED && !client->channel) {
        client->cla = CLASS_2G;
        outcome = select_fid(client, FID_MF, &response, error);
    }
    const struct place *list = place_of(arena, ef_by_path("MF/EF.DIR"));
    if (outcome == CLIENT_DONE && client->cla != CLASS_2G &&
        client_read(client, list, &client->applications, error) == CLIENT_LOST)
        outcome = CLIENT_LOST;
    if (outcome == CLIENT_DONE)
        return true;
    client_close(client);
    return outcome == CLIENT_LOST ? false : FAIL_IN(error, "the card is neither a UICC nor a SIM: SELECT MF");
}

void client_close(struct client *client)
{
    struct bytes reply;
    struct error error;
    client->cla = CLASS_ISO;
    client->finishing = true;
    if (client->displaced.len)
        send_select(client, SELECT_BY_AID, client->displaced, &reply, &error);
    client->displaced.len = 0;
    if (client->channel)
        client_send(client,
                    (struct apdu){.ins = INS_MANAGE_CHANNEL, .p1 = P1_CLOSE_CHANNEL, .p2 = client->channel},
                    &reply, &error);
    client->channel = 0;
}

static const struct place *find_by_identifier(struct client *client, const char *name, struct error *error)
{
    const char *slash = strrchr(name, '/');
    struct bytes fid;
    struct error ignored;
    if (!slash || !hex_parse(client->arena, slash + 1, &fid, &ignored) || fid.len != FID_SIZE) {
        ef_refuse_name(name, error);
        return NULL;
    }
    const struct place *parent =
        client_find(client, arena_copy(client->arena, name, (size_t)(slash - name)), error);
    if (!parent)
        return NULL;
    struct place *place = ARENA_NEW(client->arena, struct place);
    *place = (struct place){
        .path = arena_printf(client->arena, "%s/%s", parent->path, hex_text(client->arena, fid)),
        .parent = parent,
        .fid = (uint16_t)bytes_number(fid)};
    return place;
}

static const struct place *find_usual_place(struct client *client, const char *name, struct error *error)
{
    for (const struct ef_file *file = ef_next(NULL); file && client->cla == CLASS_2G; file = ef_next(file))
        if (!strstr(file->path, "/ADF.") && ef_is_named(file, name))
            return place_of(client->arena, file);
    const struct ef_file *file = ef_by_name(name);
    return file ? place_of(client->arena, file) : find_by_identifier(client, name, error);
}

const struct place *client_find(struct client *client, const char *name, struct error *error)
{
    const struct place *place = find_usual_place(client, name, error);
    if (!place)
        return NULL;
    const char *last = strrchr(name, '/') ? strrchr(name, '/') + 1 : name;
    const bool by_identifier = text_like(last, arena_printf(client->arena, "%04X", place->fid));
    return client_follow_phonebook(client, place, by_identifier, error);
}
