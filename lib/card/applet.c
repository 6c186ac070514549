/* The test applet: when it acts, and structure 1 (TS 31.117 clause A.1). */
#include <string.h>

#include "lib/card/applet_parts.h"
#include "lib/coding/tlv.h"

static struct card_file *file_of(const struct card *card, const char *path)
{
    return &card->store.files[store_at_path(&card->store, path)];
}

struct bytes applet_file(const struct card *card, const char *path)
{
    const struct card_file *file = file_of(card, path);
    return file->deactivated ? (struct bytes){0} : file->contents;
}

void applet_write(struct card *card, const char *path, size_t offset, struct bytes bytes)
{
    struct card_file *file = file_of(card, path);
    if (bytes.len && offset + bytes.len <= file->contents.len)
        memmove(store_write(&card->store, file) + offset, bytes.data, bytes.len);
}

/* Nothing if the bytes do not start with a whole one, as FF does not. */
static struct bytes first_object(struct bytes bytes)
{
    const struct bytes all = bytes;
    size_t length;
    if (bytes_all(bytes_take(&bytes, 1), APPLET_UNUSED) || !tlv_take_length(&bytes, &length) ||
        length > bytes.len)
        return (struct bytes){0};
    return bytes_slice(all, 0, all.len - bytes.len + length);
}

static uint8_t trigger_of(const struct card *card)
{
    return (uint8_t)bytes_number(bytes_slice(applet_file(card, PATH_SETSTK), 0, 1));
}

static struct bytes triggered_command(const struct card *card, uint8_t trigger)
{
    const size_t record = trigger & TRIGGER_ALL ? trigger - TRIGGER_ALL + 1U : trigger;
    return record && applet_file(card, PATH_STK).len
               ? first_object(file_record(file_of(card, PATH_STK), record))
               : (struct bytes){0};
}

static struct bytes events_to_register(const struct card *card)
{
    struct bytes list = applet_file(card, PATH_EVENTLIST);
    const size_t count = bytes_number(bytes_take(&list, 1));
    return card->session.applet.events_registered || count == APPLET_UNUSED || count > list.len
               ? (struct bytes){0}
               : bytes_take(&list, count);
}

static void offer_command(struct card *card)
{
    struct arena scratch = {0};
    struct buf command = {.arena = &scratch};
    if (scripted_test_is_set(card))
        buf_add(&command, scripted_command(card));
    else if (events_to_register(card).len)
        applet_put_event_list(&command, events_to_register(card));
    else
        buf_add(&command, triggered_command(card, trigger_of(card)));
    held_set(&card->session.toolkit.command, buf_bytes(&command));
    arena_free(&scratch);
}

static void follow_fetch(struct card *card, struct bytes fetched)
{
    const uint8_t trigger = trigger_of(card), next = (uint8_t)(trigger + 1);
    if (!bytes_equal(fetched, triggered_command(card, trigger)) || events_to_register(card).len)
        card->session.applet.events_registered = true;
    else
        applet_write(card, PATH_SETSTK, 0,
                     BYTES(trigger & TRIGGER_ALL && triggered_command(card, next).len ? next : TRIGGER_NONE));
}

static uint16_t react_in_structure_1(struct exchange *exchange, uint16_t status)
{
    const struct apdu *apdu = &exchange->apdu;
    if (status == SW_OK && apdu->ins == INS_FETCH)
        follow_fetch(exchange->card, buf_bytes(&exchange->out));
    else if (status == SW_OK && apdu->ins == INS_ENVELOPE && apdu->data.data[0] == ENVELOPE_CALL_CONTROL)
        buf_add(&exchange->out, first_object(applet_file(exchange->card, PATH_CC)));
    return status;
}

/* Requirement C.1.9. */
static void restore_if_asked(struct card *card)
{
    const struct card_file *file = file_of(card, PATH_EF_RESET);
    if (!patches_are_ours(applet_file(card, PATH_EF_RESET)) || file->contents.data[0] != RESTORE_NOW)
        return;
    for (size_t record = 2; record <= file_record_count(file); record++) {
        struct patch patch;
        if (patch_read(file_record(file, record), &patch))
            applet_write(card, patch.file->path, patch.offset, patch.data);
    }
    applet_write(card, PATH_EF_RESET, 0, BYTES(0));
}

uint16_t applet_react(struct exchange *exchange, uint16_t status)
{
    /* File access does not wake it, so the tester can write the files and read them back unchanged. */
    static const bool wakes[256] = {
        [INS_TERMINAL_PROFILE] = true, [INS_FETCH] = true,  [INS_TERMINAL_RESPONSE] = true,
        [INS_ENVELOPE] = true,         [INS_STATUS] = true, [INS_GET_RESPONSE] = true,
    };
    struct card *card = exchange->card;
    if (exchange->apdu.ins != INS_GET_RESPONSE)
        card->session.applet.reply_due = 0;
    if (card->driven || !wakes[exchange->apdu.ins] ||
        (exchange->apdu.ins == INS_GET_RESPONSE && !card->session.applet.reply_due))
        return status;
    restore_if_asked(card);
    status = (scripted_test_is_set(card) ? scripted_react : react_in_structure_1)(exchange, status);
    offer_command(card);
    return status;
}

void applet_offer(struct card *card)
{
    if (card->driven)
        return;
    restore_if_asked(card);
    offer_command(card);
}

void applet_cue(struct card *card, const char *path, uint8_t byte)
{
    applet_write(card, path, 0, BYTES(byte));
    offer_command(card);
}
