#include "cmd/run/outputs.h"

#include <errno.h>

#include "lib/base/json.h"
#include "lib/trace/gsmtap.h"

enum {
    COPY_SIZE = 16 * 1024,
};

static bool copy_old(struct new_file *file, size_t *size, struct error *error)
{
    uint8_t block[COPY_SIZE];
    ssize_t length;
    const int fd = file_open(file->path, error);
    if (fd < 0)
        return false;
    for (; (length = file_read_some(fd, block, sizeof block, NULL)) > 0; *size += (size_t)length)
        writer_add(&file->writer, (struct bytes){block, (size_t)length});
    const int failure = errno;
    file_close(fd);
    return length == 0 || FAIL(error, "%s: %s", file->path, strerror(failure));
}

static bool open_output(struct new_file *file, struct arena *arena, const char *path, bool continued,
                        size_t *size, struct error *error)
{
    *size = 0;
    return !path || (new_file_open(file, arena, path, error) &&
                     (!continued || !file_is_regular(path) || copy_old(file, size, error)));
}

bool outputs_open(struct outputs *outputs, struct arena *arena, const char *record, const char *pcap,
                  bool continued, struct error *error)
{
    size_t size;
    if (!open_output(&outputs->record, arena, record, continued, &size, error) ||
        !open_output(&outputs->pcap, arena, pcap, continued, &size, error))
        return false;
    if (pcap && !size)
        gsmtap_write_start(&outputs->pcap.writer);
    return true;
}

/* A capture of a live link is on the wall clock. On the virtual one, time goes on from one run to the next.
 */
void outputs_listen(void *context, const struct event *event)
{
    struct outputs *outputs = context;
    if (outputs->record.path) {
        arena_reset(&outputs->arena);
        value_write_line(&outputs->record.writer, event_to_value(&outputs->arena, event));
        if (!outputs->record.temporary) /* It may share its descriptor with the results. */
            writer_flush(&outputs->record.writer);
    }
    if (event->kind == EVENT_START) {
        const struct value *epoch = value_get(event->detail, "epoch");
        outputs->start = epoch ? SECONDS(value_real(epoch, 0)) : outputs->latest;
    }
    struct event shifted = *event;
    outputs->latest = shifted.time += outputs->start;
    if (outputs->pcap.path)
        gsmtap_write_event(&outputs->pcap.writer, &shifted);
}

bool outputs_close(struct outputs *outputs, bool keep, struct error *error)
{
    struct new_file *const files[] = {&outputs->record, &outputs->pcap};
    bool ok = true;
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        if (files[i]->path && keep)
            ok &= new_file_commit(files[i], error);
        else if (files[i]->path)
            new_file_discard(files[i]);
    }
    arena_free(&outputs->arena);
    return ok;
}
