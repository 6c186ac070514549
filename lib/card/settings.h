/* Inside lib/card: the parts of a profile, to and from a store. */
#ifndef STK_CARD_SETTINGS_H
#define STK_CARD_SETTINGS_H

#include "lib/base/value.h"
#include "lib/card/store.h"

enum {
    PROFILE_FORMAT = 1,
};

/* Each leaves `out` alone when the key is not there. */
bool setting_flag(const struct value *map, const char *key, bool *out, struct error *error);
bool setting_number(const struct value *map, const char *key, size_t min, size_t max, size_t *out,
                    struct error *error);
bool setting_bytes(struct arena *arena, const struct value *map, const char *key, size_t min, size_t max,
                   struct bytes *out, struct error *error);
bool setting_choice(struct arena *arena, const struct value *map, const char *key, const struct name *names,
                    uint32_t *out, struct error *error);

/* `pins` and `authentication`. */
bool secrets_apply(struct store *store, const struct value *profile, struct error *error);
void secrets_describe(const struct store *store, struct arena *arena, struct value *profile);

/* `ota`. */
bool remote_apply(struct store *store, const struct value *ota, struct error *error);
NEVER_NULL struct value *remote_describe(const struct store *store, struct arena *arena);

/* `files`, and one member of it. */
bool files_apply(struct store *store, const struct value *files, struct error *error);
bool file_apply(struct store *store, const char *name, const struct value *settings, struct error *error);
/* The file that a name means, or FILE_NONE. */
file_index file_named(const struct store *store, const char *name, struct error *error);
/* As the catalogue has it, without contents. */
struct card_file file_of_entry(const struct ef_file *entry);
/* The keys of a file's `access`, in the order of the enum, and NULL. */
extern const char *const operation_names[OPERATION_COUNT + 1];
/* What a file's settings say of its size and contents. */
bool layout_apply(struct arena *arena, struct card_file *file, const struct value *settings,
                  struct error *error);
/* Which bits `stk ef verify` leaves aside. */
bool dont_care_apply(struct arena *arena, struct card_file *file, const struct value *settings,
                     struct error *error);
NEVER_NULL struct value *file_dump_line(struct arena *arena, const struct card_file *file);

#endif
