#include "cmd/common/cli.h"
#include "cmd/common/interrupt.h"
#include "cmd/common/network_options.h"
#include "cmd/trace/network.h"
#include "lib/base/file.h"
#include "lib/base/json.h"
#include "lib/base/words.h"
#include "lib/cat/message.h"
#include "lib/trace/timeline.h"

struct job {
    struct listener listener; /* First, so that it leads back to the job. */
    struct cli *cli;
    struct trace *trace;
    const char *source; /* Set when there are several. */
    enum status status;
    struct trace_totals totals;
    struct network_timeline *network; /* Or NULL. */
};

static void write_json(struct job *job, struct arena *arena, const struct trace_entry *entry)
{
    struct value *line = entry_to_value(arena, entry);
    if (entry->name && !trace_shows_apdu_layer(job->trace))
        value_add_bool(arena, line, "partial", true);
    if (entry->name && job->source)
        value_add_text(arena, line, "source", job->source);
    value_write_line(&job->cli->out, line);
}

static void list_outcome(struct listener *listener, struct arena *arena, const struct trace_entry *entry)
{
    struct job *job = (struct job *)listener;
    job->totals.outcomes[entry->outcome]++;
    if (job->cli->json)
        write_json(job, arena, entry);
    else
        timeline_write_outcome(&job->cli->out, arena, entry);
}

static void take_entry(struct listener *listener, struct arena *arena, const struct trace_entry *logged)
{
    struct job *job = (struct job *)listener;
    struct trace_entry moved;
    const struct trace_entry *entry = logged;
    if (job->network) {
        moved = *logged;
        network_timeline_reach(job->network, &moved.item.event);
        entry = &moved;
    }
    const struct value *problem = cat_first_error(entry->message);
    if (problem) {
        cli_warn(job->cli, "%s: malformed message: %s", trace_place(arena, job->trace, entry->item.position),
                 value_get_text(problem, "message"));
        job->status = status_worst(job->status, STATUS_FAILED);
    }
    if (listener->unanswered) {
        job->totals.exchanges += entry->item.event.kind == EVENT_EXCHANGE;
        job->totals.commands += text_is(value_get_text(entry->message, "kind"), "command");
        if (entry->outcome != OUTCOME_FINE)
            list_outcome(listener, arena, entry);
    } else if (job->cli->json) {
        write_json(job, arena, entry);
    } else {
        struct trace_entry shown = *entry;
        shown.shows_secrets = cli_switch(job->cli, "secrets");
        timeline_write(&job->cli->out, arena, &shown);
    }
}

static void follow(struct job *job)
{
    struct tracker *tracker = tracker_new(&job->listener);
    struct trace_event item;
    struct error error;
    for (enum read_status status;
         (status = trace_next(job->trace, &item, &error)) != READ_END && !job->cli->out.failure;) {
        if (status != READ_OK) {
            cli_warn(job->cli, "%s", error.message);
            job->status = status_worst(job->status, status == READ_BAD ? STATUS_FAILED : STATUS_UNUSABLE);
            job->totals.damaged++;
        }
        if (status != READ_FAILED)
            tracker_take(tracker, &item, status == READ_BAD ? error.message : NULL);
    }
    tracker_finish(tracker);
}

static enum status read_source(struct cli *cli, const char *source, struct network_timeline *network)
{
    const bool summary = cli_switch(cli, "summary");
    struct error error;
    cli_expect_input(cli, source, "paste a log");
    struct job job = {.listener = {.entry = take_entry,
                                   .unanswered = summary ? list_outcome : NULL,
                                   .toolkit_only = cli_switch(cli, "toolkit")},
                      .cli = cli,
                      .network = network,
                      .source = cli->operand_count > 1 ? file_name(source) : NULL,
                      .trace = trace_open(source, &cli->out, &error)};
    if (!job.trace)
        return cli_refuse(cli, "%s", error.message);
    if (trace_is_live(job.trace)) {
        interrupt_catch_once(); /* It ends the wait for a packet, so that a summary is still completed. */
        cli_warn(cli, "listening for GSMTAP; Ctrl-C ends it");
    }
    if (job.source && !cli->json) {
        writer_styled(&cli->out, STYLE_BOLD, job.source);
        writer_char(&cli->out, '\n');
    }
    follow(&job);
    if (summary && !cli->json && job.status != STATUS_UNUSABLE)
        timeline_write_totals(&cli->out, &job.totals);
    trace_close(job.trace);
    return job.status;
}

static enum status read_with_network(struct cli *cli)
{
    if (cli->operand_count > 1 || cli_switch(cli, "summary"))
        return cli_refuse(cli, "--network makes one timeline, so it takes one log at most, and no --summary");
    const char *log = cli->operand_count ? cli->operands[0] : NULL;
    struct network_timeline network;
    const enum status status =
        network_timeline_open(&network, cli, log) && log ? read_source(cli, log, &network) : STATUS_OK;
    return status_worst(status, network_timeline_close(&network));
}

static enum status run(struct cli *cli)
{
    if (!network_options_fit(cli))
        return STATUS_UNUSABLE;
    if (cli_option(cli, "network"))
        return read_with_network(cli);
    enum status status = cli->operand_count ? STATUS_OK : read_source(cli, "-", NULL);
    for (size_t i = 0; i < cli->operand_count; i++)
        status = status_worst(status, read_source(cli, cli->operands[i], NULL));
    return status;
}

const struct applet trace_applet = {
    .name = "trace",
    .summary = "read a capture or a log of the card interface",
    .operands = "[FILE | udp[:[HOST:]PORT]]…",
    .about =
        "Shows each exchange with its file or toolkit message. The contents tell the format: GSMTAP in pcap "
        "or\n"
        "pcapng, QXDM, QCAT, MediaTek, simtrace2-sniff, pcscd --apdu, AT commands, or stk's own JSON Lines.\n"
        "'udp' listens for GSMTAP, by default on 127.0.0.1:4729.",
    .options =
        (const struct cli_option[]){
            {"toolkit", NULL, "only TERMINAL PROFILE, FETCH, TERMINAL RESPONSE and ENVELOPE"},
            {"summary", NULL, "only the commands that failed or were not answered"},
            {"secrets", NULL, "show PINs and session keys in text output too"},
            NETWORK_OPTIONS("show the signalling in this capture of the network, alone or\n"
                            "merged with the log (needs tshark)"),
            {0}},
    .example = "stk trace --toolkit phone.pcapng",
    .run = run,
};
