/* misfit.c: whether a plan has safe lists within the limits of its spec. */
#include "plan/gates/gates.h"

static bool port_can_fit(const Gates *gates, LinkId link) {
    GateDemand *demands = gates_demands(gates, link);
    bool fits = gates_can_fit(gates->problem, link, demands, gates->ports[link].use_count);
    free(demands);
    return fits;
}

static bool is_list_whole(const Gates *gates, LinkId link) {
    Diag unheard = {0};
    const GateList *list = gates_list(gates, link, &(GateOptions){0}, &unheard.arena, &unheard);
    bool is_whole = list && !list->is_shortened;
    diag_free(&unheard);
    return is_whole;
}

static LinkId first_failing(const Gates *gates, bool (*holds)(const Gates *, LinkId)) {
    for (LinkId link = 0; link < gates->problem->link_count; link++) {
        if (gates_port_is_limited(&gates->problem->links[link]) && !holds(gates, link)) {
            return link;
        }
    }
    return NONE;
}

static bool is_listable(const Gates *gates, LinkId link) {
    return port_is_listable(&gates->ports[link]);
}

static LinkId unsafe_to_shorten(const Gates *gates) {
    LinkId link = first_failing(gates, is_listable);
    if (link != NONE) {
        return link;
    }
    link = first_failing(gates, is_list_whole);
    Diag unheard = {0};
    bool is_safe = link == NONE || gates_check_order(gates, &(GateOptions){0}, &unheard);
    diag_free(&unheard);
    return is_safe ? NONE : link;
}

static LinkId first_without_list(const Gates *gates) {
    const Problem *problem = gates->problem;
    LinkId link = first_failing(gates, port_can_fit);
    for (NodeId node = 0; node < problem->node_count && link == NONE; node++) {
        link = gates_find_stagger_misfit(gates, node);
    }
    return link;
}

LinkId gates_find_misfit(const Problem *problem, const Plan *plan) {
    bool is_limited = false;
    for (LinkId link = 0; link < problem->link_count; link++) {
        is_limited |= gates_port_is_limited(&problem->links[link]);
    }
    if (!is_limited || (problem->version == 1 && problem->tick == 1)) {
        return NONE;
    }
    Arena arena = {0};
    Gates gates = gates_index(problem, plan, &arena);
    LinkId link = gates.has_early_frames ? unsafe_to_shorten(&gates) : first_without_list(&gates);
    arena_free(&arena);
    return link;
}

bool plan_lists_fit(const Problem *problem, const Plan *plan) {
    return gates_find_misfit(problem, plan) == NONE;
}
