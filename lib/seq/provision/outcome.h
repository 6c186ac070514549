/* What provisioning has done. `script` is NULL where it cleared the card. */
#ifndef STK_SEQ_PROVISION_OUTCOME_H
#define STK_SEQ_PROVISION_OUTCOME_H

#include "lib/base/writer.h"
#include "lib/seq/provision/provision.h"

bool update_changes(const struct update *update);
/* The line of `stk provision`. In a `rehearsal` nothing was written. */
NEVER_NULL struct value *provision_outcome(struct arena *arena, const struct provision *provision,
                                           const struct script *script, const char *profile, bool rehearsal);
/* That line, for people. */
void provision_write_outcome(struct writer *out, struct arena *arena, const struct value *outcome,
                             const struct script *script);
/* When and how to give the cue. */
NEVER_NULL const char *cue_words(struct arena *arena, const struct script *script, const struct cue *cue);

#endif
