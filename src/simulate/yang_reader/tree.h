/* tree.h: a YANG instance document, in JSON or XML, as one kind of tree that knows its places. */
#pragma once

#include "base/diag.h"

enum { YANG_MAX_DEPTH = 64 };

/* Each item of a JSON array is a node with the array's name, as in XML. */
typedef struct YangNode YangNode;
struct YangNode {
    const char *name; /* without its module or prefix */
    const char *text; /* of a leaf, without space around it; else empty */
    Span span;
    YangNode *first_child;
    YangNode *last_child;
    YangNode *sibling;
};

/* These return a root without a name, which lives as long as `arena`; or report and return NULL. */
YangNode *yang_parse_json(const Source *source, Arena *arena, Diag *diag);
YangNode *yang_parse_xml(const Source *source, Arena *arena, Diag *diag);

/* Appends a child. */
YangNode *yang_add(YangNode *parent, const char *name, Span span, Arena *arena);

/* What follows the last colon. */
const char *yang_local_name(const char *name);

/* The first child of that name; NULL if there is none, or `parent` is NULL. */
const YangNode *yang_child(const YangNode *parent, const char *name);

/* The next sibling of the same name, or NULL. */
const YangNode *yang_next(const YangNode *node);
