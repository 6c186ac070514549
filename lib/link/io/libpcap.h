/* libpcap, which is loaded when it is first needed. */
#ifndef STK_LINK_IO_LIBPCAP_H
#define STK_LINK_IO_LIBPCAP_H

#include <pcap/pcap.h>

#include "lib/base/shared_library.h"

/* clang-format off */
#define PCAP_SYMBOLS(X) \
    X(pcap_activate) X(pcap_close) X(pcap_create) X(pcap_datalink) \
    X(pcap_datalink_val_to_description_or_dlt) X(pcap_fopen_offline) X(pcap_get_selectable_fd) \
    X(pcap_geterr) X(pcap_next_ex) X(pcap_set_buffer_size) X(pcap_set_immediate_mode) X(pcap_set_promisc) \
    X(pcap_set_snaplen) X(pcap_setnonblock) X(pcap_stats) X(pcap_statustostr)
/* clang-format on */
SHARED_LIBRARY(libpcap, PCAP_SYMBOLS, "libpcap0.8", "libpcap.so.0.8", "libpcap.so.1")

#endif
