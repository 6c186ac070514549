/* Provisioning as a list of APDUs (TS 102 221 clauses 11.1.1, 11.1.4 and 11.1.6). */
#include "lib/base/words.h"
#include "lib/seq/provision/provision.h"

struct listing {
    struct arena *arena;
    struct value *apdus;
    const char *application;
};

static void add(struct listing *listing, struct apdu apdu)
{
    value_add_bytes(listing->arena, listing->apdus, NULL, apdu_build(listing->arena, &apdu));
}

static void add_selection(struct listing *listing, const struct place *place)
{
    struct buf path = {.arena = listing->arena};
    for (; place->parent; place = place->parent) {
        buf_insert(&path, 0, BYTES((uint8_t)(place->fid >> 8), (uint8_t)place->fid));
        if (place->aid.len && !text_is(listing->application, place->path)) {
            add(listing, (struct apdu){CLASS_ISO, INS_SELECT, SELECT_BY_AID, RETURN_NOTHING, place->aid});
            listing->application = place->path;
        }
    }
    add(listing, (struct apdu){CLASS_ISO, INS_SELECT, SELECT_FROM_MF, RETURN_NOTHING, buf_bytes(&path)});
}

/* EF.STK is written up to its first empty record, where the applet stops. */
static void add_records(struct listing *listing, const struct update *update)
{
    const struct fcp *fcp = &update->old.fcp;
    const bool cyclic = fcp->structure == EF_CYCLIC;
    for (size_t i = 0; i < fcp->records; i++) {
        const size_t index = cyclic ? fcp->records - 1 - i : i;
        const struct bytes record = bytes_slice(update->contents, index * fcp->record_size, fcp->record_size);
        add(listing, (struct apdu){CLASS_ISO, INS_UPDATE_RECORD, cyclic ? 0 : (uint8_t)(index + 1),
                                   cyclic ? RECORD_PREVIOUS : RECORD_ABSOLUTE, record});
        if (update->purpose == UPDATE_SCRIPT && bytes_all(record, APPLET_UNUSED))
            return;
    }
}

static void add_binary(struct listing *listing, const struct update *update)
{
    const bool control_byte =
        update->purpose != UPDATE_SCRIPT && text_is(update->old.place->path, PATH_TC_IN);
    const struct bytes contents = bytes_slice(update->contents, 0, control_byte ? 1 : SIZE_MAX);
    for (size_t at = 0; at < contents.len; at += LONGEST_MODEM_PART)
        add(listing, (struct apdu){CLASS_ISO, INS_UPDATE_BINARY, (uint8_t)(at >> 8), (uint8_t)at,
                                   bytes_slice(contents, at, LONGEST_MODEM_PART)});
}

struct value *provision_apdus(const struct provision *provision, bool usim_is_active)
{
    struct arena *arena = provision->client->arena;
    struct listing listing = {arena, value_add_list(arena, NULL, NULL),
                              usim_is_active ? "MF/ADF.USIM" : NULL};
    for (const struct update *update = provision->first; update; update = update->next) {
        add_selection(&listing, update->old.place);
        (ef_has_records(update->old.fcp.structure) ? add_records : add_binary)(&listing, update);
    }
    return listing.apdus;
}
