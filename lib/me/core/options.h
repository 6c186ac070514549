/* The items of the ICS that the reference terminal heeds, under their mnemonics. */
#ifndef STK_ME_CORE_OPTIONS_H
#define STK_ME_CORE_OPTIONS_H

/* clang-format off */
#define OPTIONS(X) \
    X(A_2_1, "A.2/1") \
    X(A_2_2, "A.2/2") \
    X(A_2_23, "A.2/23") \
    X(A_2_24, "A.2/24") \
    X(A_2_26, "A.2/26") \
    X(A_2_27, "A.2/27") \
    X(A_2_28, "A.2/28") \
    X(A_2_29, "A.2/29") \
    X(A_2_3, "A.2/3") \
    X(A_2_4, "A.2/4") \
    X(O_BIP_GPRS, "O_BIP_GPRS") \
    X(O_Batt, "O_Batt") \
    X(O_CHTML, "O_CHTML") \
    X(O_CP_Subaddr, "O_CP_Subaddr") \
    X(O_CSG_Cell_Discovery, "O_CSG_Cell_Discovery") \
    X(O_Cap_Conf, "O_Cap_Conf") \
    X(O_D_NoResp, "O_D_NoResp") \
    X(O_Detach_Rdr, "O_Detach_Rdr") \
    X(O_Dual_Slot, "O_Dual_Slot") \
    X(O_Duration, "O_Duration") \
    X(O_Event_CSG_Cell_Selection, "O_Event_CSG_Cell_Selection") \
    X(O_Event_IMS_Registration, "O_Event_IMS_Registration") \
    X(O_Event_Incoming_IMS_Data, "O_Event_Incoming_IMS_Data") \
    X(O_FDN, "O_FDN") \
    X(O_GERAN, "O_GERAN") \
    X(O_Geo_Location_Discovery, "O_Geo_Location_Discovery") \
    X(O_HTML, "O_HTML") \
    X(O_Help, "O_Help") \
    X(O_IMS, "O_IMS") \
    X(O_Icons, "O_Icons") \
    X(O_LB, "O_LB") \
    X(O_Lang_Notif, "O_Lang_Notif") \
    X(O_Lang_Select, "O_Lang_Select") \
    X(O_M_T_Tones, "O_M_T_Tones") \
    X(O_No_Type_NA, "O_No_Type_NA") \
    X(O_No_Type_ND, "O_No_Type_ND") \
    X(O_No_Type_NK, "O_No_Type_NK") \
    X(O_No_Type_NL, "O_No_Type_NL") \
    X(O_No_Type_NS, "O_No_Type_NS") \
    X(O_PSM_DEAC_UICC, "O_PSM_DEAC_UICC") \
    X(O_PSM_SUSPEND_UICC, "O_PSM_SUSPEND_UICC") \
    X(O_Provide_Local_LS, "O_Provide_Local_LS") \
    X(O_Redial, "O_Redial") \
    X(O_Refresh_AlphaIdentifier, "O_Refresh_AlphaIdentifier") \
    X(O_Rej_Launch_Browser_withDefURL, "O_Rej_Launch_Browser_withDefURL") \
    X(O_Run_At, "O_Run_At") \
    X(O_Select_Item_Default_Item, "O_Select_Item_Default_Item") \
    X(O_Soft_key, "O_Soft_key") \
    X(O_TAT_AC, "O_TAT_AC") \
    X(O_TAT_AL, "O_TAT_AL") \
    X(O_TAT_AR, "O_TAT_AR") \
    X(O_TAT_FSL, "O_TAT_FSL") \
    X(O_TAT_FSN, "O_TAT_FSN") \
    X(O_TAT_FSS, "O_TAT_FSS") \
    X(O_TAT_SB, "O_TAT_SB") \
    X(O_TAT_SI, "O_TAT_SI") \
    X(O_TAT_SN, "O_TAT_SN") \
    X(O_TAT_SS, "O_TAT_SS") \
    X(O_TAT_STFB, "O_TAT_STFB") \
    X(O_TAT_STFC, "O_TAT_STFC") \
    X(O_TAT_SU, "O_TAT_SU") \
    X(O_TCP, "O_TCP") \
    X(O_TCP_UICC_ServerMode, "O_TCP_UICC_ServerMode") \
    X(O_Toolkit_GBA, "O_Toolkit_GBA") \
    X(O_UC_After_EnvCC, "O_UC_After_EnvCC") \
    X(O_UC_Before_EnvCC, "O_UC_Before_EnvCC") \
    X(O_UDP, "O_UDP") \
    X(O_UICC_ACCESS_IMS, "O_UICC_ACCESS_IMS") \
    X(O_Ucs2_Disp, "O_Ucs2_Disp") \
    X(O_Ucs2_Entry, "O_Ucs2_Entry") \
    X(O_User_Confirm_Before_PDP_Context_Request, "O_User_Confirm_Before_PDP_Context_Request") \
    X(O_WML, "O_WML") \
    X(O_XHTML, "O_XHTML") \
    X(O_eDRX_SUSPEND_UICC, "O_eDRX_SUSPEND_UICC") \
    X(O_longFTN, "O_longFTN") \
    X(pc_CAG, "pc_CAG") \
    X(pc_MO_SM_over_IMS, "pc_MO_SM-over-IMS") \
    /* end */
/* clang-format on */

#define OPTION_CONSTANT(name, mnemonic) name,
enum me_option {
    OPTION_NONE,
    OPTIONS(OPTION_CONSTANT) OPTION_COUNT
};
#undef OPTION_CONSTANT

extern const char *const me_option_names[OPTION_COUNT];

#endif
