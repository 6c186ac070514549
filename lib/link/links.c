#include "lib/link/links.h"

#include "lib/base/words.h"

/* What opens these is above this folder. */
static const struct link reference_link = {"ref[:busy,fault=NAME]", LINK_BUILT_IN},
                         log_link = {"trace:FILE", LINK_LOG},
                         applet_notes_link = {"card:SPEC", LINK_APPLET_NOTES};

/* In the order that help lists them. Each OWN_FILE is defined beside its code. */
/* clang-format off */
#define LINKS(OWN_FILE, ABOVE) \
    ABOVE(reference) \
    OWN_FILE(exec_terminal) \
    OWN_FILE(vpcd_terminal) \
    OWN_FILE(at_terminal) \
    ABOVE(log) \
    ABOVE(applet_notes) \
    OWN_FILE(simulated_reader) \
    OWN_FILE(pcsc_reader) \
    OWN_FILE(at_reader)
/* clang-format on */

#define DECLARE(name) extern const struct link name##_link;
#define NOTHING(name)
#define ROW(name) &name##_link,
LINKS(DECLARE, NOTHING)
static const struct link *const links[] = {LINKS(ROW, ROW)};

const struct link *link_next(enum link_end end, const struct link *previous)
{
    for (size_t i = 0; i < COUNT_OF(links); i++) {
        if (!previous && (links[i]->kind == LINK_CARD) == (end == TO_CARD))
            return links[i];
        if (links[i] == previous)
            previous = NULL;
    }
    return NULL;
}

static size_t name_length(const struct link *link)
{
    return strcspn(link->syntax, "[:");
}

const char *link_prefix(struct arena *arena, const struct link *link)
{
    return arena_copy(arena, link->syntax, name_length(link) + (link->syntax[name_length(link)] == ':'));
}

const char *link_choices(struct arena *arena, enum link_end end)
{
    struct buf words = {.arena = arena};
    for (const struct link *link = NULL; (link = link_next(end, link));)
        buf_printf(&words, "%s%s", !words.len ? "" : link_next(end, link) ? ", " : " or ", link->syntax);
    return buf_text(&words);
}

const struct link *link_find(enum link_end end, const char *spec, const char **argument, struct error *error)
{
    const size_t length = strcspn(spec, ":");
    *argument = spec + length + (spec[length] == ':');
    for (const struct link *link = NULL; (link = link_next(end, link));)
        if (length == name_length(link) && strncmp(spec, link->syntax, length) == 0 &&
            (spec[length] || link->syntax[length] != ':' || link->kind == LINK_LIVE))
            return link;
    struct arena scratch = {0};
    error_set(error, "%s %s, not '%s'", end == TO_CARD ? "a card is" : "--me takes",
              link_choices(&scratch, end), spec);
    arena_free(&scratch);
    return NULL;
}

struct reader *card_open(struct arena *arena, const char *spec, struct error *error)
{
    const char *argument;
    const struct link *link = link_find(TO_CARD, spec ? spec : "sim", &argument, error);
    return link ? link->open_reader(arena, argument, error) : NULL;
}
