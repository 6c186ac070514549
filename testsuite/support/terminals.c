#include "testsuite/support/terminals.h"

struct terminal *terminal_open(const char *spec, struct error *error)
{
    const char *argument;
    const struct link *link = link_find(TO_TERMINAL, spec, &argument, error);
    if (link && !link->open_terminal)
        error_set(error, "'%s' is not a live terminal", spec);
    return link && link->open_terminal ? link->open_terminal(argument, error) : NULL;
}
