#include "cmd/ef/card.h"

#include "lib/base/json.h"
#include "lib/card/client/choice.h"
#include "lib/card/client/compare.h"
#include "lib/card/client/image_text.h"

enum verdict {
    PASS,
    FAILED,
    INCONCLUSIVE,
    SKIPPED,
    VERDICT_COUNT,
};

static const struct {
    const char *name, *words;
    enum style style;
} verdicts[VERDICT_COUNT] = {
    [PASS] = {"pass", "as expected", STYLE_GOOD},
    [FAILED] = {"fail", "different", STYLE_BAD},
    [INCONCLUSIVE] = {"inconclusive", "unreadable", STYLE_WARNING},
    [SKIPPED] = {"skipped", "not compared", STYLE_DIM},
};

static void write_result(struct cli *cli, const char *path, enum verdict verdict, const char *error,
                         struct value *differences)
{
    if (cli->json) {
        struct value *line = value_add_map(&cli->arena, NULL, NULL);
        value_add_text(&cli->arena, line, "path", path);
        value_add_text(&cli->arena, line, "verdict", verdicts[verdict].name);
        if (error)
            value_add_text(&cli->arena, line, "error", error);
        if (differences && differences->first)
            value_append(line, "differences", differences);
        value_write_line(&cli->out, line);
    } else if (verdict == FAILED || verdict == INCONCLUSIVE) {
        writer_styled(&cli->out, STYLE_BOLD, path);
        writer_spaces(&cli->out, 2);
        writer_styled(&cli->out, verdicts[verdict].style, error ? error : "differs");
        writer_char(&cli->out, '\n');
        differences_write(&cli->out, &cli->arena, differences, "expected", "got");
    }
}

/* False if the card is lost. */
static bool verify_file(struct cli *cli, struct client *client, const struct expected_file *expected,
                        size_t *counts)
{
    const struct place *place = expected->image.place;
    const bool ignored = value_true(expected->dont_care);
    struct error error;
    struct file_image got;
    const enum client_outcome outcome = (ignored ? client_inspect : client_read)(client, place, &got, &error);
    ef_show_progress(cli, NULL, 0, 0);
    if (outcome == CLIENT_LOST) {
        cli_warn(cli, "%s: %s", place->path, error.message);
        return false;
    }
    enum verdict verdict = outcome == CLIENT_ABSENT ? FAILED : ignored ? SKIPPED : INCONCLUSIVE;
    struct value *differences = NULL;
    if (outcome == CLIENT_DONE && !ignored) {
        differences = image_differences(&cli->arena, &expected->image, &got, expected->dont_care);
        verdict = value_count(differences) ? FAILED : PASS;
        if (!cli_switch(cli, "keys"))
            differences_hide_keys(differences, place);
    }
    write_result(cli, place->path, verdict, outcome == CLIENT_DONE ? NULL : error.message, differences);
    counts[verdict]++;
    return true;
}

/* False after a complaint. */
static bool verify_files(struct cli *cli, struct client *client, const struct expected_file *files,
                         size_t *counts)
{
    const struct place **places = ef_named_places(cli, client, 1);
    if (!places)
        return false;
    struct file_choice choice = choice_of(&cli->arena, places);
    size_t total = 0;
    for (; files[total].image.place; total++)
        choice_takes(&choice, files[total].image.place->path);
    const struct place *unmatched = choice_unmatched(&choice);
    if (unmatched) {
        cli_warn(cli, "%s has nothing to compare for %s", cli->operands[0], unmatched->path);
        return false;
    }
    for (size_t i = 0; i < total; i++) {
        if (!choice_takes(&choice, files[i].image.place->path))
            continue;
        ef_show_progress(cli, files[i].image.place->path, i, total);
        if (!verify_file(cli, client, &files[i], counts))
            return false;
    }
    return true;
}

static enum status conclude(struct cli *cli, const size_t *counts)
{
    const char *separator = "";
    for (enum verdict verdict = PASS; verdict < VERDICT_COUNT && !cli->json; verdict++) {
        if (!counts[verdict])
            continue;
        const char *unit = *separator ? "" : counts[verdict] == 1 ? " file" : " files";
        writer_puts(&cli->out, separator);
        writer_styled(&cli->out, verdicts[verdict].style,
                      arena_printf(&cli->arena, "%zu%s %s", counts[verdict], unit, verdicts[verdict].words));
        separator = ", ";
    }
    writer_puts(&cli->out, cli->json ? "" : "\n");
    return counts[FAILED]                          ? STATUS_FAILED
           : counts[INCONCLUSIVE] || !counts[PASS] ? STATUS_INCONCLUSIVE
                                                   : STATUS_OK;
}

enum status ef_verify(struct cli *cli)
{
    if (!cli->operand_count)
        return cli_refuse(cli, "name the profile to compare with; see '%s --help'", cli->title);
    struct error error;
    const struct card_profile *profile = card_profile_load(&cli->arena, cli->operands[0], &error);
    if (!profile)
        return cli_refuse(cli, "%s", error.message);
    const struct expected_file *files = profile_files(&cli->arena, profile);
    struct card_session session;
    if (!card_session_open(cli, &session, SESSION_VERIFY))
        return STATUS_UNUSABLE;
    size_t counts[VERDICT_COUNT] = {0};
    const bool ok = verify_files(cli, &session.client, files, counts);
    card_session_close(&session);
    return ok ? conclude(cli, counts) : STATUS_UNUSABLE;
}
