#include "lib/trace/summary/summary.h"

#include "lib/base/fold.h"
#include "lib/base/words.h"
#include "lib/cat/message.h"
#include "lib/ef/secrets.h"
#include "lib/trace/meaning/instruction.h"
#include "lib/trace/summary/channels.h"
#include "lib/trace/timeline.h"

enum {
    MOST_GROUPS = 256,
    USUAL_RESETS = 2, /* A terminal starts a card at its lowest voltage, and may need another try. */
    SW_OUT_OF_RANGE_2G = 0x9402,
    TYPE_REFRESH = 0x01,
};

/* Exchanges that are alike in all of `key`. */
struct group {
    struct group_key {
        enum trace_outcome outcome;
        uint32_t slot;
        uint16_t status;
        struct kept_text name, subject, cause;
    } key;
    struct trace_event first;
    size_t count;
};

struct card {
    struct bip_channels channels;
    struct trace_event first_reset;
    size_t resets, idle_resets; /* Those that no REFRESH asked for; and of those, after no exchange at all. */
    bool refresh_pending, idle;
};

struct summary {
    struct arena *arena;
    struct report_listener *listener;
    struct card *cards[TRACE_SLOTS];
    struct group groups[MOST_GROUPS];
    size_t group_count;
};

struct summary *summary_new(struct arena *arena, struct report_listener *listener)
{
    struct summary *summary = ARENA_NEW(arena, struct summary);
    summary->arena = arena;
    summary->listener = listener;
    return summary;
}

static void report_groups(struct summary *summary, struct arena *arena)
{
    for (const struct group *group = summary->groups; group < summary->groups + summary->group_count;
         group++) {
        const struct group_key *key = &group->key;
        const bool rejected = key->outcome == OUTCOME_REJECTED;
        struct report report = report_start(arena, &group->first, key->outcome);
        struct buf words = {.arena = arena};
        value_add_text(arena, report.value, rejected ? "event" : "name", key->name.text);
        buf_puts(&words, key->name.text);
        if (*key->subject.text) {
            value_add_text(arena, report.value, text_starts(key->subject.text, "MF") ? "file" : "subject",
                           key->subject.text);
            buf_printf(&words, "  %s", key->subject.text + (text_starts(key->subject.text, "MF/") ? 3 : 0));
        }
        if (key->status) {
            value_add_text(arena, report.value, "status", arena_printf(arena, "%04X", key->status));
            buf_printf(&words, "  %04X", key->status);
        }
        value_add_text(arena, report.value, "cause", key->cause.text);
        value_add_int(arena, report.value, "count", (int64_t)group->count);
        buf_printf(&words, "  %s", key->cause.text);
        if (group->count > 1)
            buf_printf(&words, "  (%zu times)", group->count);
        report.count = group->count;
        report.words = buf_text(&words);
        summary->listener->report(summary->listener, arena, &report);
    }
    summary->group_count = 0;
}

static bool same_key(const struct group_key *a, const struct group_key *b)
{
    return a->outcome == b->outcome && a->slot == b->slot && a->status == b->status &&
           text_is(a->name.text, b->name.text) && text_is(a->subject.text, b->subject.text) &&
           text_is(a->cause.text, b->cause.text);
}

static void count_in_group(struct summary *summary, struct arena *arena, const struct trace_entry *entry,
                           struct group_key key)
{
    key.slot = entry->item.slot;
    for (size_t i = 0; i < summary->group_count; i++) {
        if (same_key(&summary->groups[i].key, &key)) {
            summary->groups[i].count++;
            return;
        }
    }
    if (summary->group_count == MOST_GROUPS)
        report_groups(summary, arena);
    summary->groups[summary->group_count++] = (struct group){key, place_of_entry(entry), 1};
}

/* Without these two, the terminal cannot use the card or manage its profiles. */
static bool is_essential(struct bytes aid)
{
    return bytes_equal(bytes_slice(aid, 0, 7), BYTES(0xA0, 0, 0, 0, 0x87, 0x10, 0x02)) ||
           bytes_equal(bytes_slice(aid, 0, 7), BYTES(0xA0, 0, 0, 0x05, 0x59, 0x10, 0x10));
}

/* Terminals find out what a card has by asking for everything. */
static bool is_probing(const struct apdu *apdu, uint16_t status)
{
    const bool no_file = status == SW_FILE_NOT_FOUND || status == SW_NOT_FOUND_2G;
    switch (apdu->ins) {
    case INS_SELECT:
        return no_file && !(apdu->p1 == SELECT_BY_AID && is_essential(apdu->data));
    case INS_READ_RECORD:
    case INS_SEARCH_RECORD:
        return no_file || status == SW_RECORD_NOT_FOUND || status == SW_OUT_OF_RANGE_2G;
    case INS_READ_BINARY:
    case INS_GET_RESPONSE:
        return no_file;
    case INS_GET_DATA:
    case INS_RETRIEVE_DATA:
        return status == SW_DATA_NOT_FOUND;
    default:
        return false;
    }
}

static void take_refusal(struct summary *summary, struct arena *arena, const struct trace_entry *entry)
{
    struct apdu apdu;
    const struct event *event = &entry->item.event;
    apdu_parse(event->apdu, &apdu);
    const uint16_t status = reply_status(event->reply);
    const bool wrong_key = instruction_presents_key(apdu.ins) && apdu.data.len && status >> 8 == 0x63;
    const bool refused = wrong_key || (status_is_refusal(status) && !is_probing(&apdu, status));
    if (entry->outcome != OUTCOME_LOOP && !refused)
        return;
    const char *subject = entry->file ? entry->file : value_get_text(entry->meaning, "function");
    count_in_group(summary, arena, entry,
                   (struct group_key){.outcome = refused ? OUTCOME_REFUSED : OUTCOME_LOOP,
                                      .status = status,
                                      .name = keep_text(entry->name),
                                      .subject = keep_text(subject),
                                      .cause = keep_text(refused ? status_words(status) : entry->cause)});
}

static void add_word(struct buf *words, const struct value *value)
{
    if (value_text(value))
        buf_printf(words, "%s%s", words->len ? ", " : "", value_text(value));
}

/* TS 31.111 clause 7.5.2 */
static void take_rejection(struct summary *summary, struct arena *arena, const struct trace_entry *entry)
{
    static const char event[] = "network_rejection";
    if (!text_is(value_get_text(entry->message, "kind"), "envelope") ||
        !value_lists(value_get(cat_object(entry->message, "event_list"), "events"), event))
        return;
    struct buf subject = {.arena = arena};
    add_word(&subject, value_get(cat_object(entry->message, "update_type"), "type"));
    VALUE_EACH (object, value_get(entry->message, "objects"))
        add_word(&subject, value_get(object, "plmn"));
    const struct value *cause = value_get(cat_object(entry->message, "rejection_cause"), "cause");
    const int number = (int)value_int(cause, -1);
    const char *words = !cause              ? "no cause given"
                        : value_text(cause) ? arena_printf(arena, "%s (#%d)", value_text(cause), number)
                                            : arena_printf(arena, "#%d", number);
    count_in_group(summary, arena, entry,
                   (struct group_key){.outcome = OUTCOME_REJECTED,
                                      .name = keep_text(event),
                                      .subject = keep_text(buf_text(&subject)),
                                      .cause = keep_text(words)});
}

static void take_reset(struct card *card, const struct trace_entry *entry)
{
    if (!card->refresh_pending) {
        card->first_reset = card->resets++ ? card->first_reset : place_of_entry(entry);
        card->idle_resets += card->idle;
    }
    card->refresh_pending = false;
    card->idle = true;
}

static void report_resets(const struct summary *summary, struct arena *arena, const struct card *card)
{
    struct report report = report_start(arena, &card->first_reset, OUTCOME_RESETS);
    value_add_int(arena, report.value, "count", (int64_t)card->resets);
    value_add_int(arena, report.value, "without_exchange", (int64_t)card->idle_resets);
    report.count = card->resets;
    report.words = arena_printf(arena, "%zu resets that no REFRESH asked for", card->resets);
    if (card->idle_resets)
        report.words = arena_printf(arena, "%s, %zu of them with no exchange since the one before",
                                    report.words, card->idle_resets);
    summary->listener->report(summary->listener, arena, &report);
}

bool summary_take(struct summary *summary, struct arena *scratch, const struct trace_entry *entry)
{
    if (entry->item.slot < 1 || entry->item.slot > TRACE_SLOTS)
        return entry->outcome != OUTCOME_FINE;
    struct card **place = &summary->cards[entry->item.slot - 1];
    struct card *card = *place = *place ? *place : ARENA_NEW(summary->arena, struct card);
    if (entry->item.event.kind == EVENT_RESET) {
        channels_end_all(&card->channels, scratch, summary->listener, "reset");
        take_reset(card, entry);
    }
    if (entry->item.event.kind != EVENT_EXCHANGE)
        return false;
    card->idle = false;
    if (entry->message) {
        if (entry->pair && value_int(value_get(entry->message, "type"), -1) == TYPE_REFRESH)
            card->refresh_pending = text_is(value_get_text(entry->message, "kind"), "command");
        channels_take(&card->channels, scratch, summary->listener, entry);
        take_rejection(summary, scratch, entry);
    }
    if (entry->outcome != OUTCOME_FINE && entry->outcome != OUTCOME_LOOP)
        return true;
    if (!entry->damage)
        take_refusal(summary, scratch, entry);
    return false;
}

void summary_finish(struct summary *summary, struct arena *scratch)
{
    report_groups(summary, scratch);
    for (size_t i = 0; i < TRACE_SLOTS; i++) {
        struct card *card = summary->cards[i];
        if (card && card->resets > USUAL_RESETS)
            report_resets(summary, scratch, card);
        if (card)
            channels_end_all(&card->channels, scratch, summary->listener, "still open");
    }
}

void report_write(struct writer *writer, const struct report *report)
{
    timeline_start_outcome(writer, &report->first, report->outcome);
    writer_safe(writer, bytes_of_text(report->words));
    fold_end(writer);
}
