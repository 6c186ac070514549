/* The terminal's side of the card interface: start-up, polling and files (TS 102 221, TS 31.102). */
#ifndef STK_ME_CORE_UICC_H
#define STK_ME_CORE_UICC_H

#include "lib/coding/apdu.h"
#include "lib/me/core/me.h"

enum {
    MCC_DIGITS = 3, /* At the start of the IMSI. */
    SERVICE_SUPI_NAI = 130,
};

/* P1 of STATUS. */
enum status_indication {
    STATUS_POLL = 0,
    STATUS_INITIALISED = 1,
    STATUS_TERMINATING = 2,
};

/* Follows 61 xx and 6C xx, and notes 91 xx. The reply is in me->scratch, which lasts until the terminal
 * next waits. */
struct bytes uicc_transmit(struct me *me, struct apdu apdu);
void uicc_status(struct me *me, enum status_indication indication);

/* Resets the card, and goes through the whole start-up. */
void uicc_power_on(struct me *me);
/* Ends the USIM session, with or without then deselecting the application. */
void uicc_end_session(struct me *me, bool deselect);
void uicc_select_usim(struct me *me);
/* The USIM initialisation of TS 31.102 5.1.1.2: features read their files again. */
void uicc_initialise_usim(struct me *me);
/* If it succeeds, files are read on a logical channel with the ISIM selected, until uicc_leave_isim(). */
bool uicc_enter_isim(struct me *me);
void uicc_leave_isim(struct me *me);

/* A name is one that the catalogue knows. A record counts from 1, and is 0 for a transparent file. What
 * cannot be read is false or NULL. */
bool uicc_read_bytes(struct me *me, const char *name, size_t record, struct bytes *out);
const struct value *uicc_read(struct me *me, const char *name, size_t record);
/* The list of all its records' values. */
const struct value *uicc_read_records(struct me *me, const char *name);
bool uicc_write(struct me *me, const char *name, size_t record, const struct value *value);
/* By its number in EF.UST, as last read. */
bool uicc_has_service(struct me *me, uint32_t service);

#endif
