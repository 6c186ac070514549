#include "lib/network/capture.h"

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

#include "lib/base/clock.h"
#include "lib/base/file.h"
#include "lib/link/io/capture_file.h"
#include "lib/network/dissect/tshark.h"
#include "lib/network/spool.h"

static void spool_ripe(struct capture *capture, int64_t now)
{
    for (const struct sighting *sighting; (sighting = signalling_next(&capture->signalling, now));)
        spool_write(capture->spool, sighting);
}

static enum link_status read_packets(struct capture *capture, struct tshark *tshark, int64_t patience,
                                     struct error *error)
{
    struct packet packet;
    enum link_status status;
    while ((status = tshark_next(tshark, patience, &packet, error)) == LINK_ACTIVE) {
        capture->first = capture->packets && capture->first < packet.time ? capture->first : packet.time;
        capture->last = capture->packets++ && capture->last > packet.time ? capture->last : packet.time;
        signalling_take(&capture->signalling, &packet);
        spool_ripe(capture, packet.time);
    }
    spool_ripe(capture, INT64_MAX);
    if (status == LINK_IDLE)
        error_set(error, "reading was interrupted");
    return status;
}

static bool begins_as_capture(int fd)
{
    uint8_t head[4];
    return pread(fd, head, sizeof head, 0) == sizeof head && is_capture((struct bytes){head, sizeof head});
}

static bool dissect(struct capture *capture, int fd, int64_t patience, struct error *error)
{
    struct stat status;
    const bool regular = fstat(fd, &status) == 0 && S_ISREG(status.st_mode);
    if (regular && !status.st_size)
        return FAIL(error, "%s: it is empty", capture->name);
    struct tshark tshark;
    if (!tshark_start(&tshark, &fd, error))
        return false;
    /* Whoever writes to a pipe may take their time. */
    const bool ended = read_packets(capture, &tshark, regular ? patience : NO_DEADLINE, error) == LINK_LOST;
    capture->problem = *error->message ? arena_strdup(&capture->signalling.arena, error->message) : NULL;
    capture->tshark_failed = capture->problem && !tshark.finished;
    tshark_stop(&tshark);
    if (ended && capture->problem && !capture->packets && !begins_as_capture(fd))
        return FAIL_IN(error, "%s is no capture that tshark can read", capture->name);
    return true;
}

bool capture_read(struct capture *capture, const char *path, int64_t patience, struct error *error)
{
    *capture = (struct capture){.name = file_name(path), .spool = tmpfile()};
    signalling_start(&capture->signalling);
    if (!capture->spool)
        return FAIL(error, "cannot make a temporary file: %s", strerror(errno));
    const int fd = file_open(path, error);
    if (fd < 0)
        return false;
    const bool ok = dissect(capture, fd, patience, error);
    file_close(fd);
    if (ok && (fflush(capture->spool) != 0 || ferror(capture->spool)))
        return FAIL(error, "cannot write a temporary file: %s", strerror(errno));
    capture_rewind(capture);
    return ok;
}

bool capture_choose(struct capture *capture, const char *imsi, struct error *error)
{
    return subscribers_choose(&capture->signalling.subscribers, imsi, error) ||
           FAIL_IN(error, "%s", capture->name);
}

void capture_rewind(struct capture *capture)
{
    rewind(capture->spool);
    capture->view = (struct view){0};
}

const struct sighting *capture_next_sighting(struct capture *capture)
{
    arena_reset(&capture->scratch);
    return spool_read(capture->spool, &capture->scratch, &capture->sighting) ? &capture->sighting : NULL;
}

const struct event *capture_next(struct capture *capture)
{
    const struct event *event;
    while (!(event = view_next(&capture->view)) && capture_next_sighting(capture))
        view_take(&capture->view, &capture->scratch, &capture->signalling, &capture->sighting);
    return event;
}

void capture_close(struct capture *capture)
{
    if (capture->spool)
        fclose(capture->spool);
    signalling_stop(&capture->signalling);
    arena_free(&capture->scratch);
    *capture = (struct capture){0};
}
