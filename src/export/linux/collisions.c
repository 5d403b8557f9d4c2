#include "export/linux/collisions.h"

#include "export/linux/codes.h"

/* No such switch has more; this bounds the work. */
enum { MOST_PORTS = 16, MOST_ENTRIES = 4096 };

/* The driver takes cycles that do not divide each other for a collision. */
static bool lists_collide(const GateList *a, const GateList *b) {
    Nanos period = min64(a->cycle, b->cycle);
    if (max64(a->cycle, b->cycle) % period != 0) {
        return true;
    }
    for (size_t i = 0; i < a->count; i++) {
        for (size_t k = 0; k < b->count; k++) {
            Nanos distance = a->origin - b->origin + a->entries[i].start - b->entries[k].start;
            if (distance % period == 0) {
                return true;
            }
        }
    }
    return false;
}

static bool is_candidate(const Export *export, LinkId port) {
    return port_may_collide(&export->problem->links[port]) &&
           export->lists[port]->count <= MOST_ENTRIES;
}

static bool warn_of_pair(const Export *export, LinkId a, LinkId b, Diag *diag) {
    if (!is_candidate(export, a) || !is_candidate(export, b) ||
        !lists_collide(export->lists[a], export->lists[b])) {
        return false;
    }
    diag_warning(diag, W_GATES_COLLIDE, export->problem->links[b].span,
                 "ports `%s` and `%s` may switch gates at one instant, which an SJA1105 refuses",
                 export_label(export, a), export_label(export, b));
    diag_help(diag, "set their flows apart with `release` or `phase`, and give them cycles that "
                    "divide each other");
    return true;
}

void collisions_warn(const Export *export, Diag *diag) {
    for (Ports rest = export->ports; rest.count > 0;) {
        Ports ports = export_next_node(export, &rest);
        for (uint32_t i = 1; i < ports.count && ports.count <= MOST_PORTS; i++) {
            for (uint32_t k = 0; k < i; k++) {
                if (warn_of_pair(export, ports.ids[k], ports.ids[i], diag)) {
                    return;
                }
            }
        }
    }
}
