#include "lib/trace/text/at_arguments.h"

#include "lib/base/words.h"
#include "lib/cat/message.h"
#include "lib/cat/object.h"
#include "lib/coding/tlv.h"
#include "lib/ef/catalogue.h"
#include "lib/trace/text/hex_words.h"

enum {
    ENVELOPE_MENU_SELECTION = 0xD3,
    LONGEST_PATH = 10,
};

static void spoil(struct at_cursor *cursor, const char *damage)
{
    cursor->damage = cursor->damage ? cursor->damage : damage;
}

static void take_comma(struct at_cursor *cursor)
{
    const char *next = skip_blanks(cursor->at);
    cursor->at = *next == ',' ? next + 1 : cursor->at;
}

/* Loggers that print a line as a string escape its quotes. */
static bool take_quote(const char **at)
{
    const size_t length = text_starts(*at, "\\\"") ? 2 : **at == '"';
    *at += length;
    return length > 0;
}

int64_t at_number(struct at_cursor *cursor, enum at_numbering numbering)
{
    const char *at = skip_blanks(cursor->at);
    const bool is_hex_pair = numbering != TYPES_DECIMAL && hex_span(at) == 2;
    const int64_t number = is_hex_pair ? hex_pair(at) : take_number(&at);
    cursor->at = is_hex_pair ? at + 2 : at;
    take_comma(cursor);
    return number;
}

struct bytes at_hex(struct at_cursor *cursor)
{
    const char *at = skip_blanks(cursor->at);
    const bool quoted = take_quote(&at);
    const struct bytes bytes = take_hex(cursor->text, &at);
    if (quoted ? !take_quote(&at) : is_alphanumeric(*at))
        spoil(cursor, DAMAGE_NOT_HEX);
    cursor->at = at;
    take_comma(cursor);
    return bytes;
}

static uint8_t take_byte(struct at_cursor *cursor)
{
    const int64_t number = at_number(cursor, TYPES_DECIMAL);
    if (number > 0xFF)
        spoil(cursor, "a parameter is more than a byte");
    return number < 0 ? 0 : (uint8_t)number;
}

/* TS 27.007 clause 8.18. The path is that of the directory; some hosts leave out the MF, or add the file. */
struct bytes at_file_command(struct at_cursor *cursor, struct bytes *path)
{
    struct arena *arena = cursor->text->line_arena;
    const uint8_t ins = take_byte(cursor);
    const int64_t fid = at_number(cursor, TYPES_DECIMAL);
    const uint8_t p1 = take_byte(cursor), p2 = take_byte(cursor), p3 = take_byte(cursor);
    const struct bytes data = cursor->at[-1] == ',' ? at_hex(cursor) : (struct bytes){0};
    struct bytes directory = cursor->at[-1] == ',' ? at_hex(cursor) : (struct bytes){0};
    struct buf steps = {.arena = arena}, apdu = {.arena = arena};
    if (fid > 0xFFFF || directory.len % FID_SIZE || directory.len > LONGEST_PATH)
        spoil(cursor, "there is no such file identifier or path");
    if (fid > 0 && !cursor->damage && ins != INS_STATUS) {
        if (directory.len && bytes_number(bytes_slice(directory, 0, FID_SIZE)) != FID_MF)
            buf_number(&steps, FID_MF, FID_SIZE);
        buf_add(&steps, directory);
        if (reply_status(directory) != fid)
            buf_number(&steps, (uint64_t)fid, FID_SIZE);
    }
    *path = buf_bytes(&steps);
    const bool is_uicc_class = ins == INS_STATUS || ins == INS_RETRIEVE_DATA || ins == INS_SET_DATA;
    buf_add(&apdu, BYTES(is_uicc_class ? CLASS_UICC : CLASS_ISO, ins, p1, p2, p3));
    /* Hosts fill the place of the data with anything when they give a path. */
    if (apdu_sends_data(ins))
        buf_add(&apdu, data);
    return buf_bytes(&apdu);
}

struct bytes at_file_reply(struct at_cursor *cursor)
{
    const uint8_t sw1 = take_byte(cursor);
    if (cursor->at[-1] != ',' || !is_hex(*skip_blanks(cursor->at)))
        spoil(cursor, "the status word is cut short");
    const uint8_t sw2 = take_byte(cursor);
    struct buf reply = {.arena = cursor->text->line_arena};
    if (cursor->at[-1] == ',')
        buf_add(&reply, at_hex(cursor));
    buf_add(&reply, BYTES(sw1, sw2));
    return buf_bytes(&reply);
}

struct bytes at_outline_command(struct arena *arena, uint8_t type)
{
    struct buf details = {.arena = arena}, command = {.arena = arena};
    tlv_put(&details, TAG_command_details, BYTES(0, type, 0));
    tlv_put(&command, PROACTIVE_TAG, buf_bytes(&details));
    return buf_bytes(&command);
}

struct bytes at_outline_response(struct arena *arena, uint8_t type, uint8_t result, int64_t additional)
{
    struct buf response = {.arena = arena};
    tlv_put(&response, TAG_command_details, BYTES(0, type, 0));
    tlv_put(&response, TAG_result,
            bytes_slice(BYTES(result, (uint8_t)additional), 0, additional < 0 ? 1 : 2));
    return buf_bytes(&response);
}

struct bytes at_outline_menu_choice(struct arena *arena, uint8_t item)
{
    struct buf identifier = {.arena = arena}, envelope = {.arena = arena};
    tlv_put(&identifier, TAG_item_identifier, BYTES(item));
    tlv_put(&envelope, ENVELOPE_MENU_SELECTION, buf_bytes(&identifier));
    return buf_bytes(&envelope);
}
