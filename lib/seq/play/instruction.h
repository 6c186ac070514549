#ifndef STK_SEQ_PLAY_INSTRUCTION_H
#define STK_SEQ_PLAY_INSTRUCTION_H

#include "lib/coding/apdu.h"
#include "lib/event/event.h"

/* The INS byte of an exchange; 0 for any other event. */
static inline uint8_t instruction_of(const struct event *event)
{
    return event->kind == EVENT_EXCHANGE && event->apdu.len > 1 ? event->apdu.data[1] : 0;
}

#endif
