#include "lib/seq/provision/provision.h"

#include <sys/random.h>

#include "lib/base/build.h"
#include "lib/base/words.h"
#include "lib/card/client/compare.h"

bool update_changes(const struct update *update)
{
    return !bytes_equal(update->old.contents, update->contents);
}

/* The file as it will be after the updates so far. */
static enum client_outcome look(struct provision *provision, const char *path, struct file_image *image,
                                struct error *error)
{
    for (const struct update *update = provision->last; update; update = update->previous) {
        if (text_is(update->old.place->path, path)) {
            *image = update->old;
            image->contents = update->contents;
            return CLIENT_DONE;
        }
    }
    const struct place *place = client_find(provision->client, path, error);
    const enum client_outcome outcome =
        place ? client_read(provision->client, place, image, error) : CLIENT_ABSENT;
    provision->lost |= outcome == CLIENT_LOST;
    if (outcome == CLIENT_ABSENT)
        error_set(error, "the card has no %s", path);
    else if (outcome != CLIENT_DONE)
        error_prefix(error, "cannot read %s", path);
    else if (place->entry && ef_has_records(place->entry->structure) != ef_has_records(image->fcp.structure))
        return error_set(error, "%s has another structure on this card", path), CLIENT_REFUSED;
    return outcome;
}

static void add_update(struct provision *provision, enum update_purpose purpose, const struct file_image *old,
                       struct bytes contents)
{
    struct update *update = ARENA_NEW(provision->client->arena, struct update);
    *update = (struct update){purpose, *old, contents, .previous = provision->last};
    *(provision->last ? &provision->last->next : &provision->first) = update;
    provision->last = update;
}

static struct bytes overlaid(struct arena *arena, struct bytes contents, size_t offset, struct bytes part)
{
    uint8_t *copy = arena_copy(arena, contents.data, contents.len);
    if (part.len && offset + part.len <= contents.len)
        memcpy(copy + offset, part.data, part.len);
    return (struct bytes){copy, contents.len};
}

static bool set_first_byte(struct provision *provision, enum update_purpose purpose, const char *path,
                           uint8_t byte, struct error *error)
{
    struct file_image image;
    const enum client_outcome outcome = look(provision, path, &image, error);
    if (outcome == CLIENT_DONE)
        add_update(provision, purpose, &image,
                   overlaid(provision->client->arena, image.contents, 0, BYTES(byte)));
    return outcome == CLIENT_DONE || (outcome == CLIENT_ABSENT && purpose == UPDATE_STOP);
}

/* A file that the card lacks matters only to a script. */
static bool fill_file(struct provision *provision, enum update_purpose purpose, const char *path,
                      struct bytes start, uint8_t padding, struct error *error)
{
    struct file_image image;
    struct buf contents = {.arena = provision->client->arena};
    const enum client_outcome outcome = look(provision, path, &image, error);
    if (outcome != CLIENT_DONE)
        return outcome == CLIENT_ABSENT && purpose == UPDATE_STOP;
    if (start.len > image.contents.len)
        return FAIL(error, "it is too long: %s has %zu bytes, and %zu are needed", path, image.contents.len,
                    start.len);
    buf_add(&contents, start);
    buf_fill(&contents, padding, image.contents.len - start.len);
    add_update(provision, purpose, &image, buf_bytes(&contents));
    return true;
}

/* An unseen card may lack the files of the other structure. */
static bool stop_tests(struct provision *provision, const struct script *script, struct error *error)
{
    const struct bytes nothing = {0};
    const bool first = !provision->unseen || !script || script->structure == STRUCTURE_1,
               second = !provision->unseen || !script || script->structure == STRUCTURE_2;
    return (!first || (set_first_byte(provision, UPDATE_STOP, PATH_SETSTK, TRIGGER_NONE, error) &&
                       fill_file(provision, UPDATE_STOP, PATH_EVENTLIST, nothing, APPLET_UNUSED, error) &&
                       fill_file(provision, UPDATE_STOP, PATH_CC, nothing, 0, error))) &&
           (!second || set_first_byte(provision, UPDATE_STOP, PATH_TC_IN, APPLET_UNUSED, error));
}

static bool restore_files(struct provision *provision, const struct file_image *patches, struct error *error)
{
    struct bytes records = bytes_slice(patches->contents, patches->fcp.record_size, SIZE_MAX);
    while (records.len) {
        const struct bytes record = bytes_take(&records, patches->fcp.record_size);
        struct file_image image;
        struct patch patch;
        if (bytes_all(record, APPLET_UNUSED))
            continue;
        if (!patch_read(record, &patch))
            return FAIL(error, "%s is damaged", PATH_EF_RESET);
        if (look(provision, patch.file->path, &image, error) != CLIENT_DONE)
            return FAIL_IN(error, "restoring what an earlier sequence changed");
        add_update(provision, UPDATE_RESTORE, &image,
                   overlaid(provision->client->arena, image.contents, patch.offset, patch.data));
    }
    return true;
}

static bool change_file(struct provision *provision, const char *path, const struct value *settings,
                        struct error *error)
{
    struct arena *arena = provision->client->arena;
    struct file_image old, changed;
    struct value *line = MAP_OF(arena, ALL_OF(settings));
    value_remove(line, "description");
    value_remove(line, "dont_care");
    static const char *const beyond_updates[] = {"deactivated", "access", "size", "record_size",
                                                 "record_count"};
    for (size_t i = 0; i < COUNT_OF(beyond_updates); i++)
        if (value_get(line, beyond_updates[i]))
            return FAIL(error, "it sets '%s' of %s, and only contents can be written", beyond_updates[i],
                        path);
    if (look(provision, path, &old, error) != CLIENT_DONE)
        return false;
    if (!image_change(arena, &old, line, &changed, error))
        return FAIL_IN(error, "%s", path);
    add_update(provision, UPDATE_PREPARE, &old, changed.contents);
    return true;
}

static bool change_files(struct provision *provision, const struct plan *plan, struct error *error)
{
    const struct card *card = plan_card(plan, provision->client->arena, error);
    VALUE_EACH (changes, card ? plan->sequence.files : NULL) {
        VALUE_EACH (settings, changes) {
            const char *path = card_path(card, settings->key);
            if (!path || !value_is(settings, VALUE_MAP))
                return FAIL(error, "it removes %s, and only contents can be written", settings->key);
            if (!change_file(provision, path, settings, error))
                return false;
        }
    }
    return card != NULL;
}

/* EF.EF_RESET is open to all, so keys stay out of it. */
static bool put_patches(struct buf *out, const struct update *update, size_t record_size)
{
    const struct bytes old = update->old.contents;
    const struct ef_file *file = update->old.place->entry;
    if (update->old.fcp.structure == EF_BER_TLV)
        return bytes_equal(old, update->contents);
    for (size_t start = 0, end = old.len; start < end; start++) {
        if (old.data[start] == update->contents.data[start])
            continue;
        while (old.data[end - 1] == update->contents.data[end - 1])
            end--;
        struct patch patch = {file, start, bytes_slice(old, start, end - start)};
        if (!file || file->secret || !patch_put(out, &patch, record_size))
            return false;
        start += patch.data.len - 1;
    }
    return true;
}

/* `slot` comes before the changes, so that the way back is on the card first. The latest is undone first. */
static void fill_patches(struct provision *provision, struct update *slot)
{
    const size_t record_size = slot->old.fcp.record_size, size = slot->old.contents.len;
    struct buf out = {.arena = provision->client->arena};
    patches_put_control(&out);
    buf_fill(&out, APPLET_UNUSED, record_size > out.len ? record_size - out.len : 0);
    for (struct update *update = provision->last; update != slot; update = update->previous) {
        const size_t before = out.len;
        update->irreversible = !put_patches(&out, update, record_size) || out.len > size;
        out.len = update->irreversible ? before : out.len;
    }
    out.len = out.len > record_size ? out.len : 0;
    buf_fill(&out, APPLET_UNUSED, size - out.len);
    slot->contents = buf_bytes(&out);
}

static bool prepare_files(struct provision *provision, const struct plan *plan, struct error *error)
{
    struct file_image patches;
    struct update *slot = NULL;
    if (!provision->unseen && look(provision, PATH_EF_RESET, &patches, error) == CLIENT_DONE &&
        (patches_are_ours(patches.contents) || bytes_all(patches.contents, APPLET_UNUSED))) {
        if (!restore_files(provision, &patches, error))
            return false;
        add_update(provision, UPDATE_SCRIPT, &patches, patches.contents);
        slot = provision->last;
    }
    if (provision->lost || (plan && !change_files(provision, plan, error)))
        return false;
    if (slot)
        fill_patches(provision, slot);
    for (struct update *update = provision->first; update && !slot; update = update->next)
        update->irreversible = update->purpose == UPDATE_PREPARE && update_changes(update);
    return true;
}

static bool fill_commands(struct provision *provision, const struct script *script, struct error *error)
{
    struct file_image image;
    struct buf records = {.arena = provision->client->arena};
    if (look(provision, PATH_STK, &image, error) != CLIENT_DONE)
        return false;
    if (script->command_count > image.fcp.records)
        return FAIL(error, "it is too long: %s has %zu records, and %zu are needed", PATH_STK,
                    image.fcp.records, script->command_count);
    for (size_t i = 0; i < script->command_count; i++) {
        const struct step *step = script->commands[i];
        if (step->bytes.len > image.fcp.record_size)
            return FAIL(error, "the command of step %zu is too long: %zu bytes, and a record of %s has %zu",
                        step->number, step->bytes.len, PATH_STK, image.fcp.record_size);
        buf_add(&records, step->bytes);
        buf_fill(&records, APPLET_UNUSED, image.fcp.record_size - step->bytes.len);
    }
    buf_fill(&records, APPLET_UNUSED, image.contents.len - records.len);
    add_update(provision, UPDATE_SCRIPT, &image, buf_bytes(&records));
    return true;
}

static bool prepare_structure_1(struct provision *provision, const struct script *script, struct error *error)
{
    struct buf events = {.arena = provision->client->arena};
    buf_byte(&events, (uint8_t)script->events.len);
    buf_add(&events, script->events);
    return fill_commands(provision, script, error) &&
           fill_file(provision, UPDATE_SCRIPT, PATH_CC, script->call_control,
                     script->call_control.len ? 0 : APPLET_UNUSED, error) &&
           (!script->events.len ||
            fill_file(provision, UPDATE_START, PATH_EVENTLIST, buf_bytes(&events), APPLET_UNUSED, error)) &&
           set_first_byte(provision, UPDATE_START, PATH_SETSTK, script->trigger, error);
}

static bool prepare_structure_2(struct provision *provision, const struct script *script, struct error *error)
{
    struct arena *arena = provision->client->arena;
    uint8_t *token = arena_alloc(arena, TOKEN_SIZE);
    if (getentropy(token, TOKEN_SIZE))
        return FAIL(error, "the system gives no random numbers");
    provision->token = (struct bytes){token, TOKEN_SIZE};
    if (!fill_file(provision, UPDATE_SCRIPT, PATH_TC_IN,
                   script_input(arena, script, APPLET_UNUSED, provision->token), APPLET_UNUSED, error) ||
        !fill_file(provision, UPDATE_SCRIPT, PATH_TC_OUT, BYTES(0, 0, 0, 0), APPLET_UNUSED, error))
        return false;
    if (script->output_size > provision->last->contents.len)
        return FAIL(error, "it is too long: %s has %zu bytes, and %zu are needed", PATH_TC_OUT,
                    provision->last->contents.len, script->output_size);
    return set_first_byte(provision, UPDATE_START, PATH_TC_IN, 0, error);
}

bool provision_prepare(struct provision *provision, const struct plan *plan, const struct script *script,
                       struct error *error)
{
    return stop_tests(provision, script, error) && prepare_files(provision, plan, error) &&
           (!script || (script->structure == STRUCTURE_1 ? prepare_structure_1
                                                         : prepare_structure_2)(provision, script, error));
}

/* It starts with the update that failed, which may have been made in part. */
static bool undo(struct provision *provision, const struct update *update)
{
    struct file_image now;
    struct error ignored;
    for (; update && update->purpose != UPDATE_STOP; update = update->previous)
        if (client_read(provision->client, update->old.place, &now, &ignored) != CLIENT_DONE ||
            client_write(provision->client, &now, update->old.contents, &ignored) != CLIENT_DONE)
            return false;
    return true;
}

bool provision_write(struct provision *provision, struct error *error)
{
    provision->client->finishing = true; /* Half a test is worse than a late end. */
    for (const struct update *update = provision->first; update; update = update->next) {
        struct error cause;
        const enum client_outcome outcome =
            client_write(provision->client, &update->old, update->contents, &cause);
        if (outcome == CLIENT_DONE)
            continue;
        provision->lost = outcome == CLIENT_LOST;
        provision->denied = provision->client->denied ? update->old.place : NULL;
        const bool undone = !provision->lost && update->purpose != UPDATE_STOP && undo(provision, update);
        return FAIL(error, "%s: %s; %s", update->old.place->path, cause.message,
                    undone ? "the card holds no test, and its other files are as they were"
                           : "provision the card again before any test");
    }
    return true;
}
