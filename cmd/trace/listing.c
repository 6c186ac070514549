#include "cmd/trace/listing.h"

#include <stddef.h>

#include "lib/base/json.h"
#include "lib/base/words.h"
#include "lib/cat/message.h"
#include "lib/coding/apdu.h"

enum {
    PACKET_INDENT = 21,
};

/* A list of the secured packets that the exchange completes. */
static const struct value *open_packets(struct listing *listing, struct arena *arena,
                                        const struct trace_entry *entry)
{
    const struct event *event = &entry->item.event;
    if (!listing->opener.keys || !entry->message)
        return NULL;
    struct value *packets = value_add_list(arena, NULL, NULL), *packet;
    if ((packet = opener_message(&listing->opener, arena, entry->message_bytes)))
        value_append(packets, NULL, packet);
    if (event->apdu.data[1] == INS_ENVELOPE &&
        (packet = opener_reply(&listing->opener, arena, reply_data(event->reply))))
        value_append(packets, NULL, packet);
    return packets;
}

static void write_json(struct listing *listing, struct arena *arena, const struct trace_entry *entry,
                       const struct value *packets)
{
    struct value *line = entry_to_value(arena, entry);
    if (entry->name && !trace_shows_apdu_layer(listing->trace))
        value_add_bool(arena, line, "partial", true);
    if (entry->name && listing->source)
        value_add_text(arena, line, "source", listing->source);
    VALUE_EACH (packet, packets)
        value_add_shared(arena, line, value_get_text(packet, "kind"), packet);
    value_write_line(&listing->cli->out, line);
}

static void list_outcome(struct listener *listener, struct arena *arena, const struct trace_entry *entry)
{
    struct listing *listing = (struct listing *)listener;
    listing->totals.outcomes[entry->outcome]++;
    if (listing->cli->json)
        write_json(listing, arena, entry, NULL);
    else
        timeline_write_outcome(&listing->cli->out, arena, entry);
}

static void list_report(struct report_listener *reports, struct arena *arena, const struct report *report)
{
    struct listing *listing = (struct listing *)(void *)((char *)reports - offsetof(struct listing, reports));
    listing->totals.outcomes[report->outcome] += report->count;
    if (!listing->cli->json) {
        report_write(&listing->cli->out, report);
        return;
    }
    if (listing->source)
        value_add_text(arena, report->value, "source", listing->source);
    value_write_line(&listing->cli->out, report->value);
}

static void take_entry(struct listener *listener, struct arena *arena, const struct trace_entry *logged)
{
    struct listing *listing = (struct listing *)listener;
    struct trace_entry moved;
    const struct trace_entry *entry = logged;
    if (listing->network) {
        moved = *logged;
        network_timeline_reach(listing->network, &moved.item.event);
        entry = &moved;
    }
    const struct value *problem = cat_first_error(entry->message);
    if (problem) {
        cli_warn(listing->cli, "%s: malformed message: %s",
                 trace_place(arena, listing->trace, entry->item.position),
                 value_get_text(problem, "message"));
        listing->status = status_worst(listing->status, STATUS_FAILED);
    }
    const struct value *packets = open_packets(listing, arena, entry);
    VALUE_EACH (packet, packets) {
        if (!packet_is_damaged(packet))
            continue;
        cli_warn(listing->cli, "%s: secured packet: %s",
                 trace_place(arena, listing->trace, entry->item.position),
                 value_get(packet, "error") ? value_get_text(packet, "error") : "its checksum is wrong");
        listing->status = status_worst(listing->status, STATUS_FAILED);
    }
    if (listing->summary) {
        listing->totals.exchanges += entry->item.event.kind == EVENT_EXCHANGE;
        listing->totals.commands += text_is(value_get_text(entry->message, "kind"), "command");
        if (summary_take(listing->summary, arena, entry))
            list_outcome(listener, arena, entry);
    } else if (listing->cli->json) {
        write_json(listing, arena, entry, packets);
    } else {
        struct trace_entry shown = *entry;
        shown.shows_secrets = cli_switch(listing->cli, "secrets");
        timeline_write(&listing->cli->out, arena, &shown);
        VALUE_EACH (packet, packets)
            packet_write(&listing->cli->out, arena, packet, PACKET_INDENT);
    }
}

void listing_start(struct listing *listing)
{
    struct cli *cli = listing->cli;
    listing->opener.assembly.arena = &listing->arena;
    listing->reports.report = list_report;
    listing->summary = cli_switch(cli, "summary") ? summary_new(&listing->arena, &listing->reports) : NULL;
    listing->listener = (struct listener){.entry = take_entry,
                                          .unanswered = listing->summary ? list_outcome : NULL,
                                          .toolkit_only = cli_switch(cli, "toolkit")};
    if (listing->source && !cli->json) {
        writer_styled(&cli->out, STYLE_BOLD, listing->source);
        writer_char(&cli->out, '\n');
    }
}

void listing_finish(struct listing *listing, bool is_whole)
{
    if (listing->summary)
        summary_finish(listing->summary, &listing->arena);
    if (listing->summary && !listing->cli->json && is_whole)
        timeline_write_totals(&listing->cli->out, &listing->totals);
    arena_free(&listing->arena);
}
