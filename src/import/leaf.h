/* leaf.h: the values of an imported document, with errors that name their owner. A leaf is an
 * attribute, or a node without children. */
#pragma once

#include "base/names.h"
#include "import/document/tree.h"
#include "import/number.h"

typedef struct {
    Arena *arena;
    Diag *diag;
    NameSet ignored;   /* the names that have been warned of */
    const char *owner; /* of what is being read: "stream `f1`" */
} DocReader;

/* `fallback` if there is no such leaf, and after an error. */
int64_t leaf_number(DocReader *reader, const DocNode *leaf, const FieldRange *measure,
                    int64_t fallback);

/* Reports that the leaf should be `wanted`. */
void leaf_refuse(DocReader *reader, const DocNode *leaf, const char *wanted);

/* Warns, once for each name, that the node has no effect; `why` goes on from "`x` is ignored: ". */
void node_warn_ignored(DocReader *reader, const DocNode *node, const char *why);

/* The same for `first` and its siblings, unless their names are among the words of `known`. */
void nodes_warn_of_others(DocReader *reader, const DocNode *first, const char *known);
