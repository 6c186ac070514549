#include "lib/seq/provision/outcome.h"

#include "lib/base/build.h"
#include "lib/base/hex.h"
#include "lib/base/words.h"
#include "lib/seq/plan/wording.h"

bool update_changes(const struct update *update)
{
    return !bytes_equal(update->old.contents, update->contents);
}

static struct value *paths_of(struct arena *arena, const struct provision *provision,
                              enum update_purpose purpose)
{
    struct value *seen = value_add_map(arena, NULL, NULL), *paths = value_add_list(arena, NULL, NULL);
    for (const struct update *update = provision->first; update; update = update->next)
        if (update->purpose == purpose && (purpose == UPDATE_PREPARE || update_changes(update)))
            value_set(arena, seen, NIL(update->old.place->path));
    VALUE_EACH (path, seen)
        value_add_text(arena, paths, NULL, path->key);
    return paths;
}

static struct value *cues_of(struct arena *arena, const struct script *script)
{
    struct value *cues = value_add_list(arena, NULL, NULL);
    for (size_t i = 0; i < script->cue_count; i++) {
        const struct cue *cue = &script->cues[i];
        value_append(cues, NULL,
                     MAP_OF(arena, INT("step", cue->step->number), TEXT("text", step_words(arena, cue->step)),
                            TEXT("path", script->cue_path), INT("byte", cue->byte)));
    }
    return cues;
}

const char *cue_words(struct arena *arena, const struct script *script, const struct cue *cue)
{
    return arena_printf(arena, "before step %zu: stk ef write %s=%u", cue->step->number,
                        script->structure == STRUCTURE_1 ? "SETSTK record" : "TC_IN step", cue->byte);
}

static void write_row(struct writer *out, const char *label, const char *text)
{
    writer_spaces(out, 2);
    writer_column(out, STYLE_DIM, label, strlen("restored  "));
    writer_styled(out, STYLE_PLAIN, text);
    writer_char(out, '\n');
}

struct value *provision_outcome(struct arena *arena, const struct provision *provision,
                                const struct script *script, const char *profile, bool rehearsal)
{
    struct value *outcome =
        script ? MAP_OF(arena, TEXT("id", script->id), TEXT("result", rehearsal ? "fits" : "written"),
                        INT("structure", script->structure), TEXT("profile", profile),
                        ONLY_IF(provision->token.len && !rehearsal, DATA("token", provision->token)),
                        VALUE("files", paths_of(arena, provision, UPDATE_PREPARE)),
                        VALUE("cues", cues_of(arena, script)))
               : MAP_OF(arena, TEXT("result", rehearsal ? "would_clear" : "cleared"));
    value_append(outcome, "restored", paths_of(arena, provision, UPDATE_RESTORE));
    return outcome;
}

void provision_write_outcome(struct writer *out, struct arena *arena, const struct value *outcome,
                             const struct script *script)
{
    const struct value *token = value_get(outcome, "token");
    writer_styled(out, STYLE_BOLD, script ? script->id : "The test files");
    writer_printf(out, "  %s", text_words(arena, value_get_text(outcome, "result")));
    if (script)
        writer_printf(out, " in structure %d", (int)script->structure);
    writer_char(out, '\n');
    if (value_get(outcome, "profile"))
        write_row(out, "profile", value_get_text(outcome, "profile"));
    if (token)
        write_row(out, "token", hex_text(arena, token->bytes));
    VALUE_EACH (path, value_get(outcome, "restored"))
        write_row(out, "restored", path->text);
    VALUE_EACH (path, value_get(outcome, "files"))
        write_row(out, "file", path->text);
    for (size_t i = 0; script && i < script->cue_count; i++)
        write_row(out, "cue", cue_words(arena, script, &script->cues[i]));
}
