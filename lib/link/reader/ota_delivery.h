/* Plays the terminal that hands a card the envelopes of a secured packet, and collects its proof of receipt.
 */
#ifndef STK_LINK_READER_OTA_DELIVERY_H
#define STK_LINK_READER_OTA_DELIVERY_H

#include "lib/link/reader/reader.h"
#include "lib/ota/opener.h"

/* Start one as `{.reader = reader, .opener = opener}`, for a card that has just been reset. */
struct courier {
    struct reader *reader;
    struct opener *opener;
    bool is_2g, introduced;
    uint16_t status; /* The card's latest. */
};

struct delivery {
    uint16_t status;        /* The card's answer to the last envelope that was sent. */
    struct value *response; /* As the opener gives it, or NULL. */
    bool by_submit;
    struct value *commands; /* A list: in words, the other proactive commands that came first. */
};

/* `envelopes` is a list of bytes, whose command the opener has seen. False if the card has gone. */
bool courier_deliver(struct courier *courier, struct arena *arena, const struct value *envelopes,
                     uint16_t spi, struct delivery *delivery, struct error *error);

#endif
