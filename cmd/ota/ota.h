/* The commands of `stk ota`. */
#ifndef STK_CMD_OTA_OTA_H
#define STK_CMD_OTA_OTA_H

#include "cmd/common/ota_options.h"

enum status ota_encode_command(struct cli *cli);
enum status ota_decode_command(struct cli *cli);
enum status ota_send_command(struct cli *cli);

/* Gets the line of each packet. */
struct packet_user {
    struct sender sender;
    enum status (*take)(struct packet_user *user, struct arena *arena, const struct value *line);
    bool stops_at_failure;
};

/* The one packet that the arguments give, or one for each order on standard input. */
enum status ota_each_packet(struct packet_user *user);

#endif
