/* RUN AT COMMAND (TS 102 223 clause 6.4.23), for the identification commands of TS 27.007 clause 5. */
#include "lib/me/core/screen.h"
#include "lib/me/core/uicc.h"

/* NULL for a command that the terminal does not know. */
static const char *information(struct me *me, const char *command)
{
    const char *manufacturer = value_text(me_declared(me, A_2_28));
    if (text_like(command, "AT+CGMI"))
        return manufacturer ? manufacturer : "stk";
    if (text_like(command, "AT+CIMI"))
        return value_get_text(uicc_read(me, "MF/ADF.USIM/EF.IMSI", 0), "imsi");
    return NULL;
}

static void run_at_command(struct me *me)
{
    const char *line = value_get_text(me_object(me, "at_command"), "text");
    const char *text = line && !me_has_fault(me, FAULT_AT_COMMAND_NOT_RUN)
                           ? information(me, arena_copy(&me->scratch, line, strcspn(line, "\r")))
                           : NULL;
    screen_inform(me);
    me_respond(me, "ok",
               MAP_OF(&me->scratch,
                      TEXT("at_response", text ? arena_printf(&me->scratch, "\r\n%s\r\n\r\nOK\r\n", text)
                                               : "\r\nERROR\r\n")));
}

const struct feature run_at_command_feature = {
    .commands = COMMANDS({"RUN AT COMMAND", run_at_command}),
};
