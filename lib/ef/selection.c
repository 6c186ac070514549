#include "lib/ef/selection.h"

#include <string.h>

#include "lib/base/hex.h"
#include "lib/coding/apdu.h"
#include "lib/ef/fcp.h"

enum {
    SESSION_MASK = 0x60, /* In P2 of SELECT. */
    SFI_MASK = 0x1F,
    FID_PHONEBOOK_REFERENCE = 0x4F30,
};

static struct location master_file(void)
{
    return (struct location){.known = ef_next(NULL)};
}

static bool is_known(const struct location *location)
{
    return location->known || location->depth;
}

const struct ef_file *location_file(const struct location *location)
{
    return location->depth || location->aid_size ? NULL : location->known;
}

const char *location_path(struct arena *arena, const struct location *location)
{
    if (!location->depth && !location->aid_size)
        return location->known ? location->known->path : NULL;
    struct buf path = {.arena = arena};
    buf_puts(&path, location->known ? location->known->path : "?");
    if (location->aid_size)
        buf_printf(&path, "/ADF.%s", hex_text(arena, (struct bytes){location->aid, location->aid_size}));
    for (size_t i = 0; i < location->depth; i++)
        buf_printf(&path, location->steps[i] > SFI_MASK ? "/%04X" : "/SFI.%02X", location->steps[i]);
    return buf_text(&path);
}

static struct location unlisted_child(struct location parent, uint16_t step)
{
    if (parent.depth == LOCATION_DEPTH)
        parent = (struct location){0};
    parent.steps[parent.depth++] = step;
    return parent;
}

static struct location child_of(struct location parent, uint16_t step)
{
    const struct ef_file *row = location_file(&parent);
    row = step > SFI_MASK ? ef_by_fid(row, step) : ef_by_sfi(row, (uint8_t)step);
    return row ? (struct location){.known = row} : unlisted_child(parent, step);
}

/* `found` is what the catalogue has for this step. In a phone book, EF.PBR overrules it. */
static struct location in_phonebook(const struct selection *selection, struct location found, uint16_t step)
{
    const bool is_sfi = step <= SFI_MASK;
    if (!found.known || found.aid_size || found.depth > 1 || (!is_sfi && step >> 8 != 0x4F) ||
        !strstr(found.known->path, "/DF.PHONEBOOK"))
        return found;
    const struct location directory = {.known = found.depth ? found.known : ef_parent(found.known)};
    const struct phonebook *book =
        selection->phonebooks + (selection->phonebooks->directory != directory.known);
    const bool is_member = ef_is_phonebook_member(location_file(&found));
    if (book->directory != directory.known) {
        found.assumed = is_member;
        return is_sfi && is_member ? unlisted_child(directory, step) : found;
    }
    const struct phonebook_file *file =
        is_sfi ? phonebook_by_sfi(book, (uint8_t)step) : phonebook_by_fid(book, step);
    if (file)
        return (struct location){.known = file->row};
    return is_member ? unlisted_child(directory, step) : found;
}

static void note_phonebook(struct selection *selection, const struct location *target, struct bytes record)
{
    const struct ef_file *file = location_file(target);
    if (!record.len || !file || file->fid != FID_PHONEBOOK_REFERENCE || !ef_is_phonebook_reference(file))
        return;
    const struct ef_file *first = selection->phonebooks->directory;
    phonebook_add_record(selection->phonebooks + (first && first != ef_parent(file)), file, record);
}

static struct location parent_of(struct location child)
{
    child.assumed = false;
    if (child.depth)
        child.depth--;
    else if (child.aid_size)
        child.aid_size = 0;
    else if (child.known)
        child.known = ef_parent(child.known);
    return child;
}

static struct location application_of(struct bytes aid)
{
    struct location location = {.known = ef_by_aid(aid)};
    if (location.known || !aid.len || aid.len > LOCATION_AID_SIZE)
        return location;
    location = master_file();
    location.aid_size = (uint8_t)aid.len;
    memcpy(location.aid, aid.data, aid.len);
    return location;
}

/* A log may start after the application was selected. On the basic channel, that is the USIM. */
static struct location current_application(const struct channel_selection *channel, uint8_t cla)
{
    if (is_known(&channel->application) || apdu_channel(cla))
        return channel->application;
    return (struct location){.known = ef_by_path("MF/ADF.USIM")};
}

/* Without a row, the first byte of the identifier tells (TS 102 221 clause 8.6, TS 51.011 clause 6.2). */
static bool is_directory(const struct location *location)
{
    if (!location->depth)
        return !location->known || ef_is_directory(location->known->structure);
    const uint32_t type = location->steps[location->depth - 1] >> 8;
    return type == 0x7F || type == 0x5F;
}

/* An identifier may name a child, the directory itself, its parent, or a directory beside it. */
static struct location find_fid(const struct location *directory, uint16_t fid)
{
    const uint32_t type = fid >> 8;
    if (type == 0x7F || (type == 0x2F && !is_known(directory)))
        return child_of(master_file(), fid);
    const struct location child = child_of(*directory, fid);
    if (location_file(&child) || type != 0x5F)
        return child;
    const uint16_t own = directory->depth           ? directory->steps[directory->depth - 1]
                         : location_file(directory) ? directory->known->fid
                                                    : 0;
    return own >> 8 == 0x5F ? child_of(parent_of(*directory), fid) : child;
}

static struct location find_target(const struct channel_selection *channel, const struct apdu *apdu)
{
    if (apdu->p1 == SELECT_BY_AID)
        return application_of(apdu->data);
    if (apdu->p1 == SELECT_PARENT_DF)
        return parent_of(channel->directory);
    const bool by_path = apdu->p1 == SELECT_FROM_MF || apdu->p1 == SELECT_FROM_CURRENT;
    if (apdu->data.len % 2 || (!by_path && (apdu->p1 > SELECT_CHILD_DF || apdu->data.len > 2)))
        return (struct location){0};
    struct location at = apdu->p1 == SELECT_FROM_MF || !apdu->data.len ? master_file() : channel->directory;
    for (struct bytes path = apdu->data; path.len;) {
        const uint16_t fid = (uint16_t)bytes_number(bytes_take(&path, 2));
        if (fid <= SFI_MASK)
            return (struct location){0};
        if (fid == FID_MF)
            at = master_file();
        else if (fid == FID_CURRENT_ADF)
            at = current_application(channel, apdu->cla);
        else
            at = apdu->p1 == SELECT_BY_FID ? find_fid(&at, fid) : child_of(at, fid);
    }
    return at;
}

/* A warning, such as that the file is deactivated, still selects it. */
static bool was_done(struct bytes reply)
{
    const uint16_t status = reply_status(reply);
    return status_is_success(status) || status_has_more(status) || status_is_warning(status);
}

static uint16_t last_fid(struct bytes path)
{
    return path.len < FID_SIZE ? 0 : (uint16_t)bytes_number(bytes_slice(path, path.len - FID_SIZE, FID_SIZE));
}

static void make_current(struct channel_selection *channel, const struct location *target)
{
    const bool directory = is_directory(target);
    channel->directory = directory ? *target : parent_of(*target);
    channel->file = directory ? (struct location){0} : *target;
}

static void follow_select(struct selection *selection, const struct apdu *apdu, struct bytes reply,
                          struct location *target)
{
    struct channel_selection *channel = &selection->channels[apdu_channel(apdu->cla)];
    *target = find_target(channel, apdu);
    if (apdu->p1 != SELECT_BY_AID && apdu->data.len)
        *target = in_phonebook(selection, *target, last_fid(apdu->data));
    if (!reply.len)
        *channel = (struct channel_selection){.application = channel->application};
    if (!was_done(reply))
        return;
    if (apdu->p1 == SELECT_BY_AID && (apdu->p2 & SESSION_MASK) == TERMINATE_APPLICATION) {
        *channel = (struct channel_selection){.directory = master_file()};
        return;
    }
    if (apdu->p1 == SELECT_BY_AID)
        channel->application = *target;
    make_current(channel, target);
}

/* Access by SFI makes that file the current one. */
static void follow_access(const struct selection *selection, struct channel_selection *channel, uint32_t sfi,
                          struct bytes reply, struct location *target)
{
    *target = sfi ? in_phonebook(selection, child_of(channel->directory, (uint16_t)sfi), (uint16_t)sfi)
                  : channel->file;
    if (sfi)
        channel->file = was_done(reply) ? *target : (struct location){0};
}

/* A channel that is opened from the basic one starts at the MF, and any other where its opener is. */
static void follow_manage_channel(struct selection *selection, const struct apdu *apdu, struct bytes reply)
{
    const size_t number = apdu->p2 ? apdu->p2 : (size_t)bytes_number(bytes_slice(reply_data(reply), 0, 1));
    if (!was_done(reply) || !number || number >= LOGICAL_CHANNELS)
        return;
    struct channel_selection fresh = {.directory = master_file()};
    if (apdu_channel(apdu->cla))
        fresh = selection->channels[apdu_channel(apdu->cla)];
    fresh.file = (struct location){0};
    selection->channels[number] = apdu->p1 == P1_CLOSE_CHANNEL ? (struct channel_selection){0} : fresh;
}

/* STATUS describes the current directory, so it tells us that directory again after a gap. */
static void follow_status(struct channel_selection *channel, struct bytes reply)
{
    struct fcp fcp;
    struct error ignored;
    if (channel->directory.known || !reply_data(reply).len || !fcp_parse(reply_data(reply), &fcp, &ignored))
        return;
    if (fcp.structure == EF_ADF)
        channel->directory = channel->application = application_of(fcp.aid);
    else if (fcp.fid == FID_MF)
        channel->directory = master_file();
    else if (fcp.fid >> 8 == 0x7F && fcp.fid != FID_CURRENT_ADF)
        channel->directory = child_of(master_file(), fcp.fid);
}

void selection_reset(struct selection *selection)
{
    memset(selection->channels, 0, sizeof selection->channels);
    selection->channels[0].directory = master_file();
}

void selection_forget(struct selection *selection)
{
    for (size_t i = 0; i < LOGICAL_CHANNELS; i++)
        selection->channels[i].directory = selection->channels[i].file = (struct location){0};
}

static struct location find_anywhere(uint16_t fid)
{
    static const char *const directories[] = {"MF",
                                              "MF/ADF.USIM",
                                              "MF/DF.GSM",
                                              "MF/DF.TELECOM",
                                              "MF/DF.TELECOM/DF.PHONEBOOK",
                                              "MF/DF.TELECOM/DF.GRAPHICS"};
    for (size_t i = 0; i < COUNT_OF(directories); i++) {
        const struct ef_file *file = ef_by_fid(ef_by_path(directories[i]), fid);
        if (file)
            return (struct location){.known = file};
    }
    return fid == FID_MF ? master_file() : unlisted_child((struct location){0}, fid);
}

void selection_follow_path(struct selection *selection, struct bytes path, struct location *target)
{
    struct channel_selection *channel = selection->channels;
    const uint16_t fid = last_fid(path);
    const struct phonebook_file *listed = phonebook_by_fid(selection->phonebooks, fid);
    if (path.len > FID_SIZE)
        *target = find_target(channel, &(struct apdu){.p1 = SELECT_FROM_MF, .data = path});
    else
        *target = listed ? (struct location){.known = listed->row} : find_anywhere(fid);
    *target = in_phonebook(selection, *target, fid);
    make_current(channel, target);
}

bool selection_follow(struct selection *selection, struct bytes apdu, struct bytes reply,
                      struct location *target)
{
    struct apdu command;
    if (!apdu_parse(apdu, &command))
        return false;
    struct channel_selection *channel = &selection->channels[apdu_channel(command.cla)];
    switch (command.ins) {
    case INS_SELECT:
        follow_select(selection, &command, reply, target);
        return true;
    case INS_ACTIVATE_FILE:
    case INS_DEACTIVATE_FILE:
        if (command.data.len)
            follow_select(selection, &command, reply, target);
        else
            *target = channel->file;
        return true;
    case INS_READ_BINARY:
    case INS_UPDATE_BINARY:
    case INS_INCREASE:
        follow_access(selection, channel, command.p1 & P1_HAS_SFI ? command.p1 & SFI_MASK : 0, reply, target);
        return true;
    case INS_READ_RECORD:
    case INS_UPDATE_RECORD:
    case INS_SEARCH_RECORD:
        /* A 2G card's SEEK has its type in these bits. */
        follow_access(selection, channel, command.cla == CLASS_2G ? 0 : command.p2 >> 3, reply, target);
        if (command.ins != INS_SEARCH_RECORD && was_done(reply))
            note_phonebook(selection, target,
                           command.ins == INS_READ_RECORD ? reply_data(reply) : command.data);
        return true;
    case INS_RETRIEVE_DATA:
    case INS_SET_DATA:
        follow_access(selection, channel, command.p2 & SFI_MASK, reply, target);
        return true;
    case INS_MANAGE_CHANNEL:
        follow_manage_channel(selection, &command, reply);
        return false;
    case INS_STATUS:
        follow_status(channel, reply);
        return false;
    default:
        return false;
    }
}
