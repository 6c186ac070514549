/* What a sender asks for: a command packet as JSON, and the short messages that carry it. */
#ifndef STK_OTA_ORDER_H
#define STK_OTA_ORDER_H

#include "lib/ota/packet.h"

/* A map of {spi, kic, kid, tar, counter, data}. What it leaves out gets the default of doc/ota.md. */
bool order_read(struct arena *arena, const struct value *order, const struct ota_keys *keys,
                struct ota_packet *packet, struct error *error);
/* Only `spi`, `kic` and `kid`. */
bool order_read_security(struct arena *arena, const struct value *order, const struct ota_keys *keys,
                         struct ota_security *security, struct error *error);
/* {packet, envelopes, tpdus, user_data}, for a sealed command packet. NULL on failure. */
struct value *order_messages(struct arena *arena, struct bytes packet, uint8_t reference,
                             const char *originator, struct error *error);

#endif
