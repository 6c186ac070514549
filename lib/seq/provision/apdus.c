/* Provisioning as a list of APDUs (TS 102 221 clauses 11.1.1, 11.1.4 and 11.1.6). */
#include "lib/base/words.h"
#include "lib/seq/provision/provision.h"

/* As much of the new contents as the applet reads. */
static struct bytes update_extent(const struct update *update)
{
    const size_t record_size = ef_has_records(update->old.fcp.structure) ? update->old.fcp.record_size : 0;
    if (update->purpose != UPDATE_SCRIPT)
        return bytes_slice(update->contents, 0, text_is(update->old.place->path, PATH_TC_IN) ? 1 : SIZE_MAX);
    /* The applet stops at the first empty record of EF.STK. */
    for (size_t at = 0; record_size && at < update->contents.len; at += record_size)
        if (bytes_all(bytes_slice(update->contents, at, record_size), APPLET_UNUSED))
            return bytes_slice(update->contents, 0, at + record_size);
    return update->contents;
}

void provision_apdus(const struct provision *provision, bool usim_is_active, struct command_list *list)
{
    const char *active = usim_is_active ? PATH_USIM : NULL;
    for (const struct update *update = provision->first; update; update = update->next) {
        const struct place *application = application_of(update->old.place);
        if (application && !text_is(active, application->path)) {
            command_list_add(
                list, (struct apdu){CLASS_ISO, INS_SELECT, SELECT_BY_AID, RETURN_NOTHING, application->aid});
            active = application->path;
        }
        select_by_path(list, update->old.place);
        update_everything(list, &update->old, update_extent(update), LONGEST_MODEM_PART);
    }
}

bool provision_remotely(const struct provision *provision, struct remote_update *remote, struct error *error)
{
    for (const struct update *update = provision->first; update; update = update->next) {
        struct command_list commands = {.arena = remote->arena};
        if (provision->unseen)
            update_everything(&commands, &update->old, update_extent(update), LONGEST_LC);
        else if (update_changes(update))
            update_differences(&commands, &update->old, update->contents, LONGEST_LC);
        if (!remote_update_add(remote, update->old.place, &commands, error))
            return false;
    }
    return true;
}

void cue_apdus(const struct script *script, uint8_t byte, struct command_list *list)
{
    select_by_path(list, place_of(list->arena, ef_by_path(script->cue_path)));
    command_list_add(
        list, (struct apdu){CLASS_ISO, INS_UPDATE_BINARY, .data = bytes_copy(list->arena, BYTES(byte))});
}
