/* Conditional status expressions (ISO/IEC 9646-7). Where a truth is wanted, N/A is false and the rest is
 * true. */
#ifndef STK_ICS_EXPRESSION_H
#define STK_ICS_EXPRESSION_H

#include "lib/ics/tables.h"

enum {
    ICS_ICON_RECORDS = 5,
    ICS_UNKNOWN_LIMIT = 16,
};

struct ics_outcome {
    enum ics_status status; /* Never unknown. */
    const char *choice;     /* A variant's letter, the ref in an R(…), or NULL. */
};

enum ics_node_kind {
    NODE_OUTCOME,
    NODE_VARIABLE,
    NODE_ICON,    /* The tested command's option for a record of EF.IMG. */
    NODE_RELEASE, /* This release or a later one. */
    NODE_CONDITION,
    NODE_NOT,
    NODE_AND,
    NODE_OR,
    NODE_IF,
};

struct ics_node {
    enum ics_node_kind kind;
    uint16_t number; /* The variable, record or release. */
    struct ics_outcome outcome;
    const struct ics_condition *condition;
    const struct ics_node *operands[3];
};

struct ics_names {
    const struct ics_tables *tables;
    enum ics_spec spec;
    bool either_spec;            /* A condition that `spec` lacks may come from the other. */
    const struct value *records; /* Of EF.IMG, which A.1/zz and A.1/ww stand for. */
};

/* NULL on failure. */
const struct ics_node *ics_parse(struct arena *arena, const struct ics_names *names, const char *text,
                                 struct error *error);
/* For text from data/ics, all of which the tests parse. No text asks for nothing: it is M. */
NEVER_NULL const struct ics_node *ics_parse_table_text(struct arena *arena, const struct ics_tables *tables,
                                                       enum ics_spec spec, const char *text);
NEVER_NULL const struct ics_node *ics_both(struct arena *arena, const struct ics_node *a,
                                           const struct ics_node *b);

/* What an expression is evaluated in. It has its own answers, so that others can be tried. */
struct ics_scope {
    uint8_t answers[ICS_VARIABLE_COUNT];
    int release;
    uint16_t icons[ICS_ICON_RECORDS + 1];
    const struct ics_condition *icon_condition; /* Stands in for O.1, if the row says so. */
};

/* `row` is the test that is being decided, or NULL. */
void ics_scope_start(struct ics_scope *scope, const struct ics *ics, const struct ics_row *row);
NEVER_NULL const struct ics_condition *ics_scope_condition(const struct ics_scope *scope,
                                                           const struct ics_node *node);
uint16_t ics_scope_variable(const struct ics_scope *scope, const struct ics_node *node);

struct ics_variables {
    uint16_t list[ICS_VARIABLE_COUNT]; /* Ascending. */
    size_t count;
};

/* Adds all that the expression reads. */
void ics_collect(const struct ics_scope *scope, const struct ics_node *node, struct ics_variables *variables);
/* Takes what is unanswered for no. */
struct ics_outcome ics_outcome(const struct ics_scope *scope, const struct ics_node *node);

/* What holds however the open items were answered. */
struct ics_decision {
    enum ics_status status;
    enum ics_answer truth;
    const char *choice;
    /* The open items that can change the status or, when that is known, the choice. */
    uint16_t missing[ICS_UNKNOWN_LIMIT];
    size_t missing_count;
    bool too_open; /* It has more than ICS_UNKNOWN_LIMIT open items, and was not tried. */
};

struct ics_decision ics_decide(struct arena *arena, const struct ics_scope *scope,
                               const struct ics_node *node);

#endif
