/* tree.h: a document in XML or JSON, such as YANG data, as one kind of tree that knows its places.
 */
#pragma once

#include "base/diag.h"

enum { DOC_MAX_DEPTH = 64 };

/* Each item of a JSON array is a node with the array's name, as in XML. */
typedef struct DocNode DocNode;
struct DocNode {
    const char *name; /* without its module or prefix */
    const char *text; /* of a leaf, without space around it; else empty */
    Span span;
    DocNode *first_child;
    DocNode *last_child;
    DocNode *sibling;
    DocNode *first_attribute; /* of an XML element: leaves, and siblings of each other */
};

/* These return a root without a name, which lives as long as `arena`; or report under `code` and
 * return NULL. Its one child is the top of the document. The first tells XML from JSON by the first
 * character. */
DocNode *doc_parse(const Source *source, const char *code, Arena *arena, Diag *diag);
DocNode *doc_parse_json(const Source *source, const char *code, Arena *arena, Diag *diag);
DocNode *doc_parse_xml(const Source *source, const char *code, Arena *arena, Diag *diag);

/* Appends a child. */
DocNode *doc_add(DocNode *parent, const char *name, Span span, Arena *arena);

/* What follows the last colon. */
const char *doc_local_name(const char *name);

/* The first child of that name; NULL if there is none, or `parent` is NULL. */
const DocNode *doc_child(const DocNode *parent, const char *name);

/* The same among the attributes. */
const DocNode *doc_attribute(const DocNode *element, const char *name);

/* The next sibling of the same name, or NULL. */
const DocNode *doc_next(const DocNode *node);
