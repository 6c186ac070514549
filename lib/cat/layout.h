/* Which objects a message has, in which order, and between which devices. */
#ifndef STK_CAT_LAYOUT_H
#define STK_CAT_LAYOUT_H

#include "lib/cat/message.h"
#include "lib/cat/object.h"

enum {
    SLOT_LIMIT = 32,
};

/* TS 102 223 clause 8.7. A numbered device stands for all of its kind. */
enum device {
    DEVICE_KEYPAD = 0x01,
    DEVICE_DISPLAY = 0x02,
    DEVICE_EARPIECE = 0x03,
    DEVICE_CARD_READER = 0x11,
    DEVICE_CHANNEL = 0x21,
    DEVICE_ECAT_CLIENT = 0x31,
    DEVICE_UICC = 0x81,
    DEVICE_TERMINAL = 0x82,
    DEVICE_NETWORK = 0x83,
};

extern const struct name cat_kind_names[], device_names[], envelope_names[], control_result_names[];

enum slot_flag {
    OPTIONAL = 0,
    MANDATORY = 1,
    ON_SUCCESS = 2, /* Mandatory in a response to a command that was performed. */
    REPEATED = 4,
    CR = 8,           /* The short form sets the comprehension bit, as the conformance tests do. */
    ALTERNATIVE = 16, /* It shares the place of the slot before it. */
};

struct slot {
    const struct object_type *type;
    uint8_t object, tag, flags;
    const char *role;
    const char *alias; /* A handier key for the short form. */
};

#define SLOT(name, ...) \
    { \
        &object_types[OBJECT_##name], OBJECT_##name, TAG_##name, __VA_ARGS__ \
    }
#define SLOTS(...) ((const struct slot[]){__VA_ARGS__, {0}})
#define DEVICES SLOT(device_identities, MANDATORY | CR)

struct layout {
    const char *clause;
    const struct slot *slots;
    uint8_t device, other_device; /* At the end that is not the UICC: the default, and another that may be. */
    bool open;                    /* It carries another message, so any object may follow. */
    /* Where the objects decide the layout. NULL keeps this one. */
    const struct layout *(*variant)(struct bytes objects);
};

/* Each gives NULL for a code that the standards do not have. */
const struct layout *command_layout(uint8_t command);
const struct layout *response_layout(uint8_t command);
const struct layout *envelope_layout(uint8_t tag);
const struct layout *event_layout(uint8_t event);
NEVER_NULL const struct layout *control_result_layout(uint8_t envelope_tag);

/* `code` is the type of command or the envelope's tag, or -1. An unknown one gets an open layout. */
NEVER_NULL const struct layout *layout_of(enum cat_kind kind, int code, struct bytes objects);
/* The types that messages of this kind have. */
NEVER_NULL const struct name *type_names(enum cat_kind kind);
/* The role, or else the object's name. */
NEVER_NULL const char *slot_name(const struct slot *slot);
/* The alias, or else the name. */
NEVER_NULL const char *slot_key(const struct slot *slot);
/* The first slot after this one and its alternatives. */
static inline const struct slot *slot_group_end(const struct slot *slot)
{
    do
        slot++;
    while (slot->flags & ALTERNATIVE);
    return slot;
}

/* The byte at `index` in the first object with this tag, or -1. */
int object_byte(struct bytes objects, uint8_t tag, size_t index);

/* A message, taken apart just far enough to find its layout. */
struct frame {
    enum cat_kind kind;
    int code;
    struct bytes objects;
};

/* `bytes` must not be a profile. */
struct frame frame_of(struct bytes bytes, enum cat_kind kind);

#endif
