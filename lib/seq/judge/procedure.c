/* A step that stands for a procedure needs that procedure: the card's start-up after a reset
 * (TS 102 221 14.5.1), and the USIM initialisation before the STATUS that ends it (TS 31.102 5.1.1.2). */
#include "lib/base/words.h"
#include "lib/seq/judge/internal.h"

enum {
    STATUS_P1_INITIALISED = 1,
    NAMING_AID_SIZE = 7, /* The RID and the application code (TS 101 220 4). */
};

static bool is_usim(const struct ef_file *application)
{
    return application && text_is(application->path, "MF/ADF.USIM");
}

bool procedure_is_other_application(const struct judge *judge, const struct apdu *apdu)
{
    if (apdu->ins == INS_SELECT && apdu->p1 == SELECT_BY_AID)
        return !is_usim(ef_by_aid(apdu->data)) && apdu->data.len >= NAMING_AID_SIZE;
    const uint8_t channel = apdu_channel(apdu->cla);
    const struct location *application = &judge->selection.channels[channel].application;
    const bool other =
        application->aid_size ||
        (application->known && application->known->structure == EF_ADF && !is_usim(application->known));
    /* A toolkit command on a channel where nothing else runs is simply in the wrong class. */
    return channel &&
           (apdu->ins == INS_STATUS ? !is_usim(application->known) : other && apdu_is_toolkit(apdu));
}

void procedure_note_apdu(struct judge *judge, const struct apdu *apdu, const struct ef_file *file)
{
    struct procedure *procedure = &judge->procedure;
    const bool reads = apdu->ins == INS_READ_BINARY || apdu->ins == INS_READ_RECORD;
    procedure->profile_owed &= apdu->ins != INS_TERMINAL_PROFILE;
    /* A SIM has no application to select. */
    procedure->selection_owed &=
        apdu->cla != CLASS_2G && !(apdu->ins == INS_SELECT && apdu->p1 == SELECT_BY_AID);
    procedure->has_read |= reads && (!file || text_starts(file->path, "MF/ADF.USIM/"));
}

void procedure_note_step(struct judge *judge, size_t index, const struct observation *observation)
{
    struct procedure *procedure = &judge->procedure;
    const struct step *step = &judge->sequence->steps[index];
    if (step->kind == STEP_COMMAND || step->kind == STEP_USER)
        procedure->restart_asked = text_is(value_get_text(observation->detail, "type"), "REFRESH") ||
                                   text_is(value_get_text(observation->detail, "action"), "power_on");
    if (step->kind == STEP_COMMAND || step->kind == STEP_RESET)
        procedure->has_read = false;
    /* A card that wakes from power saving goes on where it was (TS 31.102 5.1.10). */
    if (step->kind == STEP_RESET && procedure->restart_asked)
        *procedure = (struct procedure){.reset = index, .profile_owed = true, .selection_owed = true};
    const bool initialised = step->kind == STEP_APDU &&
                             text_is(value_get_text(step->detail, "name"), "STATUS") &&
                             value_get_int(step->detail, "p1", 0) == STATUS_P1_INITIALISED;
    if (initialised && (procedure->selection_owed || !procedure->has_read))
        judge_fail(judge, index,
                   (struct mismatch){"procedure", "the USIM initialisation before it",
                                     procedure->selection_owed ? "no selection of the USIM"
                                                               : "no reading of its files"});
}

void procedure_conclude(struct judge *judge)
{
    const struct procedure *procedure = &judge->procedure;
    if (procedure->profile_owed || procedure->selection_owed)
        judge_keep_reason(judge, &judge->uncertainty, "no %s was seen after the reset of step %zu",
                          procedure->profile_owed ? "TERMINAL PROFILE" : "selection of the USIM",
                          judge->sequence->steps[procedure->reset].number);
}
