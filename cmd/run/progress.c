#include "cmd/run/progress.h"

#include "lib/base/clock.h"

enum {
    MINUTE = 60,
    HOUR = 60 * MINUTE,
};

/* From the mean of the sequences so far, start-ups and all. */
static void write_estimate(const struct progress *progress, size_t left)
{
    const int64_t seconds = progress->spent / (int64_t)progress->timed * (int64_t)left / SECONDS(1);
    if (seconds >= HOUR)
        writer_printf(progress->out, ", about %d h %d min", (int)(seconds / HOUR),
                      (int)(seconds % HOUR / MINUTE));
    else if (seconds >= MINUTE)
        writer_printf(progress->out, ", about %d min", (int)((seconds + MINUTE / 2) / MINUTE));
    else
        writer_printf(progress->out, ", about %d s", (int)seconds + 1);
}

void progress_begin(struct progress *progress, const char *id)
{
    struct writer *out = progress->out;
    if (progress->style == PROGRESS_NONE)
        return;
    progress->began = clock_now();
    writer_printf(out, "%s%zu", progress->style == PROGRESS_IN_PLACE ? "\r\033[K" : "", progress->done + 1);
    if (progress->planned)
        writer_printf(out, " of %zu", progress->planned);
    writer_puts(out, ": ");
    writer_styled(out, STYLE_PLAIN, id);
    if (progress->planned) {
        writer_printf(out, "  (%zu left", progress->planned - progress->done);
        if (progress->timed)
            write_estimate(progress, progress->planned - progress->done);
        writer_char(out, ')');
    }
    writer_puts(out, progress->style == PROGRESS_LINES ? "\n" : "");
    writer_flush(out);
}

void progress_end(struct progress *progress)
{
    if (progress->style == PROGRESS_NONE)
        return;
    progress->spent += clock_now() - progress->began;
    progress->timed++;
    writer_puts(progress->out, progress->style == PROGRESS_IN_PLACE ? "\r\033[K" : "");
    writer_flush(progress->out);
}
