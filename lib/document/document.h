/* Reads a PDF, a .docx, or a zip of those, into the one model. */
#ifndef STK_DOCUMENT_DOCUMENT_H
#define STK_DOCUMENT_DOCUMENT_H

#include "lib/document/model.h"
#include "lib/document/progress.h"

/* Appends to `document`. The contents decide the format, not the name. Errors name the file. */
bool document_read(struct document *document, const char *path, const struct progress *progress,
                   struct error *error);

#endif
