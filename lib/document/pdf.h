/* PDF, through poppler's pdftotext. */
#ifndef STK_DOCUMENT_PDF_H
#define STK_DOCUMENT_PDF_H

#include "lib/document/model.h"
#include "lib/document/progress.h"

bool pdf_read(struct document *document, int fd, const struct progress *progress, struct error *error);
/* The same for what `pdftotext -raw -bbox` has written. */
bool pdf_read_words(struct document *document, struct bytes text, struct error *error);

#endif
