/* replan.c: builds what `tsnc update` would read, had the user taken the component out of the spec,
 * and with it the flows, listeners and chains that are lost anyway. */
#include "failures/replan.h"

#include "job/job.h"
#include "net/ties/part.h"
#include "transition/old.h"

#include <assert.h>

typedef struct {
    Arena arena;
    Problem problem;
    Plan plan;
    LinkId *links; /* by old id: the new one; a cut link's counts as one that the spec lacks */
    FlowId *flows; /* by old id: the new one, or NONE */
} Damage;

static void cut_links(Damage *damage, const Problem *whole, ComponentId component) {
    Problem *problem = &damage->problem;
    problem->nodes = ARENA_COPY(&damage->arena, whole->nodes, whole->node_count);
    problem->links = ARENA_ARRAY(&damage->arena, Link, whole->link_count);
    problem->link_count = 0;
    damage->links = ARENA_ARRAY(&damage->arena, LinkId, whole->link_count);
    for (LinkId link = 0; link < whole->link_count; link++) {
        damage->links[link] = component_cuts(whole, component, link) ? NONE : problem->link_count;
        if (damage->links[link] != NONE) {
            problem->links[problem->link_count++] = whole->links[link];
        }
    }
    problem_index(problem, &damage->arena);
    UnknownLink *cut =
        ARENA_ARRAY(&damage->arena, UnknownLink, whole->link_count - problem->link_count);
    damage->plan.unknown_links = cut;
    for (LinkId link = 0; link < whole->link_count; link++) {
        if (damage->links[link] == NONE) {
            damage->links[link] = problem->link_count + damage->plan.unknown_link_count;
            cut[damage->plan.unknown_link_count++] =
                (UnknownLink){plan_link_names(whole, &damage->plan, link),
                              plan_link_ends(whole, &damage->plan, link)};
        }
    }
}

/* The flow as it goes on, for the listeners that are left. */
static void ease(Flow *flow, const AffectedFlow *affected, Arena *arena) {
    if (affected->fate == FATE_UNDECIDED) {
        return;
    }
    NodeId *listeners = ARENA_ARRAY(arena, NodeId, flow->listeners.count);
    uint32_t count = 0;
    for (uint32_t i = 0, cut = 0; i < flow->listeners.count; i++) {
        if (cut < affected->cut_off.count && affected->cut_off.ids[cut] == flow->listeners.ids[i]) {
            cut++;
        } else {
            listeners[count++] = flow->listeners.ids[i];
        }
    }
    flow->listeners = (IdList){listeners, count};
    flow->destination = listeners[0];
    flow->route = (IdList){0};
    flow->fixed_paths = NULL;
}

static bool ends_for_good(const Flow *flow, const AffectedFlow *affected) {
    return affected->fate == FATE_LOST &&
           (affected->cut_off.count == 0 || affected->cut_off.count == flow->listeners.count);
}

/* Whether each of its flows still reaches the step that follows. `affected` is by flow. */
static bool chain_goes_on(const Problem *whole, const Chain *chain,
                          const AffectedFlow *const *affected) {
    for (uint32_t i = 0; i < chain->precedence_count; i++) {
        const Precedence *link = &chain->precedences[i];
        const ChainStep *step = &chain->steps[link->before];
        FlowId flow = link->relay ? link->relay->flow : step->is_task ? NONE : step->id;
        const AffectedFlow *own = flow == NONE ? NULL : affected[flow];
        if (own && (ends_for_good(&whole->flows[flow], own) ||
                    (own->cut_off.count > 0 && id_list_find(own->cut_off, link->node) != NONE))) {
            return false;
        }
    }
    return true;
}

static TieChoice ties_that_go_on(const Problem *whole, const Plan *plan, const Failure *failure,
                                 Arena *arena) {
    if (!whole->ties) {
        return (TieChoice){0};
    }
    const AffectedFlow **affected = ARENA_ARRAY(arena, const AffectedFlow *, whole->flow_count);
    for (uint32_t i = 0; i < failure->count; i++) {
        affected[failure->affected[i].flow] = &failure->affected[i];
    }
    bool *tasks = ARENA_ARRAY(arena, bool, whole->ties->task_count);
    for (uint32_t i = 0; i < plan->ties.task_count; i++) {
        tasks[plan->ties.tasks[i].task] = true;
    }
    bool *chains = ARENA_ARRAY(arena, bool, whole->ties->chain_count);
    for (uint32_t i = 0; i < plan->ties.chain_count; i++) {
        ChainId id = plan->ties.chains[i].chain;
        chains[id] = chain_goes_on(whole, &whole->ties->chains[id], affected);
    }
    return (TieChoice){.tasks = tasks, .chains = chains};
}

static void keep_flows(Damage *damage, const Plan *plan, const Failure *failure) {
    const Problem *whole = &damage->problem;
    bool *is_kept = ARENA_ARRAY(&damage->arena, bool, whole->flow_count);
    for (uint32_t i = 0; i < plan_held_count(plan); i++) {
        is_kept[plan_held_flow(plan, i)->flow] = true;
    }
    const AffectedFlow *end = failure->affected + failure->count;
    for (const AffectedFlow *affected = failure->affected; affected < end; affected++) {
        is_kept[affected->flow] = !ends_for_good(&whole->flows[affected->flow], affected);
    }
    damage->flows = ARENA_ARRAY(&damage->arena, FlowId, whole->flow_count);
    FlowId *kept = ARENA_ARRAY(&damage->arena, FlowId, whole->flow_count);
    uint32_t count = 0;
    for (FlowId flow = 0; flow < whole->flow_count; flow++) {
        damage->flows[flow] = is_kept[flow] ? count : NONE;
        if (is_kept[flow]) {
            kept[count++] = flow;
        }
    }
    TieChoice ties = ties_that_go_on(whole, plan, failure, &damage->arena);
    damage->problem = *problem_with_parts(whole, (IdList){kept, count}, ties, &damage->arena);
    for (const AffectedFlow *affected = failure->affected; affected < end; affected++) {
        if (is_kept[affected->flow]) {
            ease(&damage->problem.flows[damage->flows[affected->flow]], affected, &damage->arena);
        }
    }
}

static PlanFlow *renumber_flows(Damage *damage, const PlanFlow *flows, uint32_t count) {
    PlanFlow *copies = ARENA_ARRAY(&damage->arena, PlanFlow, count);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t windows = plan_window_count(&flows[i]);
        PlanHop *hops = ARENA_COPY(&damage->arena, flows[i].hops, windows);
        for (PlanHop *hop = hops; hop < hops + windows; hop++) {
            hop->link = damage->links[hop->link];
        }
        assert(flows[i].flow != NONE);
        copies[i] = flows[i];
        copies[i].flow = damage->flows[flows[i].flow];
        copies[i].hops = hops;
    }
    return copies;
}

/* Of the ties, an update reads only where the tasks run. */
static PlanTies renumber_tasks(Damage *damage, const PlanTies *planned) {
    PlanTask *tasks = ARENA_ARRAY(&damage->arena, PlanTask, planned->task_count);
    for (uint32_t i = 0; i < planned->task_count; i++) {
        tasks[i] = planned->tasks[i];
        tasks[i].task =
            strmap_get(&damage->problem.ties->task_ids, tasks[i].name, strlen(tasks[i].name));
    }
    return (PlanTies){.tasks = tasks, .task_count = planned->task_count};
}

static void renumber_plan(Damage *damage, const Plan *plan) {
    damage->plan.ties = renumber_tasks(damage, &plan->ties);
    damage->plan.flows = renumber_flows(damage, plan->flows, plan->flow_count);
    damage->plan.unscheduled = renumber_flows(damage, plan->unscheduled, plan->unscheduled_count);
    damage->plan.shapers = ARENA_ARRAY(&damage->arena, PlanShapers, plan->shaper_count);
    for (uint32_t i = 0; i < plan->shaper_count; i++) {
        damage->plan.shapers[i] = plan->shapers[i];
        damage->plan.shapers[i].link = damage->links[plan->shapers[i].link];
    }
    damage->plan.rejected_count = 0;
}

/* By flow of the damaged problem: why the update leaves it out, or NULL. NULL if there is none. */
static const char **update(const Job *whole, Damage *damage) {
    Diag unheard = diag_silent();
    Job job = *whole;
    job.problem = &damage->problem;
    job.router = router_new(job.problem, &damage->arena);
    job.arena = &damage->arena;
    job.diag = &unheard;
    job.on_progress = NULL;
    job.on_messages = NULL;
    const char **reasons = NULL;
    const Plan *plan = NULL;
    if (old_plan_is_sound(job.problem, &damage->plan, &unheard)) {
        plan = job_update(&job, &damage->plan, (UpdateOptions){0}).plan;
    }
    if (plan) {
        reasons = ARENA_ARRAY(&damage->arena, const char *, job.problem->flow_count);
        for (uint32_t i = 0; i < plan->rejected_count; i++) {
            reasons[plan->rejected[i].flow] = plan->rejected[i].reason;
        }
    }
    router_free(job.router);
    diag_free(&unheard);
    return reasons;
}

void failure_replan(const Job *job, const Plan *plan, Failure *failure) {
    Damage damage = {.problem = *job->problem, .plan = *plan};
    damage.problem.element_count = 0;
    cut_links(&damage, job->problem, failure->component);
    keep_flows(&damage, plan, failure);
    renumber_plan(&damage, plan);
    const char **reasons = update(job, &damage);
    bool was_cut_short = budget_spent(&job->budget);
    for (uint32_t i = 0; i < failure->count; i++) {
        AffectedFlow *affected = &failure->affected[i];
        if (affected->fate != FATE_UNDECIDED) {
            continue;
        }
        const char *reason =
            reasons ? reasons[damage.flows[affected->flow]] : "no update can follow this plan";
        if (!reason) {
            affected->fate = FATE_REPLANNED;
        } else if (!was_cut_short) {
            affected->fate = FATE_LOST;
            affected->reason = arena_text(job->arena, reason, strlen(reason));
        }
    }
    arena_free(&damage.arena);
}
