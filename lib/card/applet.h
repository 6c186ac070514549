/* The test applet of TS 31.117 annexes A and C, and the formats of its files; see doc/non-removable.md.
 * It acts on every card that is not driven from outside by card_propose() or card_answer_envelope(). */
#ifndef STK_CARD_APPLET_H
#define STK_CARD_APPLET_H

#include "lib/card/card.h"
#include "lib/cat/message.h"
#include "lib/ef/catalogue.h"

#define PATH_STK "MF/DF.TEST/EF.STK"
#define PATH_SETSTK "MF/DF.TEST/EF.SETSTK"
#define PATH_CC "MF/DF.TEST/EF.CC"
#define PATH_EVENTLIST "MF/DF.TEST/EF.EVENTLIST"
#define PATH_EF_RESET "MF/DF.TEST/EF.EF_RESET"
#define PATH_TC_IN "MF/EF.TC_IN"
#define PATH_TC_OUT "MF/EF.TC_OUT"

enum {
    APPLET_UNUSED = 0xFF,
    TRIGGER_NONE = 0x00,
    TRIGGER_ALL = 0x80, /* The other bits count the records that have been fetched. */
    ANY_EVENT = 0xFF,
    INPUT_HEADER_SIZE = 1,  /* The latest cue; unused while there is no test. */
    OUTPUT_HEADER_SIZE = 4, /* The offset of the next instruction, and the length of the notes. */
    OUTPUT_FULL = 0x8000,   /* In that offset: a note has been lost. */
    OFFSET_SIZE = 2,
    ITEM_HEADER_SIZE = 2,
    LONGEST_ITEM = 255,
    AWAIT_HEADER_SIZE = 4,
    RESTORE_NOW = 0xFD,
};

/* EF.TC_IN holds instructions and EF.TC_OUT notes, each as a tag, one byte of length, and a value. */
enum applet_tag {
    ITEM_IDENTITY = 0x01, /* First in both files. */
    DO_COMMAND = 0x02,
    DO_AWAIT_ENVELOPE = 0x03, /* Its tag and event; then the status word and data of the reply. */
    DO_AWAIT_CUE = 0x04,
    NOTE_FETCHED = 0x11, /* The offset of the instruction. */
    NOTE_RESPONSE = 0x12,
    NOTE_ENVELOPE = 0x13,
    NOTE_REPLIED = 0x14, /* The offset of the instruction, once the terminal has all of the reply. */
    NOTE_RESTART = 0x15,
    NOTE_MALFORMED = 0x16, /* The header of a toolkit APDU that the card refused. */
};

struct applet_item {
    uint8_t tag;
    struct bytes value;
};

/* False at padding, at the end, and at an item that is cut short. */
bool applet_item_next(struct bytes *rest, struct applet_item *item);
void applet_item_put(struct buf *out, enum applet_tag tag, struct bytes value);
/* The event that an envelope reports, or ANY_EVENT. */
uint8_t applet_envelope_event(struct bytes envelope);
/* The SET UP EVENT LIST that registers these. */
void applet_put_event_list(struct buf *out, struct bytes events);

/* A record of EF.EF_RESET, from the second on: bytes to put back into a file. */
struct patch {
    const struct ef_file *file;
    size_t offset; /* Records count as lying end to end. */
    struct bytes data;
};

/* Whether the file, which starts with its control record, is in our format. */
bool patches_are_ours(struct bytes contents);
void patches_put_control(struct buf *out);
bool patch_read(struct bytes record, struct patch *patch);
/* Cuts the data to what a record of this size holds. False if none fits, or the file cannot be named. */
bool patch_put(struct buf *out, struct patch *patch, size_t record_size);

/* A file of the simulated card as the applet sees it; empty if there is none. */
struct bytes applet_file(const struct card *card, const char *path);
/* The tester's update of the first byte of EF.SETSTK or EF.TC_IN, without APDUs. */
void applet_cue(struct card *card, const char *path, uint8_t byte);

#endif
