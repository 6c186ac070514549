#include "lib/trace/text/phrase.h"

#include "lib/base/words.h"
#include "lib/trace/text/hex_words.h"
#include "lib/trace/text/scan.h"

enum {
    WIDEST_DUMP_ROW = 32,
    SHORTEST_JOINED_HEX = 4, /* Digits that follow a word with nothing between. */
    LONGEST_OFFSET = 8,
    MOST_CAPTION_WORDS = 3, /* After the mark, as in "Response from the card:". */
};

static const struct {
    const char *word;
    enum mark mark;
} marks[] = {
    {"apdu", MARK_APDU},         {"tpdu", MARK_APDU},         {"command", MARK_COMMAND},
    {"cmd", MARK_COMMAND},       {"capdu", MARK_COMMAND},     {"c-apdu", MARK_COMMAND},
    {"request", MARK_COMMAND},   {"req", MARK_COMMAND},       {"response", MARK_REPLY},
    {"resp", MARK_REPLY},        {"rsp", MARK_REPLY},         {"res", MARK_REPLY},
    {"reply", MARK_REPLY},       {"rapdu", MARK_REPLY},       {"r-apdu", MARK_REPLY},
    {"answer", MARK_REPLY},      {"atr", MARK_ATR},           {"tx", MARK_SENT},
    {"send", MARK_SENT},         {"sending", MARK_SENT},      {"sent", MARK_SENT},
    {"transmit", MARK_SENT},     {"transmitted", MARK_SENT},  {"outgoing", MARK_SENT},
    {"out", MARK_SENT},          {"rx", MARK_RECEIVED},       {"recv", MARK_RECEIVED},
    {"receive", MARK_RECEIVED},  {"received", MARK_RECEIVED}, {"rcvd", MARK_RECEIVED},
    {"incoming", MARK_RECEIVED}, {"in", MARK_RECEIVED},
};

struct scanner {
    struct arena *arena;
    const char *line, *at;
    struct phrase phrase;
    const char *end; /* Of the bytes. */
    size_t words_since_mark;
};

static size_t word_length(const char *at)
{
    size_t length = 0;
    while (is_alphanumeric(at[length]))
        length++;
    return length;
}

/* The mark that starts here, which `at` is moved past. */
static enum mark take_mark(const char **at)
{
    const char *start = *at;
    const size_t arrow = strspn(start, "<>-=");
    const bool right = memchr(start, '>', arrow), left = memchr(start, '<', arrow);
    /* "<debug>" and "<0002>" are no arrows. */
    const bool opens_tag = left && arrow == 1 && start[1 + word_length(start + 1)] == '>';
    if (arrow) {
        *at += opens_tag ? word_length(start + 1) + 2 : arrow;
        return right == left || opens_tag ? MARK_NONE : right ? MARK_RIGHT : MARK_LEFT;
    }
    if (text_starts(start, "→") || text_starts(start, "←")) {
        *at += strlen("→");
        return text_starts(start, "→") ? MARK_RIGHT : MARK_LEFT;
    }
    for (size_t i = 0; i < COUNT_OF(marks); i++) {
        if (marks[i].word[0] != (*start | 0x20))
            continue;
        const size_t length = strlen(marks[i].word);
        if (strncasecmp(start, marks[i].word, length) != 0)
            continue;
        const size_t digits = hex_span(start + length);
        if (digits == word_length(start + length) &&
            (!digits || (digits >= SHORTEST_JOINED_HEX && digits % 2 == 0))) {
            *at += length;
            return marks[i].mark;
        }
    }
    return MARK_NONE;
}

/* "P1: 91" or "SW1=0x90", at `at` or after punctuation. Returns its value, or -1. */
static int take_field(const char **at, const char *name)
{
    const char *word = *at + strspn(*at, " \t,;");
    if (strncasecmp(word, name, strlen(name)) != 0)
        return -1;
    word += strlen(name);
    const size_t gap = strspn(word, " :=");
    word += gap;
    word += text_starts(word, "0x") ? 2 : 0;
    if (!gap || hex_span(word) != 2 || is_alphanumeric(word[2]))
        return -1;
    *at = word + 2;
    return hex_pair(word);
}

/* "CLA: 81, INS: E2, P1: 91, P2: 00, Lc: 03, Data: BF 2E 00" */
static bool take_header_fields(struct scanner *scanner)
{
    static const char *const names[] = {"CLA", "INS", "P1", "P2"};
    const char *at = scanner->at;
    struct buf apdu = {.arena = scanner->arena};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const int value = take_field(&at, names[i]);
        if (value < 0)
            return false;
        buf_byte(&apdu, (uint8_t)value);
    }
    int p3 = take_field(&at, "Lc");
    p3 = p3 < 0 ? take_field(&at, "P3") : p3;
    p3 = p3 < 0 ? take_field(&at, "Le") : p3;
    if (p3 < 0)
        return false;
    buf_byte(&apdu, (uint8_t)p3);
    at += strspn(at, " ,");
    at += strncasecmp(at, "Data", strlen("Data")) == 0 ? strlen("Data") : 0;
    const struct hex_words data = hex_words_at(scanner->arena, at + strspn(at, " :="));
    buf_add(&apdu, data.bytes);
    scanner->phrase.mark = MARK_COMMAND;
    scanner->phrase.bytes = buf_bytes(&apdu);
    scanner->phrase.start = scanner->at;
    scanner->at = scanner->end = data.end;
    return true;
}

/* "SW1: 61, SW2: 15", "SW=9000" or "Status: 90 00". More than two bytes after SW are a whole reply. */
static bool take_status(struct scanner *scanner)
{
    const char *at = scanner->at;
    const int sw1 = take_field(&at, "SW1"), sw2 = sw1 < 0 ? -1 : take_field(&at, "SW2");
    uint16_t status = sw2 < 0 ? 0 : (uint16_t)(sw1 << 8 | sw2);
    if (!status) {
        at = scanner->at + word_length(scanner->at);
        const struct hex_words run = hex_words_at(scanner->arena, at + strspn(at, " :=("));
        if (run.bytes.len > 2 && !scanner->phrase.bytes.len && (scanner->at[1] | 0x20) == 'w')
            scanner->phrase.mark = MARK_REPLY;
        status = run.bytes.len == 2 ? reply_status(run.bytes) : 0;
        at = run.end;
    }
    if (!is_status_byte((uint8_t)(status >> 8)))
        return false;
    scanner->phrase.status = status;
    scanner->at = at;
    return true;
}

/* "5 bytes", "len=5" or "length: 5" */
static bool take_count(struct scanner *scanner)
{
    const char *at = scanner->at;
    const bool named = strncasecmp(at, "len", 3) == 0 || strncasecmp(at, "size", 4) == 0;
    at += named ? word_length(at) : 0;
    at += named ? strspn(at, " :=") : 0;
    const int64_t count = take_number(&at);
    if (count < 0 || (named ? is_alphanumeric(*at) : strncasecmp(skip_blanks(at), "byte", 4) != 0))
        return false;
    scanner->phrase.declared = count;
    scanner->at = named ? at : skip_blanks(at) + word_length(skip_blanks(at));
    return true;
}

/* A word of hex before a colon: the offset of a row, or a status word that comes before its data. */
static bool take_label(struct scanner *scanner, const struct hex_words *run)
{
    if (run->words != 1 || run->bytes.len < 2 || run->bytes.len > LONGEST_OFFSET / 2 || *run->end != ':' ||
        scanner->phrase.bytes.len > APDU_HEADER_SIZE)
        return false;
    if (run->bytes.len == 2 && ends_in_status(run->bytes) && scanner->phrase.mark != MARK_NONE)
        scanner->phrase.status = reply_status(run->bytes);
    else
        scanner->phrase.offset = (int64_t)bytes_number(run->bytes);
    scanner->phrase.bytes = (struct bytes){0};
    scanner->at = run->end + 1;
    return true;
}

/* The longest run counts: the others are counts, times and the like. */
static bool take_bytes(struct scanner *scanner)
{
    struct hex_words run = hex_words_at(scanner->arena, scanner->at);
    if (!run.words || take_label(scanner, &run))
        return run.words;
    scanner->at = run.end;
    /* An offset without a colon is a wide word before single bytes. */
    const bool has_offset =
        run.first_size >= 2 && run.first_size <= LONGEST_OFFSET / 2 && run.words > 1 &&
        run.bytes.len == run.first_size + run.words - 1 && !run.bytes.data[0] &&
        run.bytes.data[run.first_size - 1] % 8 == 0 &&
        (run.first_size == 2 ? run.start[4] == ' ' && run.start[5] == ' ' : !run.bytes.data[1]);
    if (has_offset) {
        scanner->phrase.offset = (int64_t)bytes_number(bytes_slice(run.bytes, 0, run.first_size));
        run = hex_words_at(scanner->arena, skip_blanks(run.start + word_length(run.start)));
    }
    if (run.bytes.len && run.bytes.len >= scanner->phrase.bytes.len) {
        scanner->phrase.bytes = run.bytes;
        scanner->phrase.start = run.start;
        scanner->end = run.end;
    }
    return true;
}

static bool starts_comment(const struct scanner *scanner)
{
    const char *at = scanner->at;
    return scanner->phrase.bytes.len && scanner->phrase.mark != MARK_NONE &&
           (*at == '#' || *at == '|' || (*at == '/' && at[1] == '/') || (*at == ':' && at[-1] == ' '));
}

/* False where the mark starts a second phrase. */
static bool note_mark(struct scanner *scanner, enum mark mark)
{
    struct phrase *phrase = &scanner->phrase;
    const bool has_payload = is_known_command(phrase->bytes) || phrase->bytes.len > WIDEST_DUMP_ROW / 2;
    if (has_payload || (phrase->mark != MARK_NONE && (phrase->status || ends_in_status(phrase->bytes))))
        return false;
    /* A word that names the side says more than an arrow or "APDU" beside it. */
    const bool is_named = phrase->mark >= MARK_COMMAND && phrase->mark <= MARK_ATR;
    const bool is_weaker = (mark == MARK_APDU && phrase->mark != MARK_NONE) ||
                           (mark >= MARK_RIGHT && is_named) ||
                           ((mark == MARK_RIGHT || mark == MARK_LEFT) && phrase->mark >= MARK_SENT);
    if (!is_weaker || scanner->words_since_mark || phrase->bytes.len)
        phrase->mark = mark;
    phrase->bytes = (struct bytes){0};
    phrase->offset = -1;
    scanner->words_since_mark = 0;
    return true;
}

static bool shows_characters(struct bytes bytes, const char *column)
{
    for (size_t i = 0; i < bytes.len; i++) {
        if (bytes.data[i] == ' ')
            continue;
        column += strspn(column, bytes.data[i] == '|' ? " \t" : " \t|");
        const bool printable = bytes.data[i] >= ' ' && bytes.data[i] < 0x7F;
        if (*column++ != (printable ? (char)bytes.data[i] : '.'))
            return false;
    }
    return !column[strspn(column, " \t|")];
}

/* A dump shows the characters of a row after its bytes, and they may look like hex, or like a mark. */
static bool take_dump_row(struct scanner *scanner)
{
    struct phrase *phrase = &scanner->phrase;
    const char *at = phrase->start;
    size_t count = 0;
    for (size_t i = 1; i <= smaller(phrase->bytes.len, WIDEST_DUMP_ROW) && hex_span(at) == 2; i++) {
        at += 2;
        count = *at == ' ' && *skip_blanks(at) && shows_characters(bytes_slice(phrase->bytes, 0, i), at)
                    ? i
                    : count;
        at = skip_blanks(at);
    }
    if (!count)
        return false;
    /* "31 32 12" may be three bytes, or two and their characters. */
    const size_t rest = phrase->bytes.len - count;
    phrase->has_characters =
        *skip_blanks(scanner->end) || rest * 3 + count * 3 - 1 != (size_t)(scanner->end - phrase->start);
    phrase->doubtful = phrase->has_characters ? 0 : rest;
    phrase->bytes.len = count + phrase->doubtful;
    return true;
}

static void inspect_tail(struct scanner *scanner, bool is_dump_row)
{
    struct phrase *phrase = &scanner->phrase;
    const char *tail = skip_blanks(scanner->end);
    const bool half_byte = hex_span(tail) == 1 && !*skip_blanks(tail + 1);
    /* pyscard prints SW2 without its leading zero. */
    const uint8_t last = phrase->bytes.data[phrase->bytes.len - 1];
    if (!is_dump_row && half_byte && (tail[1] ? is_status_byte(last) : last == SW_OK >> 8 && *tail == '0')) {
        phrase->status = (uint16_t)(last << 8 | (hex_values[(uint8_t)*tail] - 1));
        phrase->status_is_last = true;
        phrase->bytes.len--;
        return;
    }
    phrase->ends_line = is_dump_row || !*tail || *tail == '|' || (uint8_t)*tail > 0x7F;
    phrase->is_cut = !phrase->ends_line &&
                     (half_byte || strspn(tail, ".") == strlen("...") ||
                      (tail > scanner->end && hex_span(tail) > 2 && !*skip_blanks(tail + hex_span(tail))));
}

static void take_word(struct scanner *scanner)
{
    const char *at = scanner->at;
    const char first = (char)(*at | 0x20);
    if ((first == 'c' && take_header_fields(scanner)) ||
        (first == 's' && ((at[1] | 0x20) == 'w' || strncasecmp(at, "status", strlen("status")) == 0) &&
         take_status(scanner)) ||
        take_count(scanner) || take_bytes(scanner))
        return;
    scanner->at += word_length(at);
    scanner->words_since_mark++;
}

struct phrase phrase_read(struct arena *arena, const char *line, const char **rest)
{
    struct scanner scanner = {arena, line, line, {.offset = -1, .declared = -1}};
    struct phrase *phrase = &scanner.phrase;
    bool is_dump_row = false;
    for (*rest = NULL; *scanner.at && !*rest && !is_dump_row && !starts_comment(&scanner);) {
        const char *const before = scanner.at, *const bytes_before = phrase->start;
        const enum mark mark = take_mark(&scanner.at);
        if (mark != MARK_NONE)
            *rest = note_mark(&scanner, mark) ? NULL : before;
        else if (scanner.at == before && is_alphanumeric(*before))
            take_word(&scanner);
        else if (scanner.at == before)
            scanner.at++;
        is_dump_row = phrase->start != bytes_before && take_dump_row(&scanner);
    }
    if (phrase->bytes.len)
        inspect_tail(&scanner, is_dump_row);
    else
        phrase->start = scanner.at;
    phrase->ends_line |= *rest && phrase->mark == MARK_NONE;
    phrase->is_caption = phrase->mark != MARK_NONE && scanner.words_since_mark <= MOST_CAPTION_WORDS;
    return *phrase;
}
