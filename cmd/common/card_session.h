/* What the commands that read and write a card's files share: --card, --state and the keys. */
#ifndef STK_CMD_COMMON_CARD_SESSION_H
#define STK_CMD_COMMON_CARD_SESSION_H

#include "cmd/common/cli.h"
#include "lib/card/client/client.h"
#include "lib/link/reader/reader.h"

/* clang-format off */
#define CARD_OPTIONS \
    {"card", "SPEC", "the card (default: sim, the simulated one)", card_choices}, \
    {"state", "FILE", "keep a simulated card's changes in FILE, and start from it if it exists"}
#define KEY_OPTIONS \
    {"pin", "SOURCE", "verify the PIN, taken from: ask, file:PATH or env:NAME"}, \
    {"pin2", "SOURCE", "the same for PIN2"}, \
    {"adm", "SOURCE", "the same for the administrative key"}, \
    {"force", NULL, "present a key even if it has one attempt left, or the card does not say how\n" \
                    "many, or which key it wants"}
#define SECRETS_OPTION {"secrets", NULL, "show PINs and session keys in text output too"}
#define BACKUP_OPTION \
    {"backup", "FILE", "save the old contents here (default: a physical card's go in ~/.local/state/stk)"}
/* clang-format on */

/* But for a dump, which shows what any reader would see, a simulated card is given its own keys. */
enum session_purpose {
    SESSION_DUMP,
    SESSION_VERIFY,
    SESSION_WRITE,
    SESSION_REHEARSE, /* Only the PIN is presented. */
};

struct card_session {
    struct cli *cli;
    struct reader *reader;
    struct client client;
};

NEVER_NULL const char *card_choices(struct arena *arena);
/* Both complain when they fail. The reader comes freshly reset. */
struct reader *cli_open_reader(struct cli *cli, struct bytes *atr);
bool card_session_open(struct cli *cli, struct card_session *session, enum session_purpose purpose);
/* The same for this card, whatever --card says. */
bool card_session_open_on(struct cli *cli, struct card_session *session, const char *spec,
                          enum session_purpose purpose);
/* An interrupt waits for this, so that a modem gets its logical channel back, and then ends the program. */
void card_session_close(struct card_session *session);
/* Saves the lines of backup_add() if the card is a physical one, and says how to restore them. Complains when
 * it fails. */
bool card_session_back_up(struct card_session *session, const struct value *lines);
/* Warns if the card is a simulated one whose changes no file keeps. */
void warn_if_forgotten(struct cli *cli, const struct reader *reader);
/* The options that reach this card again, each after a space, for a command that people paste. */
NEVER_NULL const char *card_options_again(struct cli *cli);
/* Quoted for the shell, where it needs that. */
NEVER_NULL const char *shell_word(struct arena *arena, const char *word);
/* If an interrupt has come, flushes the output and ends the program as the signal would have. */
void end_if_interrupted(struct cli *cli);

/* The option that gives the key which an update of this file usually needs, or NULL. */
const char *key_option(const struct place *place);

#endif
