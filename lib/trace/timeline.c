#include "lib/trace/timeline.h"

#include "lib/base/fold.h"
#include "lib/base/hex.h"
#include "lib/base/json.h"
#include "lib/base/words.h"
#include "lib/cat/message.h"
#include "lib/cat/summary.h"
#include "lib/ef/secrets.h"

enum {
    WHEN_WIDTH = 19,
    NAME_WIDTH = 20,
    OUTCOME_WIDTH = 12,
    STATUS_WIDTH = 6,
    DETAIL_LIMIT = 72,
    MEANING_LIMIT = 240,
    SHOWN_BYTES = 24,
    ATTEMPTS_LEFT = 0x63C, /* Also the answer to a mere query, where nothing has failed. */
};

static void write_when(struct writer *writer, const struct trace_event *item)
{
    const int64_t milliseconds = item->event.time / 1000, seconds = milliseconds / 1000;
    writer_style(writer, STYLE_DIM);
    if (item->event.untimed)
        writer_printf(writer, "line %-7zu", item->position);
    else
        writer_printf(writer, "%02d:%02d:%02d.%03d", (int)(seconds / 3600 % 24), (int)(seconds / 60 % 60),
                      (int)(seconds % 60), (int)(milliseconds % 1000));
    writer_printf(writer, "  %u", item->slot);
    const uint32_t channel = item->event.apdu.len ? apdu_channel(item->event.apdu.data[0]) : 0;
    if (channel)
        writer_printf(writer, ".%-2u ", channel);
    else
        writer_spaces(writer, 4);
    writer_style(writer, STYLE_PLAIN);
}

static const char *some_hex(struct arena *arena, struct bytes bytes)
{
    if (bytes.len <= SHOWN_BYTES)
        return hex_text(arena, bytes);
    return arena_printf(arena, "%s… (%zu bytes)", hex_text(arena, bytes_slice(bytes, 0, SHOWN_BYTES)),
                        bytes.len);
}

/* A map's flags show by name when set, and what is empty is left out. */
static void add_brief(struct buf *text, const struct value *value)
{
    if (text->len > MEANING_LIMIT)
        return;
    if (value->type >= VALUE_LIST) {
        VALUE_EACH (child, value)
            add_brief(text, child);
        return;
    }
    const bool is_flag = value->type == VALUE_BOOL, is_sized = value->type >= VALUE_TEXT;
    if (value->type == VALUE_NULL || (is_flag && !value->number) || (is_sized && !value->bytes.len))
        return;
    if (text_is(value->key, "kind") && value->next && text_is(value->next->key, value_text(value)))
        return;
    /* An event's first member says what it is, and needs no name. */
    const bool named =
        value->key && (text->len || !(text_is(value->key, "message") || text_is(value->key, "action") ||
                                      text_is(value->key, "kind")));
    buf_printf(text, "%s%s%s", text->len ? ", " : "", named ? text_words(text->arena, value->key) : "",
               named && !is_flag ? " " : "");
    if (value->type == VALUE_TEXT)
        buf_add(text, value->bytes);
    else if (value->type == VALUE_BYTES)
        buf_puts(text, some_hex(text->arena, value->bytes));
    else if (!is_flag)
        buf_puts(text, value_json(text->arena, value));
}

static void write_brief_up_to(struct writer *writer, struct arena *arena, const struct value *value,
                              size_t limit)
{
    struct buf text = {.arena = arena};
    add_brief(&text, value);
    size_t length = smaller(text.len, limit);
    while (length < text.len && (text.data[length] & 0xC0) == 0x80)
        length++;
    writer_safe(writer, bytes_slice(buf_bytes(&text), 0, length));
    writer_puts(writer, text.len > limit ? "…" : text.len ? "" : "empty");
}

static void write_brief(struct writer *writer, struct arena *arena, const struct value *value)
{
    write_brief_up_to(writer, arena, value, DETAIL_LIMIT);
}

/* What follows the instruction's name need not repeat it. */
static const char *message_words(struct arena *arena, const struct trace_entry *entry)
{
    const char *summary = cat_summary(arena, entry->message), *type = value_get_text(entry->message, "type");
    if (!text_starts(summary, entry->name))
        return summary;
    summary += strlen(entry->name);
    if (text_is(value_get_text(entry->message, "kind"), "response"))
        return arena_printf(arena, "%s%s", type ? type : "unknown command", summary);
    return *summary ? summary + strspn(summary, ": ")
                    : arena_printf(arena, "%zu bytes", entry->message_bytes.len);
}

static const char *described_atr(struct arena *arena, const struct value *atr)
{
    struct buf words = {.arena = arena};
    VALUE_EACH (protocol, value_get(atr, "protocols"))
        buf_printf(&words, "%s%s", words.len ? ", " : "", value_text(protocol));
    const struct value *classes = value_get(atr, "voltage_classes");
    VALUE_EACH (class, classes)
        buf_printf(&words, "%s%s", class == classes->first ? ", class " : "/", value_text(class));
    buf_puts(&words, value_get(atr, "euicc") ? ", eUICC" : "");
    if (value_get(atr, "problem"))
        buf_printf(&words, "; %s", value_get_text(atr, "problem"));
    return buf_text(&words);
}

static const char *described_file(struct arena *arena, const struct value *fcp)
{
    const char *structure = text_words(arena, value_get_text(fcp, "structure"));
    const char *state = value_get(fcp, "deactivated") ? ", deactivated" : "";
    if (value_get(fcp, "records"))
        return arena_printf(arena, "%s, %d × %d bytes%s", structure, (int)value_get_int(fcp, "records", 0),
                            (int)value_get_int(fcp, "record_size", 0), state);
    if (value_get(fcp, "size"))
        return arena_printf(arena, "%s, %d byte%s%s", structure, (int)value_get_int(fcp, "size", 0),
                            plural((size_t)value_get_int(fcp, "size", 0)), state);
    return *state ? "deactivated" : "";
}

/* The instruction's name says what kind it is, and an INSTALL has more to say than fits a line. */
static void write_meaning(struct writer *writer, struct arena *arena, const struct value *meaning)
{
    static const char *const left_out[] = {"kind", "convention", "historical", "load_file", "module", "hash"};
    struct value *shown = value_add_copy(arena, NULL, NULL, meaning);
    const char *function = value_get_text(meaning, "function"), *type = value_get_text(meaning, "type");
    if (function || type)
        writer_styled(writer, STYLE_BOLD, function ? function : type);
    value_remove(shown, function ? "function" : "type");
    for (size_t i = 0; i < COUNT_OF(left_out); i++)
        value_remove(shown, left_out[i]);
    if (text_is(value_get_text(meaning, "kind"), "response_packet"))
        writer_puts(writer, "proof of receipt: ");
    if (!value_count(shown))
        return;
    writer_puts(writer, function ? ": " : "");
    write_brief_up_to(writer, arena, shown, MEANING_LIMIT);
}

static void write_note(struct writer *writer, enum style style, const char *note)
{
    writer_spaces(writer, 2);
    writer_styled(writer, style, note);
}

static void write_message(struct writer *writer, struct arena *arena, const struct trace_entry *entry)
{
    writer_styled(writer, entry->outcome == OUTCOME_FAILED ? STYLE_BAD : STYLE_BOLD,
                  message_words(arena, entry));
    if (entry->result)
        write_note(writer, STYLE_PLAIN, cat_summary(arena, entry->result));
    if (entry->meaning) {
        writer_spaces(writer, 2);
        write_meaning(writer, arena, entry->meaning);
    }
    if (entry->elapsed >= 0)
        write_note(writer, STYLE_DIM, arena_printf(arena, "after %.3f s", in_seconds(entry->elapsed)));
    const char *problem = value_get_text(cat_first_error(entry->message), "message");
    if (problem)
        write_note(writer, STYLE_BAD, arena_printf(arena, "malformed: %s", problem));
}

static struct bytes payload_of(const struct event *event)
{
    struct apdu apdu;
    return apdu_parse(event->apdu, &apdu) && apdu.data.len ? apdu.data : reply_data(event->reply);
}

static bool hides_payload(const struct trace_entry *entry)
{
    const struct event *event = &entry->item.event;
    if (entry->shows_secrets || event->apdu.len < APDU_HEADER_SIZE)
        return false;
    const struct ef_file *file = entry->file ? ef_by_path(entry->file) : NULL;
    return event->apdu.len > T0_HEADER_SIZE
               ? command_data_is_secret(event->apdu.data[1], file)
               : reply_data(event->reply).len && reply_data_is_secret(event->apdu.data[1], file);
}

static void write_file(struct writer *writer, struct arena *arena, const struct trace_entry *entry)
{
    const struct event *event = &entry->item.event;
    writer_styled(writer, STYLE_ACCENT, entry->file + (text_starts(entry->file, "MF/") ? strlen("MF/") : 0));
    if (entry->record >= 0)
        writer_printf(writer, " #%d", (int)entry->record);
    if (entry->offset > 0)
        writer_printf(writer, " +%d", (int)entry->offset);
    const struct value *value = value_get(entry->contents, "value");
    if (hides_payload(entry)) {
        write_note(writer, STYLE_DIM, SECRET_WORDS);
    } else if (value) {
        writer_spaces(writer, 2);
        write_brief(writer, arena, value);
    } else if (value_get(entry->meaning, "structure")) {
        const char *words = described_file(arena, entry->meaning);
        if (*words)
            write_note(writer, STYLE_DIM, words);
    } else if (event->apdu.data[1] != INS_SELECT && payload_of(event).len) {
        write_note(writer, STYLE_DIM, some_hex(arena, payload_of(event)));
    }
}

static void write_detail(struct writer *writer, struct arena *arena, const struct trace_entry *entry)
{
    const struct event *event = &entry->item.event;
    const uint16_t status = entry->warning ? entry->warning : reply_status(event->reply);
    if (entry->message)
        write_message(writer, arena, entry);
    else if (entry->file)
        write_file(writer, arena, entry);
    else if (hides_payload(entry))
        writer_styled(writer, STYLE_DIM, SECRET_WORDS);
    else if (entry->meaning)
        write_meaning(writer, arena, entry->meaning);
    else
        writer_styled(writer, STYLE_DIM,
                      some_hex(arena, payload_of(event).len ? payload_of(event) : event->apdu));
    if (entry->damage)
        write_note(writer, STYLE_BAD, "damaged");
    else if (entry->outcome == OUTCOME_LOOP || (entry->item.modem && entry->item.modem->error))
        write_note(writer, STYLE_BAD, entry->cause);
    else if (!event->reply.len)
        write_note(writer, STYLE_BAD, "no reply");
    else if (status >> 4 == ATTEMPTS_LEFT)
        write_note(writer, STYLE_WARNING, arena_printf(arena, "attempts left: %d", status & 0x0F));
    else if (!status_is_success(status))
        write_note(writer, STYLE_WARNING, status_words(status));
}

static void write_exchange(struct writer *writer, struct arena *arena, const struct trace_entry *entry)
{
    const uint16_t status = reply_status(entry->item.event.reply);
    const bool shown = status && !entry->damage && !entry->item.synthesised;
    writer_column(writer, STYLE_PLAIN, entry->name, NAME_WIDTH);
    writer_column(writer, status_is_success(status) ? STYLE_DIM : STYLE_WARNING,
                  shown ? arena_printf(arena, "%04X", status) : "", STATUS_WIDTH);
    fold_start(writer, WHEN_WIDTH + NAME_WIDTH + STATUS_WIDTH);
    write_detail(writer, arena, entry);
}

void timeline_write(struct writer *writer, struct arena *arena, const struct trace_entry *entry)
{
    static const char *const titles[] = {
        [EVENT_RESET] = "RESET",
        [EVENT_DISPLAY] = "display",
        [EVENT_USER] = "user",
        [EVENT_TO_NETWORK] = "to network",
        [EVENT_FROM_NETWORK] = "from network",
        [EVENT_OPERATOR] = "operator",
        [EVENT_START] = "start",
    };
    const struct event *event = &entry->item.event;
    if (event->kind == EVENT_TIME)
        return;
    write_when(writer, &entry->item);
    if (event->kind == EVENT_EXCHANGE) {
        write_exchange(writer, arena, entry);
    } else {
        writer_column(writer, STYLE_WARNING, titles[event->kind], NAME_WIDTH + STATUS_WIDTH);
        fold_start(writer, WHEN_WIDTH + NAME_WIDTH + STATUS_WIDTH);
        if (event->detail)
            write_brief(writer, arena, event->detail);
        else
            writer_styled(writer, STYLE_DIM, event->reply.len ? hex_text(arena, event->reply) : "no ATR");
        if (entry->meaning)
            write_note(writer, STYLE_PLAIN, described_atr(arena, entry->meaning));
    }
    fold_end(writer);
}

void timeline_start_outcome(struct writer *writer, const struct trace_event *item, enum trace_outcome outcome)
{
    const bool is_doubt = outcome == OUTCOME_UNPAIRED || outcome == OUTCOME_RESETS;
    write_when(writer, item);
    writer_column(writer,
                  outcome == OUTCOME_CHANNEL ? STYLE_PLAIN
                  : is_doubt                 ? STYLE_WARNING
                                             : STYLE_BAD,
                  outcome_name(outcome), OUTCOME_WIDTH);
    fold_start(writer, WHEN_WIDTH + OUTCOME_WIDTH);
}

void timeline_write_outcome(struct writer *writer, struct arena *arena, const struct trace_entry *entry)
{
    timeline_start_outcome(writer, &entry->item, entry->outcome);
    if (!entry->message)
        writer_printf(writer, "%s  ", entry->name);
    write_detail(writer, arena, entry);
    if (entry->after_damage && entry->outcome != OUTCOME_FAILED)
        write_note(writer, STYLE_DIM, "(the log is damaged here)");
    fold_end(writer);
}

void timeline_write_totals(struct writer *writer, const struct trace_totals *totals)
{
    writer_printf(writer, "%zu exchange%s, %zu proactive command%s", totals->exchanges,
                  plural(totals->exchanges), totals->commands, plural(totals->commands));
    const char *separator = ":";
    for (enum trace_outcome outcome = OUTCOME_FAILED; outcome < OUTCOME_COUNT; outcome++) {
        if (!totals->outcomes[outcome])
            continue;
        const size_t count = totals->outcomes[outcome];
        writer_printf(writer, "%s %zu %s%s", separator, count,
                      outcome == OUTCOME_LOOP ? "in a loop" : outcome_name(outcome),
                      outcome == OUTCOME_CHANNEL ? plural(count) : "");
        separator = ",";
    }
    writer_puts(writer, *separator == ':' ? ": nothing to list" : "");
    if (totals->damaged)
        writer_printf(writer, ", but the log is damaged in %zu place%s", totals->damaged,
                      plural(totals->damaged));
    if (totals->unread)
        writer_printf(writer, ", %s %zu line%s with APDUs could not be read", totals->damaged ? "and" : "but",
                      totals->unread, plural(totals->unread));
    writer_char(writer, '\n');
}
