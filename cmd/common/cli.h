/* What every applet gets: its parsed options, its output and a way to complain. */
#ifndef STK_CMD_COMMON_CLI_H
#define STK_CMD_COMMON_CLI_H

#include "lib/base/value.h"
#include "lib/base/writer.h"

enum status {
    STATUS_OK = 0,
    STATUS_FAILED = 1,   /* A test failed, or some input was malformed. */
    STATUS_UNUSABLE = 2, /* Wrong usage, or a file, reader or terminal cannot be had. */
    STATUS_INCONCLUSIVE = 3,
};

struct cli_option {
    const char *name;
    const char *argument; /* How help names it, such as "FILE"; NULL for a switch. */
    const char *help;
    /* If set, what it takes; help gives that on a second line. */
    const char *(*choices)(struct arena *arena);
    /* If set, it takes its argument only beside that switch, and is else a switch. */
    const char *argument_with;
};

struct cli;

/* An applet, or one of its subcommands. Lists end with an empty row. */
struct applet {
    const char *name;
    const char *summary;
    const char *operands; /* For the usage line; NULL when it takes none. */
    const char *about;
    const struct cli_option *options; /* --json, --text and --help are always there. */
    const char *example;
    enum status (*run)(struct cli *cli);
    /* Help that depends on the operands. Returns false to get the usual help. */
    bool (*help)(struct cli *cli);
    const struct applet *subcommands;
};

/* Ended by NULL. */
extern const struct applet *const applets[];
extern const char stk_usage[], stk_conventions[];

/* The applet's own options, then the common ones; NULL after the last. */
const struct cli_option *applet_option(const struct applet *applet, size_t index);
NEVER_NULL const char *applet_usage(struct arena *arena, const struct applet *applet, const char *title);
NEVER_NULL const char *applet_about(struct arena *arena, const struct applet *applet);
NEVER_NULL const char *option_help(struct arena *arena, const struct cli_option *option);
NEVER_NULL const char *option_synopsis(struct arena *arena, const struct cli_option *option);

struct cli {
    struct arena arena; /* Lasts as long as the program. */
    const struct applet *applet;
    const char *title; /* "stk ics eval" */
    struct value *options;
    char **operands;
    size_t operand_count;
    struct writer out, err;
    bool json; /* JSON Lines are wanted, not text for people. */
};

/* The argument of the option's last use, or NULL. */
const char *cli_option(const struct cli *cli, const char *name);
bool cli_switch(const struct cli *cli, const char *name);
/* The index of the option's argument in `choices`, which ends with NULL; 0 when it is not given.
 * Complains and returns -1 when it is none of them. */
int cli_choice(struct cli *cli, const char *name, const char *const *choices);

/* One line on standard error, safe for any text. */
PRINTF_LIKE(2, 3) void cli_warn(struct cli *cli, const char *format, ...);
/* The same, returning STATUS_UNUSABLE. */
PRINTF_LIKE(2, 3) enum status cli_refuse(struct cli *cli, const char *format, ...);
/* Whether an operand that could be hex is a file, or "-". */
bool cli_names_file(const char *operand);
/* Bytes pasted without quotes arrive as one operand each. Joins them; NULL if the operands are not so. */
const char *cli_split_bytes(struct cli *cli);
/* If `path` is standard input and that is a terminal, says what is awaited, so that stk does not seem to
 * hang. */
void cli_expect_input(struct cli *cli, const char *path, const char *what);
/* Unusable before failed before inconclusive before ok. */
enum status status_worst(enum status a, enum status b);

/* Parses the arguments, of which argv[0] names the applet, and runs it. */
enum status cli_dispatch(struct cli *cli, const struct applet *applet, int argc, char **argv);

#endif
