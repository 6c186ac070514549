/* The modem's command set, and its command lines (V.250). */
#include "lib/link/modem/modem.h"

#include <ctype.h>

#include "lib/base/words.h"

struct modem_command {
    const char *pattern;     /* After "AT". A final * stands for parameters. */
    const char *information; /* Said before OK, where there is no `run`. */
    const char *(*run)(struct modem *modem, const char *parameters);
    bool ends_line; /* Its final result may come later, so no command can follow it. */
};

void modem_begin(struct modem *modem, struct arena *arena)
{
    modem->arena = arena;
    modem->output = (struct buf){.arena = arena};
}

void modem_say(struct modem *modem, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    buf_printf(&modem->output, "\r\n%s\r\n", arena_vprintf(modem->arena, format, arguments));
    va_end(arguments);
}

const char *modem_parameter(struct modem *modem, const char *parameters, size_t index)
{
    struct buf text = {.arena = modem->arena};
    bool quoted = false;
    size_t current = 0;
    for (const char *at = parameters; *at; at++) {
        if (*at == '"')
            quoted = !quoted;
        else if (*at == ',' && !quoted)
            current++;
        else if (current == index && (quoted || *at != ' '))
            buf_byte(&text, (uint8_t)*at);
    }
    return buf_text(&text);
}

/* TS 27.007 clause 9.1: a host that has not asked for +CME ERROR does not know it for a final result. */
static void say_result(struct modem *modem, const char *result)
{
    modem_say(modem, "%s", !modem->numbers_errors && text_starts(result, "+CME ERROR") ? "ERROR" : result);
}

void modem_finish(struct modem *modem, const char *result)
{
    modem->waits_for = WAIT_NOTHING;
    say_result(modem, result);
}

static const char *set_error_style(struct modem *modem, const char *parameters)
{
    const char *style = modem_parameter(modem, parameters, 0);
    if (strlen(style) > 1 || !strchr("012", *style))
        return "ERROR";
    modem->numbers_errors = *style > '0';
    return "OK";
}

static const char *tell_error_style(struct modem *modem, const char *parameters)
{
    (void)parameters;
    modem_say(modem, "+CMEE: %d", modem->numbers_errors);
    return "OK";
}

static const char *restore_defaults(struct modem *modem, const char *parameters)
{
    (void)parameters;
    modem->numbers_errors = false;
    return "OK";
}

/* TS 27.007 clause 8.2. The card starts afresh after a reset, and when the modem wakes up. */
static const char *set_functionality(struct modem *modem, const char *parameters)
{
    enum {
        MINIMUM = 0,
        NO_RADIO = 4
    };
    int64_t level, reset;
    if (!modem_number(modem, parameters, 0, INT8_MAX, &level) ||
        !modem_number(modem, parameters, 1, 1, &reset))
        return MODEM_BAD_PARAMETERS;
    if (reset || (modem->asleep && level != MINIMUM))
        modem_start_card(modem);
    modem->asleep = level == MINIMUM;
    modem->radio_off = level == NO_RADIO;
    return "OK";
}

static const char *tell_functionality(struct modem *modem, const char *parameters)
{
    (void)parameters;
    modem_say(modem, "+CFUN: %d", modem->asleep ? 0 : modem->radio_off ? 4 : 1);
    return "OK";
}

/* Clause 7.3. There is one network, so only the format of its name can be chosen. */
static const char *select_operator(struct modem *modem, const char *parameters)
{
    enum {
        AUTOMATIC = 0,
        FORMAT_ONLY = 3,
        NUMERIC = 2
    };
    int64_t mode, format;
    if (!modem_number(modem, parameters, 0, FORMAT_ONLY, &mode) ||
        !modem_number(modem, parameters, 1, NUMERIC, &format))
        return MODEM_BAD_PARAMETERS;
    if (mode != AUTOMATIC && mode != FORMAT_ONLY)
        return MODEM_NOT_ALLOWED;
    if (*modem_parameter(modem, parameters, 1))
        modem->operator_format = (uint8_t)format;
    return "OK";
}

static const char *tell_operator(struct modem *modem, const char *parameters)
{
    static const char *const names[] = {"stk", "stk", "00101"};
    (void)parameters;
    modem_say(modem, "+COPS: 0,%d,\"%s\"", modem->operator_format, names[modem->operator_format]);
    return "OK";
}

/* The first row that fits counts. Anything else is ERROR: a blanket OK would stall hosts. */
static const struct modem_command commands[] = {
    {""},
    {"E"},
    {"E0"},
    {"Q"},
    {"Q0"},
    {"V1"},
    {"X*"},
    {"&C*"},
    {"&D*"},
    {"S0=0"},
    {"Z*", .run = restore_defaults},
    {"&F*", .run = restore_defaults},
    {"I*", "stk " STK_VERSION},
    {"+GCAP", "+GCAP: +CGSM"},
    {"+CMEE?", .run = tell_error_style},
    {"+CMEE=?", "+CMEE: (0,1)"},
    {"+CMEE=*", .run = set_error_style},
    {"+CFUN?", .run = tell_functionality},
    {"+CFUN=?", "+CFUN: (0,1,4),(0,1)"},
    {"+CFUN=*", .run = set_functionality},
    {"+CGMI", "stk"},
    {"+CGMM", "stk"},
    {"+CGMR", STK_VERSION},
    {"+CGSN=?"},
    {"+CGSN", "001010000000008"}, /* A test IMEI, with its check digit. */
    {"+CSCS?", "+CSCS: \"GSM\""},
    {"+CSCS=?", "+CSCS: (\"GSM\")"},
    {"+CSCS=\"GSM\""},

    {"+CPIN?", "+CPIN: READY"},
    {"+CIMI", .run = modem_imsi},
    {"+CSIM=?"},
    {"+CSIM=*", .run = modem_generic_access},
    {"+CRSM=?"},
    {"+CRSM=*", .run = modem_restricted_access},
    {"+CCHO=?"},
    {"+CCHO=*", .run = modem_open_channel},
    {"+CCHC=?"},
    {"+CCHC=*", .run = modem_close_channel},
    {"+CGLA=?"},
    {"+CGLA=*", .run = modem_channel_access},

    {"+CUSATR=?", "+CUSATR: (0-5)"},
    {"+CUSATR=*", .run = modem_read_profile},
    {"+CUSATR", .run = modem_read_profile},
    {"+CUSATD?", .run = modem_tell_start},
    {"+CUSATD=?", "+CUSATD: (0-2),(0,1)"},
    {"+CUSATD=*", .run = modem_set_start},
    {"+CUSATW=?", "+CUSATW: (0,1)"},
    {"+CUSATW", .run = modem_write_profile},
    {"+CUSATW=*", .run = modem_write_profile},
    {"+CUSATA=?", "+CUSATA: (0-3)"},
    {"+CUSATA=*", .run = modem_activate},
    {"+CUSATA", .run = modem_activate},
    {"+CUSATT=?"},
    {"+CUSATT=*", .run = modem_terminal_response, .ends_line = true},
    {"+CUSATE=?"},
    {"+CUSATE=*", .run = modem_envelope},

    {"+CREG=?", "+CREG: (0-2)"},
    {"+CREG?", "+CREG: 2,1,\"0001\",\"0001\""},
    {"+CREG=*"},
    {"+COPS?", .run = tell_operator},
    {"+COPS=?", "+COPS: (2,\"stk\",\"stk\",\"00101\"),,(0,3),(0-2)"},
    {"+COPS=*", .run = select_operator},
    {"+CSQ", "+CSQ: 31,99"},
    {"+CIND=?", "+CIND: (\"signal\",(0-5))"},
    {"+CMER=?", "+CMER: (0-3),(0),(0),(0-2),(0,1)"},
    {"+CMER=*"},

    {"+CSMS=?", "+CSMS: (0,1)"},
    {"+CSMS*", .run = modem_message_service},
    {"+CMGF=?", "+CMGF: (0)"},
    {"+CMGF=0"},
    {"+CPMS=?", "+CPMS: (\"SM\"),(\"SM\"),(\"SM\")"},
    {"+CPMS=*", "+CPMS: 0,10,0,10,0,10"},
    {"+CNMI=?", "+CNMI: (0-2),(0-3),(0,2),(0-2),(0,1)"},
    {"+CNMI=*"},
    {"+CMGL*"},
    {"+CMGS=?"},
    {"+CMGS=*", .run = modem_send_message, .ends_line = true},
    {"+CNMA=?", "+CNMA: (0-2)"},
    {"+CNMA=*", .run = modem_acknowledge, .ends_line = true},
    {"+CNMA", .run = modem_acknowledge},
    {"+CSCB=?", "+CSCB: (0,1)"},
    {"+CSCB=*"},

    {"+CUSD=?", "+CUSD: (0-2)"},
    {"+CUSD=*", .run = modem_send_ussd},

    {"D*", .run = modem_dial},
    {"A", .run = modem_answer},
    {"H*", .run = modem_hang_up},
    {"+CHUP", .run = modem_hang_up},
    {"+CHLD=?", "+CHLD: (0,1,1x,2)"},
    {"+CHLD=*", .run = modem_hold, .ends_line = true},
    {"+CLCC", .run = modem_list_calls},
    {"+CLIP=1"},
    {"+CCWA=1"},
    {"+VTD?", "+VTD: 1"},
    {"+VTD=*"},
    {"+VTS=?", "+VTS: (0-9,*,#,A-D)"},
    {"+VTS=*", .run = modem_tone},
};

/* The parameters, or NULL if the text does not fit. */
static const char *match(const char *pattern, const char *text)
{
    const size_t length = strcspn(pattern, "*");
    return strncasecmp(pattern, text, length) == 0 && (pattern[length] || !text[length]) ? text + length
                                                                                         : NULL;
}

static const char *execute(struct modem *modem, const char *text, bool last)
{
    for (const struct modem_command *row = commands; row < commands + COUNT_OF(commands); row++) {
        const char *parameters = match(row->pattern, text);
        if (!parameters)
            continue;
        if (row->ends_line && !last)
            break;
        if (row->information)
            modem_say(modem, "%s", row->information);
        return row->run ? row->run(modem, parameters) : "OK";
    }
    return "ERROR";
}

/* Up to a semicolon outside quotes. That of a dial string is its own, and a basic command needs none. */
static size_t command_length(const char *text)
{
    if (match("D*", text))
        return strlen(text);
    if (isalpha((uint8_t)text[*text == '&'])) {
        const size_t name = *text == '&' ? 2 : 1;
        return name + strspn(text + name, match("S*", text) ? "0123456789=?" : "0123456789");
    }
    size_t length = 0;
    for (bool quoted = false; text[length] && (quoted || text[length] != ';'); length++)
        quoted ^= text[length] == '"';
    return length;
}

/* V.250 clause 5.6: the first command that fails ends the line, which has one final result. */
static const char *execute_line(struct modem *modem, const char *text)
{
    for (;;) {
        text += strspn(text, " ");
        const size_t length = command_length(text);
        const char *rest = text + length + (text[length] == ';');
        const char *result = execute(modem, arena_copy(modem->arena, text, length), !*rest);
        if (!*rest || !text_is(result, "OK"))
            return result;
        text = rest;
    }
}

void modem_command(struct modem *modem, const char *line)
{
    const char *text = match("AT*", line);
    const char *result = text && !modem->waits_for ? execute_line(modem, text) : "ERROR";
    if (result)
        say_result(modem, result);
}
