/* The modem's command set, with just enough of a network for SMS, USSD, calls and DTMF. */
#include "lib/link/modem.h"

#include <stdio.h>

#include "lib/base/hex.h"
#include "lib/base/words.h"

struct modem_command {
    const char *pattern;     /* After "AT". A final * stands for parameters. */
    const char *information; /* Said before OK, where there is no `run`. */
    const char *(*run)(struct modem *modem, const char *parameters);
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

static const char *dial(struct modem *modem, const char *parameters)
{
    const size_t length = strspn(parameters, "0123456789+*#ABCDabcdPp,");
    if (length == 0 || length >= sizeof modem->call)
        return "ERROR";
    snprintf(modem->call, sizeof modem->call, "%.*s", (int)length, parameters);
    return "OK";
}

static const char *hang_up(struct modem *modem, const char *parameters)
{
    (void)parameters;
    modem->call[0] = '\0';
    return "OK";
}

static const char *list_calls(struct modem *modem, const char *parameters)
{
    (void)parameters;
    if (modem->call[0])
        modem_say(modem, "+CLCC: 1,0,0,0,0,\"%s\",%d", modem->call, modem->call[0] == '+' ? 145 : 129);
    return "OK";
}

static const char *send_ussd(struct modem *modem, const char *parameters)
{
    modem_say(modem, "OK");
    if (*modem_parameter(modem, parameters, 1))
        modem_say(modem, "+CUSD: 0,\"OK\",15");
    return NULL;
}

static const char *prompt_for_pdu(struct modem *modem, const char *parameters)
{
    (void)parameters;
    modem->awaits_pdu = true;
    buf_puts(&modem->output, "\r\n> ");
    return NULL;
}

void modem_pdu(struct modem *modem, const char *hex)
{
    struct bytes pdu;
    struct error error;
    modem->awaits_pdu = false;
    if (hex && (!hex_parse(modem->arena, hex + strspn(hex, "\r\n"), &pdu, &error) || !pdu.len)) {
        modem_say(modem, "+CMS ERROR: 304"); /* TS 27.005: invalid PDU mode parameter. */
        return;
    }
    if (hex)
        modem_say(modem, "+CMGS: 1");
    modem_say(modem, "OK");
}

/* The first row that fits counts. Anything else is ERROR: a blanket OK would stall hosts. */
static const struct modem_command commands[] = {
    {""},
    {"E0*"},
    {"Z"},
    {"+CMEE=*"},
    {"+CFUN=*"},
    {"+CGMI", "stk"},
    {"+CGMM", "stk"},
    {"+CGMR", STK_VERSION},
    {"+CSCS?", "+CSCS: \"GSM\""},
    {"+CSCS=?", "+CSCS: (\"GSM\")"},
    {"+CSCS=*"},

    {"+CPIN?", "+CPIN: READY"},
    {"+CIMI", .run = modem_imsi},
    {"+CSIM=?"},
    {"+CSIM=*", .run = modem_generic_access},
    {"+CRSM=?"},
    {"+CRSM=*", .run = modem_restricted_access},

    {"+CUSATD=*"},
    {"+CUSATW=?", "+CUSATW: (0)"},
    {"+CUSATW=*", .run = modem_write_profile},
    {"+CUSATA=?", "+CUSATA: (0-3)"},
    {"+CUSATA=*", .run = modem_activate},
    {"+CUSATA", .run = modem_activate},
    {"+CUSATT=?"},
    {"+CUSATT=*", .run = modem_terminal_response},
    {"+CUSATE=?"},
    {"+CUSATE=*", .run = modem_envelope},

    {"+CREG=?", "+CREG: (0-2)"},
    {"+CREG?", "+CREG: 2,1,\"0001\",\"0001\""},
    {"+CREG=*"},
    {"+CIND=?", "+CIND: (\"signal\",(0-5))"},
    {"+CMER=?", "+CMER: (0-3),(0),(0),(0-2),(0,1)"},
    {"+CMER=*"},

    {"+CSMS=?", "+CSMS: (0)"},
    {"+CSMS?", "+CSMS: 0,1,1,1"},
    {"+CSMS=*"},
    {"+CMGF=?", "+CMGF: (0)"},
    {"+CMGF=0"},
    {"+CPMS=?", "+CPMS: (\"SM\"),(\"SM\"),(\"SM\")"},
    {"+CPMS=*", "+CPMS: 0,10,0,10,0,10"},
    {"+CNMI=?", "+CNMI: (0-2),(0-3),(0,2),(0-2),(0,1)"},
    {"+CNMI=*"},
    {"+CMGL*"},
    {"+CMGS=?"},
    {"+CMGS=*", .run = prompt_for_pdu},

    {"+CUSD=*", .run = send_ussd},

    {"D*", .run = dial},
    {"H*", .run = hang_up},
    {"+CHUP", .run = hang_up},
    {"+CHLD=1*", .run = hang_up},
    {"+CHLD=*"},
    {"+CLCC", .run = list_calls},
    {"+VTD?", "+VTD: 1"},
    {"+VTD=*"},
    {"+VTS=*"},
};

/* The parameters, or NULL if the text does not fit. */
static const char *match(const char *pattern, const char *text)
{
    const size_t length = strcspn(pattern, "*");
    return strncasecmp(pattern, text, length) == 0 && (pattern[length] || !text[length]) ? text + length
                                                                                         : NULL;
}

static const char *execute(struct modem *modem, const char *text)
{
    for (const struct modem_command *row = commands; text && row < commands + COUNT_OF(commands); row++) {
        const char *parameters = match(row->pattern, text);
        if (!parameters)
            continue;
        if (row->information)
            modem_say(modem, "%s", row->information);
        return row->run ? row->run(modem, parameters) : "OK";
    }
    return "ERROR";
}

void modem_command(struct modem *modem, const char *line)
{
    const char *result = execute(modem, match("AT*", line));
    if (result)
        modem_say(modem, "%s", result);
}
