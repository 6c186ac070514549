/* LAUNCH BROWSER and the browser termination event (TS 102 223 clauses 6.4.26 and 7.5.9). */
#include "lib/me/core/events.h"
#include "lib/me/core/screen.h"
#include "lib/me/features/calls/calls.h"
#include "lib/me/features/calls/supplementary.h"
#include "lib/me/features/packet/packet.h"

struct page {
    const struct page *previous;
    const char *url, *gateway;
};

struct browser {
    const struct value *settings;
    const struct page *page; /* NULL while there is no session. */
    const struct packet_connection *awaited;
};

extern const struct feature browser_feature;

static struct browser *browser_of(struct me *me)
{
    return me_state(me, &browser_feature);
}

static const char *or_default(struct me *me, const char *given, const char *setting)
{
    return given && *given ? given : value_get_text(browser_of(me)->settings, setting);
}

static void show_page(struct me *me)
{
    screen_keep(me, MAP_OF(&me->scratch, TEXT("kind", "browser"), TEXT("url", browser_of(me)->page->url)));
}

static void request_page(struct me *me, const struct packet_connection *connection)
{
    struct browser *browser = browser_of(me);
    if (connection != browser->awaited || connection->state != PACKET_ACTIVE || !browser->page)
        return;
    browser->awaited = NULL;
    me_send(me, "HTTP GET",
            MAP_OF(&me->scratch, TEXT("url", browser->page->url), TEXT("gateway", browser->page->gateway)));
    show_page(me);
}

/* The connection stays up afterwards, as a phone's does. */
static void navigate(struct me *me, struct page wanted, const char *apn)
{
    struct browser *browser = browser_of(me);
    struct page *page = ARENA_NEW(&me->arena, struct page);
    *page = (struct page){wanted.previous, or_default(me, wanted.url, "url"),
                          or_default(me, wanted.gateway, "gateway")};
    browser->page = page;
    apn = or_default(me, apn, "apn");
    browser->awaited = apn ? packet_request(me, apn, NULL) : packet_request_default(me);
    request_page(me, browser->awaited);
}

static const char *parameter(const struct me *me, const char *object, const char *field)
{
    return me_has_fault(me, FAULT_BROWSER_DEFAULTS_ONLY) ? NULL
                                                         : value_get_text(me_object(me, object), field);
}

static void launch(struct me *me, const char *refusal)
{
    const bool continues = me_has_mode(me, "use_existing") != me_has_fault(me, FAULT_BROWSER_MODES_SWAPPED);
    const struct page page = {continues ? browser_of(me)->page : NULL, parameter(me, "url", "url"),
                              parameter(me, "gateway", "text")};
    const char *apn = parameter(me, "network_access_name", "apn");
    me_respond(me, refusal ? refusal : "ok", NULL);
    if (!refusal && !me_has_fault(me, FAULT_PAGE_NOT_REQUESTED))
        navigate(me, page, apn);
}

static bool may_use_packet_bearer(const struct me *me)
{
    const struct value *bearers = value_get(me_object(me, "bearer"), "bearers");
    return value_lists(bearers, "packet") || !value_count(bearers);
}

/* The cause of a browser error, or NULL. */
static const char *obstacle(struct me *me)
{
    if ((browser_of(me)->page && me_has_mode(me, "if_not_launched")) ||
        (calls_in_progress(me) && me_has_fault(me, FAULT_NO_BROWSER_IN_CALL)))
        return "browser_unavailable";
    if (!may_use_packet_bearer(me))
        return "bearer_unavailable";
    const char *given = value_get_text(me_object(me, "url"), "url"),
               *url = value_true(me_declared(me, O_Rej_Launch_Browser_withDefURL))
                          ? given
                          : or_default(me, given, "url");
    return url && *url ? NULL : "default_url_unavailable";
}

static void launch_browser(struct me *me)
{
    const char *alpha = value_get_text(me_object(me, "alpha_identifier"), "text");
    if (supplementary_in_progress(me) == SUPPLEMENTARY_SS)
        me_respond_because(me, "terminal_busy", "busy_on_ss", NULL);
    else if (obstacle(me))
        me_respond_because(me, "browser_error", obstacle(me), NULL);
    else if (alpha && !*alpha && !browser_of(me)->page)
        launch(me, NULL);
    else
        screen_confirm(me, screen_compose_command(me, "confirm", "alpha_identifier"), launch);
}

static void configure(struct me *me, const struct value *action)
{
    browser_of(me)->settings = action;
}

static void browse(struct me *me, const struct value *action)
{
    navigate(me, (struct page){browser_of(me)->page, value_get_text(action, "url")}, NULL);
}

static void go_back(struct me *me, const struct value *action)
{
    (void)action;
    struct browser *browser = browser_of(me);
    if (!browser->page || !browser->page->previous)
        return;
    browser->page = browser->page->previous;
    show_page(me);
}

static void close_browser(struct me *me, const struct value *action)
{
    (void)action;
    if (!browser_of(me)->page)
        return;
    browser_of(me)->page = NULL;
    screen_go_idle(me);
    const char *cause = me_has_fault(me, FAULT_BROWSER_END_AS_ERROR) ? "error" : "user";
    event_download(me, "browser_termination", MAP_OF(&me->scratch, TEXT("browser_termination_cause", cause)));
}

static void observe_connections(struct me *me)
{
    packet_observe(me, request_page);
}

const struct feature browser_feature = {
    .state_size = sizeof(struct browser),
    .commands = COMMANDS({"LAUNCH BROWSER", launch_browser}),
    .inputs = INPUTS({EVENT_USER, "configure_browser", configure}, {EVENT_USER, "browse", browse},
                     {EVENT_USER, "previous_page", go_back}, {EVENT_USER, "close_browser", close_browser}),
    .initialise = observe_connections,
    .outlives_card = true,
};
