/* mend.c: what a broken tie asks of the activities that a try has placed. */
#include "schedule/ties/placer.h"

enum { MOST_STALLS = 2, ROUTES_FOR_SITES = 200 };

static Slot *push_later(Slot *slot, Nanos delay) {
    slot->from = slot->time + delay;
    return slot;
}

/* The oldest result begins too early. If a later start only takes the other steps along, no gap in
 * the timetable will help. */
static Slot *shorten(Placer *placer, const Chain *chain, uint32_t first_step, Nanos excess) {
    Slot *slot = placer_slot(placer, member_of_step(placer->problem, &chain->steps[first_step]));
    if (!slot) {
        return NULL;
    }
    slot->stalls = excess == slot->last_excess ? slot->stalls + 1 : 0;
    slot->last_excess = excess;
    return slot->stalls > MOST_STALLS ? NULL : push_later(slot, excess);
}

static bool suits_sites(const Placer *placer, FlowId flow, const Route *route) {
    for (size_t i = 0; i < placer->sites.count; i++) {
        const SiteWish *wish = &placer->sites.items[i];
        if (wish->flow == flow &&
            route_uses(placer->problem, route, wish->site) != wish->is_wanted) {
            return false;
        }
    }
    return true;
}

static const Route *route_off_barred_sites(Placer *placer, FlowId flow) {
    const Problem *problem = placer->problem;
    IdVec links = {0};
    for (size_t i = 0; i < placer->sites.count; i++) {
        const SiteWish *wish = &placer->sites.items[i];
        IdList in = problem->nodes[wish->site.to].in;
        for (uint32_t j = 0; wish->flow == flow && !wish->is_wanted && j < in.count; j++) {
            if (site_includes(wish->site, &problem->links[in.ids[j]])) {
                VEC_PUSH(&links, in.ids[j]);
            }
        }
    }
    const Route *route =
        router_avoiding(placer->board->job->router, flow,
                        (IdList){links.items, (uint32_t)links.count}, &placer->board->hops);
    VEC_FREE(&links);
    return route;
}

static Slot *reroute(Placer *placer, Slot *slot, Site site, bool is_wanted) {
    FlowId flow = slot->activity;
    VEC_PUSH(&placer->sites, (SiteWish){flow, site, is_wanted});
    const Route *route = route_off_barred_sites(placer, flow);
    for (uint32_t rank = 0; route && rank < ROUTES_FOR_SITES; rank++) {
        if (suits_sites(placer, flow, route) &&
            !(placer->approach.scatters && placer_draw(placer, 4) == 0)) {
            slot->route = route;
            return slot;
        }
        route = router_candidate(placer->board->job->router, flow, rank);
    }
    placer->sites.count--;
    return NULL;
}

static Slot *change_phase(const Placer *placer, Slot *slot, Nanos change, bool may_wrap) {
    Nanos phase = board_placement(placer->board, slot->activity).phase;
    Nanos cycle = cycles_ceil(activity_cycle(placer->problem, slot->activity), 1);
    if (change > 0) {
        return round_up(phase + change, placer->problem->tick) < cycle ? push_later(slot, change)
                                                                       : NULL;
    }
    /* Times only rise, so a lower phase is one in the next cycle. */
    bool is_rounded = activity_cycle(placer->problem, slot->activity).count > 1;
    return may_wrap && phase > 0 ? push_later(slot, max64(1, cycle - phase - 2 * (Nanos)is_rounded))
                                 : NULL;
}

static Slot *change_flow_latency(const Placer *placer, Slot *slot, Nanos change) {
    Router *router = placer->board->job->router;
    Nanos latency = board_placement(placer->board, slot->activity).route.latency;
    Nanos least = router_least_latency(router, slot->activity);
    if (change < 0 && latency > least) {
        slot->most_latency = max64(least, latency + change);
        slot->first_rank = 0;
        return slot;
    }
    if (change > 0 && !slot->route &&
        router_candidate(router, slot->activity, slot->first_rank + 1)) {
        slot->first_rank++;
        return slot;
    }
    return NULL;
}

static Slot *change_chain_latency(Placer *placer, ChainId id, Nanos change) {
    const Chain *chain = &placer->problem->ties->chains[id];
    if (change > 0) {
        const ChainStep *last = &chain->steps[chain->step_count - 1];
        Slot *slot = placer_slot(placer, member_of_step(placer->problem, last));
        return slot ? push_later(slot, change) : NULL;
    }
    ChainAge age = chain_age(placer->problem, chain, &placer->board->view);
    Nanos excess = min64(-change, age.latency - placer->board->paths[id].floor);
    return excess > 0 ? shorten(placer, chain, age.first_step, excess) : NULL;
}

/* The term is to take `value` out of its sum, or as much of it as it can. */
static Slot *change_term(Placer *placer, const LinearTerm *term, Wide value, bool may_wrap) {
    Wide size = ((value < 0 ? -value : value) + llabs(term->weight) - 1) / llabs(term->weight);
    Nanos change =
        (size < MAX_TIME ? (Nanos)size : MAX_TIME) * ((value > 0) == (term->weight > 0) ? -1 : 1);
    if (term->kind == UNKNOWN_CHAIN_LATENCY) {
        return change_chain_latency(placer, term->id, change);
    }
    Slot *slot = placer_slot(placer, member_of_term(placer->problem, term));
    if (!slot) {
        return NULL;
    }
    if (term->kind == UNKNOWN_USES) {
        bool is_used = term_value(placer->problem, term, &placer->board->view);
        return is_used == (change > 0) ? NULL : reroute(placer, slot, term->site, change > 0);
    }
    return unknown_is_phase(term->kind) ? change_phase(placer, slot, change, may_wrap)
                                        : change_flow_latency(placer, slot, change);
}

/* For a condition that does not hold. Where there is a choice, it is drawn at random. */
static Slot *mend(Placer *placer, const Condition *condition, bool may_wrap) {
    const Answer *view = &placer->board->view;
    bool is_comparison = condition_is_comparison(condition);
    uint32_t count = is_comparison ? condition->sum.term_count : condition->part_count;
    Wide value = is_comparison ? linear_sum_value(placer->problem, &condition->sum, view) : 0;
    uint64_t first = placer_draw(placer, count);
    Slot *pushed = NULL;
    for (uint32_t i = 0; i < count && !pushed; i++) {
        size_t at = (first + i) % count;
        if (is_comparison) {
            pushed = change_term(placer, &condition->sum.terms[at], value, may_wrap);
        } else if (!condition_holds(placer->problem, &condition->parts[at], view)) {
            pushed = mend(placer, &condition->parts[at], may_wrap);
        }
    }
    return pushed;
}

bool placer_check(Placer *placer, const Slot *slot, Slot **pushed) {
    Board *board = placer->board;
    const Problem *problem = placer->problem;
    IdList ties = tie_neighbours(&board->index, slot->activity);
    for (const MemberId *tie = ties.ids; tie < ties.ids + ties.count; tie++) {
        if (board->missing[*tie] > 0) {
            continue;
        }
        board->timetable->work += tie_neighbours(&board->index, *tie).count;
        const Chain *chain = member_chain(problem, *tie);
        if (chain && placer->most_latency[*tie] != NOT_WISHED) {
            ChainAge age = chain_age(problem, chain, &board->view);
            if (age.latency > placer->most_latency[*tie]) {
                *pushed = shorten(placer, chain, age.first_step,
                                  age.latency - placer->most_latency[*tie]);
                return false;
            }
        }
        const Constraint *constraint = member_constraint(problem, *tie);
        if (constraint && constraint_is_broken(problem, constraint, &board->view)) {
            *pushed = mend(placer, &constraint->condition, false);
            *pushed = *pushed ? *pushed : mend(placer, &constraint->condition, true);
            return false;
        }
    }
    return true;
}
