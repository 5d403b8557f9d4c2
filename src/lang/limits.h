/* limits.h: how far a spec may go; net/problem.h has the limits on what it declares.
 * docs/language.md lists them all. */
#pragma once

#include <stddef.h>

#define MAX_SPEC_BYTES ((size_t)256 << 20) /* of a spec with all its imports */
#define MAX_TABLE_BYTES ((size_t)128 << 20)
#define MAX_VALUE_BYTES                                                      \
    ((size_t)512 << 20) /* of values, names, tables and traces alive at once \
                         */

enum {
    MAX_SYNTAX_NODES = 30000000,
    MAX_PARSER_DEPTH = 2000, /* entries on the parser's stack; a bracket or block takes up to 6 */
    MAX_DEPTH = 1000,        /* nested expressions, blocks and calls during evaluation */
    MAX_STEPS = 200000000,
    MAX_IMPORT_DEPTH = 100,
    MAX_FILES = 10000,
    MAX_PARAMETERS = 16,
    MAX_LIST_ITEMS = 4000000,
    MAX_TEXT_BYTES = 1000,   /* of a name or a string */
    MAX_CELL_BYTES = 100000, /* of one that the spec reads */
    MAX_INTERFACE_BYTES = 255,
    MAX_NUMBER_BITS = 4096,
    MAX_DIMENSION = 9,    /* the highest power of time or size */
    MAX_CLAIM_DEPTH = 40, /* of `and` within `or` within `and` */
    MAX_CHAIN_ARROWS = 8000000,
    MAX_GATES = 1000000, /* schedules, and likewise elements */
};
