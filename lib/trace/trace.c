#include "lib/trace/trace.h"

#include <errno.h>
#include <unistd.h>

#include "lib/base/file.h"
#include "lib/base/words.h"
#include "lib/trace/packets.h"
#include "lib/trace/text.h"

struct trace {
    struct log log;
    int fd;                  /* -1 where a reader owns it. */
    struct packets *packets; /* NULL for text. */
    struct text_log text;
    uint8_t head[MAGIC_SIZE];
    bool live;
    /* What the reader said last. It is passed on after the findings that came with it. */
    enum read_status status;
    struct error error;
};

static bool read_head(struct trace *trace, struct bytes *head, struct writer *output, struct error *error)
{
    *head = (struct bytes){trace->head, 0};
    for (ssize_t got = 1; got && head->len < MAGIC_SIZE; head->len += (size_t)got) {
        got = file_read_some(trace->fd, trace->head + head->len, MAGIC_SIZE - head->len, output);
        if (got < 0)
            return FAIL(error, "%s: %s", trace->log.name, strerror(errno));
    }
    return true;
}

static bool open_file(struct trace *trace, const char *path, struct writer *output, struct error *error)
{
    struct bytes head;
    trace->log.name = arena_strdup(&trace->log.lasting, file_name(path));
    trace->fd = file_open(path, error);
    if (trace->fd < 0 || !read_head(trace, &head, output, error))
        return false;
    if (bytes_equal(bytes_slice(head, 0, 2), BYTES(0x1F, 0x8B)))
        return FAIL(error, "%s: it is compressed; pipe it through zcat", trace->log.name);
    if (is_capture(head)) {
        trace->packets = packets_from_capture(&trace->log, trace->fd, head, output, error);
        return trace->packets != NULL;
    }
    text_log_start(&trace->text, &trace->log, trace->fd, head);
    trace->text.lines.output = output;
    trace->fd = -1;
    return true;
}

struct trace *trace_open(const char *source, struct writer *output, struct error *error)
{
    struct arena arena = {0};
    struct trace *trace = ARENA_NEW(&arena, struct trace);
    trace->log.lasting = arena;
    trace->fd = trace->text.lines.fd = -1;
    trace->live = (text_is(source, "udp") || text_starts(source, "udp:")) && !file_exists(source);
    if (trace->live)
        trace->packets = packets_from_socket(&trace->log, text_after(source, ":"), output, error);
    if (trace->live ? trace->packets != NULL : open_file(trace, source, output, error))
        return trace;
    trace_close(trace);
    return NULL;
}

static enum read_status pass_on_status(struct trace *trace, struct trace_event *out, struct error *error)
{
    const enum read_status status = trace->status;
    *out = (struct trace_event){.event.untimed = true, .position = trace->text.lines.number};
    *error = trace->error;
    trace->status = status == READ_BAD ? READ_OK : READ_END;
    return status;
}

enum read_status trace_next(struct trace *trace, struct trace_event *out, struct error *error)
{
    struct log *log = &trace->log;
    while (!log->first) {
        if (trace->status != READ_OK)
            return pass_on_status(trace, out, error);
        arena_reset(&log->scratch);
        trace->status = trace->packets ? packets_step(trace->packets, &trace->error)
                                       : text_log_step(&trace->text, &trace->error);
    }
    const struct finding *finding = log->first;
    log->first = finding->next;
    *out = finding->item;
    if (!finding->damage)
        return READ_OK;
    error_set(error, "%s: %s", trace_place(&log->scratch, trace, out->position), finding->damage);
    return READ_BAD;
}

bool trace_shows_apdu_layer(const struct trace *trace)
{
    return !trace->log.partial;
}

bool trace_is_recording(const struct trace *trace)
{
    return trace->text.is_json;
}

bool trace_is_live(const struct trace *trace)
{
    return trace->live;
}

const char *trace_place(struct arena *arena, const struct trace *trace, size_t position)
{
    return arena_printf(arena, trace->log.in_packets ? "%s: packet %zu" : "%s:%zu", trace->log.name,
                        position);
}

void trace_close(struct trace *trace)
{
    if (trace->packets)
        packets_close(trace->packets);
    lines_close(&trace->text.lines);
    file_close(trace->fd);
    arena_free(&trace->log.scratch);
    struct arena lasting = trace->log.lasting;
    arena_free(&lasting);
}
