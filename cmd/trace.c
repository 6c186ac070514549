#include "cmd/common/cli.h"
#include "cmd/common/interrupt.h"
#include "cmd/common/network_options.h"
#include "cmd/common/ota_options.h"
#include "cmd/trace/listing.h"
#include "cmd/trace/test_values.h"
#include "lib/base/file.h"
#include "lib/trace/redact/redact.h"

/* What the logs of one command share. */
struct job {
    struct cli *cli;
    struct network_timeline *network; /* Or NULL. */
    struct pseudonyms *pseudonyms;    /* NULL without --redact. */
    const struct ota_keys *keys;      /* NULL without --keys. */
};

/* Returns whether the log was read to its end, and had exchanges. */
static bool follow(struct listing *listing, struct trace *trace, struct tracker *tracker)
{
    struct cli *cli = listing->cli;
    struct trace_event item;
    struct error error, no_exchange;
    enum read_status status = READ_END;
    while (!cli->out.failure && (status = trace_next(trace, &item, &error)) != READ_END &&
           status != READ_FAILED) {
        if (status == READ_BAD) {
            cli_warn(cli, "%s", error.message);
            listing->status = status_worst(listing->status, STATUS_FAILED);
            listing->totals.damaged++;
        }
        tracker_take(tracker, &item, status == READ_BAD ? error.message : NULL);
    }
    listing->totals.unread = trace_unread_lines(trace);
    if (listing->totals.unread && listing->totals.damaged)
        listing->totals.damaged--; /* The one complaint about unread lines was counted as damage above. */
    const bool is_empty = !cli->out.failure && !trace_found_exchanges(trace, &no_exchange);
    if (!is_empty && status != READ_FAILED)
        return true;
    cli_warn(cli, "%s", is_empty ? no_exchange.message : error.message);
    listing->status = status_worst(listing->status, is_empty ? STATUS_FAILED : STATUS_UNUSABLE);
    return false;
}

static enum status read_source(const struct job *job, const char *source, size_t index)
{
    struct cli *cli = job->cli;
    struct error error;
    cli_expect_input(cli, source, "paste a log");
    struct trace *trace = trace_open_as(source, cli_option(cli, "format"), &cli->out, &error);
    if (!trace)
        return cli_refuse(cli, "%s", error.message);
    if (trace_is_live(trace)) {
        interrupt_catch_once(); /* It ends the wait for a packet, so that a summary is still completed. */
        cli_warn(cli, "listening for GSMTAP; Ctrl-C ends it");
    }
    /* A file's name may be private too. */
    const char *name = job->pseudonyms ? arena_printf(&cli->arena, "log %zu", index + 1) : file_name(source);
    struct listing listing = {.cli = cli,
                              .trace = trace,
                              .network = job->network,
                              .source = cli->operand_count > 1 ? name : NULL,
                              .opener.keys = job->keys};
    listing_start(&listing);
    struct tracker *shown = tracker_new(&listing.listener);
    struct redactor redactor = redactor_start(job->pseudonyms, shown);
    struct tracker *original = job->pseudonyms ? tracker_new(&redactor.listener) : shown;
    const bool is_whole = follow(&listing, trace, original);
    if (original != shown)
        tracker_finish(original);
    tracker_finish(shown);
    listing_finish(&listing, is_whole);
    trace_close(trace);
    return listing.status;
}

static enum status read_with_network(struct cli *cli, const struct ota_keys *keys)
{
    if (cli->operand_count > 1 || cli_switch(cli, "summary"))
        return cli_refuse(cli, "--network makes one timeline, so it takes one log at most, and no --summary");
    if (cli_switch(cli, "redact"))
        return cli_refuse(cli, "--redact takes the output of --network in a second step: stk trace --network "
                               "… | stk trace --redact");
    const char *log = cli->operand_count ? cli->operands[0] : NULL;
    struct network_timeline network;
    const enum status status = network_timeline_open(&network, cli, log) && log
                                   ? read_source(&(struct job){cli, &network, .keys = keys}, log, 0)
                                   : STATUS_OK;
    return status_worst(status, network_timeline_close(&network));
}

static enum status run(struct cli *cli)
{
    struct error misfit;
    if (!network_options_fit(cli, &misfit))
        return cli_refuse(cli, "%s", misfit.message);
    struct ota_keys loaded;
    if (!cli_ota_keys(cli, &loaded))
        return STATUS_UNUSABLE;
    const struct ota_keys *keys = cli_option(cli, "keys") ? &loaded : NULL;
    if (keys && cli_switch(cli, "redact"))
        return cli_refuse(cli, "--keys would show what --redact is to hide");
    if (cli_option(cli, "network"))
        return read_with_network(cli, keys);
    struct pseudonyms pseudonyms = {.arena = &cli->arena};
    const struct job job = {cli, .pseudonyms = cli_switch(cli, "redact") ? &pseudonyms : NULL, .keys = keys};
    if (job.pseudonyms)
        learn_test_values(&pseudonyms);
    enum status status = cli->operand_count ? STATUS_OK : read_source(&job, "-", 0);
    for (size_t i = 0; i < cli->operand_count; i++)
        status = status_worst(status, read_source(&job, cli->operands[i], i));
    return status;
}

const struct applet trace_applet = {
    .name = "trace",
    .summary = "read a capture or a log of the card interface",
    .operands = "[FILE | udp[:[HOST:]PORT]]…",
    .about = "Shows each exchange of a log with its file or its toolkit message. The format is detected:\n"
             "GSMTAP in pcap or pcapng, a modem's log, AT commands, a tool's commands and replies, or stk's\n"
             "own JSON Lines. Any may be gzipped. Without a FILE, the log is read from standard input.\n"
             "'udp' listens for live GSMTAP, by default on 127.0.0.1:4729.",
    .options =
        (const struct cli_option[]){
            {"toolkit", NULL, "show only TERMINAL PROFILE, FETCH, TERMINAL RESPONSE and ENVELOPE"},
            {"summary", NULL, "show only what went wrong, and each BIP channel"},
            {"redact", NULL,
             "replace identities, numbers, texts, PINs and keys, so that you can post the log"},
            {"format", "NAME", "read the log as this format (default: detect it)", trace_format_names},
            {"secrets", NULL, "show PINs and session keys in text output too"},
            OTA_KEYS_OPTION,
            NETWORK_OPTIONS("show the signalling in this capture of the network, alone or\n"
                            "merged with the log (needs tshark)"),
            {0}},
    .example = "stk trace --toolkit phone.pcapng",
    .run = run,
};
