/* What a card says about a file when it is selected. */
#ifndef STK_EF_FCP_H
#define STK_EF_FCP_H

#include "lib/ef/catalogue.h"

/* TS 102 221 clause 11.1.1.3 */
enum {
    TAG_FCP = 0x62,
    TAG_FILE_SIZE = 0x80,
    TAG_DESCRIPTOR = 0x82,
    TAG_FID = 0x83,
    TAG_DF_NAME = 0x84,
    TAG_SFI = 0x88,
    TAG_LIFE_CYCLE = 0x8A,
    TAG_ARR_REFERENCE = 0x8B,
    TAG_PROPRIETARY = 0xA5,
    TAG_EXPANDED_RULES = 0xAB,
    TAG_PIN_TEMPLATE = 0xC6,
    /* Inside that template. */
    TAG_KEY_REFERENCE = 0x83,
    TAG_PIN_STATUS = 0x90,
    TAG_USAGE_QUALIFIER = 0x95,
    USE_FOR_VERIFICATION = 0x08,
};

/* Where TAG_ARR_REFERENCE usually points. */
enum {
    FID_ARR_OF_MF = 0x2F06,
    FID_ARR = 0x6F06,
};

/* Its bytes are borrowed from the response, and are empty where the card gave none. */
struct fcp {
    enum ef_structure structure;
    uint16_t fid; /* 0 if not given, as an ADF may do. */
    uint8_t sfi;  /* 0 if it has none. */
    size_t size;  /* Of an EF's whole contents. */
    size_t record_size, records;
    bool deactivated;
    bool is_2g;
    struct bytes aid;
    struct bytes pin_status; /* The contents of tag C6. */
};

/* An FCP template (TS 102 221 clause 11.1.1.3), or a 2G card's response (TS 51.011 clause 9.2.1). */
bool fcp_parse(struct bytes response, struct fcp *out, struct error *error);
/* The AID in a record of EF.DIR (TS 102 221 clause 13.1). False if it has none. */
bool ef_listed_aid(struct bytes record, struct bytes *aid);

#endif
