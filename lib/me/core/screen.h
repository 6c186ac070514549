/* The terminal's screen and keys. doc/events.md lists what display events and user actions hold. */
#ifndef STK_ME_CORE_SCREEN_H
#define STK_ME_CORE_SCREEN_H

#include "lib/me/core/me.h"

enum {
    SCREEN_SOFT_KEYS = 3,
};

/* A display event for an object with text: {kind, text, icon, style}. `icon` and `attribute` are the
 * command's objects for it, or NULL. The icon is read from the card, or noted as not displayed. */
NEVER_NULL struct value *screen_compose(struct me *me, const char *kind, const struct value *text,
                                        const struct value *icon, const struct value *attribute);
/* The same without a kind, and with one entry of a list of formats. */
NEVER_NULL struct value *screen_compose_formatted(struct me *me, const struct value *text,
                                                  const struct value *icon, const struct value *format);
/* The same for the command's own text of that name, icon identifier and text attribute. */
NEVER_NULL struct value *screen_compose_command(struct me *me, const char *kind, const char *text_name);

/* Shows it until the command is answered. */
void screen_show(struct me *me, const struct value *display);
/* Shows it until something else is shown. */
void screen_keep(struct me *me, const struct value *display);
/* Shows the command's alpha identifier while it is carried out, unless that is null or absent. */
void screen_inform(struct me *me);
/* Shows a message of the terminal's own, until the user clears it or something else is shown. */
void screen_notify(struct me *me, const char *text);
/* Takes such a message away, if it is still there. */
void screen_withdraw_notice(struct me *me);
void screen_go_idle(struct me *me);
/* The language that the card has notified, for the terminal's own screens; NULL for the user's. */
void screen_set_language(struct me *me, const char *language);
/* What the idle screen holds besides; NULL for nothing. */
void screen_set_idle_content(struct me *me, const struct value *display);
/* Whether the user has something other than the idle screen up. */
bool screen_is_busy(struct me *me);

/* `action` is the user's, or NULL when the time ran out. The dialogue is over unless it asks again. */
typedef void screen_reaction(struct me *me, const struct value *action);
/* Goes idle, whatever the user did. */
screen_reaction screen_dismiss;
/* Waits for the user's answer to what is shown; with a `timeout` of 0, for ever. */
void screen_await(struct me *me, int64_t timeout, screen_reaction *reaction);
bool screen_awaits(struct me *me, screen_reaction *reaction);
/* How long the terminal waits for the user, by that item of table A.2; 0 if it never gives up. */
int64_t screen_response_timeout(const struct me *me, enum me_option item);
/* The command's variable time-out, or `otherwise`. */
int64_t screen_duration(const struct me *me, int64_t otherwise);
/* The result that ends a command after this action (back, end of session, help) or none; else NULL. */
const char *screen_result_of(const struct value *action);

/* The confirmation phase of a command. It calls `decided` with NULL if the user accepts, or cannot be
 * asked, and otherwise with the result to send. */
typedef void screen_decision(struct me *me, const char *refusal);
void screen_confirm(struct me *me, const struct value *display, screen_decision *decided);

/* For the core: a command has been answered. */
void screen_release(struct me *me);
/* TS 102 223 6.5.4: an icon needs a text that is not null. */
bool screen_icon_lacks_text(const struct me *me);

#endif
