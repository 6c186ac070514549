#include "lib/card/client/write_plan.h"

#include "lib/base/words.h"
#include "lib/card/client/compare.h"

static bool check_records(const struct write_plan *plan, const struct value *request,
                          const struct file_image *old, struct error *error)
{
    const bool records = ef_has_records(old->fcp.structure);
    if (plan->one_item && records != (value_get(request, "records") != NULL))
        return FAIL(error, "%s", records ? "it has records; choose one with --record" : "it has no records");
    return true;
}

static bool check_identifier(const struct write_plan *plan, const struct change *change, struct error *error)
{
    const struct ef_file *entry = change->old.place->entry;
    if (plan->doubt_fids && entry && entry->fid_varies && !change_is_empty(change))
        return FAIL(error, "the issuer chooses its identifier, so %04X may be another file; see --trust-fid",
                    change->old.place->fid);
    return true;
}

enum write_fit write_plan_add(struct write_plan *plan, const struct value *request, struct error *error)
{
    struct client *client = plan->client;
    const struct place *place = client_find(client, value_get_text(request, "path"), error);
    if (!place)
        return WRITE_IMPOSSIBLE;
    struct change *change = ARENA_NEW(client->arena, struct change);
    change->request = request;
    const enum client_outcome outcome = client_read(client, place, &change->old, error);
    if (outcome != CLIENT_DONE || !check_records(plan, request, &change->old, error) ||
        !image_change(client->arena, &change->old, request, &change->new, error) ||
        !check_identifier(plan, change, error)) {
        error_prefix(error, "%s%s", place->path, outcome == CLIENT_REFUSED ? ": cannot read it" : "");
        return outcome == CLIENT_LOST ? WRITE_IMPOSSIBLE : WRITE_MISFITS;
    }
    if (!lookup_add(&plan->planned, bytes_of_text(place->path), change)) {
        error_set(error, "%s is given twice", place->path);
        return WRITE_IMPOSSIBLE;
    }
    *(plan->last ? &plan->last->next : &plan->first) = change;
    plan->last = change;
    return WRITE_FITS;
}

/* `records` is a list of all, or a map by number or "all". */
static void mark_named_records(const struct value *request, bool named[EF_MOST_RECORDS + 1])
{
    VALUE_EACH (record, value_get(request, "records")) {
        int64_t number;
        if (!record->key || text_is(record->key, "all")) {
            memset(named, true, EF_MOST_RECORDS + 1);
            return;
        }
        if (text_number(record->key, &number) && number > 0 && number <= EF_MOST_RECORDS)
            named[number] = true;
    }
}

/* The image with every bit inverted in the body, or in the records that the request names. */
static struct file_image inverted(struct arena *arena, const struct change *change, struct file_image image)
{
    uint8_t *bytes = arena_copy(arena, image.contents.data, image.contents.len);
    bool named[EF_MOST_RECORDS + 1] = {0};
    mark_named_records(change->request, named);
    for (size_t i = 0; i < image.contents.len; i++)
        if (!ef_has_records(image.fcp.structure) || named[i / image.fcp.record_size + 1])
            bytes[i] ^= 0xFF;
    image.contents.data = bytes;
    return image;
}

bool change_keeps_old_bytes(struct arena *arena, const struct change *change)
{
    const struct file_image other = inverted(arena, change, change->old);
    struct file_image changed;
    struct error ignored;
    return change->old.fcp.structure != EF_BER_TLV &&
           (!image_change(arena, &other, change->request, &changed, &ignored) ||
            !bytes_equal(changed.contents, change->new.contents));
}

void change_commands(const struct change *change, bool unseen, struct command_list *commands)
{
    if (unseen && change->old.fcp.structure == EF_BER_TLV) {
        update_everything(commands, &change->old, change->new.contents, LONGEST_LC);
        return;
    }
    const struct file_image old = unseen ? inverted(commands->arena, change, change->new) : change->old;
    update_differences(commands, &old, change->new.contents, LONGEST_LC);
}

struct value *change_describe(struct arena *arena, const struct change *change, bool keys)
{
    struct value *rows = image_differences(arena, &change->old, &change->new, NULL);
    if (!keys)
        differences_hide_keys(rows, change->old.place);
    for (struct value *row = rows->first; row && value_get(row, "got"); row = row->next) {
        value_get_mutable(row, "expected")->key = "old";
        value_get_mutable(row, "got")->key = "new";
    }
    return rows;
}
