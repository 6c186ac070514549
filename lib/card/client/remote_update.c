#include "lib/card/client/remote_update.h"

#include "lib/base/words.h"

enum {
    /* With the longest header and padding, three short messages. */
    USUAL_SCRIPT = 356,
};

static bool choose_tar(struct remote_update *update, const struct place *place, uint32_t *tar,
                       struct error *error)
{
    const struct place *application = application_of(place);
    const bool compact = update->format == RFM_COMPACT;
    if (!update->has_tar) {
        *tar = application ? (compact ? TAR_ADF_COMPACT : TAR_ADF_EXPANDED)
                           : (compact ? TAR_SHARED_COMPACT : TAR_SHARED_EXPANDED);
        return !application || text_is(application->path, PATH_USIM) ||
               FAIL(error, "the issuer chooses the TAR that manages %s; give it with --tar",
                    application->path);
    }
    /* Each knows its own application as 7FFF, so the other's file would be written in the wrong one. */
    if (application && update->application && !text_is(application->path, update->application->path))
        return FAIL(error, "one TAR cannot manage both %s and %s; write them one at a time",
                    update->application->path, application->path);
    update->application = application ? application : update->application;
    *tar = update->tar;
    return true;
}

static struct bytes item_of(const struct remote_update *update, const struct apdu *command)
{
    struct buf item = {.arena = update->arena};
    rfm_put_command(&item, update->format, apdu_build(update->arena, command), false);
    return buf_bytes(&item);
}

bool remote_update_add(struct remote_update *update, const struct place *place,
                       const struct command_list *commands, struct error *error)
{
    struct command_list selection = {.arena = update->arena};
    uint32_t tar;
    if (!commands->first)
        return true;
    if (!choose_tar(update, place, &tar, error))
        return false;
    select_by_path(&selection, place);
    const struct bytes select = item_of(update, &selection.first->apdu);
    bool selected = false;
    for (const struct listed_command *command = commands->first; command; command = command->next) {
        const struct bytes item = item_of(update, &command->apdu);
        /* The blocks of one object must stay in one script. */
        const bool continues = command->apdu.ins == INS_SET_DATA && command->apdu.p2 == BLOCK_NEXT;
        if (!update->last || update->last->tar != tar ||
            (!continues && update->last->items.len + (selected ? 0 : select.len) + item.len > USUAL_SCRIPT)) {
            struct remote_script *script = ARENA_NEW(update->arena, struct remote_script);
            *script = (struct remote_script){tar, {.arena = update->arena}};
            *(update->last ? &update->last->next : &update->first) = script;
            update->last = script;
            selected = false;
        }
        if (!selected)
            buf_add(&update->last->items, select);
        selected = true;
        buf_add(&update->last->items, item);
    }
    return true;
}
