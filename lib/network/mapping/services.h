/* Readers for what goes through our own codecs whole: SS components, TPDUs and broadcast pages. */
#ifndef STK_NETWORK_MAPPING_SERVICES_H
#define STK_NETWORK_MAPPING_SERVICES_H

#include "lib/network/mapping/elements.h"

key_reader read_component;
/* RP-DATA is named after its TPDU. */
key_reader read_short_message, read_report;
key_reader read_page;

#endif
