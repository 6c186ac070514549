/* stk ef: the card's files. */
#include "cmd/common/ota_options.h"
#include "cmd/ef/card.h"
#include "cmd/ef/offline.h"

static const struct applet subcommands[] = {
    {
        .name = "list",
        .summary = "show the files that the standards name",
        .operands = "[NAME…]",
        .about =
            "Lists the files that stk knows: all of them, or those that a NAME can mean. A directory is\n"
            "listed with its files.",
        .example = "stk ef list DF.5GS",
        .run = ef_list,
    },
    {
        .name = "decode",
        .summary = "show the fields of a file's or a record's bytes",
        .operands = "NAME [HEX | FILE]…",
        .about =
            "Decodes the contents of a card file, or one record of it. Each HEX is decoded on its own, and\n"
            "so is each line of a FILE or of standard input. NAME is a name, an identifier or a path, such\n"
            "as imsi, EF.IMSI, 6F07 or ISIM/EF.AD.",
        .example = "stk ef decode imsi 080910101032547698",
        .run = ef_decode_command,
    },
    {
        .name = "encode",
        .summary = "turn fields into a file's or a record's bytes",
        .operands = "[NAME [KEY=VALUE… | JSON]]",
        .about = "Prints one line of hex for the fields given, or for each JSON value on standard input. "
                 "That may also\n"
                 "be what 'decode' or 'dump' prints, which needs no NAME. 'stk ef encode NAME --help' lists "
                 "the keys.",
        .options =
            (const struct cli_option[]){
                {"size", "BYTES",
                 "the size of the file or record (default: that of the input, else the least that fits)"},
                {0}},
        .example = "stk ef encode fdn name=Home number=+441632960123 --size 28",
        .run = ef_encode_command,
        .help = ef_encode_help,
    },
    {
        .name = "dump",
        .summary = "read files from a card",
        .operands = "[NAME…]",
        .about =
            "Reads the named files and directories, or the whole card. The JSON is itself a card profile.\n"
            "The contents of a file that holds keys are left out, unless you name it or give --keys.",
        .options =
            (const struct cli_option[]){
                CARD_OPTIONS,
                KEY_OPTIONS,
                {"keys", NULL, "include the files that hold keys"},
                {0},
            },
        .example = "stk ef dump --card pcsc --pin ask IMSI DF.5GS",
        .run = ef_dump,
    },
    {
        .name = "write",
        .summary = "change files on a card",
        .operands = "[NAME HEX|VALUE|JSON|KEY=VALUE… | --from PROFILE [NAME…]]",
        .about =
            "Writes what differs from the card's contents, and reads it back. Fields that you do not give\n"
            "keep their values. A physical card's old contents are saved first.",
        .options =
            (const struct cli_option[]){
                CARD_OPTIONS,
                KEY_OPTIONS,
                {"record", "N", "the record to write"},
                {"from", "PROFILE",
                 "write a dump or a profile, or the named files of one; - is a dump on standard input"},
                BACKUP_OPTION,
                {"dry-run", NULL, "show what would change, and write nothing"},
                {"trust-fid", NULL,
                 "write a file even if the issuer chooses its identifier, as in a phone book"},
                {"keys", "FILE",
                 "show and write the files that hold keys; with --ota, FILE has the packets' keys",
                 .argument_with = "ota"},
                {"ota", NULL, "write nothing, and print secured packets that make the change"},
                PACKET_OPTIONS,
                {0},
            },
        .example = "stk ef write --card pcsc --adm env:ADM --dry-run IMSI imsi=001010000000001",
        .run = ef_write,
    },
    {
        .name = "verify",
        .summary = "compare a card with a profile",
        .operands = "PROFILE [NAME…]",
        .about =
            "Compares the files of a profile or a dump with the card's, and shows the fields that differ.",
        .options =
            (const struct cli_option[]){
                CARD_OPTIONS,
                KEY_OPTIONS,
                {"keys", NULL, "show the values that differ in files that hold keys"},
                {0},
            },
        .example = "stk ef verify --card pcsc ng-ran UST DF.5GS",
        .run = ef_verify,
    },
    {0},
};

const struct applet ef_applet = {
    .name = "ef",
    .summary = "list, decode, encode, dump, write and verify a card's files",
    .example = "stk ef decode imsi 080910101032547698",
    .subcommands = subcommands,
};
