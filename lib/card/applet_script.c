/* The test applet in structure 2 (TS 31.117 clause A.2): it follows EF.TC_IN, and takes notes in EF.TC_OUT.
 * Its place is kept in that file, so it goes on after a reset (requirement C.1.6). */
#include "lib/card/applet_parts.h"

#define TWO_BYTES(number) BYTES((uint8_t)((number) >> 8), (uint8_t)(number))

static size_t output_word(const struct card *card, size_t offset)
{
    return bytes_number(bytes_slice(applet_file(card, PATH_TC_OUT), offset, OFFSET_SIZE));
}

/* 0 until the test starts. */
static size_t place(const struct card *card)
{
    return output_word(card, 0) & ~(size_t)OUTPUT_FULL;
}

static struct applet_item instruction(const struct card *card)
{
    struct bytes rest = bytes_slice(applet_file(card, PATH_TC_IN), place(card), SIZE_MAX);
    struct applet_item item;
    return place(card) && applet_item_next(&rest, &item) ? item : (struct applet_item){0};
}

static void move_on(struct card *card)
{
    const size_t word = output_word(card, 0) + ITEM_HEADER_SIZE + instruction(card).value.len;
    applet_write(card, PATH_TC_OUT, 0, TWO_BYTES(word));
}

/* After one note is lost no other is taken, so that there is never a gap between two. */
static void note(struct card *card, enum applet_tag tag, struct bytes value)
{
    const size_t word = output_word(card, 0), start = OUTPUT_HEADER_SIZE + output_word(card, OFFSET_SIZE),
                 end = start + ITEM_HEADER_SIZE + value.len;
    if (word & OUTPUT_FULL)
        return;
    if (end > applet_file(card, PATH_TC_OUT).len) {
        applet_write(card, PATH_TC_OUT, 0, TWO_BYTES(word | OUTPUT_FULL));
        return;
    }
    applet_write(card, PATH_TC_OUT, start, BYTES((uint8_t)tag, (uint8_t)value.len));
    applet_write(card, PATH_TC_OUT, start + ITEM_HEADER_SIZE, value);
    applet_write(card, PATH_TC_OUT, OFFSET_SIZE, TWO_BYTES(end - OUTPUT_HEADER_SIZE));
}

bool scripted_test_is_set(const struct card *card)
{
    const struct bytes input = applet_file(card, PATH_TC_IN);
    return input.len > INPUT_HEADER_SIZE && input.data[0] != APPLET_UNUSED &&
           input.data[INPUT_HEADER_SIZE] == ITEM_IDENTITY &&
           applet_file(card, PATH_TC_OUT).len >= OUTPUT_HEADER_SIZE;
}

struct bytes scripted_command(struct card *card)
{
    const uint8_t cue = applet_file(card, PATH_TC_IN).data[0];
    while (instruction(card).tag == DO_AWAIT_CUE && bytes_number(instruction(card).value) <= cue)
        move_on(card);
    return instruction(card).tag == DO_COMMAND ? instruction(card).value : (struct bytes){0};
}

static void start_test(struct card *card)
{
    applet_write(card, PATH_TC_OUT, 0, BYTES(0, INPUT_HEADER_SIZE, 0, 0));
    note(card, ITEM_IDENTITY, instruction(card).value);
    move_on(card);
    card->session.applet = (struct applet_session){.terminal_seen = true, .profile_seen = true};
}

/* A reader that only resets the card and reads its files is no terminal, and leaves no trace. */
static void note_restart(struct card *card, bool profile)
{
    struct applet_session *session = &card->session.applet;
    if (!session->terminal_seen || (profile && session->profile_seen))
        note(card, NOTE_RESTART, (struct bytes){0});
    session->terminal_seen = true;
    session->profile_seen |= profile;
}

static uint16_t answer_envelope(struct exchange *exchange)
{
    struct card *card = exchange->card;
    const struct bytes envelope = exchange->apdu.data;
    struct applet_item awaited = instruction(card);
    const struct bytes header = bytes_take(&awaited.value, AWAIT_HEADER_SIZE);
    note(card, NOTE_ENVELOPE, envelope);
    if (awaited.tag != DO_AWAIT_ENVELOPE || header.len != AWAIT_HEADER_SIZE ||
        header.data[0] != envelope.data[0] || header.data[1] != applet_envelope_event(envelope))
        return SW_OK;
    const uint16_t status = reply_status(header);
    buf_add(&exchange->out, awaited.value);
    if (awaited.value.len)
        card->session.applet.reply_due = place(card);
    else if (status != SW_OK)
        note(card, NOTE_REPLIED, TWO_BYTES(place(card)));
    move_on(card);
    return status;
}

uint16_t scripted_react(struct exchange *exchange, uint16_t status)
{
    struct card *card = exchange->card;
    const struct apdu *apdu = &exchange->apdu;
    const bool profile = apdu->ins == INS_TERMINAL_PROFILE && status == SW_OK;
    /* A response that nobody asked for is well formed, and the judge must see it. */
    const bool well_formed = status == SW_OK || status == SW_CONDITIONS_OF_USE || status >> 8 == SW1_WRONG_LE;
    if (!place(card)) {
        if (profile)
            start_test(card);
        return status;
    }
    note_restart(card, profile);
    if (apdu->ins == INS_GET_RESPONSE && status == SW_OK) {
        note(card, NOTE_REPLIED, TWO_BYTES(card->session.applet.reply_due));
        card->session.applet.reply_due = 0;
    } else if (apdu->ins == INS_GET_RESPONSE || apdu->ins == INS_STATUS) {
        return status;
    } else if (!well_formed) {
        note(card, NOTE_MALFORMED, BYTES(apdu->cla, apdu->ins, apdu->p1, apdu->p2));
    } else if (apdu->ins == INS_FETCH && status == SW_OK && instruction(card).tag == DO_COMMAND) {
        note(card, NOTE_FETCHED, TWO_BYTES(place(card)));
        move_on(card);
    } else if (apdu->ins == INS_TERMINAL_RESPONSE) {
        note(card, NOTE_RESPONSE, apdu->data);
    } else if (apdu->ins == INS_ENVELOPE) {
        return answer_envelope(exchange);
    }
    return status;
}
