#include "cmd/common/planning.h"

#include "lib/base/words.h"
#include "lib/seq/catalogue/entries.h"
#include "lib/seq/catalogue/imported.h"

bool planner_from_options(struct cli *cli, struct planner *planner, struct error *error)
{
    const char *folder = cli_option(cli, "catalogue"), *cell = cli_option(cli, "cell"),
               *edition = cli_option(cli, "edition");
    if (!planner_start(planner, &cli->arena, cli_option(cli, "ics"), error))
        return false;
    const struct value *warnings = planner->declared ? ics_warnings(planner->declared) : NULL;
    VALUE_EACH (warning, warnings)
        cli_warn(cli, "warning: %s", warning->text);
    if (cell && !text_like(cell, "gsm") && !text_like(cell, "pcs1900"))
        return FAIL(error, "--cell takes gsm or pcs1900, not '%s'", cell);
    if (edition && !text_is(edition, "14") && !text_is(edition, "printed"))
        return FAIL(error, "--edition takes printed or 14, not '%s'; for any other, see 'stk seq import'",
                    edition);
    catalogue_choose(&planner->catalogue,
                     (struct test_setting){cell && text_like(cell, "pcs1900"), text_is(edition, "14")});
    return !folder || catalogue_use_folder(&planner->catalogue, folder, error);
}
