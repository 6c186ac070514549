/* The directories that occur in two places. */
#ifndef STK_EF_FILES_SHARED_ROWS_H
#define STK_EF_FILES_SHARED_ROWS_H

/* clang-format off */
/* EF.PBR says where a card keeps most of these; the identifiers here are those of GSMA TS.48. */
#define PHONEBOOK_FILES(parent) \
    {parent "EF.PBR", "Phone book reference", "TS 31.102 4.4.2.1", 0x4F30, EF_LINEAR_FIXED, &ef_pin_adm, \
     .size = 100, .min_size = 1, .records = 1, .fields = ef_pbr_fields}, \
    {parent "EF.IAP", "Index administration", "TS 31.102 4.4.2.2", 0x4F15, EF_LINEAR_FIXED, &ef_pin_pin, \
     .sfi = 0x05, .size = 3, .min_size = 1, .records = 10, .fid_varies = true, .fields = ef_iap_fields}, \
    {parent "EF.ADN", "Abbreviated dialling numbers", "TS 31.102 4.4.2.3", 0x4F3A, EF_LINEAR_FIXED, \
     &ef_pin_pin, .sfi = 0x0A, .size = 28, .min_size = 14, .records = 10, .fid_varies = true, \
     .fields = ef_dialling_fields}, \
    {parent "EF.EXT1", "Extension 1", "TS 31.102 4.4.2.4", 0x4F12, EF_LINEAR_FIXED, &ef_pin_pin, \
     .sfi = 0x03, .size = 13, .records = 10, .fid_varies = true, .fields = ef_extension_fields}, \
    {parent "EF.PBC", "Phone book control", "TS 31.102 4.4.2.5", 0x4F09, EF_LINEAR_FIXED, &ef_pin_pin, \
     .sfi = 0x01, .size = 2, .records = 10, .fid_varies = true, .fields = ef_pbc_fields}, \
    {parent "EF.GRP", "Groups of each entry", "TS 31.102 4.4.2.6", 0x4F4C, EF_LINEAR_FIXED, &ef_pin_pin, \
     .sfi = 0x0B, .size = 10, .min_size = 1, .records = 10, .fid_varies = true, .fields = ef_grp_fields}, \
    {parent "EF.AAS", "Labels of additional numbers", "TS 31.102 4.4.2.7", 0x4F4B, EF_LINEAR_FIXED, \
     &ef_pin_pin, .size = 10, .min_size = 1, .records = 10, .fid_varies = true, .fields = ef_name_fields}, \
    {parent "EF.GAS", "Names of groups", "TS 31.102 4.4.2.8", 0x4F4D, EF_LINEAR_FIXED, &ef_pin_pin, \
     .size = 20, .min_size = 1, .records = 10, .fid_varies = true, .fields = ef_name_fields}, \
    {parent "EF.ANR", "Additional numbers", "TS 31.102 4.4.2.9", 0x4F11, EF_LINEAR_FIXED, &ef_pin_pin, \
     .sfi = 0x02, .size = 17, .min_size = 15, .records = 10, .fid_varies = true, .fields = ef_anr_fields}, \
    {parent "EF.ANR2", "Further additional numbers", "TS 31.102 4.4.2.9", 0x4F13, EF_LINEAR_FIXED, \
     &ef_pin_pin, .sfi = 0x07, .size = 17, .min_size = 15, .records = 10, .fid_varies = true, \
     .fields = ef_anr_fields}, \
    {parent "EF.SNE", "Second names", "TS 31.102 4.4.2.10", 0x4F19, EF_LINEAR_FIXED, &ef_pin_pin, \
     .sfi = 0x04, .size = 20, .min_size = 1, .records = 10, .fid_varies = true, .fields = ef_sne_fields}, \
    {parent "EF.CCP1", "Capability configuration parameters 1", "TS 31.102 4.4.2.11", 0x4F3D, \
     EF_LINEAR_FIXED, &ef_pin_pin, .sfi = 0x0C, .size = 15, .min_size = 15, .records = 10, \
     .fid_varies = true, .fields = ef_ccp_fields}, \
    {parent "EF.UID", "Unique identifiers", "TS 31.102 4.4.2.12.1", 0x4F16, EF_LINEAR_FIXED, &ef_pin_pin, \
     .sfi = 0x06, .size = 2, .records = 10, .fid_varies = true, .fields = ef_uid_fields}, \
    {parent "EF.PSC", "Synchronisation counter", "TS 31.102 4.4.2.12.2", 0x4F22, EF_TRANSPARENT, \
     &ef_pin_pin, .sfi = 0x0D, .size = 4, .fields = ef_psc_fields}, \
    {parent "EF.CC", "Change counter", "TS 31.102 4.4.2.12.3", 0x4F23, EF_TRANSPARENT, &ef_pin_pin, \
     .sfi = 0x0E, .size = 2, .fields = ef_change_counter_fields}, \
    {parent "EF.PUID", "Previous unique identifier", "TS 31.102 4.4.2.12.4", 0x4F24, EF_TRANSPARENT, \
     &ef_pin_pin, .sfi = 0x0F, .size = 2, .fields = ef_uid_fields}, \
    {parent "EF.EMAIL", "E-mail addresses", "TS 31.102 4.4.2.13", 0x4F51, EF_LINEAR_FIXED, &ef_pin_pin, \
     .sfi = 0x09, .size = 40, .min_size = 1, .records = 10, .fid_varies = true, .fields = ef_email_fields}, \
    {parent "EF.EMAIL2", "Further e-mail addresses", "TS 31.102 4.4.2.13", 0x4F14, EF_LINEAR_FIXED, \
     &ef_pin_pin, .sfi = 0x08, .size = 40, .min_size = 1, .records = 10, .fid_varies = true, \
     .fields = ef_email_fields}, \
    {parent "EF.PURI", "Phone book URIs", "TS 31.102 4.4.2.15", 0x4F52, EF_LINEAR_FIXED, &ef_pin_pin, \
     .size = 40, .min_size = 2, .records = 10, .fid_varies = true, \
     .fields = ef_phone_book_uri_fields}

#define SOLSA_FILES(parent, clause) \
    {parent "EF.SAI", "SoLSA access indicator", clause ".1", 0x4F30, EF_TRANSPARENT, &ef_pin_adm, \
     .size = 17, .min_size = 1, \
     .fields = ef_sai_fields}, \
    {parent "EF.SLL", "SoLSA LSA list", clause ".2", 0x4F31, EF_LINEAR_FIXED, &ef_pin_pin, .size = 26, \
     .min_size = 10, .records = 1, \
     .fields = ef_sll_fields}, \
    {parent "EF.LSA", "LSA descriptors", clause ".3", 0x4F32, EF_LINEAR_FIXED, &ef_pin_adm, .size = 5, \
     .min_size = 2, .records = 1, .fid_varies = true, \
     .fields = ef_lsa_fields}

#define MEXE_FILES(parent, clause) \
    {parent "EF.MExE-ST", "MExE service table", clause ".1", 0x4F40, EF_TRANSPARENT, &ef_pin_adm, \
     .size = 1, .min_size = 1, .fields = ef_mexe_st_fields}, \
    {parent "EF.ORPK", "Operator root public keys", clause ".2", 0x4F41, EF_LINEAR_FIXED, &ef_pin_adm, \
     .size = 30, .min_size = 10, .records = 1, \
     .fields = ef_root_key_fields}, \
    {parent "EF.ARPK", "Administrator root public keys", clause ".3", 0x4F42, EF_LINEAR_FIXED, \
     &ef_pin_adm, .size = 30, .min_size = 10, .records = 1, \
     .fields = ef_root_key_fields}, \
    {parent "EF.TPRPK", "Third party root public keys", clause ".4", 0x4F43, EF_LINEAR_FIXED, &ef_pin_adm, \
     .size = 40, .min_size = 11, .records = 1, \
     .fields = ef_third_party_key_fields}, \
    {parent "EF.TKCDF", "Trusted keys and certificates", clause ".5", 0x4F44, EF_TRANSPARENT, &ef_pin_adm, \
     .size = 512, .min_size = 1, .fid_varies = true}
/* clang-format on */

#endif
