/* candidates.c: the paths model's choice among a flow's candidate routes. */
#include "model/formulation/paths/paths.h"
#include "model/formulation/unwrapped/stages.h"

/* Visits that lie on the same candidates share a binary. `firsts` finds it by their ranks. */
static VarId find_used(const FlowBuilder *builder, const LinkVisit *visit, const IdVec *ranks,
                       StrMap *firsts, Arena *arena) {
    Model *model = builder->rules.model;
    if (ranks->count == builder->part->route_count) {
        return builder->vars->admitted;
    }
    if (ranks->count == 1) {
        return builder->part->first_route + ranks->items[0];
    }
    VarId used = strmap_add(firsts, arena, (const char *)ranks->items,
                            ranks->count * sizeof *ranks->items, (VarId)model->vars.count);
    if (used != NONE) {
        return used;
    }
    used = model_binary(model, visit_name(builder, "u", visit));
    model_term(model, 1, used);
    for (size_t i = 0; i < ranks->count; i++) {
        model_term(model, -1, builder->part->first_route + ranks->items[i]);
    }
    model_row(model, visit_name(builder, "use", visit), EXACTLY, 0);
    return used;
}

void unwrapped_choose_candidate(FlowBuilder *builder) {
    FlowPart *part = builder->part;
    FlowVars *vars = builder->vars;
    Model *model = builder->rules.model;
    IdVec *ranks = MEM_ARRAY(IdVec, vars->visit_count); /* by visit */
    paths_add_route_vars(builder->formulator, builder->id);
    for (uint32_t rank = 0; rank < part->route_count; rank++) {
        const Route *route = &part->routes[rank];
        for (const Hop *hop = route->hops; hop < route->hops + route->hop_count; hop++) {
            IdVec *own = &ranks[find_visit(&vars->copies[hop->copy], hop->link) - vars->visits];
            VEC_PUSH(own, rank);
        }
        model_term(model, 1, part->first_route + rank);
    }
    int64_t constant = rules_count(&builder->rules, -1, vars->admitted);
    model_row(model, flow_row_name(builder, "choose"), EXACTLY, -constant);
    Arena arena = {0};
    StrMap firsts = {0};
    for (uint32_t i = 0; i < vars->visit_count; i++) {
        part->uses[i].used = find_used(builder, &vars->visits[i], &ranks[i], &firsts, &arena);
    }
    for (uint32_t i = 0; i < vars->visit_count; i++) {
        VEC_FREE(&ranks[i]);
    }
    free(ranks);
    arena_free(&arena);
}
