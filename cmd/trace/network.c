#include "cmd/trace/network.h"

#include "cmd/common/network_options.h"
#include "lib/base/file.h"
#include "lib/base/fold.h"
#include "lib/base/json.h"
#include "lib/base/words.h"
#include "lib/event/pattern.h"
#include "lib/trace/trace.h"

/* The columns of a log's timeline. */
enum {
    WHEN_WIDTH = 19,
    TITLE_WIDTH = 26,
    SHOWN_DIGITS = 48,
};

static void write_keys(struct writer *out, struct arena *arena, const struct value *detail)
{
    const char *separator = "  ";
    VALUE_EACH (member, detail) {
        if (text_is(member->key, "message") || (member->type == VALUE_BOOL && !value_true(member)) ||
            text_is(member->key, "elements") || text_is(member->key, "observed"))
            continue;
        const char *words = value_true(member)   ? ""
                            : value_text(member) ? member->text
                                                 : pattern_words(arena, member);
        const bool cut = text_is(member->key, "data") && strlen(words) > SHOWN_DIGITS;
        writer_puts(out, separator);
        writer_styled(out, STYLE_DIM, text_words(arena, member->key));
        writer_puts(out, member->type == VALUE_MAP ? " (" : *words ? " " : "");
        writer_safe(out, bytes_slice(bytes_of_text(words), 0, cut ? SHOWN_DIGITS : SIZE_MAX));
        writer_puts(out, member->type == VALUE_MAP ? ")" : cut ? "…" : "");
        separator = ", ";
    }
}

static void write_text(struct writer *out, struct arena *arena, const struct event *event)
{
    const int64_t milliseconds = event->time / 1000, seconds = milliseconds / 1000;
    const char *name = value_get_text(event->detail, "message"), *why = value_get_text(event->detail, "why");
    writer_column(out, STYLE_DIM,
                  arena_printf(arena, "%02d:%02d:%02d.%03d", (int)(seconds / 3600 % 24),
                               (int)(seconds / 60 % 60), (int)(seconds % 60), (int)(milliseconds % 1000)),
                  WHEN_WIDTH);
    if (name)
        writer_column(out, STYLE_WARNING, event->kind == EVENT_TO_NETWORK ? "to network" : "from network",
                      TITLE_WIDTH);
    else
        writer_column(out, why ? STYLE_BAD : STYLE_DIM, why ? "network unseen" : "network seen", TITLE_WIDTH);
    fold_start(out, WHEN_WIDTH + TITLE_WIDTH);
    writer_styled(out, name ? STYLE_BOLD : STYLE_PLAIN, name ? name : why ? why : "from here on");
    write_keys(out, arena, name ? event->detail : NULL);
    fold_end(out);
}

static void write_until(struct network_timeline *timeline, int64_t time)
{
    struct cli *cli = timeline->cli;
    for (; timeline->next && timeline->next->time <= time && !cli->out.failure;
         timeline->next = capture_next(&timeline->capture)) {
        const struct event *event = timeline->next;
        arena_reset(&timeline->scratch);
        if (value_get(event->detail, "why") && cli->json && !timeline->losses++)
            cli_warn(cli, "%s: %s", timeline->capture.name, value_get_text(event->detail, "why"));
        if (!cli->json) {
            write_text(&cli->out, &timeline->scratch, event);
            continue;
        }
        struct value *line = event_to_value(&timeline->scratch, event);
        value_add_int(&timeline->scratch, line, "packet", (int64_t)timeline->capture.view.packet);
        value_write_line(&cli->out, line);
    }
}

/* A pipe can be read only once, so it gives no clues. */
static void search_log(struct network_timeline *timeline, const char *log)
{
    struct error ignored;
    struct trace *trace = log && file_is_regular(log) ? trace_open(log, NULL, &ignored) : NULL;
    if (!trace)
        return;
    struct trace_event item;
    for (enum read_status status; (status = trace_next(trace, &item, &ignored)) != READ_END;)
        if (status == READ_OK)
            clues_take(&timeline->clues, &timeline->capture, &item.event);
    trace_close(trace);
    timeline->clues.epoch = 0;
}

bool network_timeline_open(struct network_timeline *timeline, struct cli *cli, const char *log)
{
    struct capture *capture = &timeline->capture;
    struct error error;
    *timeline = (struct network_timeline){cli, .clues = {&cli->arena}, .status = STATUS_UNUSABLE};
    const bool read = network_read(cli, log, CAPTURE_PATIENCE, capture, &timeline->clocks, &error);
    search_log(timeline, read ? log : NULL);
    if (!read ||
        !clues_conclude(&timeline->clues, capture, cli_option(cli, "imsi"), &timeline->clocks, &error)) {
        cli_warn(cli, "%s", error.message);
        return false;
    }
    timeline->next = capture_next(capture);
    timeline->status = capture->tshark_failed                ? STATUS_UNUSABLE
                       : capture->problem || !timeline->next ? STATUS_FAILED
                                                             : STATUS_OK;
    if (capture->problem)
        cli_warn(cli, "%s was not read to its end: %s", capture->name, capture->problem);
    else if (!timeline->next)
        cli_warn(cli, "%s has no signalling on an interface that stk knows (doc/network.md lists them)",
                 capture->name);
    if (timeline->clocks.basis == CLOCKS_FROM_RAND && timeline->clocks.offset)
        cli_warn(
            cli,
            "by the RAND of an authentication, the capture's clock is the log's %+.3f s, give or take %.3f s",
            in_seconds(timeline->clocks.offset), in_seconds(timeline->clocks.doubt));
    return true;
}

void network_timeline_reach(struct network_timeline *timeline, struct event *event)
{
    if (event->untimed) {
        if (timeline->status != STATUS_UNUSABLE && event->kind == EVENT_EXCHANGE)
            timeline->status =
                cli_refuse(timeline->cli, "the log has no times, so the signalling follows it unmerged");
        return;
    }
    const int64_t time = clues_time(&timeline->clues, event) + timeline->clocks.offset;
    event->time = time > 0 ? time : 0;
    write_until(timeline, event->time);
}

enum status network_timeline_close(struct network_timeline *timeline)
{
    write_until(timeline, INT64_MAX);
    capture_close(&timeline->capture);
    arena_free(&timeline->scratch);
    return timeline->status;
}
