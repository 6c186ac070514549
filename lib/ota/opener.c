#include "lib/ota/opener.h"

#include "lib/base/build.h"
#include "lib/cat/unwrap.h"
#include "lib/ota/rfm.h"

static struct bytes number_bytes(struct arena *arena, uint64_t number, size_t size)
{
    struct buf bytes = {.arena = arena};
    buf_number(&bytes, number, size);
    return buf_bytes(&bytes);
}

static const char *kind_name(enum ota_kind kind)
{
    return kind == OTA_COMMAND ? "command_packet" : "response_packet";
}

static struct value *describe(struct arena *arena, const struct ota_opened *opened)
{
    static const char *const checks[] = {
        [CHECK_NONE] = "none", [CHECK_OK] = "ok", [CHECK_WRONG] = "wrong", [CHECK_UNCHECKED] = "unchecked"};
    const struct ota_packet *packet = &opened->packet;
    const bool command = packet->kind == OTA_COMMAND, readable = opened->readable;
    return MAP_OF(
        arena, TEXT("kind", kind_name(packet->kind)),
        ONLY_IF(command, DATA("spi", number_bytes(arena, packet->security.spi, SPI_SIZE))),
        ONLY_IF(command, DATA("kic", number_bytes(arena, packet->security.kic, 1))),
        ONLY_IF(command, DATA("kid", number_bytes(arena, packet->security.kid, 1))),
        DATA("tar", number_bytes(arena, packet->tar, TAR_SIZE)),
        readable ? INT("counter", packet->counter) : NIL("counter"),
        ONLY_IF(readable, INT("padding", opened->padding)),
        ONLY_IF(readable && !command, INT("status", packet->status)),
        ONLY_IF(readable && !command, TEXT("status_name", ota_status_name(packet->status))),
        readable ? DATA("data", packet->data) : NIL("data"), ONLY_IF(!readable, DATA("unread", packet->data)),
        TEXT("checksum", checks[opened->check]), ONLY_IF(opened->unsecured, BOOL("unsecured", true)),
        ONLY_IF(opened->problem_status, TEXT(opened->problem_status == OTA_CIPHERING_ERROR ? "error" : "note",
                                             arena_strdup(arena, opened->problem.message))));
}

static void remember(struct opener *opener, struct remembered_command command)
{
    size_t at = 0;
    while (at < opener->command_count && opener->commands[at].tar != command.tar)
        at++;
    opener->command_count += at == opener->command_count && at < REMEMBERED_COMMANDS;
    memmove(opener->commands + 1, opener->commands, smaller(at, REMEMBERED_COMMANDS - 1) * sizeof command);
    opener->commands[0] = command;
}

/* That with the response's TAR; failing that, and any given security, the latest. */
static const struct remembered_command *command_of(const struct opener *opener, struct bytes response)
{
    const uint64_t tar = bytes_number(bytes_slice(response, 3, TAR_SIZE));
    for (size_t i = 0; i < opener->command_count; i++)
        if (opener->commands[i].tar == tar)
            return &opener->commands[i];
    return opener->command_count && !opener->given ? opener->commands : NULL;
}

struct value *opener_packet(struct opener *opener, struct arena *arena, enum ota_kind kind,
                            struct bytes packet)
{
    const struct remembered_command *command = kind == OTA_RESPONSE ? command_of(opener, packet) : NULL;
    struct ota_opened opened;
    struct error error;
    if (!ota_open(arena, packet, kind, command ? &command->security : opener->given, opener->keys, &opened,
                  &error))
        return MAP_OF(arena, TEXT("kind", kind_name(kind)),
                      TEXT("error", arena_strdup(arena, error.message)));
    struct value *map = describe(arena, &opened);
    const uint32_t tar = opened.packet.tar;
    /* With a wrong key, ciphered data is noise, and some of it would read as commands. */
    const bool legible = opened.readable && opened.problem_status != OTA_CIPHERING_ERROR &&
                         (opened.check != CHECK_WRONG || !spi_ciphers(opened.packet.security.spi, kind));
    if (legible && kind == OTA_COMMAND)
        rfm_describe_script(arena, tar, opened.packet.data, map);
    else if (legible &&
             (rfm_tar_takes_scripts(tar) || (command && command->tar == tar && command->is_script)))
        rfm_describe_response(arena, opened.packet.data, map);
    if (kind == OTA_COMMAND)
        remember(opener, (struct remembered_command){tar, opened.packet.security,
                                                     value_get(map, "commands") != NULL});
    return map;
}

struct value *opener_part(struct opener *opener, struct arena *arena, const struct ota_part *part)
{
    const struct assembled message = assembly_add(&opener->assembly, arena, part);
    return message.announced && message.complete ? opener_packet(opener, arena, message.kind, message.bytes)
                                                 : NULL;
}

struct value *opener_message(struct opener *opener, struct arena *arena, struct bytes message)
{
    struct ota_part part;
    return ota_part_of_message(message, &part) ? opener_part(opener, arena, &part) : NULL;
}

struct value *opener_reply(struct opener *opener, struct arena *arena, struct bytes data)
{
    struct ota_part part;
    return ota_part_of_user_data(data, &part) && part.announces ? opener_part(opener, arena, &part) : NULL;
}

static size_t stated_size(struct bytes packet)
{
    return 2 + bytes_number(bytes_slice(packet, 0, 2));
}

/* A reply is often pasted with its status word. */
static struct bytes without_status(struct bytes packet)
{
    const uint16_t status = reply_status(packet);
    return packet.len == stated_size(packet) + 2 && (status_is_success(status) || status_is_warning(status))
               ? reply_data(packet)
               : packet;
}

struct value *opener_any(struct opener *opener, struct arena *arena, struct bytes bytes, bool *known)
{
    struct ota_part part;
    enum ota_kind kind;
    const bool looks_bare = ota_kind_of(bytes, &kind);
    *known = true;
    if (looks_bare && without_status(bytes).len == stated_size(bytes))
        return opener_packet(opener, arena, kind, without_status(bytes));
    if (ota_part_of_message(cat_unwrap(bytes, CAT_DETECT).message, &part) || ota_part_of_tpdu(bytes, &part))
        return opener_part(opener, arena, &part);
    if (ota_part_of_user_data(bytes, &part)) {
        part.body = part.count == 1 ? without_status(part.body) : part.body;
        return opener_part(opener, arena, &part);
    }
    /* Some tools print a command packet without its length. */
    struct buf completed = {.arena = arena};
    enum ota_kind completed_kind;
    buf_number(&completed, bytes.len, 2);
    buf_add(&completed, bytes);
    if (ota_kind_of(buf_bytes(&completed), &completed_kind) && completed_kind == OTA_COMMAND)
        return opener_packet(opener, arena, OTA_COMMAND, buf_bytes(&completed));
    *known = looks_bare;
    return looks_bare ? opener_packet(opener, arena, kind, bytes) : NULL;
}
