/* stk ef: the card's files. */
#include "cmd/common/ota_options.h"
#include "cmd/ef/card.h"
#include "cmd/ef/offline.h"

static const struct applet subcommands[] = {
    {
        .name = "list",
        .summary = "show the files that the standards name",
        .operands = "[NAME…]",
        .about = "Shows the catalogue: all of it, or the files and directories that a NAME can mean.",
        .example = "stk ef list DF.5GS",
        .run = ef_list,
    },
    {
        .name = "decode",
        .summary = "show the fields of a file's or a record's bytes",
        .operands = "NAME [HEX | FILE]…",
        .about = "Decodes the contents of a file, or one record of it, for each HEX or each line of standard "
                 "input.\n"
                 "NAME is a name, an identifier or a path: imsi, EF.IMSI, 6F07, ISIM/EF.AD.",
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
                 "of the file or record (default: that of the input, else the least that fits)"},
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
            "Files that hold keys are left out, unless they are named.",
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
        .about = "Writes what differs, and reads it back. Fields that are not given keep their values.",
        .options =
            (const struct cli_option[]){
                CARD_OPTIONS,
                KEY_OPTIONS,
                {"record", "N", "the record to write"},
                {"from", "PROFILE", "write a dump or a profile, or the named files of one"},
                BACKUP_OPTION,
                {"dry-run", NULL, "show what would change, and write nothing"},
                {"trust-fid", NULL, "write a file whose identifier the issuer chooses at the catalogue's"},
                {"keys", "FILE",
                 "show and write the files that hold keys; with --ota, FILE has the packets' keys",
                 .argument_with = "ota"},
                {"ota", NULL, "write nothing, and print the secured packets that would"},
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
