#include <winscard.h>

#include "lib/base/shared_library.h"
#include "lib/base/words.h"
#include "lib/link/reader/pcsc.h"
#include "lib/link/reader/reader.h"

enum {
    PROTOCOLS = SCARD_PROTOCOL_T0 | SCARD_PROTOCOL_T1,
};

/* clang-format off */
#define PCSC_SYMBOLS(X) \
    X(SCardConnect) X(SCardDisconnect) X(SCardEstablishContext) X(SCardFreeMemory) X(SCardGetStatusChange) \
    X(SCardListReaders) X(SCardReconnect) X(SCardReleaseContext) X(SCardStatus) X(SCardTransmit) \
    X(g_rgSCardT0Pci) X(g_rgSCardT1Pci) X(pcsc_stringify_error)
/* clang-format on */
SHARED_LIBRARY(pcsclite, PCSC_SYMBOLS, "libpcsclite1", "libpcsclite.so.1")

struct pcsc_reader {
    struct reader reader;
    struct pcsclite lib;
    struct arena arena;
    const char *name;
    SCARDCONTEXT context;
    SCARDHANDLE card;
    uint8_t reply[MAX_BUFFER_SIZE_EXTENDED];
};

static const struct {
    LONG code;
    const char *words;
} failures[] = {
    {SCARD_E_NO_SERVICE, "pcscd is not running; start it, or install Debian's pcscd"},
    {SCARD_E_SERVICE_STOPPED, "pcscd has stopped"},
    {SCARD_W_SECURITY_VIOLATION, "pcscd does not allow this user; see its polkit rules"},
    {SCARD_E_NO_READERS_AVAILABLE, "no card reader is connected"},
    {SCARD_E_UNKNOWN_READER, "the reader was unplugged"},
    {SCARD_E_READER_UNAVAILABLE, "the reader was unplugged"},
    {SCARD_E_NO_SMARTCARD, "there is no card in the reader"},
    {SCARD_E_SHARING_VIOLATION, "the reader is busy: another program is using the card"},
    {SCARD_W_REMOVED_CARD, "the card was pulled out"},
    {SCARD_E_NOT_TRANSACTED, "the card did not answer; was it pulled out?"},
    {SCARD_W_RESET_CARD, "another program reset the card"},
    {SCARD_W_UNRESPONSIVE_CARD, "the card does not answer to reset; is it the right way round?"},
    {SCARD_W_UNPOWERED_CARD, "the card cannot be powered up; is it the right way round?"},
    {SCARD_E_PROTO_MISMATCH, "the card speaks neither T=0 nor T=1"},
};

static bool succeeded(const struct pcsclite *lib, LONG code, struct error *error)
{
    if (code == SCARD_S_SUCCESS)
        return true;
    for (size_t i = 0; i < COUNT_OF(failures); i++)
        if (failures[i].code == code)
            return FAIL(error, "%s", failures[i].words);
    return FAIL(error, "PC/SC: %s", lib->pcsc_stringify_error(code));
}

static const char *state_name(DWORD state)
{
    if (!(state & SCARD_STATE_PRESENT))
        return state & SCARD_STATE_EMPTY ? "empty" : "unknown";
    if (state & SCARD_STATE_MUTE)
        return "mute";
    return state & (SCARD_STATE_EXCLUSIVE | SCARD_STATE_INUSE) ? "busy" : "card";
}

static void describe(const struct pcsclite *lib, struct arena *arena, SCARDCONTEXT context, const char *name,
                     struct value *list)
{
    SCARD_READERSTATE state = {.szReader = name, .dwCurrentState = SCARD_STATE_UNAWARE};
    /* It is listed all the same, or the others would change their numbers, and seem to be the only choice. */
    if (lib->SCardGetStatusChange(context, 0, &state, 1) != SCARD_S_SUCCESS)
        state.dwEventState = SCARD_STATE_UNAVAILABLE;
    struct value *row = value_add_map(arena, list, NULL);
    value_add_int(arena, row, "number", (int64_t)value_count(list) - 1);
    value_add_text(arena, row, "name", arena_strdup(arena, name));
    value_add_text(arena, row, "state", state_name(state.dwEventState));
    if (state.dwEventState & SCARD_STATE_PRESENT && state.cbAtr)
        value_add_bytes(arena, row, "atr", bytes_copy(arena, (struct bytes){state.rgbAtr, state.cbAtr}));
}

static struct value *list_readers(const struct pcsclite *lib, struct arena *arena, struct error *error)
{
    SCARDCONTEXT context;
    if (!succeeded(lib, lib->SCardEstablishContext(SCARD_SCOPE_SYSTEM, NULL, NULL, &context), error))
        return NULL;
    char *names;
    DWORD size = SCARD_AUTOALLOCATE;
    struct value *list = NULL;
    if (succeeded(lib, lib->SCardListReaders(context, NULL, (char *)&names, &size), error)) {
        list = value_add_list(arena, NULL, NULL);
        for (const char *name = names; *name; name += strlen(name) + 1)
            describe(lib, arena, context, name, list);
        lib->SCardFreeMemory(context, names);
    }
    lib->SCardReleaseContext(context);
    return list;
}

struct value *pcsc_list_readers(struct arena *arena, struct error *error)
{
    struct pcsclite lib;
    return pcsclite_load(&lib, error) ? list_readers(&lib, arena, error) : NULL;
}

static bool is_wanted(const struct value *row, const char *wanted)
{
    int64_t number;
    if (!*wanted)
        return !text_is(value_get_text(row, "state"), "empty");
    if (strlen(wanted) <= 2 && text_number(wanted, &number))
        return number == value_get_int(row, "number", -1);
    return strcasestr(value_get_text(row, "name"), wanted) != NULL;
}

/* Never a guess between two, as the wrong card could be written to. */
static bool choose_reader(struct pcsc_reader *pcsc, const char *wanted, struct error *error)
{
    const struct value *readers = list_readers(&pcsc->lib, &pcsc->arena, error);
    if (!readers)
        return false;
    size_t matches = 0;
    VALUE_EACH (row, readers) {
        const char *name = value_get_text(row, "name");
        if (text_is(name, wanted)) {
            pcsc->name = name;
            return true;
        }
        if (is_wanted(row, wanted)) {
            pcsc->name = name;
            matches++;
        }
    }
    if (matches > 1)
        return FAIL(error, "%zu readers %s; name one from 'stk card readers' as pcsc:READER", matches,
                    *wanted ? "match" : "hold a card");
    if (matches == 0 && *wanted)
        return FAIL(error, "there is no reader '%s'; see 'stk card readers'", wanted);
    return matches == 1 || FAIL(error, "there is no card in any reader");
}

static bool card_succeeded(const struct pcsc_reader *pcsc, LONG code, struct error *error)
{
    return succeeded(&pcsc->lib, code, error) || FAIL_IN(error, "%s", pcsc->name);
}

static bool reset(struct reader *reader, struct arena *arena, struct bytes *atr, struct error *error)
{
    struct pcsc_reader *pcsc = (struct pcsc_reader *)reader;
    DWORD protocol, state, size = MAX_ATR_SIZE, name_size = 0;
    LONG code =
        pcsc->lib.SCardReconnect(pcsc->card, SCARD_SHARE_EXCLUSIVE, PROTOCOLS, SCARD_RESET_CARD, &protocol);
    if (code == SCARD_S_SUCCESS)
        code = pcsc->lib.SCardStatus(pcsc->card, NULL, &name_size, &state, &protocol, pcsc->reply, &size);
    if (!card_succeeded(pcsc, code, error))
        return false;
    reader->t1 = protocol == SCARD_PROTOCOL_T1;
    *atr = bytes_copy(arena, (struct bytes){pcsc->reply, size});
    return true;
}

static bool transmit(struct reader *reader, struct arena *arena, struct bytes apdu, struct bytes *reply,
                     struct error *error)
{
    struct pcsc_reader *pcsc = (struct pcsc_reader *)reader;
    DWORD size = sizeof pcsc->reply;
    const SCARD_IO_REQUEST *protocol = reader->t1 ? pcsc->lib.g_rgSCardT1Pci : pcsc->lib.g_rgSCardT0Pci;
    LONG code = pcsc->lib.SCardTransmit(pcsc->card, protocol, apdu.data, apdu.len, NULL, pcsc->reply, &size);
    /* Some drivers report a card that has gone as an empty reply. */
    if (code == SCARD_S_SUCCESS && size < 2)
        code = SCARD_E_NOT_TRANSACTED;
    if (code == SCARD_E_NO_SMARTCARD)
        code = SCARD_W_REMOVED_CARD;
    if (!card_succeeded(pcsc, code, error))
        return false;
    *reply = bytes_copy(arena, (struct bytes){pcsc->reply, size});
    return true;
}

static void close_reader(struct reader *reader)
{
    struct pcsc_reader *pcsc = (struct pcsc_reader *)reader;
    /* The reset keeps the next program from inheriting a verified PIN. */
    if (pcsc->card)
        pcsc->lib.SCardDisconnect(pcsc->card, SCARD_RESET_CARD);
    if (pcsc->context)
        pcsc->lib.SCardReleaseContext(pcsc->context);
    struct arena arena = pcsc->arena;
    arena_free(&arena);
}

/* Exclusive, so that nobody selects another file between our SELECT and UPDATE. */
static bool connect_card(struct pcsc_reader *pcsc, struct error *error)
{
    DWORD protocol = 0;
    LONG code = pcsc->lib.SCardEstablishContext(SCARD_SCOPE_SYSTEM, NULL, NULL, &pcsc->context);
    if (code == SCARD_S_SUCCESS)
        code = pcsc->lib.SCardConnect(pcsc->context, pcsc->name, SCARD_SHARE_EXCLUSIVE, PROTOCOLS,
                                      &pcsc->card, &protocol);
    pcsc->reader.t1 = protocol == SCARD_PROTOCOL_T1;
    return card_succeeded(pcsc, code, error);
}

/* `name` is a reader's name, a part of it or its number; "" is the one that holds a card. */
static struct reader *open_reader(struct arena *unused, const char *name, struct error *error)
{
    (void)unused; /* It has an arena of its own, which close() frees. */
    static const struct reader_ops ops = {.reset = reset, .transmit = transmit, .close = close_reader};
    struct arena arena = {0};
    struct pcsc_reader *pcsc = ARENA_NEW(&arena, struct pcsc_reader);
    pcsc->arena = arena;
    pcsc->reader = (struct reader){.ops = &ops, .physical = true};
    if (pcsclite_load(&pcsc->lib, error) && choose_reader(pcsc, name, error) && connect_card(pcsc, error))
        return &pcsc->reader;
    close_reader(&pcsc->reader);
    return NULL;
}

const struct link pcsc_reader_link = {"pcsc[:READER]", LINK_CARD, .open_reader = open_reader};
