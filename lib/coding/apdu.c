#include "lib/coding/apdu.h"

/* TS 102 221 table 10.5. */
static const struct {
    const char *name;
    bool sends_data;
} instructions[256] = {
    [INS_DEACTIVATE_FILE] = {"DEACTIVATE FILE", true},
    [INS_TERMINAL_PROFILE] = {"TERMINAL PROFILE", true},
    [INS_FETCH] = {"FETCH"},
    [INS_TERMINAL_RESPONSE] = {"TERMINAL RESPONSE", true},
    [INS_VERIFY_PIN] = {"VERIFY PIN", true},
    [INS_CHANGE_PIN] = {"CHANGE PIN", true},
    [INS_DISABLE_PIN] = {"DISABLE PIN", true},
    [INS_ENABLE_PIN] = {"ENABLE PIN", true},
    [INS_UNBLOCK_PIN] = {"UNBLOCK PIN", true},
    [INS_INCREASE] = {"INCREASE", true},
    [INS_ACTIVATE_FILE] = {"ACTIVATE FILE", true},
    [INS_MANAGE_CHANNEL] = {"MANAGE CHANNEL"},
    [INS_MANAGE_SECURE_CHANNEL] = {"MANAGE SECURE CHANNEL", true},
    [INS_TRANSACT_DATA] = {"TRANSACT DATA", true},
    [INS_SUSPEND_UICC] = {"SUSPEND UICC", true},
    [INS_GET_IDENTITY] = {"GET IDENTITY"},
    [INS_EXCHANGE_CAPABILITIES] = {"EXCHANGE CAPABILITIES", true},
    [INS_MANAGE_LSI] = {"MANAGE LSI", true},
    [INS_GET_CHALLENGE] = {"GET CHALLENGE"},
    [INS_AUTHENTICATE] = {"AUTHENTICATE", true},
    [INS_AUTHENTICATE_ODD] = {"AUTHENTICATE", true},
    [INS_SEARCH_RECORD] = {"SEARCH RECORD", true},
    [INS_SELECT] = {"SELECT", true},
    [INS_TERMINAL_CAPABILITY] = {"TERMINAL CAPABILITY", true},
    [INS_READ_BINARY] = {"READ BINARY"},
    [INS_READ_RECORD] = {"READ RECORD"},
    [INS_GET_RESPONSE] = {"GET RESPONSE"},
    [INS_ENVELOPE] = {"ENVELOPE", true},
    [INS_RETRIEVE_DATA] = {"RETRIEVE DATA", true},
    [INS_UPDATE_BINARY] = {"UPDATE BINARY", true},
    [INS_SET_DATA] = {"SET DATA", true},
    [INS_UPDATE_RECORD] = {"UPDATE RECORD", true},
    [INS_STATUS] = {"STATUS"},
};

/* TS 102 221 clause 10.2.1 and TS 51.011 clause 9.4. The first row that fits counts. */
static const struct {
    uint16_t first, last;
    const char *words;
} statuses[] = {
    {0x9000, 0x9000, "done"},
    {0x9100, 0x91FF, "done; a proactive command is pending"},
    {0x9240, 0x9240, "memory problem"},
    {0x9200, 0x92FF, "done, with extra information"},
    {0x9300, 0x9300, "the toolkit is busy"},
    {0x9400, 0x9400, "no EF is selected"},
    {0x9402, 0x9402, "out of range"},
    {0x9404, 0x9404, "file or pattern not found"},
    {0x9408, 0x9408, "the file does not suit the command"},
    {0x9802, 0x9802, "no CHV is initialised"},
    {0x9804, 0x9804, "access condition not met"},
    {0x9808, 0x9808, "against the CHV status"},
    {0x9810, 0x9810, "against the invalidation status"},
    {0x9840, 0x9840, "the CHV is blocked"},
    {0x9850, 0x9850, "INCREASE would pass the maximum"},
    {0x9862, 0x9862, "authentication error"},
    {0x9863, 0x9863, "the security session has expired"},
    {0x9864, 0x9864, "the minimum suspension time is too long"},
    {0x9E00, 0x9EFF, "data download error; a response is waiting"},
    {0x9F00, 0x9FFF, "a response is waiting"},
    {0x6100, 0x61FF, "a response is waiting"},
    {0x6281, 0x6281, "the data may be corrupt"},
    {0x6282, 0x6282, "end of file or record, or nothing found"},
    {0x6283, 0x6283, "the file is deactivated"},
    {0x6285, 0x6285, "the file is terminated"},
    {0x62F1, 0x62F2, "more data is available"},
    {0x62F3, 0x62F3, "response data is available"},
    {0x6200, 0x62FF, "warning; memory is unchanged"},
    {0x63C0, 0x63CF, "verification failed; the last digit counts the attempts left"},
    {0x63F1, 0x63F2, "more data is expected"},
    {0x6300, 0x63FF, "warning; memory has changed"},
    {0x6400, 0x64FF, "execution error; memory is unchanged"},
    {0x6581, 0x6581, "memory problem"},
    {0x6500, 0x65FF, "execution error; memory has changed"},
    {0x6700, 0x67FF, "wrong length"},
    {0x6881, 0x6881, "logical channel not supported"},
    {0x6882, 0x6882, "secure messaging not supported"},
    {0x6800, 0x68FF, "a function of the class byte is not supported"},
    {0x6981, 0x6981, "the file structure does not suit the command"},
    {0x6982, 0x6982, "access condition not met"},
    {0x6983, 0x6983, "the PIN or key is blocked"},
    {0x6984, 0x6984, "the referenced data is invalidated"},
    {0x6985, 0x6985, "conditions of use not met"},
    {0x6986, 0x6986, "no EF is selected"},
    {0x6900, 0x69FF, "command not allowed"},
    {0x6A80, 0x6A80, "wrong data"},
    {0x6A81, 0x6A81, "function not supported"},
    {0x6A82, 0x6A82, "file not found"},
    {0x6A83, 0x6A83, "record not found"},
    {0x6A84, 0x6A84, "not enough memory"},
    {0x6A86, 0x6A86, "wrong P1 or P2"},
    {0x6A87, 0x6A87, "the length does not suit P1 and P2"},
    {0x6A88, 0x6A88, "referenced data not found"},
    {0x6B00, 0x6B00, "wrong P1 or P2"},
    {0x6C00, 0x6CFF, "wrong Le; the second byte is the right one"},
    {0x6D00, 0x6D00, "unknown instruction"},
    {0x6E00, 0x6E00, "unknown class"},
    {0x6F00, 0x6FFF, "technical problem"},
};

static size_t le_of(struct bytes coded)
{
    const size_t le = (size_t)bytes_number(coded);
    return le || !coded.len ? le : (size_t)1 << 8 * coded.len;
}

bool apdu_parse(struct bytes wire, struct apdu *out)
{
    *out = (struct apdu){0};
    if (wire.len < APDU_HEADER_SIZE)
        return false;
    *out = (struct apdu){.cla = wire.data[0], .ins = wire.data[1], .p1 = wire.data[2], .p2 = wire.data[3]};
    bytes_take(&wire, APDU_HEADER_SIZE);
    const size_t length_size = wire.len >= 3 && wire.data[0] == 0 ? 2 : 1;
    bytes_take(&wire, length_size - 1);
    if (wire.len <= length_size) {
        out->le = le_of(wire);
        return true;
    }
    const size_t lc = (size_t)bytes_number(bytes_take(&wire, length_size));
    out->data = bytes_take(&wire, lc);
    if (lc == 0 || out->data.len != lc || (wire.len && wire.len != length_size))
        return false;
    out->le = le_of(wire);
    return true;
}

struct bytes apdu_build(struct arena *arena, const struct apdu *apdu)
{
    struct buf wire = {.arena = arena};
    buf_add(&wire, BYTES(apdu->cla, apdu->ins, apdu->p1, apdu->p2));
    buf_number(&wire, apdu->data.len ? apdu->data.len : apdu->le, apdu->data.len > 0xFF ? 3 : 1);
    buf_add(&wire, apdu->data);
    return buf_bytes(&wire);
}

uint8_t apdu_channel(uint8_t cla)
{
    return cla & 0x40 ? (uint8_t)(4 + (cla & 0x0F)) : cla & 0x03;
}

const char *apdu_name(uint8_t ins)
{
    return instructions[ins].name;
}

bool apdu_is_toolkit(const struct apdu *apdu)
{
    const bool named = apdu->ins == INS_FETCH || apdu->ins == INS_TERMINAL_RESPONSE ||
                       apdu->ins == INS_ENVELOPE || apdu->ins == INS_TERMINAL_PROFILE;
    /* With an ISO class, these codes mean other things. */
    return named && apdu->cla & CLASS_UICC;
}

bool apdu_sends_data(uint8_t ins)
{
    return instructions[ins].sends_data;
}

size_t status_length(uint16_t status)
{
    return status & 0xFF ? status & 0xFFU : LONGEST_LE;
}

const char *status_words(uint16_t status)
{
    for (size_t i = 0; i < COUNT_OF(statuses); i++)
        if (status >= statuses[i].first && status <= statuses[i].last)
            return statuses[i].words;
    return "unknown status";
}
