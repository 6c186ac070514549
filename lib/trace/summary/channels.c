#include "lib/trace/summary/channels.h"

#include "lib/base/words.h"
#include "lib/cat/message.h"

enum {
    DEVICE_CHANNEL_0 = 0x20,
};

struct context {
    struct bip_channels *all;
    struct arena *arena;
    struct report_listener *listener;
    const struct trace_entry *entry;
};

static void add_known(struct arena *arena, struct value *map, const char *key, const struct kept_text *text)
{
    if (*text->text)
        value_add_text(arena, map, key, arena_strdup(arena, text->text));
}

static const char *words_of(struct arena *arena, const struct bip_channel *channel, size_t number,
                            const char *end)
{
    struct buf words = {.arena = arena};
    buf_puts(&words, number ? arena_printf(arena, "%zu:", number) : "none:");
    if (*channel->protocol.text)
        buf_printf(&words, " %s", channel->protocol.text);
    if (*channel->address.text)
        buf_printf(&words, " to %s", channel->address.text);
    if (channel->port >= 0)
        buf_printf(&words, " port %d", (int)channel->port);
    if (!channel->opening_seen)
        buf_puts(&words, " opened before the log starts");
    else
        buf_printf(&words, "%s %s%s", words.data[words.len - 1] == ':' ? "" : ",",
                   *channel->apn.text ? "APN " : "no APN", channel->apn.text);
    buf_printf(&words, "; %zu byte%s sent, %zu received; %s", channel->sent, plural(channel->sent),
               channel->received, end);
    return buf_text(&words);
}

static void end_channel(const struct context *context, size_t number, const char *end)
{
    struct bip_channel *channel = &context->all->channels[number];
    struct arena *arena = context->arena;
    if (!channel->in_use)
        return;
    channel->in_use = false;
    end = *channel->trouble.text ? arena_strdup(arena, channel->trouble.text) : end;
    struct report report = report_start(arena, &channel->first, OUTCOME_CHANNEL);
    if (number)
        value_add_int(arena, report.value, "channel", (int64_t)number);
    add_known(arena, report.value, "apn", &channel->apn);
    add_known(arena, report.value, "protocol", &channel->protocol);
    add_known(arena, report.value, "address", &channel->address);
    if (channel->port >= 0)
        value_add_int(arena, report.value, "port", channel->port);
    value_add_int(arena, report.value, "sent", (int64_t)channel->sent);
    value_add_int(arena, report.value, "received", (int64_t)channel->received);
    value_add_text(arena, report.value, "end", end);
    report.words = words_of(arena, channel, number, end);
    context->listener->report(context->listener, arena, &report);
}

static const struct value *field_of(const struct trace_entry *entry, const char *object, const char *key)
{
    return value_get(cat_object(entry->message, object), key);
}

static size_t data_size(const struct trace_entry *entry)
{
    const struct value *data = field_of(entry, "channel_data", "data");
    return value_is(data, VALUE_BYTES) ? data->bytes.len : 0;
}

/* 0 if it is none. */
static size_t channel_number(int64_t number)
{
    return number >= 1 && number <= BIP_CHANNELS ? (size_t)number : 0;
}

static void take_command(const struct context *context, const char *type)
{
    const struct trace_entry *entry = context->entry;
    struct bip_channels *all = context->all;
    const size_t number =
        channel_number(value_int(field_of(entry, "device_identities", "destination"), 0) - DEVICE_CHANNEL_0);
    if (text_is(type, "OPEN CHANNEL")) {
        end_channel(context, 0, "unanswered");
        all->channels[0] = (struct bip_channel){
            .in_use = true,
            .opening_seen = true,
            .first = place_of_entry(entry),
            .apn = keep_text(value_text(field_of(entry, "network_access_name", "apn"))),
            .address = keep_text(value_text(field_of(entry, "destination_address", "address"))),
            .protocol = keep_text(value_text(field_of(entry, "transport_level", "protocol"))),
            .port = value_int(field_of(entry, "transport_level", "port"), -1)};
    } else if (!number) {
        return;
    }
    all->pair = entry->pair;
    all->number = number;
    all->size = data_size(entry);
}

static void take_opening(const struct context *context, const char *failure)
{
    struct bip_channel *channels = context->all->channels;
    const size_t number = channel_number(value_int(field_of(context->entry, "channel_status", "channel"), 0));
    if (failure || !number) {
        end_channel(context, 0,
                    failure ? arena_printf(context->arena, "not opened: %s", failure) : "not identified");
        return;
    }
    end_channel(context, number, "opened again");
    channels[number] = channels[0];
    channels[0].in_use = false;
}

static void take_response(const struct context *context, const char *type)
{
    const struct trace_entry *entry = context->entry;
    struct bip_channel *channel = &context->all->channels[context->all->number];
    const char *failure = entry->outcome == OUTCOME_FAILED ? entry->cause : NULL;
    if (text_is(type, "OPEN CHANNEL")) {
        take_opening(context, failure);
        return;
    }
    if (!channel->in_use && !failure)
        *channel = (struct bip_channel){.in_use = true, .first = place_of_entry(entry), .port = -1};
    if (failure && !*channel->trouble.text) {
        channel->trouble = keep_text(arena_printf(context->arena, "%s failed: %s", type, failure));
    } else if (!failure && text_is(type, "CLOSE CHANNEL")) {
        end_channel(context, context->all->number, "closed");
    } else if (!failure) {
        channel->sent += text_is(type, "SEND DATA") ? context->all->size : 0;
        channel->received += data_size(entry);
        if (text_is(type, "SEND DATA"))
            channel->trouble = keep_text(NULL);
    }
}

void channels_take(struct bip_channels *channels, struct arena *arena, struct report_listener *listener,
                   const struct trace_entry *entry)
{
    const struct context context = {channels, arena, listener, entry};
    const char *kind = value_get_text(entry->message, "kind"), *type = value_get_text(entry->message, "type");
    if (entry->item.modem && entry->item.modem->outline)
        return;
    if (text_is(kind, "command")) {
        take_command(&context, type);
    } else if (text_is(kind, "response") && entry->pair && entry->pair == channels->pair) {
        take_response(&context, type);
    } else if (text_is(kind, "envelope") &&
               text_is(value_text(field_of(entry, "channel_status", "further_information")),
                       "link_dropped")) {
        const size_t number = channel_number(value_int(field_of(entry, "channel_status", "channel"), 0));
        if (number)
            channels->channels[number].trouble = keep_text("link dropped");
    }
}

void channels_end_all(struct bip_channels *channels, struct arena *arena, struct report_listener *listener,
                      const char *end)
{
    const struct context context = {channels, arena, listener, NULL};
    for (size_t number = 0; number <= BIP_CHANNELS; number++)
        end_channel(&context, number, number ? end : "unanswered");
    channels->pair = 0;
}
