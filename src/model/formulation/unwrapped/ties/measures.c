/* measures.c: a flow's latency, and whether it uses a site, as variables that are made on first
 * use. */
#include "model/formulation/unwrapped/ties/layout.h"

/* Returns the variable that was made for this before. If there is none, the next one will be. */
static VarId made_before(TieBuilder *builder, UnknownKind kind, FlowId flow, Site site) {
    Arena *arena = &builder->model->arena;
    uint32_t key[] = {kind, flow, site.from, site.to};
    VarId known = strmap_get(&builder->vars->made, (const char *)key, sizeof key);
    if (known == NONE) {
        strmap_add(&builder->vars->made, arena, ARENA_COPY(arena, key, COUNT_OF(key)), sizeof key,
                   (VarId)builder->model->vars.count);
    }
    return known;
}

/* One way in which a message may be delivered. */
typedef struct {
    const LinkVisit *visit;
    bool is_retimed;
    Time time;
} Handover;

typedef VEC(Handover) Handovers;

static Handovers list_handovers(const TieBuilder *builder, FlowId id, NodeId node) {
    const Problem *problem = builder->problem;
    const FlowVars *first = tie_flow(builder, id);
    Handovers all = {0};
    for (const FlowVars *vars = first; vars < first + first->instance_count; vars++) {
        for (uint32_t i = 0; vars->ends_message && !vars->is_repeat && i < vars->visit_count; i++) {
            const LinkVisit *visit = &vars->visits[i];
            NodeId to = problem->links[visit_link(visit)].to;
            if (node == NONE ? !flow_has_listener(vars->frame, to) : to != node) {
                continue;
            }
            for (int is_retimed = 0; is_retimed <= (visit->retimed != NONE); is_retimed++) {
                Nanos tail = unwrapped_tail(problem, vars, visit, is_retimed).latest;
                VEC_PUSH(&all, (Handover){visit, is_retimed, time_plus(visit->latest, tail)});
            }
        }
    }
    return all;
}

/* The least latency is a help to the solver. The greatest follows from the bounds of the times. */
static VarId new_latency(TieBuilder *builder, FlowId id, NodeId node, const Handovers *all,
                         const char *name) {
    const Formulator *formulator = builder->formulator;
    const Var *vars = builder->model->vars.items;
    Nanos first_phase = vars[tie_flow(builder, id)->phase.var].lower * formulator->unit;
    Nanos most = 0;
    for (const Handover *own = all->items; own < all->items + all->count; own++) {
        bool is_fixed = own->time.var == tie_flow(builder, id)->phase.var;
        Nanos travel = is_fixed ? 0 : vars[own->time.var].upper * formulator->unit - first_phase;
        most = max64(most, travel + own->time.offset);
    }
    most = min64(most, builder->problem->flows[id].deadline);
    Nanos least = node == NONE ? router_least_latency(formulator->request->router, id) : 0;
    Nanos unit = unwrapped_fine_unit(formulator);
    return model_integer(builder->model, name, min64(least, most) / unit, most / unit);
}

static void compare_with(TieBuilder *builder, const char *name, Literal guard, Amount latency,
                         const Handover *handover, Sense sense) {
    FlowId flow = handover->visit->use->flow;
    Linear sum = {0};
    linear_add(&sum, 1, latency);
    linear_add_time(&builder->rules, &sum, -1, handover->time);
    linear_add_time(&builder->rules, &sum, 1, tie_flow(builder, flow)->phase);
    linear_require(&builder->rules, name, WHEN(guard), &sum, sense,
                   builder->problem->flows[flow].span);
}

static Literal happens(const Handover *handover) {
    return handover->is_retimed ? IS_SET(handover->visit->retimed) : visit_used(handover->visit);
}

/* `families` has the one for a frame that is retimed second. */
static const char *handover_name(const TieBuilder *builder, const char *const families[2],
                                 const Handover *handover, NodeId node) {
    return NAME(builder->model, families[handover->is_retimed],
                copy_of(builder->formulator, handover->visit)->label,
                builder->labels->links[visit_link(handover->visit)],
                node == NONE ? NULL : builder->labels->nodes[node]);
}

#define FAMILIES(family) ((const char *const[]){family, family "w"})

static void make_exact(TieBuilder *builder, FlowId id, NodeId node, const Handovers *all,
                       Amount latency) {
    Choices slowest = {0};
    for (const Handover *own = all->items; own < all->items + all->count; own++) {
        Literal chosen = choices_add(&builder->rules, &slowest,
                                     handover_name(builder, FAMILIES("slowest"), own, node));
        compare_with(builder, handover_name(builder, FAMILIES("latis"), own, node), chosen, latency,
                     own, AT_MOST);
        if (happens(own).var != NONE) {
            rules_forbid(&builder->rules, handover_name(builder, FAMILIES("happens"), own, node),
                         WHEN(chosen, IS_CLEAR(happens(own).var)));
        }
    }
    const char *name = NAME(builder->model, "slowest", builder->labels->flows[id],
                            node == NONE ? NULL : builder->labels->nodes[node]);
    choices_require(&builder->rules, name, WHEN(IS_SET(tie_flow(builder, id)->admitted)), &slowest);
}

Amount tie_latency(TieBuilder *builder, FlowId id, NodeId node) {
    node = builder->problem->flows[id].listeners.count == 1 ? NONE : node;
    Amount latency = {made_before(builder, UNKNOWN_FLOW_LATENCY, id, (Site){NONE, node}),
                      unwrapped_fine_unit(builder->formulator)};
    if (latency.var != NONE) {
        return latency;
    }
    Handovers all = list_handovers(builder, id, node);
    const char *name = NAME(builder->model, "lat", builder->labels->flows[id],
                            node == NONE ? NULL : builder->labels->nodes[node]);
    latency.var = new_latency(builder, id, node, &all, name);
    for (const Handover *own = all.items; own < all.items + all.count; own++) {
        compare_with(builder, handover_name(builder, FAMILIES("lat"), own, node), happens(own),
                     latency, own, AT_LEAST);
    }
    if (builder->formulator->network->latency_needs[id] == NEEDS_EXACT_LATENCY) {
        make_exact(builder, id, node, &all, latency);
    }
    VEC_FREE(&all);
    return latency;
}

Amount tie_uses(TieBuilder *builder, FlowId id, Site site) {
    Amount uses = {made_before(builder, UNKNOWN_USES, id, site), 1};
    if (uses.var != NONE) {
        return uses;
    }
    Model *model = builder->model;
    const char *const *nodes = builder->labels->nodes;
    const char *first = nodes[site.from == NONE ? site.to : site.from];
    const char *second = site.from == NONE ? NULL : nodes[site.to];
    uses.var = model_binary(model, NAME(model, "uses", builder->labels->flows[id], first, second));
    const FlowVars *vars = tie_flow(builder, id);
    Choices links = {0};
    bool is_certain = false;
    for (const LinkVisit *visit = vars->visits; visit < vars->visits + vars->visit_count; visit++) {
        if (site_includes(site, &builder->problem->links[visit_link(visit)])) {
            const char *name = NAME(model, "touches", vars->copies[visit->copy].label,
                                    builder->labels->links[visit_link(visit)], first, second);
            rules_forbid(&builder->rules, name, WHEN(visit_used(visit), IS_CLEAR(uses.var)));
            is_certain |= visit->use->used == NONE;
            VEC_PUSH(&links, visit->use->used);
        }
    }
    if (!is_certain) {
        choices_require(&builder->rules,
                        NAME(model, "uses", builder->labels->flows[id], first, second),
                        WHEN(IS_SET(uses.var)), &links);
    }
    VEC_FREE(&links);
    return uses;
}
