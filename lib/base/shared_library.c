#include "lib/base/shared_library.h"

#include <dlfcn.h>
#include <string.h>

static void *open_any(const char *package, const char *const *files, struct error *error)
{
    for (size_t i = 0; files[i]; i++) {
        void *handle = dlopen(files[i], RTLD_LAZY | RTLD_LOCAL);
        if (handle)
            return handle;
        if (i == 0)
            error_set(error, "%s; install Debian's %s", dlerror(), package);
    }
    return NULL;
}

bool shared_library_load(const char *package, const char *const *files, const struct shared_symbol *symbols,
                         struct error *error)
{
    void *handle = open_any(package, files, error);
    if (!handle)
        return false;
    for (const struct shared_symbol *symbol = symbols; symbol->name; symbol++) {
        void *address = dlsym(handle, symbol->name);
        if (!address)
            return FAIL(error, "%s has no %s; install a newer %s", files[0], symbol->name, package);
        memcpy(symbol->pointer, &address, sizeof address);
    }
    return true;
}
