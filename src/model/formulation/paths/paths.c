#include "model/formulation/paths/paths.h"

void paths_take_candidates(Formulator *formulator, FlowId flow) {
    Router *router = formulator->request->router;
    uint32_t wanted = formulator->request->options.paths;
    VEC(Route) routes = {0};
    while (routes.count < wanted && !formulator_stopped(formulator)) {
        const Route *route = router_candidate(router, flow, (uint32_t)routes.count);
        if (!route) {
            break;
        }
        VEC_PUSH(&routes, *route);
    }
    formulator->has_all_routes = formulator->has_all_routes && !formulator->stopped &&
                                 router_lists_all_trees(router, flow, wanted);
    formulator->flows[flow].routes =
        ARENA_COPY(&formulator->model->arena, routes.items, routes.count);
    formulator->flows[flow].route_count = (uint32_t)routes.count;
    VEC_FREE(&routes);
}

static void take_links(Formulator *formulator, FlowId flow) {
    const FlowPart *part = &formulator->flows[flow];
    IdVec links = {0};
    for (uint32_t rank = 0; rank < part->route_count; rank++) {
        for (uint32_t i = 0; i < part->routes[rank].hop_count; i++) {
            VEC_PUSH(&links, part->routes[rank].hops[i].link);
            formulator_divide(formulator, part->routes[rank].hops[i].offset);
        }
    }
    sort_without_repeats(&links);
    formulator_set_uses(formulator, flow, &links);
    VEC_FREE(&links);
}

static void lay_passages(FlowPart *part, Arena *arena) {
    for (uint32_t rank = 0; rank < part->route_count; rank++) {
        for (uint32_t i = 0; i < part->routes[rank].hop_count; i++) {
            const Hop *hop = &part->routes[rank].hops[i];
            Use *use = find_use(part, hop->link);
            use->offset = use->passage_count++ == 0 ? hop->offset : min64(use->offset, hop->offset);
        }
    }
    for (uint32_t i = 0; i < part->use_count; i++) {
        part->uses[i].passages = ARENA_ARRAY(arena, PathOffset, part->uses[i].passage_count);
        part->uses[i].passage_count = 0;
    }
    for (uint32_t rank = 0; rank < part->route_count; rank++) {
        for (uint32_t i = 0; i < part->routes[rank].hop_count; i++) {
            const Hop *hop = &part->routes[rank].hops[i];
            Use *use = find_use(part, hop->link);
            use->passages[use->passage_count++] = (PathOffset){rank, hop->offset - use->offset};
        }
    }
}

static void find_twins(FlowPart *part) {
    Arena arena = {0};
    StrMap firsts = {0};
    for (uint32_t i = 0; i < part->use_count; i++) {
        Use *use = &part->uses[i];
        uint32_t first = strmap_add(&firsts, &arena, (const char *)use->passages,
                                    use->passage_count * sizeof(PathOffset), i);
        use->twin = first == NONE ? use : &part->uses[first];
    }
    arena_free(&arena);
}

void paths_survey(Formulator *formulator, FlowId flow) {
    paths_take_candidates(formulator, flow);
    take_links(formulator, flow);
    lay_passages(&formulator->flows[flow], &formulator->model->arena);
    find_twins(&formulator->flows[flow]);
}

double paths_hop_count(const Formulator *formulator) {
    double hops = 0;
    for (FlowId flow = 0; flow < formulator->flow_count; flow++) {
        for (uint32_t rank = 0; rank < formulator->flows[flow].route_count; rank++) {
            hops += formulator->flows[flow].routes[rank].hop_count;
        }
    }
    return hops;
}

const char *route_name(Formulator *formulator, const char *family, FlowId flow, int64_t rank) {
    return NAME(formulator->model, family, formulator->labels.flows[flow],
                numeral((uint64_t)rank).text);
}

/* Lists the nodes, and between them any link that has a name. A comma starts another branch, and a
 * semicolon another copy. */
static void describe_route(Formulator *formulator, const char *name, const Route *route) {
    Out text = out_to_memory();
    for (uint32_t i = 0; i < route->hop_count; i++) {
        const Link *link = &formulator->problem->links[route->hops[i].link];
        if (i > 0 && route->hops[i].back != 1) {
            out_str(&text, route->hops[i].copy == route->hops[i - 1].copy ? ", " : "; ");
        }
        if (route->hops[i].back != 1) {
            out_str(&text, formulator->labels.nodes[link->from]);
        }
        if (link->name) {
            out_printf(&text, " (%s)", formulator->labels.links[route->hops[i].link]);
        }
        out_printf(&text, " %s", formulator->labels.nodes[link->to]);
    }
    model_heading(formulator->model, "%s: %s", name, out_text(&text));
    out_discard(&text);
}

void paths_add_route_vars(Formulator *formulator, FlowId flow) {
    FlowPart *part = &formulator->flows[flow];
    part->first_route = (VarId)formulator->model->vars.count;
    for (uint32_t rank = 0; rank < part->route_count; rank++) {
        const char *name = route_name(formulator, "p", flow, rank);
        model_binary(formulator->model, name);
        describe_route(formulator, name, &part->routes[rank]);
    }
}

static void add_latencies(Formulator *formulator, FlowId flow) {
    const FlowPart *part = &formulator->flows[flow];
    for (uint32_t rank = 0; rank < part->route_count; rank++) {
        model_cost(formulator->model, part->routes[rank].latency, part->first_route + rank);
    }
}

static void choose_by_clauses(Formulator *formulator, FlowId flow) {
    Model *model = formulator->model;
    const char *label = formulator->labels.flows[flow];
    uint32_t count = formulator->flows[flow].route_count;
    for (uint32_t rank = 0; rank < count; rank++) {
        model_guard(model, IS_CLEAR(route_var(formulator, flow, rank)));
    }
    model_forbid(model, NAME(model, "choose", label));
    for (uint32_t i = 0; i < count && !formulator_stopped(formulator); i++) {
        for (uint32_t j = i + 1; j < count; j++) {
            model_guard(model, IS_SET(route_var(formulator, flow, i)));
            model_guard(model, IS_SET(route_var(formulator, flow, j)));
            model_forbid(model, NAME(model, "single", label, numeral(i).text, numeral(j).text));
        }
    }
}

static void choose_by_sum(Formulator *formulator, FlowId flow) {
    for (uint32_t rank = 0; rank < formulator->flows[flow].route_count; rank++) {
        model_term(formulator->model, 1, route_var(formulator, flow, rank));
    }
    model_row(formulator->model, NAME(formulator->model, "choose", formulator->labels.flows[flow]),
              EXACTLY, 1);
}

void paths_add_choice(Formulator *formulator, bool as_clauses) {
    model_heading(formulator->model, "p_FLOW__N is 1 if the flow takes this candidate path:");
    model_topic(formulator->model, "Path (4.22): a flow takes exactly one of its candidate paths.");
    for (FlowId flow = 0; flow < formulator->flow_count; flow++) {
        paths_add_route_vars(formulator, flow);
        if (formulator->problem->objective == OBJECTIVE_TOTAL_LATENCY) {
            add_latencies(formulator, flow);
        }
        (as_clauses ? choose_by_clauses : choose_by_sum)(formulator, flow);
    }
}

void paths_add_used(Formulator *formulator, Use *use) {
    use->used = model_binary(formulator->model, use_name(formulator, "u", use));
    model_term(formulator->model, 1, use->used);
    for (uint32_t i = 0; i < use->passage_count; i++) {
        model_term(formulator->model, -1, route_var(formulator, use->flow, use->passages[i].rank));
    }
    model_row(formulator->model, use_name(formulator, "use", use), EXACTLY, 0);
}

uint32_t sole_set_binary(const int64_t *values, uint32_t count) {
    uint32_t found = NONE;
    for (uint32_t i = 0; i < count; i++) {
        if (values[i] != 0 && (found != NONE || values[i] != 1)) {
            return NONE;
        }
        found = values[i] ? i : found;
    }
    return found;
}

const Route *paths_chosen(const FlowPart *part, const int64_t *values) {
    uint32_t rank = sole_set_binary(values + part->first_route, part->route_count);
    return rank == NONE ? NULL : &part->routes[rank];
}

Placement paths_placement(const Route *route, Nanos phase, Arena *arena) {
    Placement placement = {*route, phase};
    placement.route.hops = ARENA_COPY(arena, route->hops, route->hop_count);
    return placement;
}

uint32_t paths_choose(const FlowPart *part, const Route *route, int64_t *values) {
    uint32_t chosen = NONE;
    for (uint32_t rank = 0; rank < part->route_count; rank++) {
        chosen = same_route(&part->routes[rank], route) ? rank : chosen;
        values[part->first_route + rank] = chosen == rank;
    }
    return chosen;
}

static void copy_links(const Route *route, uint32_t copy, IdVec *links) {
    links->count = 0;
    for (const Hop *hop = route->hops; hop < route->hops + route->hop_count; hop++) {
        if (hop->copy == copy) {
            VEC_PUSH(links, hop->link);
        }
    }
    sort_without_repeats(links);
}

bool paths_match_copies(const Route *route, const Route *candidate, uint32_t count,
                        uint32_t *copies) {
    IdVec own = {0};
    IdVec other = {0};
    unsigned taken = 0;
    uint32_t matched = 0;
    for (uint32_t copy = 0; copy == matched && copy < count; copy++) {
        copy_links(route, copy, &own);
        for (uint32_t twin = 0; copy == matched && twin < count; twin++) {
            copy_links(candidate, twin, &other);
            if (!(taken >> twin & 1) && own.count == other.count && own.count > 0 &&
                memcmp(own.items, other.items, own.count * sizeof *own.items) == 0) {
                copies[matched++] = twin;
                taken |= 1U << twin;
            }
        }
    }
    VEC_FREE(&own);
    VEC_FREE(&other);
    return matched == count;
}
