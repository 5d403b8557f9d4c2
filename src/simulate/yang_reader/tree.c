#include "simulate/yang_reader/tree.h"

#include <string.h>

const char *yang_local_name(const char *name) {
    const char *colon = strrchr(name, ':');
    return colon ? colon + 1 : name;
}

YangNode *yang_add(YangNode *parent, const char *name, Span span, Arena *arena) {
    const char *local = yang_local_name(name);
    YangNode *node = ARENA_NEW(arena, YangNode);
    *node = (YangNode){.name = arena_text(arena, local, strlen(local)), .text = "", .span = span};
    *(parent->last_child ? &parent->last_child->sibling : &parent->first_child) = node;
    parent->last_child = node;
    return node;
}

static const YangNode *first_named(const YangNode *node, const char *name) {
    while (node && strcmp(node->name, name) != 0) {
        node = node->sibling;
    }
    return node;
}

const YangNode *yang_child(const YangNode *parent, const char *name) {
    return parent ? first_named(parent->first_child, name) : NULL;
}

const YangNode *yang_next(const YangNode *node) {
    return first_named(node->sibling, node->name);
}
