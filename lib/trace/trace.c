#include "lib/trace/trace.h"

#include "lib/base/file.h"
#include "lib/base/words.h"
#include "lib/link/io/capture_file.h"
#include "lib/trace/capture/gsmtap_header.h"
#include "lib/trace/capture/packets.h"
#include "lib/trace/text/text.h"

static const char capture_format[] = "gsmtap";

struct trace {
    struct log own_log;
    struct log *log; /* That, or the log of a text's format. */
    struct log_input input;
    struct packets *packets; /* One of these two is NULL. */
    struct text *text;
    bool live, has_exchanges, input_failed;
    struct unread_lines unread;
    /* What the reader said last. It is passed on after the findings that came with it. */
    enum read_status status;
    struct error error;
};

const char *trace_format_names(struct arena *arena)
{
    return arena_printf(arena, "%s, %s", capture_format, text_format_names(arena));
}

static bool open_file(struct trace *trace, const char *path, const char *format, struct writer *output,
                      struct error *error)
{
    struct log *log = trace->log;
    log->name = arena_strdup(&log->lasting, file_name(path));
    if (!log_input_open(&trace->input, &log->lasting, path, output, error))
        return false;
    if (format ? text_is(format, capture_format) : is_capture(trace->input.head))
        trace->packets = packets_from_capture(log, &trace->input, error);
    else
        trace->text = text_open(log, &trace->input, format);
    if (!trace->packets && !trace->text && format && !text_is(format, capture_format))
        error_set(error, "there is no format '%s'; there are %s", format, trace_format_names(&log->lasting));
    return trace->packets || trace->text;
}

struct trace *trace_open_as(const char *source, const char *format, struct writer *output,
                            struct error *error)
{
    struct arena arena = {0};
    struct trace *trace = ARENA_NEW(&arena, struct trace);
    trace->own_log.lasting = arena;
    trace->log = &trace->own_log;
    trace->input.fd = -1;
    trace->live = (text_is(source, "udp") || text_starts(source, "udp:")) && !file_exists(source);
    if (trace->live)
        trace->packets = packets_from_socket(trace->log, source[3] ? source + 4 : NULL, output, error);
    if (trace->live ? trace->packets != NULL : open_file(trace, source, format, output, error))
        return trace;
    trace_close(trace);
    return NULL;
}

struct trace *trace_open(const char *source, struct writer *output, struct error *error)
{
    return trace_open_as(source, NULL, output, error);
}

static void explain_no_exchange(const struct trace *trace, struct error *error)
{
    struct arena arena = {0};
    const char *cause = trace->packets && packets_are_foreign(trace->packets)
                            ? arena_printf(&arena, "no packet is GSMTAP for a SIM (UDP port %d, type %d)",
                                           GSMTAP_PORT, GSMTAP_TYPE_SIM)
                            : "no APDUs found";
    error_set(error, "%s: %s; the formats that stk reads are %s", trace->log->name, cause,
              trace_format_names(&arena));
    arena_free(&arena);
}

static void report_unread(struct trace *trace)
{
    trace->unread = text_unread(trace->text);
    if (!trace->unread.count)
        return;
    const struct trace_event first = {.event.untimed = true, .position = trace->unread.numbers[0]};
    const char *format = text_format_name(trace->text);
    struct arena *arena = &trace->log->scratch;
    const char *lines =
        trace->unread.count == 1
            ? DAMAGE_UNREAD
            : arena_printf(arena, "this is the first of %zu lines that look like APDUs, and were not used",
                           trace->unread.count);
    log_loss(trace->log, &first,
             format ? arena_printf(arena, "%s; the log was read as %s", lines, format) : lines);
}

/* What can only be said once all has been read. */
static void end_input(struct trace *trace)
{
    trace->input_failed = trace->status == READ_FAILED;
    if (trace->input_failed)
        return;
    const bool foreign = trace->text ? text_line_count(trace->text) && !text_format_name(trace->text)
                                     : !trace->live && packets_are_foreign(trace->packets);
    if (trace->text)
        report_unread(trace);
    if (trace->input.damage) {
        error_set(&trace->error, "%s: %s", trace->log->name, trace->input.damage);
        log_error(trace->log, 0, &trace->error);
    }
    if (foreign) {
        explain_no_exchange(trace, &trace->error);
        trace->status = READ_FAILED;
    }
}

static enum read_status pass_on_status(struct trace *trace, struct trace_event *out, struct error *error)
{
    const enum read_status status = trace->status;
    *out = (struct trace_event){.event.untimed = true};
    *error = trace->error;
    trace->status = READ_END;
    return status;
}

enum read_status trace_next(struct trace *trace, struct trace_event *out, struct error *error)
{
    while (!trace->log->first) {
        if (trace->status != READ_OK)
            return pass_on_status(trace, out, error);
        arena_reset(&trace->log->scratch);
        if (trace->packets) {
            trace->status = packets_step(trace->packets, &trace->error);
        } else {
            trace->status = text_step(trace->text, &trace->error);
            trace->log = text_findings(trace->text);
        }
        if (trace->status != READ_OK)
            end_input(trace);
    }
    struct log *log = trace->log;
    const struct finding *finding = log->first;
    log->first = finding->next;
    *out = finding->item;
    /* A recording may have other events alone, such as those of the network. */
    trace->has_exchanges |= out->event.apdu.len || out->event.detail;
    if (!finding->damage)
        return READ_OK;
    error_set(error, "%s", finding->damage);
    if (!finding->placed)
        error_prefix(error, "%s", trace_place(&log->scratch, trace, out->position));
    return READ_BAD;
}

bool trace_found_exchanges(const struct trace *trace, struct error *error)
{
    if (trace->has_exchanges || trace->live || trace->input_failed)
        return true;
    explain_no_exchange(trace, error);
    return false;
}

size_t trace_unread_lines(const struct trace *trace)
{
    return trace->unread.count;
}

struct unread_lines trace_unread_places(const struct trace *trace)
{
    return trace->unread;
}

bool trace_shows_apdu_layer(const struct trace *trace)
{
    return !trace->log->partial;
}

bool trace_is_recording(const struct trace *trace)
{
    return trace->text && text_is(text_format_name(trace->text), "json");
}

bool trace_counts_packets(const struct trace *trace)
{
    return trace->log->in_packets;
}

bool trace_is_live(const struct trace *trace)
{
    return trace->live;
}

const char *trace_place(struct arena *arena, const struct trace *trace, size_t position)
{
    return arena_printf(arena, trace->log->in_packets ? "%s: packet %zu" : "%s:%zu", trace->log->name,
                        position);
}

void trace_close(struct trace *trace)
{
    if (trace->packets)
        packets_close(trace->packets);
    if (trace->text)
        text_close(trace->text);
    log_input_close(&trace->input);
    struct log log = trace->own_log; /* Its arena holds the trace itself. */
    log_free(&log);
}
