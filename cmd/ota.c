/* stk ota: secured packets. */
#include "cmd/ota/ota.h"
#include "cmd/common/card_session.h"

#define DATA_OPTION \
    { \
        "data", "HEX", "the packet's data, in place of APDUs" \
    }

static const struct applet subcommands[] = {
    {
        .name = "encode",
        .summary = "make a command packet, and the envelopes that carry it",
        .operands = "[APDU…]",
        .about =
            "Makes one packet of the APDUs, or one for each line of standard input. A line is JSON with\n"
            "spi, kic, kid, tar, counter and data; the options fill in what it leaves out.",
        .options =
            (const struct cli_option[]){
                OTA_KEYS_OPTION,
                PACKET_OPTIONS,
                DATA_OPTION,
                {0},
            },
        .example =
            "stk ota encode --keys keys.json --kic 15 --tar B00001 --counter 7 00A4000C026F07 00B0000009",
        .run = ota_encode_command,
    },
    {
        .name = "decode",
        .summary = "open command packets and proofs of receipt",
        .operands = "[HEX | FILE]…",
        .about =
            "Opens secured packets, bare or inside user data, a TPDU, an envelope or a SEND SHORT MESSAGE,\n"
            "and joins their parts. It also reads the JSON of 'stk ota encode' and of recordings. A\n"
            "response does not say how it is secured, so give its command first, or give its security\n"
            "with the options below.",
        .options =
            (const struct cli_option[]){
                OTA_KEYS_OPTION,
                {"spi", "HEX",
                 "the SPI of the command that a response answers (default with --kic or --kid: 1619)"},
                {"kic", "HEX", "the KIc of that command (default: as --kid)"},
                {"kid", "HEX", "the KID of that command (default: as --kic)"},
                {0},
            },
        .example = "stk ota decode 027100000E0AB000010000000000000001612F",
        .run = ota_decode_command,
    },
    {
        .name = "send",
        .summary = "give a card command packets, and open its answers",
        .operands = "[APDU…]",
        .about =
            "Makes packets as 'stk ota encode' does, sends them to a card, and opens its proofs of\n"
            "receipt. Standard input may also have the finished packets of 'stk ota encode',\n"
            "'stk ef write --ota' and 'stk provision --ota'. The exit status is 1 if the card refuses a\n"
            "packet, or a script fails.",
        .options =
            (const struct cli_option[]){
                CARD_OPTIONS,
                OTA_KEYS_OPTION,
                PACKET_OPTIONS,
                DATA_OPTION,
                {0},
            },
        .example = "stk ota send --card pcsc --keys keys.json --kic 15 --tar B00001 --counter 7 "
                   "00A4000C026F07 00B0000009",
        .run = ota_send_command,
    },
    {0},
};

const struct applet ota_applet = {
    .name = "ota",
    .summary = "make, open and send secured packets",
    .example = "stk ota decode --keys keys.json packets.txt",
    .subcommands = subcommands,
};
