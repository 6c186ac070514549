/* The modem's USSD (TS 27.007 clause 7.15). A 7-bit string is in the character set "GSM", with the \XX of
 * V.250; any other is in hex. */
#include <ctype.h>

#include "lib/base/build.h"
#include "lib/base/hex.h"
#include "lib/base/words.h"
#include "lib/coding/alphabet.h"
#include "lib/link/modem/modem.h"

static struct bytes unescaped(struct modem *modem, const char *text)
{
    struct buf out = {.arena = modem->arena};
    struct bytes byte;
    struct error error;
    for (const char *at = text; *at; at++) {
        if (*at == '\\' && isxdigit((unsigned char)at[1]) && isxdigit((unsigned char)at[2]) &&
            hex_parse(modem->arena, arena_copy(modem->arena, at + 1, 2), &byte, &error)) {
            buf_add(&out, byte);
            at += 2;
        } else {
            buf_byte(&out, (uint8_t)*at);
        }
    }
    return buf_bytes(&out);
}

static const char *escaped(struct modem *modem, struct bytes septets)
{
    struct buf out = {.arena = modem->arena};
    for (size_t i = 0; i < septets.len; i++)
        buf_printf(&out, strchr("\"\\\r\n", septets.data[i]) ? "\\%02X" : "%c", septets.data[i]);
    return buf_text(&out);
}

const char *modem_send_ussd(struct modem *modem, const char *parameters)
{
    const char *string = modem_parameter(modem, parameters, 1),
               *scheme = modem_parameter(modem, parameters, 2);
    int64_t dcs = 0;
    struct error error;
    modem->in_ussd &= !text_is(modem_parameter(modem, parameters, 0), "2");
    if (!*string)
        return "OK";
    if (*scheme && (!text_number(scheme, &dcs) || dcs < 0 || dcs > UINT8_MAX))
        return "ERROR";
    const enum alphabet alphabet = alphabet_of_broadcast_dcs((uint8_t)dcs);
    struct bytes coded = unescaped(modem, string);
    if (alphabet != ALPHABET_PACKED && !hex_parse(modem->arena, string, &coded, &error))
        return "ERROR";
    const struct bytes text =
        alphabet_decode(modem->arena, alphabet == ALPHABET_PACKED ? ALPHABET_UNPACKED : alphabet, coded).text;
    modem->in_ussd = true;
    modem_report(modem, "REGISTER",
                 MAP_OF(modem->arena, TEXT("operation", MODEM_USSD_OPERATION), INT("dcs", dcs),
                        TEXT("text", (const char *)text.data)));
    return "OK";
}

bool modem_ussd_answered(struct modem *modem, const struct value *message, struct error *error)
{
    const char *text = value_text(value_path(message, "result.text"));
    const uint8_t dcs = (uint8_t)value_int(value_path(message, "result.dcs"), DCS_BROADCAST_PACKED);
    const enum alphabet alphabet = alphabet_of_broadcast_dcs(dcs);
    const bool packed = alphabet == ALPHABET_PACKED;
    struct buf coded = {.arena = modem->arena};
    if (!modem->in_ussd)
        return FAIL(error, "the host has not sent a USSD request");
    if (text && !alphabet_encode(&coded, packed ? ALPHABET_UNPACKED : alphabet, bytes_of_text(text), error))
        return false;
    modem->in_ussd = false;
    if (text)
        modem_say(modem, "+CUSD: 0,\"%s\",%d",
                  packed ? escaped(modem, buf_bytes(&coded)) : hex_text(modem->arena, buf_bytes(&coded)),
                  dcs);
    else
        modem_say(modem, "+CUSD: 4"); /* Operation not supported. */
    return true;
}
