/* The line that a person types on a terminal, with editing, history and completion, through GNU readline.
 * It takes a key at a time, so that the caller can serve a card meanwhile. A process has one. */
#ifndef STK_CMD_COMMON_EDITOR_H
#define STK_CMD_COMMON_EDITOR_H

#include "lib/base/error.h"
#include "lib/base/value.h"

/* A press of Tab. */
struct completion {
    struct arena *arena;
    const char *first, *second; /* The whole words before the cursor's, or NULL. */
    const char *typed;          /* The word at the cursor. */
    struct value *names;        /* To fill with all that could stand there. */
    bool paths;                 /* To set if a file's name could. */
};

struct editor_settings {
    const char *history; /* The name of its file in the home folder. */
    bool on_stderr;      /* Standard output is taken. */
    void (*complete)(void *context, struct completion *completion);
    void *context;
};

enum typing {
    TYPING_GOES_ON,
    TYPING_LINE,
    TYPING_ENDED,
};

bool editor_open(const struct editor_settings *settings, struct error *error);
/* Call it before each wait for standard input, and wait no longer than the deadline that it returns. While
 * the terminal's echo is off, what is typed stays hidden. It catches interrupts, as interrupt.h does. */
int64_t editor_show(const char *prompt);
/* Once standard input is readable. */
enum typing editor_take_key(struct arena *arena, const char **line);
void editor_remember(const char *line);
/* Makes way for other output. What was typed comes back with the prompt. */
void editor_hide(void);
/* Forgets what was typed, which stays on the screen if it is there. */
void editor_drop_line(void);
void editor_close(void);

#endif
