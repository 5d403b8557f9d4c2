#include "net/placement.h"

bool same_route(const Route *a, const Route *b) {
    bool same = a->hop_count == b->hop_count;
    for (uint32_t i = 0; same && i < a->hop_count; i++) {
        same = a->hops[i].link == b->hops[i].link && a->hops[i].copy == b->hops[i].copy;
    }
    return same;
}

bool route_has_waits(const Route *route) {
    for (uint32_t i = 0; i < route->hop_count; i++) {
        if (route->hops[i].waits) {
            return true;
        }
    }
    return false;
}
