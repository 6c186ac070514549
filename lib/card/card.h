/* The simulated UICC (TS 102 221, TS 31.102) and its profiles; see doc/card.md. lib/link/reader/simulated.h
 * makes a reader of it. */
#ifndef STK_CARD_CARD_H
#define STK_CARD_CARD_H

#include "lib/base/value.h"

struct card_profile;
struct card;

/* A built-in by its name, or a file: one JSON profile, or the lines of a dump. NULL on failure. */
const struct card_profile *card_profile_load(struct arena *arena, const char *name, struct error *error);
/* A copy with a partial profile laid over it. `name` is for messages. NULL on failure. */
const struct card_profile *card_profile_overlay(struct arena *arena, const struct card_profile *profile,
                                                const char *name, struct bytes text, struct error *error);

struct card_vector {
    struct bytes autn, res;
};

/* From a challenge that the card `from` accepts, the one that `to` accepts after `earlier` others, with the
 * answers of both. False if `from` would refuse it, or if both have one key. */
bool card_profile_translate(struct arena *arena, const struct card_profile *from,
                            const struct card_profile *to, struct bytes rand, struct bytes autn,
                            size_t earlier, struct card_vector *before, struct card_vector *after);

/* A card that has just been reset. It lives in `arena`, and shares with the profile whatever it does not
 * change, so the profile must outlast it. */
NEVER_NULL struct card *card_new(struct arena *arena, const struct card_profile *profile);

/* Gives the ATR. Selections, verified PINs and all toolkit state are dropped; files stay. */
struct bytes card_reset(struct card *card);
/* The data and status word, as over T=0 (61 xx, 6C xx), but for an APDU with an extended Le. They last
 * until the next exchange. */
struct bytes card_exchange(struct card *card, struct bytes apdu);

/* ---- The proactive protocol (TS 102 221 clause 7.4.2), driven from outside, not by applet.h ---- */

/* Makes a copy of the command pending, in place of any other; empty bytes withdraw it. 91 xx signals it
 * once TERMINAL PROFILE has come, except while a fetched command awaits its TERMINAL RESPONSE. */
void card_propose(struct card *card, struct bytes command);
/* The length of the command that 91 xx would signal now, or 0. */
size_t card_pending(const struct card *card);
/* The reply to the next ENVELOPE, which is otherwise 90 00 alone. Data comes by GET RESPONSE: after 61 xx
 * if `status` is 90 00, else after that warning (62 xx, 63 xx). At most 256 bytes count. */
void card_answer_envelope(struct card *card, struct bytes data, uint16_t status);

/* ---- Files, without APDUs. A name is one that the catalogue knows ("EF.UST"), or a path. ---- */

/* Applies a map in the format of a profile's `files`. After a failure, some of it may have been applied. */
bool card_change(struct card *card, const struct value *files, struct error *error);
/* The file as a line of a dump: {path, fid, structure, hex, value}, or with `records`. With a `record`
 * other than 0, that record's {hex, value}. NULL on failure. */
struct value *card_read(const struct card *card, struct arena *arena, const char *name, size_t record,
                        struct error *error);
/* The path of the file that a name means ("MF/ADF.USIM/EF.UST"), or NULL if this card has none. */
const char *card_path(const struct card *card, const char *name);

/* ---- State ---- */

/* All that outlasts a reset, as a profile that needs no base: files, PINs, keys and counters. */
NEVER_NULL struct value *card_state(const struct card *card, struct arena *arena);
/* Grows whenever that state changes. */
uint64_t card_revision(const struct card *card);

#endif
