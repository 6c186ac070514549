#include "lib/trace/file_access.h"

#include "lib/ef/contents.h"
#include "lib/trace/meaning/instruction.h"

/* Only what starts at the start of the file, or is a record, can be decoded. */
static void read_contents(struct arena *arena, const struct location *target, const struct apdu *apdu,
                          struct trace_entry *entry)
{
    const struct bytes reply = entry->item.event.reply;
    const struct ef_file *file = location_file(target);
    const bool binary = apdu->ins == INS_READ_BINARY || apdu->ins == INS_UPDATE_BINARY;
    const bool record = apdu->ins == INS_READ_RECORD || apdu->ins == INS_UPDATE_RECORD;
    if (binary)
        entry->offset = apdu->p1 & P1_HAS_SFI ? apdu->p2 : apdu->p1 << 8 | apdu->p2;
    if (record && (apdu->p2 & RECORD_MODE_MASK) == RECORD_ABSOLUTE && apdu->p1)
        entry->record = apdu->p1;
    const struct bytes bytes = apdu_sends_data(apdu->ins) ? apdu->data : reply_data(reply);
    if (!file || !bytes.len || entry->offset > 0 || status_is_refusal(reply_status(reply)) ||
        !(binary ? file->structure == EF_TRANSPARENT : record && ef_has_records(file->structure)))
        return;
    struct value *contents = value_add_map(arena, NULL, NULL);
    const bool maybe_part = binary && bytes.len < (file->min_size ? file->min_size : file->size);
    const bool sound = ef_decode(arena, file, bytes, contents);
    if (target->assumed ? !value_get(contents, "problems") : sound || !maybe_part)
        entry->contents = contents;
}

void file_access_read(struct arena *arena, struct selection *selection, const struct apdu *apdu,
                      struct trace_entry *entry)
{
    const struct trace_event *item = &entry->item;
    const bool by_modem = item->modem && item->modem->path.len;
    struct location target;
    if (by_modem)
        selection_follow_path(selection, item->modem->path, &target);
    if (!selection_follow(selection, item->event.apdu, item->event.reply, &target) && !by_modem)
        return;
    entry->file = location_path(arena, &target);
    read_contents(arena, &target, apdu, entry);
}

/* A known command that selects nothing has at most changed the EF, by its SFI, which its header shows. */
void file_access_lost(struct selection *selection, struct bytes apdu)
{
    const uint8_t ins = apdu.len >= APDU_HEADER_SIZE ? apdu.data[1] : 0;
    struct location target;
    if (!apdu_name(ins) || ins == INS_SELECT || ins == INS_MANAGE_CHANNEL || ins == INS_ACTIVATE_FILE ||
        ins == INS_DEACTIVATE_FILE)
        selection_forget(selection);
    else
        selection_follow(selection, bytes_slice(apdu, 0, APDU_HEADER_SIZE), (struct bytes){0}, &target);
}
