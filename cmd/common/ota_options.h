/* What the commands that make or open secured packets share. */
#ifndef STK_CMD_COMMON_OTA_OPTIONS_H
#define STK_CMD_COMMON_OTA_OPTIONS_H

#include "cmd/common/cli.h"
#include "lib/card/client/remote_update.h"
#include "lib/ota/order.h"

/* clang-format off */
#define OTA_KEYS_OPTION {"keys", "FILE", "the keys of secured packets: {\"kic\":HEX,\"kid\":HEX}, or key sets by number"}
#define PACKET_OPTIONS \
    {"spi", "HEX", "a packet's security (default 1619: checksum, ciphering, counter, proof of receipt)"}, \
    {"kic", "HEX", "the key set and algorithm for ciphering: 15 is set 1 with triple DES, and 22\n" \
                   "set 2 with AES (default: as --kid, or the first set if it states its algorithm)"}, \
    {"kid", "HEX", "the same for the checksum (default: as --kic)"}, \
    {"tar", "HEX", "the application on the card that a packet is for"}, \
    {"counter", "N", "the counter of the first packet (default: one more than the key set's)"}, \
    {"format", "FORMAT", "the script's format: compact, expanded or indefinite (default: by the TAR)"}, \
    {"originator", "NUMBER", "the sender of the short messages (default 12345678)"}
/* clang-format on */

/* None if --keys is not given. Complains when it fails. */
bool cli_ota_keys(struct cli *cli, struct ota_keys *keys);

/* Makes packets, as the options say wherever an order is silent. */
struct sender {
    struct cli *cli;
    struct ota_keys keys;
    struct value *options;                 /* As an order. */
    int64_t latest_counters[OTA_KEY_SETS]; /* Plus one; 0 for a key set that has not been used. */
    size_t written;
};

/* Complains when it fails. */
bool sender_start(struct sender *sender, struct cli *cli);
/* The line of `stk ota encode`, or NULL. */
struct value *sender_seal(struct sender *sender, struct arena *arena, const struct value *order,
                          struct error *error);
void sender_write(struct sender *sender, struct arena *arena, const struct value *line);
/* That of --format, or else that of --tar. */
bool sender_format(const struct sender *sender, enum rfm_format *format, struct error *error);

/* ---- For --ota ---- */

/* Complains about an option that is given without --ota, and needs it. */
bool cli_check_ota_options(struct cli *cli);
bool sender_start_update(const struct sender *sender, struct remote_update *update, struct error *error);
/* Writes a packet for each script, or nothing if one cannot be made. */
bool sender_write_update(struct sender *sender, const struct remote_update *update, struct error *error);
/* The options for a later packet about files of the MF, each after a space. Each call takes the next counter.
 */
NEVER_NULL const char *sender_options_again(struct sender *sender);

#endif
