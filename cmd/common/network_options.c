#include "cmd/common/network_options.h"

#include <sys/stat.h>

#include "lib/base/words.h"

bool network_options_fit(struct cli *cli)
{
    static const char *const names[] = {"imsi", "network-offset"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (cli_option(cli, names[i]) && !cli_option(cli, "network")) {
            cli_warn(cli, "--%s needs --network", names[i]);
            return false;
        }
    }
    return true;
}

static bool is_same_file(const char *a, const char *b)
{
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

static bool read_capture(struct cli *cli, const char *log, int64_t patience, struct capture *capture,
                         struct clocks *clocks, struct error *error)
{
    const char *path = cli_option(cli, "network");
    if (!clocks_parse(cli_option(cli, "network-offset"), clocks, error))
        return FAIL_IN(error, "--network-offset");
    if (text_is(path, "-") && text_is(log, "-"))
        return FAIL(error, "the log and the capture cannot both be standard input; save it to a file");
    if (log && clocks->basis == CLOCKS_ASSUMED && is_same_file(path, log))
        *clocks = (struct clocks){CLOCKS_SHARED};
    cli_expect_input(cli, path, "pipe a capture in");
    return capture_read(capture, path, patience, error);
}

bool network_options_read(struct cli *cli, const char *log, int64_t patience, struct capture *capture,
                          struct clocks *clocks)
{
    struct error error;
    *capture = (struct capture){0};
    const bool ok = read_capture(cli, log, patience, capture, clocks, &error);
    if (!ok)
        cli_warn(cli, "%s", error.message);
    return ok;
}
