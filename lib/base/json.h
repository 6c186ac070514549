/* JSON to and from the value tree. jansson reads; we write, because its writer would bound a pipeline. */
#ifndef STK_BASE_JSON_H
#define STK_BASE_JSON_H

#include "lib/base/lines.h"
#include "lib/base/value.h"
#include "lib/base/writer.h"

/* An error reads "NAME:LINE:COLUMN: cause", counting from `first_line`. Duplicate keys are errors. */
struct value *value_parse(struct arena *arena, struct bytes text, const char *name, size_t first_line,
                          struct error *error);
/* A file with one JSON value, in any encoding that file_read_text() knows. */
struct value *value_load(struct arena *arena, const char *path, struct error *error);

/* The next value of a stream: JSON Lines, or objects and lists that span lines, as jq prints them.
 * After READ_BAD the stream goes on. */
enum read_status value_read(struct arena *arena, struct lines *lines, struct value **out,
                            struct error *error);

void value_write(struct writer *writer, const struct value *value);
void value_write_line(struct writer *writer, const struct value *value);
/* Over several lines, for files that people edit. What fits on a line stays on one. */
void value_write_indented(struct writer *writer, const struct value *value);
NEVER_NULL const char *value_json(struct arena *arena, const struct value *value);

#endif
