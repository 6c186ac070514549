/* Passes the log on standard input through the GSMTAP writer, for tshark to check. */
#include <stdlib.h>
#include <unistd.h>

#include "lib/base/clock.h"
#include "lib/trace/gsmtap.h"
#include "lib/trace/trace.h"

int interrupt_descriptor(void)
{
    return -1;
}

_Noreturn void out_of_memory(void)
{
    abort();
}

int main(void)
{
    struct arena arena = {0};
    struct writer out = writer_to_fd(&arena, STDOUT_FILENO);
    struct error error;
    struct trace *trace = trace_open("-", NULL, &error);
    if (!trace)
        return EXIT_FAILURE;
    gsmtap_write_start(&out);
    struct trace_event item;
    enum read_status status;
    while ((status = trace_next(trace, &item, &error)) == READ_OK)
        gsmtap_write_event(&out, &item.event);
    return status == READ_END && writer_flush(&out) ? EXIT_SUCCESS : EXIT_FAILURE;
}
