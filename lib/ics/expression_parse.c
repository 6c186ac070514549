/* expression = IF any THEN expression ELSE expression | any
 * any        = all {OR all}
 * all        = operand {AND operand}
 * operand    = NOT operand | ( expression ) | status | variant status | R(clause, Seq. number) | name */
#include <strings.h>

#include "lib/base/words.h"
#include "lib/ics/expression.h"

enum {
    WORD_LIMIT = 400, /* It bounds the depth of every recursion over the tree. */
};

struct parser {
    struct arena *arena;
    const struct ics_names *names;
    const char *rest;
    const char *word; /* Empty at the end. */
    size_t words;
    struct error *error;
};

static const struct ics_node mandatory = {.kind = NODE_OUTCOME, .outcome.status = ICS_MANDATORY};

static void advance(struct parser *parser)
{
    const char *start = parser->rest + strspn(parser->rest, " \t\n");
    size_t len = strcspn(start, " \t\n(),");
    if (!len && *start)
        len = 1;
    parser->word = arena_copy(parser->arena, start, len);
    parser->rest = start + len;
    parser->words++;
}

static bool accept(struct parser *parser, const char *word)
{
    if (strcasecmp(parser->word, word) != 0)
        return false;
    advance(parser);
    return true;
}

static bool unexpected(struct parser *parser, const char *wanted)
{
    if (*parser->word)
        return FAIL(parser->error, "expected %s, not '%s'", wanted, parser->word);
    return FAIL(parser->error, "expected %s at the end", wanted);
}

static bool expect(struct parser *parser, const char *word)
{
    return accept(parser, word) || unexpected(parser, arena_printf(parser->arena, "'%s'", word));
}

static const struct ics_node *keep(struct arena *arena, struct ics_node node)
{
    struct ics_node *kept = ARENA_NEW(arena, struct ics_node);
    *kept = node;
    return kept;
}

static const struct ics_node *outcome_node(struct parser *parser, enum ics_status status, const char *choice)
{
    return keep(parser->arena, (struct ics_node){.kind = NODE_OUTCOME, .outcome = {status, choice}});
}

static const struct ics_node *numbered_node(struct parser *parser, enum ics_node_kind kind, int64_t number)
{
    return keep(parser->arena, (struct ics_node){.kind = kind, .number = (uint16_t)number});
}

/* After the R: "(10.4.15, Seq. 1.17)". */
static const struct ics_node *parse_redundancy(struct parser *parser)
{
    if (!expect(parser, "("))
        return NULL;
    const char *clause = parser->word;
    advance(parser);
    if (!expect(parser, ",") || !expect(parser, "Seq."))
        return NULL;
    const char *ref = arena_printf(parser->arena, "%s/%s", clause, parser->word);
    advance(parser);
    return expect(parser, ")") ? outcome_node(parser, ICS_MANDATORY, ref) : NULL;
}

/* After "test" or "tests": "x.A M", "x.yA M" or "step option n.A M". */
static const struct ics_node *parse_variant(struct parser *parser)
{
    if (accept(parser, "step") && !expect(parser, "option"))
        return NULL;
    const char *letter = text_ends(parser->word, "A") ? "A" : text_ends(parser->word, "B") ? "B" : NULL;
    if (!letter) {
        unexpected(parser, "a variant such as x.A");
        return NULL;
    }
    advance(parser);
    return expect(parser, "M") ? outcome_node(parser, ICS_MANDATORY, letter) : NULL;
}

static const struct ics_condition *find_condition(const struct ics_names *names, const char *name)
{
    for (enum ics_spec spec = 0; spec < ICS_SPEC_COUNT; spec++) {
        const size_t len = strlen(ics_spec_name(spec));
        if (text_starts(name, ics_spec_name(spec)) && name[len] == ':')
            return ics_condition_named(names->tables, spec, name + len + 1);
    }
    const struct ics_condition *own = ics_condition_named(names->tables, names->spec, name);
    if (!names->either_spec || (own && own->node))
        return own;
    const struct ics_condition *other =
        ics_condition_named(names->tables, names->spec == ICS_31117 ? ICS_31124 : ICS_31117, name);
    return other ? other : own;
}

static bool number_after(const char *name, const char *prefix, int64_t lowest, int64_t highest,
                         int64_t *number)
{
    return strncasecmp(name, prefix, strlen(prefix)) == 0 && text_number(name + strlen(prefix), number) &&
           *number >= lowest && *number <= highest;
}

static const struct ics_node *resolve(struct parser *parser, const char *name)
{
    const struct ics_names *names = parser->names;
    int64_t number = 0;
    if (number_after(name, "E.1/", 1, ICS_BIT_LIMIT, &number))
        return numbered_node(parser, NODE_VARIABLE, ics_bit_variable((uint32_t)number));
    if (number_after(name, "Rel-", ICS_RELEASE_1999, ICS_RELEASE_LIMIT, &number))
        return numbered_node(parser, NODE_RELEASE, number);
    if (names->records && (text_is(name, "A.1/zz") || text_is(name, "A.1/ww")))
        return numbered_node(parser, NODE_ICON,
                             value_int(value_at(names->records, text_is(name, "A.1/ww")), 0));
    const struct ics_item *item = ics_item_named(names->tables, name);
    if (item && !item->type)
        return numbered_node(parser, NODE_VARIABLE, item->variable);
    const struct ics_condition *condition = find_condition(names, name);
    if (condition && !text_is(condition->text, "void"))
        return keep(parser->arena, (struct ics_node){.kind = NODE_CONDITION, .condition = condition});
    if (item || condition)
        error_set(parser->error, item ? "%s is a value, not an option" : "%s is void", name);
    else
        error_set(parser->error, "no option or condition is called '%s'%s", name,
                  ics_item_hint(parser->arena, names->tables, name));
    return NULL;
}

static const struct ics_node *parse_expression(struct parser *parser);

static const struct ics_node *parse_operand(struct parser *parser)
{
    if (parser->words > WORD_LIMIT) {
        error_set(parser->error, "it has more than %d words", WORD_LIMIT);
        return NULL;
    }
    if (accept(parser, "NOT")) {
        const struct ics_node *operand = parse_operand(parser);
        return operand ? keep(parser->arena, (struct ics_node){.kind = NODE_NOT, .operands = {operand}})
                       : NULL;
    }
    if (accept(parser, "(")) {
        const struct ics_node *inner = parse_expression(parser);
        return inner && expect(parser, ")") ? inner : NULL;
    }
    if (accept(parser, "M"))
        return &mandatory;
    if (accept(parser, "O"))
        return outcome_node(parser, ICS_OPTIONAL, NULL);
    /* "A" ends a recommendation that does not hold: the test is not redundant. */
    if (accept(parser, "N/A") || accept(parser, "A"))
        return outcome_node(parser, ICS_NOT_APPLICABLE, NULL);
    if (accept(parser, "R"))
        return parse_redundancy(parser);
    if (accept(parser, "test") || accept(parser, "tests"))
        return parse_variant(parser);
    const char *name = parser->word;
    if (strchr("),", *name)) {
        unexpected(parser, "an option or a condition");
        return NULL;
    }
    advance(parser);
    return resolve(parser, name);
}

static const struct ics_node *parse_chain(struct parser *parser, enum ics_node_kind kind)
{
    const struct ics_node *chain = NULL;
    do {
        const struct ics_node *next = kind == NODE_OR ? parse_chain(parser, NODE_AND) : parse_operand(parser);
        if (!next)
            return NULL;
        chain =
            chain ? keep(parser->arena, (struct ics_node){.kind = kind, .operands = {chain, next}}) : next;
    } while (accept(parser, kind == NODE_OR ? "OR" : "AND"));
    return chain;
}

static const struct ics_node *parse_expression(struct parser *parser)
{
    if (!accept(parser, "IF"))
        return parse_chain(parser, NODE_OR);
    const struct ics_node *test = parse_chain(parser, NODE_OR);
    const struct ics_node *then = test && expect(parser, "THEN") ? parse_expression(parser) : NULL;
    const struct ics_node *otherwise = then && expect(parser, "ELSE") ? parse_expression(parser) : NULL;
    if (!otherwise)
        return NULL;
    return keep(parser->arena, (struct ics_node){.kind = NODE_IF, .operands = {test, then, otherwise}});
}

const struct ics_node *ics_parse(struct arena *arena, const struct ics_names *names, const char *text,
                                 struct error *error)
{
    struct parser parser = {.arena = arena, .names = names, .rest = text, .error = error};
    advance(&parser);
    const struct ics_node *node = parse_expression(&parser);
    if (node && (!*parser.word || unexpected(&parser, "AND or OR")))
        return node;
    error_prefix(error, "in '%.200s'", text);
    return NULL;
}

const struct ics_node *ics_parse_table_text(struct arena *arena, const struct ics_tables *tables,
                                            enum ics_spec spec, const char *text)
{
    struct error error;
    const struct ics_names names = {.tables = tables, .spec = spec};
    const struct ics_node *node = text && *text ? ics_parse(arena, &names, text, &error) : NULL;
    return node ? node : &mandatory;
}

const struct ics_node *ics_both(struct arena *arena, const struct ics_node *a, const struct ics_node *b)
{
    return keep(arena, (struct ics_node){.kind = NODE_AND, .operands = {a, b}});
}
