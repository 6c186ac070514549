/* The terminal's side of the file system: reading and writing the files of any UICC or 2G card. */
#ifndef STK_CARD_CLIENT_CLIENT_H
#define STK_CARD_CLIENT_CLIENT_H

#include "lib/coding/apdu.h"
#include "lib/ef/fcp.h"

#define PATH_USIM "MF/ADF.USIM"

/* The way to the card. It carries out a whole command, GET RESPONSE included. */
struct client_port {
    bool (*command)(void *context, struct arena *arena, const struct apdu *command, struct bytes *reply,
                    struct error *error);
    void *context;
    bool shared; /* Someone else selects files on the basic channel. */
    bool physical;
};

/* But for CLIENT_DONE, the error says why. */
enum client_outcome {
    CLIENT_DONE,
    CLIENT_ABSENT,  /* The card has no such file. */
    CLIENT_REFUSED, /* The card would not, and the session can go on. */
    CLIENT_LOST,
};

/* Where a file or directory is. */
struct place {
    const char *path;
    const struct ef_file *entry; /* NULL if the catalogue does not know it. */
    const struct place *parent;  /* NULL for the MF. */
    uint16_t fid;
    struct bytes aid; /* An application's AID, or its beginning. */
};

/* An EF as it was read. */
struct file_image {
    const struct place *place;
    struct fcp fcp;
    struct bytes contents; /* Records lie end to end, record 1 first. */
};

struct client {
    struct arena *arena; /* Holds all that the client gives out. */
    struct client_port port;
    uint8_t cla, channel;
    const char *directory, *application; /* The paths of the current ones, or NULL. */
    bool denied;                         /* The last command failed for want of a key. */
    bool finishing;                      /* What it is doing must not be left half done by an interrupt. */
    struct file_image applications;      /* EF.DIR */
    /* The VERIFY commands that the card has accepted. A new session of the USIM may need them again. */
    struct apdu pin, pin2;
    bool pin2_lapsed;
    struct bytes displaced; /* The AID of the modem's application, while ours has its place. */
};

NEVER_NULL const struct place *place_of(struct arena *arena, const struct ef_file *entry);

/* Finds out what kind of card it is. */
bool client_open(struct client *client, struct arena *arena, struct client_port port, struct error *error);
/* Closes its logical channel, or gives the modem its application back; after an interrupt too. */
void client_close(struct client *client);
/* As ef_find(), but a 2G card's file if the card is one. A last part of four hex digits may be a file that
 * the catalogue lacks. For a file of a phone book, it reads EF.PBR. NULL on failure. */
const struct place *client_find(struct client *client, const char *name, struct error *error);

/* One command in the card's class. CLIENT_REFUSED leaves its reply in `reply` too. After an interrupt a
 * physical card counts as lost. */
enum client_outcome client_send(struct client *client, struct apdu command, struct bytes *reply,
                                struct error *error);
/* `response` is the card's description of the file. */
enum client_outcome client_select(struct client *client, const struct place *place, struct bytes *response,
                                  struct error *error);
/* The image without its contents. */
enum client_outcome client_inspect(struct client *client, const struct place *place, struct file_image *image,
                                   struct error *error);
enum client_outcome client_read(struct client *client, const struct place *place, struct file_image *image,
                                struct error *error);
/* Updates only what differs from `old`, and then reads the file back. Only a BER-TLV file may change its
 * size. An interrupt waits until the file is whole. */
enum client_outcome client_write(struct client *client, const struct file_image *old, struct bytes contents,
                                 struct error *error);

#endif
