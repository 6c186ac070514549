/* A shared library that is loaded when it is first used, so that the other applets start without it.
 *
 *     #define ZLIB_SYMBOLS(X) X(inflate) X(inflateEnd)
 *     SHARED_LIBRARY(zlib, ZLIB_SYMBOLS, "zlib1g", "libz.so.1")
 *
 * defines `struct zlib`, with a pointer to each function or variable, typed as in the library's header, and
 * `bool zlib_load(struct zlib *, struct error *)`. After the Debian package come the names that the file has
 * on different systems. The library stays loaded, so loading it again costs little.
 *
 * List the library in the Makefile's LIBRARIES too. The linker drops it while nothing calls it directly. */
#ifndef STK_BASE_SHARED_LIBRARY_H
#define STK_BASE_SHARED_LIBRARY_H

#include <stddef.h>

#include "lib/base/error.h"

struct shared_symbol {
    const char *name;
    void *pointer; /* The address of the pointer to fill. */
};

/* Both lists end with a NULL name. */
bool shared_library_load(const char *package, const char *const *files, const struct shared_symbol *symbols,
                         struct error *error);

#define SHARED_MEMBER(symbol) __typeof__(symbol) *symbol;
/* In two steps, since a header may rename a function with a macro. */
#define SHARED_NAME(symbol) #symbol
#define SHARED_ROW(symbol) {SHARED_NAME(symbol), &library->symbol},
#define SHARED_LIBRARY(name, SYMBOLS, package, ...) \
    struct name { \
        SYMBOLS(SHARED_MEMBER) \
    }; \
    static inline bool name##_load(struct name *library, struct error *error) \
    { \
        const struct shared_symbol symbols[] = {SYMBOLS(SHARED_ROW){NULL, NULL}}; \
        return shared_library_load(package, (const char *const[]){__VA_ARGS__, NULL}, symbols, error); \
    }

#endif
