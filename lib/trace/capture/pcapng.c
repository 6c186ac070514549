#include "lib/trace/capture/pcapng.h"

#include <string.h>

#include "lib/link/io/capture_file.h"

enum {
    BLOCK_INTERFACE = 1,
    BLOCK_OLD_PACKET = 2,
    BLOCK_SIMPLE_PACKET = 3,
    BLOCK_PACKET = 6,
    BYTE_ORDER_MARK = 0x1A2B3C4D,
    SMALLEST_BLOCK = 12, /* The type, and the length before and after the body. */
    LARGEST_BLOCK = 16 * 1024 * 1024,
    MOST_INTERFACES = 65536,
    PACKET_FIELDS_SIZE = 20,
    INTERFACE_FIELDS_SIZE = 8,
    OPTION_RESOLUTION = 9,
    OPTION_OFFSET = 14,
    RESOLUTION_BINARY = 0x80,
    MICROSECONDS = 1000000,
};

struct interface {
    int link_type;
    uint64_t ticks, offset; /* In a second; and seconds to add. */
};

static uint64_t take_field(const struct pcapng *pcapng, struct bytes *from, size_t size)
{
    const struct bytes field = bytes_take(from, size);
    const uint64_t number = bytes_number(field);
    return pcapng->little_endian && field.len ? __builtin_bswap64(number) >> (64 - 8 * field.len) : number;
}

/* Returns why it cannot be read, or NULL. */
static const char *read_block(struct pcapng *pcapng, const uint8_t *start, uint64_t *type, struct bytes *body)
{
    struct bytes fields = {start, SMALLEST_BLOCK};
    if (bytes_number(bytes_slice(fields, 0, 4)) == PCAPNG_MAGIC) {
        const uint32_t mark = (uint32_t)bytes_number(bytes_slice(fields, 8, 4));
        pcapng->little_endian = mark != BYTE_ORDER_MARK;
        pcapng->interfaces.len = 0;
        if (pcapng->little_endian && __builtin_bswap32(mark) != BYTE_ORDER_MARK)
            return "a section has no byte-order mark";
    }
    *type = take_field(pcapng, &fields, 4);
    const size_t size = (size_t)take_field(pcapng, &fields, 4);
    if (size < SMALLEST_BLOCK || size > LARGEST_BLOCK || size % 4)
        return "a block has an impossible length";
    pcapng->block.len = 0;
    buf_add(&pcapng->block, fields);
    const size_t rest = size - SMALLEST_BLOCK;
    if (fread(buf_extend(&pcapng->block, rest), 1, rest, pcapng->file) != rest)
        return "the file ends inside a block";
    struct bytes block = buf_bytes(&pcapng->block);
    *body = bytes_take(&block, rest);
    return take_field(pcapng, &block, 4) == size ? NULL : "the two lengths of a block differ";
}

static uint64_t ticks_of(uint8_t resolution)
{
    const uint64_t base = resolution & RESOLUTION_BINARY ? 2 : 10;
    uint64_t ticks = 1;
    for (int i = resolution & ~RESOLUTION_BINARY; i && ticks <= UINT64_MAX / base; i--)
        ticks *= base;
    return ticks;
}

static const char *add_interface(struct pcapng *pcapng, struct bytes body)
{
    if (body.len < INTERFACE_FIELDS_SIZE ||
        pcapng->interfaces.len / sizeof(struct interface) == MOST_INTERFACES)
        return "an interface is cut short, or is one too many";
    struct interface interface = {(int)take_field(pcapng, &body, 2), MICROSECONDS, 0};
    bytes_take(&body, INTERFACE_FIELDS_SIZE - 2);
    while (body.len) {
        const uint64_t code = take_field(pcapng, &body, 2);
        const size_t size = (size_t)take_field(pcapng, &body, 2);
        struct bytes value = bytes_take(&body, (size + 3) / 4 * 4);
        if (code == OPTION_RESOLUTION && value.len)
            interface.ticks = ticks_of(value.data[0]);
        if (code == OPTION_OFFSET)
            interface.offset = take_field(pcapng, &value, 8);
    }
    memcpy(buf_extend(&pcapng->interfaces, sizeof interface), &interface, sizeof interface);
    return NULL;
}

static struct timeval time_of(const struct interface *interface, uint64_t ticks)
{
    const uint64_t part = ticks % interface->ticks;
    const uint64_t microseconds = part < UINT64_MAX / MICROSECONDS ? part * MICROSECONDS / interface->ticks
                                                                   : part / (interface->ticks / MICROSECONDS);
    return (struct timeval){(time_t)(ticks / interface->ticks + interface->offset),
                            (suseconds_t)microseconds};
}

static const char *take_packet(const struct pcapng *pcapng, uint64_t type, struct bytes body,
                               struct captured *out)
{
    const bool simple = type == BLOCK_SIMPLE_PACKET;
    if (!simple && body.len < PACKET_FIELDS_SIZE)
        return "a packet's block is too short";
    const uint64_t index = simple ? 0 : take_field(pcapng, &body, type == BLOCK_PACKET ? 4 : 2);
    bytes_take(&body, type == BLOCK_OLD_PACKET ? 2 : 0);
    if (index >= pcapng->interfaces.len / sizeof(struct interface))
        return "a packet is from an interface that the file does not describe";
    const struct interface *interface = (const struct interface *)(void *)pcapng->interfaces.data + index;
    *out = (struct captured){.link_type = interface->link_type, .time.tv_usec = -1, .interface = index};
    if (!simple) {
        const uint64_t high = take_field(pcapng, &body, 4);
        out->time = time_of(interface, high << 32 | take_field(pcapng, &body, 4));
    }
    const size_t size = (size_t)take_field(pcapng, &body, 4);
    bytes_take(&body, simple ? 0 : 4);
    out->frame = bytes_take(&body, size);
    return NULL;
}

enum read_status pcapng_next(struct pcapng *pcapng, struct captured *out, const char **cause)
{
    for (*cause = NULL; !*cause;) {
        uint8_t start[SMALLEST_BLOCK];
        const size_t got = fread(start, 1, sizeof start, pcapng->file);
        if (!got && !ferror(pcapng->file))
            return READ_END;
        uint64_t type = 0;
        struct bytes body = {0};
        *cause =
            got < sizeof start ? "the file ends inside a block" : read_block(pcapng, start, &type, &body);
        if (*cause)
            break;
        if (type == BLOCK_INTERFACE) {
            *cause = add_interface(pcapng, body);
        } else if (type == BLOCK_PACKET || type == BLOCK_OLD_PACKET || type == BLOCK_SIMPLE_PACKET) {
            *cause = take_packet(pcapng, type, body, out);
            if (!*cause)
                return READ_OK;
        }
    }
    return READ_FAILED;
}
