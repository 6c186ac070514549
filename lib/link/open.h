/* Opening what is outside the program: card readers and live terminals. Each open function returns NULL
 * with a plain message; what it gives is released by its own close(). */
#ifndef STK_LINK_OPEN_H
#define STK_LINK_OPEN_H

#include "lib/link/reader.h"
#include "lib/link/terminal.h"

/* `name` is a reader's name, a part of it or its number; NULL or "" is the one that holds a card. */
struct reader *pcsc_reader_open(const char *name, struct error *error);
/* A list of {number, name, state, atr}. `state` is "empty", "card", "busy", "mute" or "unknown". */
struct value *pcsc_list_readers(struct arena *arena, struct error *error);
/* A modem on a serial device, through AT+CSIM. */
struct reader *at_reader_open(const char *device, struct error *error);

/* "exec:COMMAND", "vpcd[:HOST:PORT]" or "at:[HOST:]PORT". The peer is awaited in start(), before the
 * clock runs. An exec: child can narrow `reach` with its first line, so read that after start(). */
struct terminal *terminal_open(const char *spec, struct error *error);

#endif
