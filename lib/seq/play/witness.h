/* For a program that is an operator: the judge's view of one question, given what that program has seen. */
#ifndef STK_SEQ_PLAY_WITNESS_H
#define STK_SEQ_PLAY_WITNESS_H

#include "lib/base/value.h"

/* `question` is as doc/operators.md has it, and `seen` a list of displays, or of the terminal's messages.
 * Gives the position, from 1, of the first event after `from` that the question is about, or 0. `*note` is
 * that event in words, or else the latest that came in its place. */
size_t witness_find(struct arena *arena, const struct value *question, const struct value *seen, size_t from,
                    const char **note);

#endif
