#include "plan/gates/stagger.h"

#include "plan/gates/fold.h"

typedef enum { INSTALLED, HAS_WAITS, HAS_FREE_GAP, GIVES_WAY, NO_LIST } Rank;

static Rank rank_of(const StaggeredPort *port) {
    if (port->list.is_installed || port->count == 0) {
        return port->list.is_installed ? INSTALLED : NO_LIST;
    }
    if (demands_have_waits(port->demands, port->count)) {
        return HAS_WAITS;
    }
    return port->limits.free_gap > 0 ? HAS_FREE_GAP : GIVES_WAY;
}

StaggeredPort stagger_port(const Problem *problem, LinkId link, const GateDemand *demands,
                           size_t count, Arena *arena) {
    StaggeredPort port = {link, gates_limits(problem, link), demands, count, {0}};
    if (problem->links[link].schedule != NONE) {
        port.list = gates_installed_list(problem, link, 0, arena);
    }
    return port;
}

static bool fit_beside_others(StaggeredPort *ports, size_t count, StaggeredPort *port,
                              Arena *arena) {
    GatePeers peers = {0};
    for (const StaggeredPort *other = ports; other < ports + count; other++) {
        if (other->list.count > 0) {
            peers_add_list(&peers, &other->list);
        } else if (other != port) {
            peers_add_openings(&peers, other->demands, other->count, other->limits.step);
        }
    }
    GateLimits limits = port->limits;
    limits.peers = &peers;
    bool fits = gates_fit(&limits, port->demands, port->count, arena, &port->list);
    port->list.link = port->link;
    peers_free(&peers);
    return fits;
}

static LinkId fit_ranks(StaggeredPort *ports, size_t count, Rank last_rank, LinkId last,
                        Arena *arena) {
    for (Rank rank = HAS_WAITS; rank <= last_rank; rank++) {
        for (StaggeredPort *port = ports; port < ports + count; port++) {
            if (rank_of(port) != rank) {
                continue;
            }
            if (!fit_beside_others(ports, count, port, arena)) {
                return port->link;
            }
            if (port->link == last) {
                return NONE;
            }
        }
    }
    return NONE;
}

LinkId stagger_fit(StaggeredPort *ports, size_t count, LinkId last, Arena *arena) {
    return fit_ranks(ports, count, GIVES_WAY, last, arena);
}

LinkId stagger_find_misfit(StaggeredPort *ports, size_t count, Arena *arena) {
    size_t firm = 0;
    for (size_t i = 0; i < count; i++) {
        firm += rank_of(&ports[i]) < GIVES_WAY;
    }
    return firm < 2 ? NONE : fit_ranks(ports, count, HAS_FREE_GAP, NONE, arena);
}
