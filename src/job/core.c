#include "job/core.h"

#include "lang/spec.h"
#include "net/ties/part.h"

static void mark_relays(const Problem *whole, const Chain *chain, bool *is_chosen) {
    for (uint32_t i = 0; i < chain->precedence_count; i++) {
        if (chain->precedences[i].relay) {
            is_chosen[problem_find_flow(whole, chain->precedences[i].relay->name)] = true;
        }
    }
}

/* A part keeps the order of the whole, and shares its names. */
static bool *choose_named(const void *all, uint32_t count, const void *kept, uint32_t kept_count,
                          size_t size, Arena *arena) {
    bool *is_chosen = ARENA_ARRAY(arena, bool, count + 1);
    for (uint32_t id = 0, next = 0; id < count && next < kept_count; id++) {
        is_chosen[id] = *(const char *const *)((const char *)all + id * size) ==
                        *(const char *const *)((const char *)kept + next * size);
        next += is_chosen[id];
    }
    return is_chosen;
}

#define CHOOSE_NAMED(whole, part, things, count, arena)                          \
    choose_named((whole)->things, (whole)->count, (part)->things, (part)->count, \
                 sizeof *(part)->things, arena)

uint32_t core_write(const Problem *whole, Clash clash, Out *out) {
    Arena arena = {0};
    const Ties *all = problem_ties(whole);
    const Ties *kept = problem_ties(clash.part);
    bool *is_chosen = CHOOSE_NAMED(whole, clash.part, flows, flow_count, &arena);
    for (ChainId id = 0; id < kept->chain_count; id++) {
        mark_relays(whole, &kept->chains[id], is_chosen);
    }
    IdVec flows = {0};
    for (FlowId id = 0; id < whole->flow_count; id++) {
        if (is_chosen[id]) {
            VEC_PUSH(&flows, id);
        }
    }
    TieChoice ties = {CHOOSE_NAMED(all, kept, tasks, task_count, &arena),
                      CHOOSE_NAMED(all, kept, chains, chain_count, &arena),
                      CHOOSE_NAMED(all, kept, constraints, constraint_count, &arena)};
    uint32_t count = (uint32_t)flows.count;
    Problem *core = problem_with_parts(whole, (IdList){flows.items, count}, ties, &arena);
    core->objective = OBJECTIVE_NONE;
    core->element_count = 0;
    out_printf(out, "# This part of a spec has no plan. %s\n",
               clash.is_minimal ? "It is minimal: nothing in it can be spared."
                                : "A smaller part may have none either.");
    spec_write_flat(core, out);
    VEC_FREE(&flows);
    arena_free(&arena);
    return count;
}
