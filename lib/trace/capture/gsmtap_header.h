/* GSMTAP, in which SIMtrace and Wireshark carry the card interface over UDP. */
#ifndef STK_TRACE_CAPTURE_GSMTAP_HEADER_H
#define STK_TRACE_CAPTURE_GSMTAP_HEADER_H

enum {
    UDP_HEADER_SIZE = 8,
    GSMTAP_PORT = 4729,
    GSMTAP_VERSION = 2,
    GSMTAP_HEADER_SIZE = 16,
    GSMTAP_TYPE_SIM = 4,
    GSMTAP_AT_TYPE = 2,
    GSMTAP_AT_SUBTYPE = 12,
};

enum gsmtap_sim_subtype {
    GSMTAP_SIM_APDU,
    GSMTAP_SIM_ATR,
    GSMTAP_SIM_PPS_REQUEST,
    GSMTAP_SIM_PPS_RESPONSE,
    /* One exchange in up to three packets. */
    GSMTAP_SIM_HEADER,
    GSMTAP_SIM_COMMAND_BODY,
    GSMTAP_SIM_RESPONSE_BODY,
    GSMTAP_SIM_STATUS,
};

#endif
