/* The functions of an eUICC's ES10 interface and their results, under the names of the ASN.1 of GSMA SGP.22.
 */
#include "lib/base/words.h"
#include "lib/coding/codecs.h"
#include "lib/coding/tlv.h"
#include "lib/trace/meaning/parts.h"

enum {
    TAG_FIRST = 0x80, /* Automatic tags: a primitive first and second component, and constructed ones. */
    TAG_SECOND = 0x81,
    TAG_FIRST_GROUP = 0xA0,
    TAG_SECOND_GROUP = 0xA1,
    TAG_INTEGER = 0x02,
    TAG_AID = 0x4F,
    TAG_IDENTITY = 0x5A, /* An ICCID, or the EID. */
    TAG_PROFILE = 0xE3,
    TAG_PROFILE_STATE = 0x9F70,
    TAG_RESULT_DATA = 0xBF27,
    TAG_FINAL_RESULT = 0xA2,
    TAG_ENABLE = 0xBF31,
    TAG_DISABLE = 0xBF32,
    TAG_DELETE = 0xBF33,
    TAG_NICKNAME = 0xBF29,
    TAG_PROFILES = 0xBF2D,
    TAG_EID = 0xBF3E,
    UNDEFINED_ERROR = 127,
};

/* Where the response has its code. */
enum result_place {
    NO_RESULT,
    RESULT_FIRST,       /* Always, with 0 for success. */
    ERROR_SECOND,       /* As the second choice. */
    ERROR_WITH_SESSION, /* In the second choice, after the transaction. */
    INSTALLATION_RESULT,
};

static const char load_package[] = "LoadBoundProfilePackage";

static const struct function {
    uint32_t tag;
    enum result_place place;
    const char *name;
    const struct name *codes;
} functions[] = {
    {0xBF20, NO_RESULT, "GetEUICCInfo1"},
    {0xBF21, ERROR_WITH_SESSION, "PrepareDownload",
     NAMES({1, "invalidCertificate"}, {2, "invalidSignature"}, {3, "unsupportedCurve"},
           {4, "noSessionContext"}, {5, "invalidTransactionId"})},
    {0xBF22, NO_RESULT, "GetEUICCInfo2"},
    {0xBF28, ERROR_SECOND, "ListNotification"},
    {TAG_NICKNAME, RESULT_FIRST, "SetNickname", NAMES({1, "iccidNotFound"})},
    {0xBF2B, ERROR_SECOND, "RetrieveNotificationsList", NAMES({1, "noResultAvailable"})},
    {TAG_PROFILES, ERROR_SECOND, "GetProfilesInfo", NAMES({1, "incorrectInputValues"})},
    {0xBF2E, NO_RESULT, "GetEUICCChallenge"},
    {0xBF30, RESULT_FIRST, "RemoveNotificationFromList", NAMES({1, "nothingToDelete"})},
    {TAG_ENABLE, RESULT_FIRST, "EnableProfile",
     NAMES({1, "iccidOrAidNotFound"}, {2, "profileNotInDisabledState"}, {3, "disallowedByPolicy"},
           {4, "wrongProfileReenabling"}, {5, "catBusy"})},
    {TAG_DISABLE, RESULT_FIRST, "DisableProfile",
     NAMES({1, "iccidOrAidNotFound"}, {2, "profileNotInEnabledState"}, {3, "disallowedByPolicy"},
           {5, "catBusy"})},
    {TAG_DELETE, RESULT_FIRST, "DeleteProfile",
     NAMES({1, "iccidOrAidNotFound"}, {2, "profileNotInDisabledState"}, {3, "disallowedByPolicy"})},
    {0xBF34, RESULT_FIRST, "eUICCMemoryReset", NAMES({1, "nothingToDelete"}, {5, "catBusy"})},
    {0xBF35, ERROR_SECOND, "LoadCRL",
     NAMES({1, "invalidSignature"}, {2, "invalidCRLFormat"}, {3, "notEnoughMemorySpace"},
           {4, "verificationKeyNotFound"})},
    {0xBF36, NO_RESULT, load_package},
    {0xBF37, INSTALLATION_RESULT, load_package,
     NAMES({1, "incorrectInputValues"}, {2, "invalidSignature"}, {3, "invalidTransactionId"},
           {4, "unsupportedCrtValues"}, {5, "unsupportedRemoteOperationType"}, {6, "unsupportedProfileClass"},
           {7, "scp03tStructureError"}, {8, "scp03tSecurityError"},
           {9, "installFailedDueToIccidAlreadyExistsOnEuicc"},
           {10, "installFailedDueToInsufficientMemoryForProfile"}, {11, "installFailedDueToInterruption"},
           {12, "installFailedDueToPEProcessingError"}, {13, "installFailedDueToIccidMismatch"},
           {14, "testProfileInstallFailedDueToInvalidNaaKey"}, {15, "pprNotAllowed"},
           {UNDEFINED_ERROR, "installFailedDueToUnknownError"})},
    {0xBF38, ERROR_WITH_SESSION, "AuthenticateServer",
     NAMES({1, "invalidCertificate"}, {2, "invalidSignature"}, {3, "unsupportedCurve"},
           {4, "noSessionContext"}, {5, "invalidOid"}, {6, "euiccChallengeMismatch"}, {7, "ciPKUnknown"})},
    {0xBF3C, NO_RESULT, "GetEuiccConfiguredAddresses"},
    {TAG_EID, NO_RESULT, "GetEID"},
    {0xBF3F, RESULT_FIRST, "SetDefaultDpAddress"},
    {0xBF41, ERROR_SECOND, "CancelSession", NAMES({5, "invalidTransactionId"})},
    {0xBF43, NO_RESULT, "GetRAT"},
};

static const struct name package_commands[] = {{0, "initialiseSecureChannel"},
                                               {1, "configureISDP"},
                                               {2, "storeMetadata"},
                                               {3, "storeMetadata2"},
                                               {4, "replaceSessionKeys"},
                                               {5, "loadProfileElements"},
                                               {0}};

/* The object may go on in later blocks. */
static const struct function *function_of(struct bytes bytes, struct bytes *contents)
{
    struct tlv object;
    const enum tlv_status status = tlv_next(&bytes, TLV_BER, &object);
    for (size_t i = 0; (status == TLV_OK || status == TLV_OVERRUN) && i < COUNT_OF(functions); i++) {
        if (functions[i].tag == object.tag) {
            *contents = object.value;
            return &functions[i];
        }
    }
    return NULL;
}

static struct bytes inside(struct bytes objects, uint32_t tag)
{
    struct bytes value;
    return tlv_find(objects, TLV_BER, tag, &value) ? value : (struct bytes){0};
}

static void add_profile_identifier(struct arena *arena, struct value *map, struct bytes objects)
{
    struct bytes iccid = inside(objects, TAG_IDENTITY);
    if (iccid.len)
        value_add_text(arena, map, "iccid", digits_decode(arena, &iccid));
    else if (inside(objects, TAG_AID).len)
        value_add_bytes(arena, map, "aid", inside(objects, TAG_AID));
}

static void add_request(struct arena *arena, struct value *map, uint32_t tag, struct bytes request)
{
    if (tag == TAG_DELETE || tag == TAG_NICKNAME)
        add_profile_identifier(arena, map, request);
    if (tag != TAG_ENABLE && tag != TAG_DISABLE)
        return;
    add_profile_identifier(arena, map, inside(request, TAG_FIRST_GROUP));
    if (inside(request, TAG_SECOND).len)
        value_add_bool(arena, map, "refresh", bytes_number(inside(request, TAG_SECOND)) != 0);
}

static void add_response(struct arena *arena, struct value *map, uint32_t tag, struct bytes response)
{
    if (tag == TAG_EID && inside(response, TAG_IDENTITY).len)
        value_add_bytes(arena, map, "eid", inside(response, TAG_IDENTITY));
    struct bytes profiles;
    if (tag != TAG_PROFILES || !tlv_find(response, TLV_BER, TAG_FIRST_GROUP, &profiles))
        return;
    struct value *list = value_add_list(arena, map, "profiles");
    for (struct tlv profile;
         tlv_next(&profiles, TLV_BER, &profile) == TLV_OK && profile.tag == TAG_PROFILE;) {
        struct value *item = value_add_map(arena, list, NULL);
        add_profile_identifier(arena, item, profile.value);
        if (inside(profile.value, TAG_PROFILE_STATE).len)
            value_add_bool(arena, item, "enabled",
                           bytes_number(inside(profile.value, TAG_PROFILE_STATE)) == 1);
    }
}

/* Returns the failure, if it is one. */
static const char *add_result(struct arena *arena, struct value *map, const struct function *function,
                              struct bytes response)
{
    if (function->place == INSTALLATION_RESULT)
        response = inside(inside(response, TAG_RESULT_DATA), TAG_FINAL_RESULT);
    const struct bytes error = inside(response, TAG_SECOND_GROUP);
    const struct bytes code = function->place == RESULT_FIRST         ? inside(response, TAG_FIRST)
                              : function->place == ERROR_SECOND       ? inside(response, TAG_SECOND)
                              : function->place == ERROR_WITH_SESSION ? inside(error, TAG_INTEGER)
                                                                      : inside(error, TAG_SECOND);
    const bool first_choice =
        function->place != RESULT_FIRST && response.len && response.data[0] == TAG_FIRST_GROUP;
    if (function->place == NO_RESULT || (!first_choice && (!code.len || code.len > sizeof(uint32_t))))
        return NULL;
    const uint32_t number = (uint32_t)bytes_number(code);
    if (first_choice || (function->place == RESULT_FIRST && !number)) {
        value_add_text(arena, map, "result", "ok");
        return NULL;
    }
    const struct name *name = name_of_code(function->codes, number);
    const char *result = name                        ? name->name
                         : number == UNDEFINED_ERROR ? "undefinedError"
                                                     : arena_printf(arena, "error %u", number);
    value_add_text(arena, map, "result", result);
    const struct name *step =
        function->place == INSTALLATION_RESULT && inside(error, TAG_FIRST).len == 1
            ? name_of_code(package_commands, (uint32_t)bytes_number(inside(error, TAG_FIRST)))
            : NULL;
    if (step)
        value_add_text(arena, map, "step", step->name);
    return result;
}

/* SGP.22 clause 2.5.5: each of these starts a request of its own. */
static bool is_package_segment(struct bytes request)
{
    return (request.data[0] >= 0x86 && request.data[0] <= 0x88) ||
           (request.data[0] & 0xFC) == TAG_FIRST_GROUP;
}

struct meaning describe_es10(struct arena *arena, const char *function, struct bytes request,
                             struct bytes response)
{
    struct bytes asked = {0}, answered = {0};
    const struct function *by_request = function_of(request, &asked),
                          *by_response = function_of(response, &answered);
    const bool goes_on = !request.len || (text_is(function, load_package) && is_package_segment(request));
    const char *name = by_request    ? by_request->name
                       : by_response ? by_response->name
                       : goes_on     ? function
                                     : NULL;
    if (!name)
        return (struct meaning){0};
    struct meaning meaning = {new_meaning(arena, "es10")};
    value_add_text(arena, meaning.value, "function", name);
    if (by_response)
        meaning.failure = add_result(arena, meaning.value, by_response, answered);
    if (by_request)
        add_request(arena, meaning.value, by_request->tag, asked);
    if (by_response)
        add_response(arena, meaning.value, by_response->tag, answered);
    return meaning;
}
