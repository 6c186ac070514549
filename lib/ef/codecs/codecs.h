/* The fields of each kind of file, by the source file that has them. */
#ifndef STK_EF_CODECS_CODECS_H
#define STK_EF_CODECS_CODECS_H

#include "lib/coding/field.h"

/* cells.c */
extern const struct field ef_netpar_fields[], ef_earfcn_list_fields[], ef_cpbcch_fields[], ef_sai_fields[],
    ef_sll_fields[], ef_lsa_fields[], ef_nid_fields[];

/* devices.c */
extern const struct field ef_ufc_fields[], ef_ial_fields[], ef_ipd_fields[], ef_relay_node_fields[],
    ef_sccmax_fields[], ef_acdc_list_fields[], ef_acdc_system_fields[], ef_root_key_fields[],
    ef_third_party_key_fields[];

/* five_g.c */
extern const struct field ef_uac_aic_fields[], ef_suci_fields[], ef_opl5g_fields[], ef_supi_nai_fields[],
    ef_routing_indicator_fields[], ef_serving_names_fields[], ef_cag_fields[], ef_sor_cmci_fields[],
    ef_dri_fields[], ef_edrx_fields[], ef_multiplier_fields[], ef_kausf_derivation_fields[],
    ef_pws_snpn_fields[], ef_ursp_fields[];

/* ims.c */
extern const struct field ef_impi_fields[], ef_domain_fields[], ef_uri_fields[], ef_address_fields[],
    ef_iari_fields[], ef_icsi_fields[], ef_pseudonym_fields[], ef_pcscf_fields[], ef_epdg_id_fields[],
    ef_epdg_selection_fields[], ef_gbabp_fields[], ef_gbanl_fields[], ef_phone_book_uri_fields[],
    ef_ncp_ip_fields[], ef_wri_fields[], ef_whpi_fields[], ef_direct_access_fields[];

/* messages.c */
extern const struct field ef_sms_fields[], ef_smsr_fields[], ef_smsp_fields[], ef_smss_fields[],
    ef_cbmi_fields[], ef_cbmir_fields[], ef_mbi_fields[], ef_mwis_fields[], ef_mmsn_fields[];

/* mobility.c */
extern const struct field ef_loci_fields[], ef_psloci_fields[], ef_epsloci_fields[], ef_5gs_loci_fields[],
    ef_keys_fields[], ef_kc_fields[], ef_epsnsc_fields[], ef_5gs_nsc_fields[], ef_5g_keys_fields[],
    ef_start_hfn_fields[], ef_threshold_fields[], ef_hidden_key_fields[], ef_dck_fields[];

/* multimedia.c */
extern const struct field ef_mms_connectivity_fields[], ef_mms_preferences_fields[], ef_mml_fields[],
    ef_objects_fields[], ef_mcs_config_fields[], ef_msk_fields[], ef_muk_fields[], ef_tv_config_fields[],
    ef_tv_description_fields[], ef_launch_pad_fields[];

/* networks.c */
extern const struct field ef_plmn_fields[], ef_plmns_fields[], ef_plmn_act_fields[], ef_hpplmn_fields[],
    ef_ehplmnpi_fields[], ef_lrplmnsi_fields[], ef_invscan_fields[], ef_cnl_fields[], ef_wsid_fields[],
    ef_spn_fields[], ef_spdi_fields[], ef_pnn_fields[], ef_opl_fields[], ef_name_icon_fields[],
    ef_csg_lists_fields[], ef_csg_type_fields[], ef_hnb_name_fields[];

/* numbers.c */
extern const struct field ef_dialling_fields[], ef_bdn_fields[], ef_cmi_fields[], ef_name_fields[],
    ef_ccp_fields[], ef_named_uri_fields[], ef_extension_fields[], ef_ext8_fields[], ef_ecc_fields[],
    ef_gsm_ecc_fields[], ef_ice_text_fields[], ef_ici_fields[], ef_oci_fields[], ef_call_timer_fields[],
    ef_cfis_fields[], ef_nia_fields[], ef_pbr_fields[], ef_iap_fields[], ef_grp_fields[], ef_pbc_fields[],
    ef_anr_fields[], ef_sne_fields[], ef_email_fields[], ef_uid_fields[], ef_psc_fields[],
    ef_change_counter_fields[];

/* prose.c */
extern const struct field ef_prose_monitoring_fields[], ef_prose_announcing_fields[],
    ef_prose_communication_radio_fields[], ef_prose_discovery_radio_fields[], ef_prose_policy_fields[],
    ef_prose_plmn_fields[], ef_prose_counter_fields[], ef_prose_reporting_fields[], ef_prose_member_fields[],
    ef_prose_relay_fields[], ef_prose_relay_discovery_fields[], ef_5g_prose_discovery_fields[],
    ef_5g_prose_communication_fields[], ef_5g_prose_relay_fields[], ef_5g_prose_remote_fields[],
    ef_5g_prose_reporting_fields[], ef_v2x_config_fields[], ef_v2x_pc5_fields[], ef_v2x_uu_fields[];

/* services.c */
extern const struct field ef_ust_fields[], ef_est_fields[], ef_ist_fields[], ef_mexe_st_fields[],
    ef_pst_fields[], ef_5g_prose_st_fields[], ef_sst_fields[], ef_mst_fields[], ef_vst_fields[];

/* subscription.c */
extern const struct field ef_imsi_fields[], ef_gid_fields[], ef_phase_fields[], ef_ad_fields[],
    ef_gsm_ad_fields[], ef_isim_ad_fields[], ef_acc_fields[], ef_units_fields[], ef_puct_fields[],
    ef_emlpp_fields[], ef_aaem_fields[], ef_groups_fields[], ef_group_status_fields[],
    ef_group_ciphers_fields[], ef_enabled_fields[], ef_pws_fields[], ef_data_off_fields[], ef_acl_fields[],
    ef_ips_fields[], ef_nasconfig_fields[];

/* test_applet.c */
extern const struct field ef_test_command_fields[], ef_test_trigger_fields[], ef_test_call_control_fields[],
    ef_test_events_fields[], ef_test_input_fields[], ef_test_output_fields[], ef_padded_data_fields[];

/* uicc.c */
extern const struct field ef_dir_fields[], ef_iccid_fields[], ef_languages_fields[], ef_lp_fields[],
    ef_umpc_fields[], ef_arr_fields[], ef_icon_fields[], ef_img_fields[], ef_sume_fields[];

#endif
