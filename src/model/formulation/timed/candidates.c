/* candidates.c: the paths model's choice among a flow's candidate routes. */
#include "model/formulation/paths/paths.h"
#include "model/formulation/timed/timed.h"

/* Visits that lie on the same candidates share a binary. `firsts` finds it by their ranks. */
static VarId find_used(const Subject *subject, const Visit *visit, const IdVec *ranks,
                       StrMap *firsts, Arena *arena) {
    Model *model = subject->rules.model;
    if (ranks->count == subject->part->route_count) {
        return subject->timed->admitted;
    }
    if (ranks->count == 1) {
        return subject->part->first_route + ranks->items[0];
    }
    VarId used = strmap_add(firsts, arena, (const char *)ranks->items,
                            ranks->count * sizeof *ranks->items, (VarId)model->vars.count);
    if (used != NONE) {
        return used;
    }
    used = model_binary(model, visit_name(subject, "u", visit));
    model_term(model, 1, used);
    for (size_t i = 0; i < ranks->count; i++) {
        model_term(model, -1, subject->part->first_route + ranks->items[i]);
    }
    model_row(model, visit_name(subject, "use", visit), EXACTLY, 0);
    return used;
}

void timed_choose_candidate(Subject *subject) {
    FlowPart *part = subject->part;
    TimedFlow *timed = subject->timed;
    Model *model = subject->rules.model;
    IdVec *ranks = MEM_ARRAY(IdVec, part->use_count); /* by visit */
    paths_add_route_vars(subject->formulator, subject->id);
    for (uint32_t rank = 0; rank < part->route_count; rank++) {
        const Route *route = &part->routes[rank];
        for (const Hop *hop = route->hops; hop < route->hops + route->hop_count; hop++) {
            IdVec *own = &ranks[find_visit(&timed->copies[hop->copy], hop->link) - timed->visits];
            VEC_PUSH(own, rank);
        }
        model_term(model, 1, part->first_route + rank);
    }
    int64_t constant = rules_count(&subject->rules, -1, timed->admitted);
    model_row(model, subject_name(subject, "choose"), EXACTLY, -constant);
    Arena arena = {0};
    StrMap firsts = {0};
    for (uint32_t i = 0; i < part->use_count; i++) {
        part->uses[i].used = find_used(subject, &timed->visits[i], &ranks[i], &firsts, &arena);
    }
    for (uint32_t i = 0; i < part->use_count; i++) {
        VEC_FREE(&ranks[i]);
    }
    free(ranks);
    arena_free(&arena);
}
