/* The two applications of a relay node (TS 31.102 annex L), with the files that only they have. */
#include "lib/ef/codecs/codecs.h"
#include "lib/ef/files/tables.h"

const struct ef_file ef_relay_table[] = {
    {"MF/ADF.USIM-INI", "USIM for a relay node's first attachment", "TS 31.102 L.6.1", 0x7FFF, EF_ADF,
     &ef_adm_adm, .aid = {(const uint8_t *)"\xA0\x00\x00\x00\x87\x10\x08", 7}},
    {"MF/ADF.USIM-INI/EF.CERT", "UICC certificate", "TS 31.102 L.6.1.1", 0x6FE9, EF_TRANSPARENT,
     &ef_always_adm, .size = 1024, .min_size = 1},

    {"MF/ADF.USIM-RN", "USIM of a relay node", "TS 31.102 L.6.2", 0x7FFF, EF_ADF, &ef_adm_adm,
     .aid = {(const uint8_t *)"\xA0\x00\x00\x00\x87\x10\x09", 7}},
    {"MF/ADF.USIM-RN/EF.RNid", "Relay node identifier", "TS 31.102 L.6.2.1", 0x6FEA, EF_TRANSPARENT,
     &ef_adm_adm, .size = 64, .min_size = 4, .fields = ef_relay_node_fields},
    {"MF/ADF.USIM-RN/EF.SCCmax", "Maximum of the secure channel counter", "TS 31.102 L.6.2.2", 0x6FEB,
     EF_TRANSPARENT, &ef_always_adm, .size = 8, .fields = ef_sccmax_fields},
    {0},
};
