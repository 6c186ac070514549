/* Capture files: how to know one, and how to write one as classic pcap. */
#ifndef STK_LINK_IO_CAPTURE_FILE_H
#define STK_LINK_IO_CAPTURE_FILE_H

#include "lib/base/bytes.h"

enum {
    PCAPNG_MAGIC = 0x0A0D0D0A,
    LINK_TYPE_RAW_IP = 101, /* In a file; libpcap turns it into DLT_RAW. */
};

/* Whether they are the first four bytes of a pcap or a pcapng file. */
bool is_capture(struct bytes head);

void capture_file_start(struct buf *out, uint32_t longest_packet, uint32_t link_type);
/* `time` counts from 1970. `size` is what the packet had on the wire, which may be more than was kept. */
void capture_file_add(struct buf *out, int64_t time, struct bytes packet, size_t size);

#endif
