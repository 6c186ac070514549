#include "lib/trace/log/input.h"

#include <errno.h>
#include <string.h>
#include <zlib.h>

#include "lib/base/file.h"
#include "lib/base/shared_library.h"

#define ZLIB_SYMBOLS(X) X(inflateInit2_) X(inflate) X(inflateReset) X(inflateEnd)
SHARED_LIBRARY(zlib, ZLIB_SYMBOLS, "zlib1g", "libz.so.1")

enum {
    CHUNK = 64 * 1024,
    GZIP_WINDOW_BITS = 16 + MAX_WBITS, /* The 16 asks zlib for the gzip wrapper. */
};

struct gzip {
    struct zlib lib;
    z_stream stream;
    bool between_members; /* Gzipped files may be concatenated. */
    uint8_t packed[CHUNK];
};

/* False at the end, and if reading fails, which leaves `got` negative. */
static bool refill(struct log_input *input, ssize_t *got)
{
    struct gzip *gzip = input->gzip;
    *got = file_read_some(input->fd, gzip->packed, CHUNK, input->output);
    if (*got == 0 && !gzip->between_members)
        input->damage = "the gzipped data is cut short";
    gzip->stream.next_in = gzip->packed;
    gzip->stream.avail_in = *got > 0 ? (uInt)*got : 0;
    return *got > 0;
}

static ssize_t unpack(struct log_input *input, void *buffer, size_t size)
{
    struct gzip *gzip = input->gzip;
    z_stream *stream = &gzip->stream;
    const uInt room = (uInt)smaller(size, CHUNK);
    stream->next_out = buffer;
    stream->avail_out = room;
    while (!input->damage && stream->avail_out == room) {
        const int outcome = gzip->lib.inflate(stream, Z_NO_FLUSH);
        ssize_t got;
        if (outcome == Z_BUF_ERROR) {
            if (!refill(input, &got))
                return got;
        } else if (outcome == Z_MEM_ERROR) {
            out_of_memory();
        } else if (outcome == Z_STREAM_END) {
            gzip->lib.inflateReset(stream);
            gzip->between_members = true;
        } else if (outcome == Z_OK) {
            gzip->between_members = false;
        } else {
            input->damage = "the gzipped data is corrupt";
        }
    }
    input->source.has_more = stream->avail_in || !stream->avail_out;
    return (ssize_t)(room - stream->avail_out);
}

static ssize_t read_input(struct line_source *source, void *buffer, size_t size)
{
    struct log_input *input = (struct log_input *)source;
    return input->gzip ? unpack(input, buffer, size) : file_read_some(input->fd, buffer, size, input->output);
}

static bool read_head(struct log_input *input, const char *path, struct error *error)
{
    struct bytes *head = &input->head;
    *head = (struct bytes){input->head_bytes, 0};
    for (ssize_t got = 1; got && head->len < MAGIC_SIZE; head->len += (size_t)got) {
        got = read_input(&input->source, input->head_bytes + head->len, MAGIC_SIZE - head->len);
        if (got < 0)
            return FAIL(error, "%s: %s", file_name(path), strerror(errno));
    }
    return true;
}

static bool start_gzip(struct log_input *input, struct arena *arena, struct error *error)
{
    struct gzip *gzip = ARENA_NEW(arena, struct gzip);
    if (!zlib_load(&gzip->lib, error))
        return false;
    if (gzip->lib.inflateInit2_(&gzip->stream, GZIP_WINDOW_BITS, ZLIB_VERSION, sizeof gzip->stream) != Z_OK)
        out_of_memory();
    memcpy(gzip->packed, input->head.data, input->head.len);
    gzip->stream.next_in = gzip->packed;
    gzip->stream.avail_in = (uInt)input->head.len;
    input->gzip = gzip;
    return true;
}

static bool refuse_archives(const struct log_input *input, const char *path, struct error *error)
{
    static const struct {
        const char *magic, *program;
    } archives[] = {{"PK\3\4", "unzip -p"},
                    {"\xFD"
                     "7zX",
                     "xzcat"},
                    {"\x28\xB5\x2F\xFD", "zstdcat"},
                    {"BZh9", "bzcat"},
                    {"7z\xBC\xAF", "7z e -so"}};
    for (size_t i = 0; i < COUNT_OF(archives); i++)
        if (bytes_equal(input->head, bytes_of_text(archives[i].magic)))
            return FAIL(error, "%s: it is compressed, but not with gzip; unpack it with %s", file_name(path),
                        archives[i].program);
    return true;
}

bool log_input_open(struct log_input *input, struct arena *arena, const char *path, struct writer *output,
                    struct error *error)
{
    *input = (struct log_input){.source = {read_input}, .fd = file_open(path, error), .output = output};
    if (input->fd < 0 || !read_head(input, path, error))
        return false;
    if (bytes_equal(bytes_slice(input->head, 0, 2), BYTES(0x1F, 0x8B)))
        return start_gzip(input, arena, error) && read_head(input, path, error);
    return refuse_archives(input, path, error);
}

void log_input_close(struct log_input *input)
{
    if (input->gzip)
        input->gzip->lib.inflateEnd(&input->gzip->stream);
    file_close(input->fd);
}
