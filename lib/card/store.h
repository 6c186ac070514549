/* Inside lib/card: all that outlasts a reset. A profile is one of these, and a card has a copy. */
#ifndef STK_CARD_STORE_H
#define STK_CARD_STORE_H

#include "lib/card/algorithm.h"
#include "lib/ef/catalogue.h"
#include "lib/ota/keys.h"

/* A place in `files`. It stays valid when files are added or removed. */
typedef uint16_t file_index;

enum {
    FILE_NONE = 0,
    FILE_MF = 1,
    AID_LIMIT = 16,
    AID_START_SIZE = 7, /* The provider and the application code. */
    LAST_SFI = 30,
    PIN_SIZE = 8,
    PIN_ATTEMPTS = 3,
    PUK_ATTEMPTS = 10,
    SQN_SLOTS = 32, /* IND has five bits (TS 33.102 clause C.3.2). */
    CHAINS = 1024,
};

/* The ways to find a file. For each, the files whose keys have the same hash form a chain, newest first. */
enum file_key {
    BY_NAME,           /* The last part of its path. */
    BY_LAST_TWO_NAMES, /* Many directories may each have a file of one name. */
    BY_FID,            /* With its parent, as is the next. */
    BY_SFI,
    FILE_KEY_COUNT,
};

enum operation {
    OPERATION_READ,
    OPERATION_UPDATE,
    OPERATION_INCREASE,
    OPERATION_DEACTIVATE,
    OPERATION_ACTIVATE,
    OPERATION_COUNT,
};

struct card_file {
    const char *path;
    const struct ef_file *entry; /* NULL for a file that the catalogue does not know. */
    file_index parent;
    uint16_t fid;
    uint8_t sfi;
    enum ef_structure structure;
    enum ef_condition access[OPERATION_COUNT];
    struct bytes aid;
    struct bytes contents; /* Records lie end to end, record 1 first. */
    size_t record_size;
    uint8_t *writable;             /* The same as `contents`, once this store has its own copy. */
    const struct value *dont_care; /* As the profile has it; NULL if every bit counts. */
    bool present, deactivated;
    bool generated; /* By rules.c, which makes it again when it is needed. */
    file_index next_in_chain[FILE_KEY_COUNT];
};

enum pin_id {
    PIN_1,
    PIN_2,
    PIN_ADM1,
    PIN_ADM2,
    PIN_COUNT,
};

struct pin_kind {
    const char *name;
    uint8_t key_reference;
    bool has_puk;
};

extern const struct pin_kind pin_kinds[PIN_COUNT];

struct secret {
    char digits[PIN_SIZE + 1];
    uint8_t attempts;
};

struct pin {
    struct secret code, puk;
    bool enabled;
};

/* An instance of remote file management (TS 102 226 clause 7). */
struct remote_application {
    uint32_t tar;
    const char *directory;    /* The path of the MF, or of its ADF. */
    uint8_t minimum_security; /* As the first byte of an SPI. */
};

struct store {
    struct arena *arena;
    struct bytes atr;
    struct card_file *files;
    file_index count;
    size_t capacity;
    file_index chains[FILE_KEY_COUNT][CHAINS];
    size_t laid_out; /* The bytes of all contents that settings have given, replaced ones too. */
    struct pin pins[PIN_COUNT];
    struct subscriber_key key;
    uint64_t sqn[SQN_SLOTS]; /* The highest accepted with each IND. */
    struct ota_keys ota_keys;
    const struct remote_application *remote;
    size_t remote_count;
    uint64_t revision;
};

struct card_profile {
    struct store store;
};

/* With only the MF. */
struct store store_new(struct arena *arena);
/* It shares the contents of files until it writes to them. */
struct store store_copy(struct arena *arena, const struct store *source);
/* Pointers to other files do not outlast it. */
file_index store_add(struct store *store, const struct card_file *file);
/* The file must keep its path and its parent. */
void store_replace(struct store *store, file_index index, const struct card_file *file);
/* With all that is below it. */
void store_remove(struct store *store, file_index index);
file_index store_at_path(const struct store *store, const char *path);
/* A file whose path ends in these whole parts, and is not a path of the catalogue. */
file_index store_unlisted(const struct store *store, const char *end);
/* Never an application. */
file_index store_child(const struct store *store, file_index directory, uint16_t fid);
file_index store_child_by_sfi(const struct store *store, file_index directory, uint8_t sfi);
/* The applications one after another, in no particular order; start with FILE_NONE. */
file_index store_next_application(const struct store *store, file_index previous);
/* Whether a service table marks the service as available. */
bool store_has_service(const struct store *store, const char *table_path, size_t service);
/* The file's contents, for the caller to change. */
NEVER_NULL uint8_t *store_write(struct store *store, struct card_file *file);

size_t file_record_count(const struct card_file *file);
/* From 1. */
struct bytes file_record(const struct card_file *file, size_t number);

/* Takes 4 to 8 digits, and leaves the secret alone if they are not that. */
bool secret_set(struct secret *secret, struct bytes digits);

#endif
