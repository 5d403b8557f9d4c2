#include "import/document/tree.h"

#include <string.h>

const char *doc_local_name(const char *name) {
    const char *colon = strrchr(name, ':');
    return colon ? colon + 1 : name;
}

DocNode *doc_add(DocNode *parent, const char *name, Span span, Arena *arena) {
    const char *local = doc_local_name(name);
    DocNode *node = ARENA_NEW(arena, DocNode);
    *node = (DocNode){.name = arena_text(arena, local, strlen(local)), .text = "", .span = span};
    *(parent->last_child ? &parent->last_child->sibling : &parent->first_child) = node;
    parent->last_child = node;
    return node;
}

static const DocNode *first_named(const DocNode *node, const char *name) {
    while (node && strcmp(node->name, name) != 0) {
        node = node->sibling;
    }
    return node;
}

const DocNode *doc_child(const DocNode *parent, const char *name) {
    return parent ? first_named(parent->first_child, name) : NULL;
}

const DocNode *doc_next(const DocNode *node) {
    return first_named(node->sibling, node->name);
}

const DocNode *doc_attribute(const DocNode *element, const char *name) {
    return element ? first_named(element->first_attribute, name) : NULL;
}
