/* XML that comes in parts, read with expat. Names come without their namespace prefix. */
#ifndef STK_DOCUMENT_XML_H
#define STK_DOCUMENT_XML_H

#include "lib/base/bytes.h"
#include "lib/base/error.h"

struct xml_handlers {
    void (*open)(void *context, const char *name, const char *const *attributes);
    void (*close)(void *context, const char *name);
    void (*text)(void *context, struct bytes text);
};

struct xml;

/* NULL if expat is not installed. xml_end() must follow. */
struct xml *xml_start(struct arena *arena, const struct xml_handlers *handlers, void *context,
                      struct error *error);
/* An empty part ends the text. */
bool xml_feed(struct xml *xml, struct bytes part, struct error *error);
void xml_end(struct xml *xml);
/* NULL if it is not there. */
const char *xml_attribute(const char *const *attributes, const char *name);
/* 0 unless the attribute is a number. */
size_t xml_number(const char *const *attributes, const char *name);
/* For a property such as <strike/>, which is on unless its `val` says otherwise. */
bool xml_is_on(const char *const *attributes);

#endif
