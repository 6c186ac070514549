#include "lib/link/io/capture_file.h"

#include "lib/base/seconds.h"

#define PCAP_MAGIC 0xA1B2C3D4 /* With times in microseconds. */

bool is_capture(struct bytes head)
{
    static const uint32_t magics[] = {PCAP_MAGIC, 0xA1B23C4D, 0xA1B2CD34, PCAPNG_MAGIC};
    const uint32_t magic = (uint32_t)bytes_number(head);
    for (size_t i = 0; i < COUNT_OF(magics); i++)
        if (magic == magics[i] || __builtin_bswap32(magic) == magics[i])
            return true;
    return false;
}

/* A pcap file may be in either byte order, so all of it is in the network's. */
void capture_file_start(struct buf *out, uint32_t longest_packet, uint32_t link_type)
{
    buf_number(out, PCAP_MAGIC, 4);
    buf_number(out, 0x00020004, 4); /* Version 2.4. */
    buf_fill(out, 0, 8);
    buf_number(out, longest_packet, 4);
    buf_number(out, link_type, 4);
}

void capture_file_add(struct buf *out, int64_t time, struct bytes packet, size_t size)
{
    buf_number(out, (uint64_t)(time / SECONDS(1)), 4);
    buf_number(out, (uint64_t)(time % SECONDS(1)), 4);
    buf_number(out, packet.len, 4);
    buf_number(out, size, 4);
    buf_add(out, packet);
}
