/* Word's files (ECMA-376 part 1, clause 17), read as if every tracked change were accepted. */
#ifndef STK_DOCUMENT_DOCX_H
#define STK_DOCUMENT_DOCX_H

#include "lib/document/archive.h"
#include "lib/document/model.h"
#include "lib/document/progress.h"

bool docx_is(const struct archive *archive);
bool docx_read(struct document *document, struct archive *archive, const struct progress *progress,
               struct error *error);
/* The same for the text of word/document.xml. */
bool docx_read_xml(struct document *document, struct bytes text, struct error *error);

#endif
