#include "lib/seq/provision/outcome.h"

#include "lib/base/build.h"
#include "lib/base/hex.h"
#include "lib/base/words.h"
#include "lib/seq/plan/wording.h"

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

struct value *provision_irreversible(struct arena *arena, const struct provision *provision)
{
    struct value *paths = value_add_list(arena, NULL, NULL);
    for (const struct update *update = provision->first; update; update = update->next)
        if (update->irreversible && !value_lists(paths, update->old.place->path))
            value_add_text(arena, paths, NULL, update->old.place->path);
    return paths;
}

struct value *script_cues(struct arena *arena, const struct script *script)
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

struct value *script_system_commands(struct arena *arena, const struct script *script)
{
    struct value *list = value_add_list(arena, NULL, NULL);
    for (size_t i = 0; i < script->command_count; i++) {
        const char *type = system_command_type(arena, script->commands[i]);
        if (type)
            value_append(list, NULL,
                         MAP_OF(arena, INT("step", script->commands[i]->number), TEXT("type", type)));
    }
    return list;
}

const char *system_command_words(struct arena *arena, const struct value *command)
{
    return arena_printf(
        arena, "step %d is %s, which the simulated applet sends, but a real one may not (TS 102 241)",
        (int)value_get_int(command, "step", 0), value_get_text(command, "type"));
}

const char *cue_operands(struct arena *arena, const struct script *script, const struct value *cue)
{
    return arena_printf(arena, "%s=%d", script->structure == STRUCTURE_1 ? "SETSTK record" : "TC_IN step",
                        (int)value_get_int(cue, "byte", 0));
}

const char *cue_words(struct arena *arena, const struct value *cue)
{
    return arena_printf(arena, "before step %d: %s", (int)value_get_int(cue, "step", 0),
                        value_get_text(cue, "command"));
}

static void write_row(struct writer *out, const char *label, const char *text)
{
    writer_spaces(out, 2);
    writer_column(out, STYLE_DIM, label, strlen("restored  "));
    writer_styled(out, STYLE_PLAIN, text);
    writer_char(out, '\n');
}

struct value *provision_outcome(struct arena *arena, const struct provision *provision,
                                const struct script *script, const struct value *cues, const char *profile,
                                bool rehearsal)
{
    struct value *outcome =
        script ? MAP_OF(arena, TEXT("id", script->id), TEXT("result", rehearsal ? "fits" : "written"),
                        INT("structure", script->structure), TEXT("profile", profile),
                        ONLY_IF(provision->token.len && !rehearsal, DATA("token", provision->token)),
                        VALUE("files", paths_of(arena, provision, UPDATE_PREPARE)), VALUE("cues", cues),
                        VALUE("system_commands", script_system_commands(arena, script)))
               : MAP_OF(arena, TEXT("result", rehearsal ? "would_clear" : "cleared"));
    value_append(outcome, "restored", paths_of(arena, provision, UPDATE_RESTORE));
    const struct value *lasting = provision_irreversible(arena, provision);
    if (value_count(lasting))
        value_add_shared(arena, outcome, "irreversible", lasting);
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
    VALUE_EACH (command, value_get(outcome, "system_commands"))
        write_row(out, "caution", system_command_words(arena, command));
    VALUE_EACH (cue, value_get(outcome, "cues"))
        write_row(out, "cue", cue_words(arena, cue));
}
