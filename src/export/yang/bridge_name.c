/* bridge_name.c: which nodes a document describes as bridges, and under what name. */
#include "export/yang/modules.h"

enum { LONGEST_BRIDGE_NAME = 32 };

bool yang_is_bridge(const Export *export, NodeId node) {
    return export->options.tables != TABLES_GATES && export->problem->nodes[node].is_bridge &&
           (export->options.node == NONE || export->options.node == node);
}

const char *yang_bridge_name(const Export *export, NodeId node) {
    const char *name = export->problem->nodes[node].name;
    if (!yang_is_bridge(export, node)) {
        return NULL;
    }
    return strlen(name) <= LONGEST_BRIDGE_NAME ? name
                                               : arena_printf(export->arena, "bridge-%u", node);
}
