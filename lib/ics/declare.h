/* Filling in an ICS from what people write, and writing one out. */
#ifndef STK_ICS_DECLARE_H
#define STK_ICS_DECLARE_H

#include "lib/base/writer.h"
#include "lib/ics/ics.h"

struct ics_item;

/* 17, "Rel-17", "Release 17" or "R99". */
bool ics_parse_release(const char *text, int *release, struct error *error);
/* "Rel-17" or "R99" */
NEVER_NULL const char *ics_release_name(struct arena *arena, int release);
bool ics_has_release(const struct ics *ics);
bool ics_has_profile(const struct ics *ics);
/* Whatever the ICS had. */
void ics_set_release(struct ics *ics, int release);
void ics_set_profile(struct ics *ics, struct bytes profile);

/* These take empty text as no answer, and refuse one that contradicts an earlier one. */
bool ics_declare_release(struct ics *ics, const char *text, struct error *error);
/* Hex, alone or as a whole TERMINAL PROFILE command. */
bool ics_declare_profile(struct arena *arena, struct ics *ics, const char *text, struct error *error);
bool ics_declare(struct arena *arena, struct ics *ics, const struct ics_item *item, const char *text,
                 const char *place, struct error *error);

/* `place` is "FILE:LINE". */
void ics_add_fault(struct arena *arena, struct ics *ics, const char *place, const struct error *error);
/* More than any ICS has items, so the file is something else, and the rest need not be read. */
bool ics_has_enough_faults(const struct ics *ics);
PRINTF_LIKE(4, 5)
void ics_warn(struct arena *arena, struct ics *ics, const char *place, const char *format, ...);
void ics_warn_of_later_item(struct arena *arena, struct ics *ics, const char *place, const char *name);

/* From text in UTF-8 with a NUL after it, or from an .xlsx or .docx. A bad answer is a fault, and reading
 * goes on; false is for a file that cannot be read at all. Errors begin with `name` and the line. */
bool ics_read_json(struct arena *arena, struct ics *ics, struct bytes text, const char *name,
                   struct error *error);
bool ics_read_sheet(struct arena *arena, struct ics *ics, struct bytes text, const char *name,
                    struct error *error);
bool ics_read_office(struct arena *arena, struct ics *ics, struct bytes zip, const char *name,
                     struct error *error);

/* Both hold every item, so that what is open can be filled in. */
NEVER_NULL struct value *ics_as_json(struct arena *arena, const struct ics *ics);
void ics_write_sheet(struct arena *arena, struct writer *out, const struct ics *ics);

#endif
