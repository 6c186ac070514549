#include "lib/cat/wrap.h"

#include "lib/coding/apdu.h"

/* TS 102 221 clause 11.2 and TS 27.007 clause 12.2. */
static const struct {
    uint8_t instruction;
    bool from_card;
    const char *at;
} carriers[] = {
    [CAT_COMMAND] = {INS_FETCH, true, "+CUSATP: "},
    [CAT_RESPONSE] = {INS_TERMINAL_RESPONSE, false, "AT+CUSATT="},
    [CAT_ENVELOPE] = {INS_ENVELOPE, false, "AT+CUSATE="},
    [CAT_PROFILE] = {INS_TERMINAL_PROFILE, false, "AT+CUSATW=0,"},
    [CAT_CONTROL_RESULT] = {0, true, "+CUSATE: "},
};

/* What the card sends ends with its status word. A command has its FETCH in front, except from a modem. */
static struct bytes wrap_in_apdu(struct arena *arena, enum cat_kind kind, struct bytes message, bool modem)
{
    struct buf wire = {.arena = arena};
    if (carriers[kind].instruction && !(modem && carriers[kind].from_card))
        buf_add(&wire, BYTES(CLASS_UICC, carriers[kind].instruction, 0, 0, (uint8_t)message.len));
    buf_add(&wire, message);
    if (carriers[kind].from_card)
        buf_number(&wire, SW_OK, 2);
    return buf_bytes(&wire);
}

void cat_write_wrapped(struct writer *out, struct arena *arena, enum cat_kind kind, struct bytes bytes,
                       struct wrapping wrapping)
{
    if (wrapping.apdu)
        bytes = wrap_in_apdu(arena, kind, bytes, wrapping.at);
    if (wrapping.at && wrapping.apdu)
        writer_printf(out, "%s%zu,\"", carriers[kind].from_card ? "+CSIM: " : "AT+CSIM=", 2 * bytes.len);
    else if (wrapping.at)
        writer_printf(out, "%s\"", carriers[kind].at);
    writer_hex(out, bytes);
    writer_puts(out, wrapping.at ? "\"\n" : "\n");
}
