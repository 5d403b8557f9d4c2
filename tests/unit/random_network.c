#include "random_network.h"

#include "base/out.h"
#include "unit.h"

static int pick(Rng *rng, int least, int most) {
    return least + (int)rng_below(rng, (uint64_t)(most - least) + 1);
}

static void write_links(Rng *rng, int nodes, Out *out) {
    bool uniform = pick(rng, 0, 2) == 0;
    for (int link = 0, count = pick(rng, nodes, 2 * nodes + 2); link < count; link++) {
        int from = link % nodes;
        int to = (from + (link < nodes ? 1 : pick(rng, 1, nodes - 1))) % nodes;
        out_printf(out, "link l%d: n%d %s n%d { rate = %dGbps; propagation = %dns; }\n", link, from,
                   pick(rng, 0, 5) ? "<->" : "->", to, uniform ? 8 : 4 << pick(rng, 0, 1),
                   uniform ? 0 : pick(rng, 0, 5) * pick(rng, 0, 5));
    }
}

static void write_flow(Rng *rng, int flow, int nodes, Out *out) {
    static const int cycles[] = {24, 36, 48, 72};
    int source = pick(rng, 0, nodes - 1);
    int destination = (source + pick(rng, 1, nodes - 1)) % nodes;
    out_printf(out, "flow f%d: n%d -> n%d { cycle = %dns;", flow, source, destination,
               cycles[pick(rng, 0, 3)]);
    out_printf(out, pick(rng, 0, 3) ? " size = %dB;" : " duration = %dns;", pick(rng, 1, 4));
    out_str(out, pick(rng, 0, 4) ? "" : " frames = 2;");
    out_str(out, pick(rng, 0, 9) ? "" : " phase = 6ns;");
    if (pick(rng, 0, 1)) {
        out_printf(out, " deadline = %dns;", pick(rng, 10, 70));
    }
    out_printf(out, " metric = [%d", pick(rng, 0, 9));
    for (int cell = pick(rng, 0, 3); cell > 0; cell--) {
        out_printf(out, ", %d", pick(rng, 0, 9));
    }
    out_str(out, "]; }\n");
}

const Problem *random_network(Rng *rng, Arena *arena) {
    Out out = out_to_memory();
    out_printf(&out, "network { preamble = 0B; gap = 0B; tick = %dns;", pick(rng, 1, 3));
    out_printf(&out, " wrap = %s; }\nminimize peak_metric;\n", pick(rng, 0, 1) ? "true" : "false");
    int nodes = pick(rng, 3, 6);
    for (int node = 0; node < nodes; node++) {
        if (pick(rng, 0, 6) == 0) {
            out_printf(&out, "host n%d { receive_delay = 3ns; }\n", node);
            continue;
        }
        out_printf(&out, "bridge n%d { processing = %dns;", node, pick(rng, 0, 4) / 4);
        out_str(&out, pick(rng, 0, 2) ? " }\n" : " cut_through = 1B; }\n");
    }
    write_links(rng, nodes, &out);
    for (int flow = 0, count = pick(rng, 4, 12); flow < count; flow++) {
        write_flow(rng, flow, nodes, &out);
    }
    const Problem *problem = unit_problem(arena, out_text(&out));
    out_discard(&out);
    return problem;
}

typedef struct {
    const Problem *problem;
    const Flow *flow;
    Arena *arena;
    LinkId links[8];
    Routes routes;
} Walk;

static void walk_on(Walk *walk, NodeId node, uint32_t depth, uint32_t visited) {
    const Problem *problem = walk->problem;
    if (node == walk->flow->destination) {
        Route route = timing_route(problem, walk->flow, (IdList){walk->links, depth}, walk->arena);
        if (route.latency <= walk->flow->deadline) {
            VEC_PUSH(&walk->routes, route);
        }
        return;
    }
    for (LinkId link = 0; link < problem->link_count; link++) {
        NodeId to = problem->links[link].to;
        if (problem->links[link].from == node && !(visited >> to & 1) &&
            timing_may_use(problem, walk->flow, link) &&
            (depth == 0 || timing_may_step(problem, walk->flow, walk->links[depth - 1], link))) {
            walk->links[depth] = link;
            walk_on(walk, to, depth + 1, visited | 1U << to);
        }
    }
}

Routes every_route(const Problem *problem, FlowId flow, Arena *arena) {
    Walk walk = {.problem = problem, .flow = &problem->flows[flow], .arena = arena};
    walk_on(&walk, walk.flow->source, 0, 1U << walk.flow->source);
    return walk.routes;
}
