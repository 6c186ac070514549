#include "cmd/common/network_options.h"

#include <sys/stat.h>

#include "lib/base/file.h"
#include "lib/base/words.h"

bool network_options_fit(const struct cli *cli, struct error *error)
{
    static const char *const names[] = {"imsi", "network-offset"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (cli_option(cli, names[i]) && !cli_option(cli, "network"))
            return FAIL(error, "--%s needs --network", names[i]);
    return true;
}

const char *network_interface(const struct cli *cli)
{
    static const char live[] = "live:";
    const char *source = cli_option(cli, "network");
    return text_starts(source, live) && !file_exists(source) ? source + strlen(live) : NULL;
}

static bool is_same_file(const char *a, const char *b)
{
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

bool network_read(struct cli *cli, const char *log, int64_t patience, struct capture *capture,
                  struct clocks *clocks, struct error *error)
{
    const char *path = cli_option(cli, "network");
    *capture = (struct capture){0};
    if (network_interface(cli))
        return FAIL(error, "--network %s is for a run with a live terminal; here it takes a capture file",
                    path);
    if (!clocks_parse(cli_option(cli, "network-offset"), clocks, error))
        return FAIL_IN(error, "--network-offset");
    if (text_is(path, "-") && text_is(log, "-"))
        return FAIL(error, "the log and the capture cannot both be standard input; save one to a file");
    if (log && clocks->basis == CLOCKS_ASSUMED && is_same_file(path, log))
        *clocks = (struct clocks){CLOCKS_SHARED};
    cli_expect_input(cli, path, "pipe a capture in");
    return capture_read(capture, path, patience, error);
}
