/* A log of any format, through the tracker and the timeline, and into the judge. */
#include "lib/seq/play/replay.h"
#include "lib/seq/report/result.h"
#include "lib/trace/event_log.h"
#include "lib/trace/gsmtap.h"
#include "lib/trace/meaning/alone.h"
#include "lib/trace/redact/redact.h"
#include "lib/trace/summary/summary.h"
#include "lib/trace/timeline.h"
#include "testsuite/fuzz/harness/sandbox.h"
#include "testsuite/fuzz/harness/target.h"

static const char *const ids[] = {"display-text/1.1", "open-channel/2.1", "call-control/1.1",
                                  "set-up-call/1.1",  "get-input/1.1",    "refresh/1.2"};
static const struct plan *plans[COUNT_OF(ids)];

/* Blocks: a section, an Ethernet interface, and one packet with a VLAN tag, IPv6 and an ATR. */
static const char pcapng[] = "0A0D0D0A 0000001C 1A2B3C4D 00010000 FFFFFFFFFFFFFFFF 0000001C"
                             "00000001 00000014 00010000 0000FFFF 00000014"
                             "00000006 00000074 00000000 00000000 00000001 00000054 00000054"
                             "000000000000 000000000000 8100 0001 86DD 60000000 001A 11 40"
                             "00000000000000000000000000000001 00000000000000000000000000000001"
                             "1279 1279 001A 0000 02040400000000000000000001000000 3B00 00000074";

/* "TPDU: 80 f2 00 0c 00 90 00" */
static const char gzipped[] =
    "1F8B08000000000002030B097009B552B0305048335230305030480691964086011700B91FF3531B000000";

void fuzz_prepare(void)
{
    VALUE_EACH (file, test_files("testsuite/fixtures/trace/*"))
        add_seed(file->bytes);
    VALUE_EACH (file, test_files("testsuite/fixtures/logs/*.[lp][oc][ga]*"))
        add_seed(file->bytes);
    add_seed(test_hex(pcapng));
    add_seed(test_hex(gzipped));
    for (size_t i = 0; i < COUNT_OF(ids); i++) {
        plans[i] = shared_plan(ids[i]);
        struct writer recording = writer_to_memory(&test_arena), capture = writer_to_memory(&test_arena);
        gsmtap_write_start(&capture);
        const struct event_log log = record_run(ids[i]);
        for (const struct logged_event *logged = log.events; logged < log.events + log.count; logged++) {
            value_write_line(&recording, event_to_value(&test_arena, &logged->event));
            gsmtap_write_event(&capture, &logged->event);
        }
        add_seed(buf_bytes(&recording.buf));
        add_seed(buf_bytes(&capture.buf));
    }
}

struct viewer {
    struct listener listener; /* First, so that it leads back to the viewer. */
    struct summary *summary;
};

static void show_report(struct report_listener *listener, struct arena *arena, const struct report *report)
{
    (void)listener;
    struct writer out = writer_to_memory(arena);
    value_write_line(&out, report->value);
    report_write(&out, report);
    require_printable(&out);
}

static void show(struct listener *listener, struct arena *arena, const struct trace_entry *entry)
{
    summary_take(((struct viewer *)listener)->summary, arena, entry);
    describe_alone(arena, entry->item.event.apdu);
    describe_alone(arena, entry->item.event.reply);
    struct writer out = writer_to_memory(arena);
    value_write_line(&out, entry_to_value(arena, entry));
    timeline_write(&out, arena, entry);
    if (entry->outcome != OUTCOME_FINE)
        timeline_write_outcome(&out, arena, entry);
    require_printable(&out);
}

static void follow(struct arena *arena, const char *path)
{
    struct error error;
    struct trace_event item;
    struct trace *trace = trace_open(path, NULL, &error);
    if (!trace)
        return;
    struct report_listener reports = {show_report};
    struct viewer viewer = {{.entry = show, .unanswered = show}, summary_new(arena, &reports)};
    struct pseudonyms pseudonyms = {.arena = arena};
    struct tracker *redacted = tracker_new(&viewer.listener);
    struct redactor redactor = redactor_start(&pseudonyms, redacted);
    struct tracker *trackers[] = {tracker_new(&viewer.listener), tracker_new(&redactor.listener)};
    for (enum read_status status; (status = trace_next(trace, &item, &error)) != READ_END;)
        for (size_t i = 0; i < COUNT_OF(trackers) && status != READ_FAILED; i++)
            tracker_take(trackers[i], &item, status == READ_BAD ? error.message : NULL);
    for (size_t i = 0; i < COUNT_OF(trackers); i++)
        tracker_finish(trackers[i]);
    tracker_finish(redacted);
    summary_finish(viewer.summary, arena);
    trace_close(trace);
}

void fuzz_one(struct arena *arena, struct bytes input)
{
    const char *path = sandbox_file(input);
    follow(arena, path);
    struct event_log log;
    struct error error;
    if (!event_log_read(arena, path, 0, &log, &error))
        return;
    const struct plan *plan = plans[0];
    for (size_t i = 0; i < COUNT_OF(ids) && log.count; i++)
        plan = text_is(value_get_text(log.events->event.detail, "id"), ids[i]) ? plans[i] : plan;
    struct judge judge;
    if (!replay(&judge, arena, plan, &log, (struct judge_settings){.timeout = DEFAULT_TIMEOUT}, &error))
        return;
    judge_free(&judge);
    REQUIRE(judge.verdict != VERDICT_OPEN && (log.count || judge.verdict != VERDICT_PASS),
            "the verdict is %s", verdict_name(judge.verdict));
    show_result(arena, result_of_run(arena, &judge));
}
