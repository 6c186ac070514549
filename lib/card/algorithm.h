/* The authentication functions f1 to f5 (TS 33.102 clause 6.3). */
#ifndef STK_CARD_ALGORITHM_H
#define STK_CARD_ALGORITHM_H

#include "lib/base/bytes.h"

enum algorithm {
    ALGORITHM_XOR,      /* The test algorithm of TS 34.108 clause 8.1.2. */
    ALGORITHM_MILENAGE, /* TS 35.206, with its default constants. */
};

enum {
    KEY_SIZE = 16, /* Also of RAND, AUTN, CK and IK. */
    SQN_SIZE = 6,
    AMF_SIZE = 2,
    MAC_SIZE = 8,
};

struct subscriber_key {
    enum algorithm algorithm;
    uint8_t k[KEY_SIZE], opc[KEY_SIZE];
};

/* All that depends on RAND alone. */
struct derived_keys {
    uint8_t res[KEY_SIZE], ck[KEY_SIZE], ik[KEY_SIZE];
    size_t res_size;
    uint64_t ak, resync_ak;
};

struct macs {
    uint64_t network, resync; /* f1 and f1*. */
};

struct derived_keys algorithm_keys(const struct subscriber_key *key, const uint8_t *rand);
struct macs algorithm_macs(const struct subscriber_key *key, const uint8_t *rand, uint64_t sqn, uint16_t amf);
/* Sets OPc from the operator's OP and the key's K. */
void algorithm_set_op(struct subscriber_key *key, const uint8_t *op);

#endif
