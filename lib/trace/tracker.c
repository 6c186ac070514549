#include "lib/trace/tracker.h"

#include "lib/base/words.h"
#include "lib/cat/message.h"
#include "lib/coding/apdu.h"
#include "lib/trace/file_access.h"
#include "lib/trace/get_response.h"
#include "lib/trace/meaning/atr.h"
#include "lib/trace/meaning/instruction.h"
#include "lib/trace/meaning/meaning.h"
#include "lib/trace/pairing.h"

struct slot {
    struct selection selection;
    struct pairing pairing;
    struct meaning_state meaning;
    struct held_exchange held;
};

struct tracker {
    struct listener *listener;
    struct arena lasting, scratch;
    struct slot *slots[TRACE_SLOTS];
    uint64_t pairs;
    bool after_damage;
};

struct tracker *tracker_new(struct listener *listener)
{
    struct arena arena = {0};
    struct tracker *tracker = ARENA_NEW(&arena, struct tracker);
    tracker->lasting = arena;
    tracker->listener = listener;
    return tracker;
}

static const char *event_name(struct arena *arena, const struct event *event, const struct apdu *apdu)
{
    if (event->kind != EVENT_EXCHANGE)
        return event->kind == EVENT_RESET ? "RESET" : NULL;
    if (event->apdu.len < APDU_HEADER_SIZE)
        return "UNKNOWN";
    const char *name = instruction_name(event->apdu);
    return name ? name : arena_printf(arena, "INS %02X", apdu->ins);
}

static HOT_INLINE struct trace_entry new_entry(struct arena *arena, const struct trace_event *item,
                                               const struct apdu *apdu)
{
    /* With every member named, the compiler does not clear the whole first. */
    return (struct trace_entry){.item = *item,
                                .name = event_name(arena, &item->event, apdu),
                                .damage = NULL,
                                .after_damage = false,
                                .warning = 0,
                                .outcome = OUTCOME_FINE,
                                .cause = NULL,
                                .meaning = NULL,
                                .file = NULL,
                                .record = -1,
                                .offset = -1,
                                .contents = NULL,
                                .message_bytes = {NULL, 0},
                                .message = NULL,
                                .result = NULL,
                                .pair = 0,
                                .elapsed = -1};
}

static void give_up(struct tracker *tracker, struct open_command *command)
{
    struct listener *listener = tracker->listener;
    if (command->pair && listener->unanswered && command_needs_response(command)) {
        struct trace_entry entry =
            new_entry(&tracker->scratch, &command->fetch, &(struct apdu){.ins = INS_FETCH});
        entry.message_bytes = reply_data(command->fetch.event.reply);
        entry.message = cat_decode(&tracker->scratch, entry.message_bytes, CAT_COMMAND);
        entry.pair = command->pair;
        entry.after_damage = command->after_damage;
        entry.outcome = OUTCOME_UNANSWERED;
        listener->unanswered(listener, &tracker->scratch, &entry);
    }
    command->pair = 0;
}

static void give_up_all(struct tracker *tracker, struct pairing *pairing)
{
    for (size_t i = 0; i < OPEN_COMMANDS; i++)
        give_up(tracker, &pairing->commands[(pairing->next + i) % OPEN_COMMANDS]);
}

static void fail(struct trace_entry *entry, const char *cause)
{
    entry->cause = entry->outcome == OUTCOME_FAILED ? entry->cause : cause;
    entry->outcome = OUTCOME_FAILED;
}

static bool is_outline(const struct trace_entry *entry)
{
    return entry->item.modem && entry->item.modem->outline;
}

/* "bip_error, channel_closed" */
static const char *result_words(struct arena *arena, const struct value *response)
{
    const struct value *result = cat_object(response, "result"), *general = value_get(result, "general");
    const char *words = value_text(general)
                            ? value_text(general)
                            : arena_printf(arena, "result %02X", (unsigned)value_int(general, 0));
    const char *more = general ? value_text(general->next) : NULL;
    return more ? arena_printf(arena, "%s, %s", words, more) : words;
}

static void pair_response(struct tracker *tracker, struct slot *slot, struct trace_entry *entry,
                          struct bytes response)
{
    struct open_command *command = pairing_find(&slot->pairing, response);
    if (entry->message && response_is_failure(response))
        fail(entry, result_words(&tracker->scratch, entry->message));
    else if (entry->message && !command && entry->outcome == OUTCOME_FINE && !is_outline(entry))
        entry->outcome = OUTCOME_UNPAIRED;
    if (!command)
        return;
    const struct event *answered = &entry->item.event;
    if (!command->untimed && !answered->untimed && answered->time >= command->time)
        entry->elapsed = answered->time - command->time;
    entry->pair = command->pair;
    command->pair = 0;
}

static void open_command(struct tracker *tracker, struct slot *slot, struct trace_entry *entry)
{
    give_up(tracker, pairing_oldest(&slot->pairing));
    entry->pair = ++tracker->pairs;
    struct open_command *command = pairing_open(&slot->pairing, &entry->item.event, entry->pair);
    command->excused = entry->damage || (entry->item.modem && entry->item.modem->answers_alone);
    if (tracker->listener->unanswered)
        command_keep_fetch(command, &entry->item);
}

/* The command details of an outline are made up, but for the type; and it lacks objects through no fault. */
static void trim_outline(struct value *message)
{
    struct value *objects = value_get_mutable(message, "objects");
    value_remove(message, "problems");
    if (!objects || !text_is(value_get_text(objects->first, "name"), "command_details"))
        return;
    objects->first = objects->first->next;
    objects->last = objects->first ? objects->last : NULL;
    objects->number--;
}

static void read_toolkit(struct tracker *tracker, struct slot *slot, const struct apdu *apdu,
                         struct trace_entry *entry)
{
    const struct bytes reply = entry->item.event.reply, data = reply_data(reply);
    if (reply.len && status_is_refusal(reply_status(reply)))
        fail(entry, status_words(reply_status(reply)));
    const enum cat_kind kind = kind_carried_by(apdu->ins);
    entry->message_bytes = kind == CAT_COMMAND ? data : apdu->data;
    if (!entry->message_bytes.len)
        return;
    struct value *message = cat_decode(&tracker->scratch, entry->message_bytes, kind);
    entry->message = message;
    if (is_outline(entry))
        trim_outline(message);
    if (kind == CAT_COMMAND) {
        open_command(tracker, slot, entry);
    } else if (kind == CAT_RESPONSE) {
        pair_response(tracker, slot, entry, entry->message_bytes);
    } else if (kind == CAT_ENVELOPE && data.len &&
               (apdu->data.data[0] == ENVELOPE_CALL_CONTROL ||
                apdu->data.data[0] == ENVELOPE_MO_SMS_CONTROL)) {
        entry->result = cat_decode(&tracker->scratch, data, CAT_CONTROL_RESULT);
    }
}

static void tell(struct tracker *tracker, struct trace_entry *entry)
{
    entry->after_damage = tracker->after_damage;
    tracker->after_damage = false;
    tracker->listener->entry(tracker->listener, &tracker->scratch, entry);
    arena_reset(&tracker->scratch);
}

static void tell_exchange(struct tracker *tracker, struct slot *slot, const struct trace_event *item,
                          uint16_t warning)
{
    struct apdu apdu;
    const bool parsed = apdu_parse(item->event.apdu, &apdu), toolkit = apdu_is_toolkit(&apdu);
    if (tracker->listener->toolkit_only && !toolkit)
        return;
    struct trace_entry entry = new_entry(&tracker->scratch, item, &apdu);
    entry.warning = warning;
    entry.outcome = item->event.reply.len ? OUTCOME_FINE : OUTCOME_UNANSWERED;
    apdu.data = parsed ? apdu.data : (struct bytes){0};
    if (item->modem && item->modem->error)
        fail(&entry, arena_printf(&tracker->scratch, "the modem refused it: %s", item->modem->error));
    if (toolkit)
        read_toolkit(tracker, slot, &apdu, &entry);
    else
        file_access_read(&tracker->scratch, &slot->selection, &apdu, &entry);
    const struct meaning meaning =
        meaning_of_exchange(&tracker->scratch, &slot->meaning, &apdu, item->event.reply);
    entry.meaning = meaning.value;
    if (meaning.failure) {
        fail(&entry, meaning.failure);
    } else if (!toolkit && get_response_is_stalled(&slot->held, &item->event)) {
        entry.outcome = OUTCOME_LOOP;
        entry.cause = "it fetched nothing, and the card asks for it again";
    }
    tell(tracker, &entry);
}

static void release(struct tracker *tracker, struct slot *slot)
{
    if (!slot || !slot->held.holding)
        return;
    uint16_t warning;
    const struct trace_event *item = held_release(&slot->held, &warning);
    tell_exchange(tracker, slot, item, warning);
}

static void take_exchange(struct tracker *tracker, struct slot *slot, const struct trace_event *item)
{
    const enum joining joining =
        slot->held.holding && !item->modem ? held_join(&slot->held, &item->event) : NOT_JOINED;
    if (joining != JOINED_PART)
        release(tracker, slot);
    if (joining == NOT_JOINED && !held_start(&slot->held, item))
        tell_exchange(tracker, slot, item, 0);
    slot->held.after_wrong_le = reply_status(item->event.reply) >> 8 == SW1_WRONG_LE;
}

static struct slot *slot_for(struct tracker *tracker, uint32_t number)
{
    struct slot **slot = &tracker->slots[number - 1];
    if (!*slot) {
        *slot = ARENA_NEW(&tracker->lasting, struct slot);
        (*slot)->held.apdu.arena = (*slot)->held.reply.arena = &tracker->lasting;
    }
    return *slot;
}

/* A message whose start survives is still named, and still pairs with its other half. */
static void name_remnant(struct tracker *tracker, const struct apdu *apdu, struct trace_entry *entry)
{
    const struct event *event = &entry->item.event;
    const struct bytes message = apdu->ins != INS_FETCH ? bytes_slice(event->apdu, T0_HEADER_SIZE, SIZE_MAX)
                                 : ends_in_status(event->reply) ? reply_data(event->reply)
                                                                : event->reply;
    entry->meaning = meaning_of_remnant(&tracker->scratch, apdu->ins, message);
    if (!entry->meaning || !entry->item.slot)
        return;
    struct slot *slot = slot_for(tracker, entry->item.slot);
    if (apdu->ins == INS_FETCH)
        open_command(tracker, slot, entry);
    else if (apdu->ins == INS_TERMINAL_RESPONSE)
        pair_response(tracker, slot, entry, message);
}

static void take_damage(struct tracker *tracker, const struct trace_event *item, const char *damage)
{
    struct apdu apdu;
    apdu_parse(item->event.apdu, &apdu);
    const bool has_header = item->event.apdu.len >= APDU_HEADER_SIZE;
    for (uint32_t number = 1; number <= TRACE_SLOTS; number++) {
        struct slot *slot = item->slot && item->slot != number ? NULL : tracker->slots[number - 1];
        if (!slot)
            continue;
        release(tracker, slot);
        file_access_lost(&slot->selection, item->event.apdu);
        for (size_t i = 0; i < OPEN_COMMANDS; i++)
            slot->pairing.commands[i].after_damage = true;
    }
    if (!has_header || (tracker->listener->toolkit_only && !apdu_is_toolkit(&apdu))) {
        tracker->after_damage = true;
        return;
    }
    struct trace_entry entry = new_entry(&tracker->scratch, item, &apdu);
    entry.damage = damage;
    if (apdu_is_toolkit(&apdu))
        name_remnant(tracker, &apdu, &entry);
    tell(tracker, &entry);
}

void tracker_take(struct tracker *tracker, const struct trace_event *item, const char *damage)
{
    if (damage) {
        take_damage(tracker, item, damage);
        return;
    }
    struct slot *slot = slot_for(tracker, item->slot);
    const enum event_kind kind = item->event.kind;
    if (kind == EVENT_EXCHANGE) {
        take_exchange(tracker, slot, item);
        return;
    }
    release(tracker, slot);
    if (kind == EVENT_RESET || kind == EVENT_START) {
        give_up_all(tracker, &slot->pairing);
        selection_reset(&slot->selection);
    }
    struct trace_entry entry = new_entry(&tracker->scratch, item, &(struct apdu){0});
    entry.meaning = kind == EVENT_RESET ? atr_describe(&tracker->scratch, item->event.reply) : NULL;
    if (!tracker->listener->toolkit_only)
        tell(tracker, &entry);
}

void tracker_finish(struct tracker *tracker)
{
    for (size_t i = 0; i < TRACE_SLOTS; i++)
        release(tracker, tracker->slots[i]);
    for (size_t i = 0; i < TRACE_SLOTS; i++)
        if (tracker->slots[i])
            give_up_all(tracker, &tracker->slots[i]->pairing);
    arena_free(&tracker->scratch);
    struct arena lasting = tracker->lasting;
    arena_free(&lasting);
}
