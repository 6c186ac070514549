#include "lib/document/xml.h"

#include <expat.h>
#include <stdlib.h>

#include "lib/base/shared_library.h"
#include "lib/base/words.h"

/* clang-format off */
#define EXPAT_SYMBOLS(X) \
    X(XML_ParserCreate) X(XML_ParserFree) X(XML_SetUserData) X(XML_SetElementHandler) \
    X(XML_SetCharacterDataHandler) X(XML_SetStartDoctypeDeclHandler) X(XML_Parse) X(XML_StopParser) \
    X(XML_GetErrorCode) X(XML_ErrorString)
/* clang-format on */
SHARED_LIBRARY(expat, EXPAT_SYMBOLS, "libexpat1", "libexpat.so.1")

enum {
    DEEPEST = 256,
    /* expat holds a tag whole. The longest that Word writes has a picture in an attribute. */
    LONGEST_TAG = 16 * 1024 * 1024,
};

struct xml {
    struct expat expat;
    XML_Parser parser;
    const struct xml_handlers *handlers;
    void *context;
    size_t depth, held;
    const char *refusal;
};

static const char *local_name(const char *name)
{
    const char *colon = strchr(name, ':');
    return colon ? colon + 1 : name;
}

static void refuse(struct xml *xml, const char *why)
{
    xml->refusal = why;
    xml->expat.XML_StopParser(xml->parser, XML_FALSE);
}

static void on_open(void *context, const char *name, const char **attributes)
{
    struct xml *xml = context;
    xml->held = 0;
    if (++xml->depth > DEEPEST)
        refuse(xml, "elements lie too deep in each other");
    else
        xml->handlers->open(xml->context, local_name(name), attributes);
}

static void on_close(void *context, const char *name)
{
    struct xml *xml = context;
    xml->held = 0;
    if (xml->depth-- <= DEEPEST)
        xml->handlers->close(xml->context, local_name(name));
}

static void on_text(void *context, const char *text, int length)
{
    struct xml *xml = context;
    xml->held = 0;
    xml->handlers->text(xml->context, (struct bytes){(const uint8_t *)text, (size_t)length});
}

/* Office Open XML forbids one (ECMA-376 part 2), and its entities could unfold without end. */
static void on_doctype(void *context, const char *name, const char *system, const char *public, int internal)
{
    (void)name, (void)system, (void)public, (void)internal;
    refuse(context, "it has a DOCTYPE");
}

struct xml *xml_start(struct arena *arena, const struct xml_handlers *handlers, void *context,
                      struct error *error)
{
    struct xml *xml = ARENA_NEW(arena, struct xml);
    *xml = (struct xml){.handlers = handlers, .context = context};
    if (!expat_load(&xml->expat, error))
        return NULL;
    xml->parser = xml->expat.XML_ParserCreate(NULL);
    if (!xml->parser)
        out_of_memory();
    xml->expat.XML_SetUserData(xml->parser, xml);
    xml->expat.XML_SetElementHandler(xml->parser, on_open, on_close);
    xml->expat.XML_SetCharacterDataHandler(xml->parser, on_text);
    xml->expat.XML_SetStartDoctypeDeclHandler(xml->parser, on_doctype);
    return xml;
}

bool xml_feed(struct xml *xml, struct bytes part, struct error *error)
{
    const struct expat *expat = &xml->expat;
    if (xml->held > LONGEST_TAG)
        xml->refusal = "a tag has no end";
    xml->held += part.len;
    if (!xml->refusal &&
        expat->XML_Parse(xml->parser, (const char *)part.data, (int)part.len, !part.len) == XML_STATUS_OK)
        return true;
    return FAIL(error, "its XML is damaged (%s); download it again",
                xml->refusal ? xml->refusal : expat->XML_ErrorString(expat->XML_GetErrorCode(xml->parser)));
}

void xml_end(struct xml *xml)
{
    xml->expat.XML_ParserFree(xml->parser);
}

const char *xml_attribute(const char *const *attributes, const char *name)
{
    for (; *attributes; attributes += 2)
        if (strcmp(local_name(attributes[0]), name) == 0)
            return attributes[1];
    return NULL;
}

size_t xml_number(const char *const *attributes, const char *name)
{
    const char *text = xml_attribute(attributes, name);
    return text ? strtoul(text, NULL, 10) : 0;
}

bool xml_is_on(const char *const *attributes)
{
    const char *value = xml_attribute(attributes, "val");
    return !text_is(value, "0") && !text_is(value, "false") && !text_is(value, "off");
}
