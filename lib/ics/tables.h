/* The tables of data/ics in memory, and an ICS as answers to them. For lib/ics and its tests. */
#ifndef STK_ICS_TABLES_H
#define STK_ICS_TABLES_H

#include "lib/ics/ics.h"

/* A variable is whatever an expression can ask about: an item, by its place in items.json, or a profile bit.
 */
enum {
    ICS_ITEM_LIMIT = 384,
    ICS_BIT_LIMIT = 384,
    ICS_ANY_ICON = ICS_ITEM_LIMIT + ICS_BIT_LIMIT, /* A.1/zz when no command is being tested. */
    ICS_VARIABLE_COUNT,
};

enum {
    ICS_RELEASE_1999 = 3,
    ICS_NEWEST_RELEASE = 19,
    ICS_RELEASE_LIMIT = 40,
};

struct ics_item {
    uint16_t variable;
    const char *number, *mnemonic, *title;
    const char *type;        /* Of a value; NULL for an option. */
    const char *icon_family; /* The command whose icons it is about, or NULL. */
    bool unused;             /* Void, or not known to us: it may be answered, but nothing depends on it. */
    const struct value *entry;
};

struct ics_condition {
    const char *name, *text;
    const struct ics_node *node; /* NULL when it is void. */
    const struct value *entry;
};

struct ics_index {
    struct ics_key *keys;
    size_t count;
};

struct ics_spec_tables {
    struct ics_row *rows;
    struct ics_condition *conditions;
    size_t row_count, condition_count;
    struct ics_index row_index, condition_index;
    const struct value *sources;
};

struct ics_tables {
    struct ics_item items[ICS_ITEM_LIMIT];
    size_t item_count;
    struct ics_index item_index;
    struct ics_spec_tables specs[ICS_SPEC_COUNT];
    const struct value *profile_rules;
};

struct ics {
    const struct ics_tables *tables;
    int release; /* 0 when it is not declared. */
    struct bytes profile;
    uint8_t answers[ICS_VARIABLE_COUNT]; /* enum ics_answer */
    const struct value *values[ICS_ITEM_LIMIT];
    struct value *faults, *warnings; /* Of the file that it was read from; NULL while there is none. */
};

static inline uint16_t ics_bit_variable(uint32_t bit)
{
    return (uint16_t)(ICS_ITEM_LIMIT + bit - 1);
}

/* The tables space and capitalise their mnemonics in several ways, so neither counts. */
bool ics_same_name(const char *a, const char *b);
/* By number or mnemonic. */
const struct ics_item *ics_item_named(const struct ics_tables *tables, const char *name);
/* The same, or by a bare number in `table`, such as "A.1". */
const struct ics_item *ics_item_in(struct arena *arena, const struct ics_tables *tables, const char *table,
                                   const char *name);
/* Whether such a name is a number beyond the last that its table has. */
bool ics_is_later_item(struct arena *arena, const struct ics_tables *tables, const char *table,
                       const char *name);
/* Its mnemonic, unless it has none or shares it with an item of table A.1. */
NEVER_NULL const char *ics_item_key(const struct ics_tables *tables, const struct ics_item *item);
/* "; did you mean …?", or "". */
NEVER_NULL const char *ics_item_hint(struct arena *arena, const struct ics_tables *tables, const char *name);
const struct ics_condition *ics_condition_named(const struct ics_tables *tables, enum ics_spec spec,
                                                const char *name);
/* "A.1/6" or "E.1/71" */
NEVER_NULL const char *ics_variable_name(struct arena *arena, const struct ics_tables *tables,
                                         uint16_t variable);
NEVER_NULL const char *ics_bit_label(uint32_t bit);
/* The row's cell for a release: "" when it is blank, NULL when the row is not for that release. */
const char *ics_row_cell(const struct ics_row *row, int release);

#endif
