/* Readers for SIP and HTTP. */
#ifndef STK_NETWORK_MAPPING_INTERNET_H
#define STK_NETWORK_MAPPING_INTERNET_H

#include "lib/network/mapping/elements.h"

key_reader read_url, read_iaris, read_iari, read_impus;

#endif
