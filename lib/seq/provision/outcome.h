/* What provisioning has done. `script` is NULL where it cleared the card. */
#ifndef STK_SEQ_PROVISION_OUTCOME_H
#define STK_SEQ_PROVISION_OUTCOME_H

#include "lib/base/writer.h"
#include "lib/seq/provision/provision.h"

/* The paths of the files whose change EF.EF_RESET will not undo. */
NEVER_NULL struct value *provision_irreversible(struct arena *arena, const struct provision *provision);
/* The line of `stk provision`. In a `rehearsal` nothing was written. */
NEVER_NULL struct value *provision_outcome(struct arena *arena, const struct provision *provision,
                                           const struct script *script, const struct value *cues,
                                           const char *profile, bool rehearsal);
/* That line, for people. */
void provision_write_outcome(struct writer *out, struct arena *arena, const struct value *outcome,
                             const struct script *script);

/* A list of {step, type}: what the applet is to send, and a real one may not. */
NEVER_NULL struct value *script_system_commands(struct arena *arena, const struct script *script);
NEVER_NULL const char *system_command_words(struct arena *arena, const struct value *command);
/* A list of {step, text, path, byte}. The caller adds to each the `command` that gives it. */
NEVER_NULL struct value *script_cues(struct arena *arena, const struct script *script);
/* What `stk ef write` needs for the cue. */
NEVER_NULL const char *cue_operands(struct arena *arena, const struct script *script,
                                    const struct value *cue);
/* When and how to give it. */
NEVER_NULL const char *cue_words(struct arena *arena, const struct value *cue);

#endif
