/* visits.c: the links that each copy of a flow may use, and which may follow which. */
#include "model/formulation/joint/joint.h"
#include "model/formulation/lists.h"
#include "model/formulation/paths/paths.h"
#include "model/formulation/unwrapped/stages.h"

typedef VEC(LinkVisit) Visits;

/* One copy, while its visits are found. */
typedef struct {
    Formulator *formulator;
    const Flow *flow;
    uint32_t copy;
    IdVec *branches; /* joint: for each listener, the links of the paths to it, in rising order */
    IdVec links;     /* all that it may use, in rising order */
} Finder;

static uint32_t index_in(const IdVec *links, LinkId link) {
    const LinkId *found =
        links->count ? bsearch(&link, links->items, links->count, sizeof link, compare_ids) : NULL;
    return found ? (uint32_t)(found - links->items) : NONE;
}

/* Each way to a listener is a flow of its own to the router. */
static void find_branch_links(Finder *finder, FlowId id) {
    const Problem *problem = finder->formulator->problem;
    const Flow *flow = finder->flow;
    ModelOptions options = finder->formulator->request->options;
    if (flow_is_path(flow)) {
        joint_usable_links(problem, finder->formulator->request->router, id, options,
                           finder->branches);
        return;
    }
    Arena arena = {0};
    Problem apart = *problem;
    apart.flow_count = flow->listeners.count;
    apart.flows = ARENA_ARRAY(&arena, Flow, apart.flow_count);
    for (uint32_t i = 0; i < apart.flow_count; i++) {
        apart.flows[i] = flow_branch(flow, finder->copy, i);
    }
    Router *router = router_new(&apart, &arena);
    for (uint32_t i = 0; i < apart.flow_count && !formulator_stopped(finder->formulator); i++) {
        joint_usable_links(&apart, router, i, options, &finder->branches[i]);
    }
    router_free(router);
    arena_free(&arena);
}

static void find_links(Finder *finder, FlowId id) {
    const FlowPart *part = &finder->formulator->flows[id];
    for (uint32_t rank = 0; rank < part->route_count; rank++) {
        const Route *route = &part->routes[rank];
        for (const Hop *hop = route->hops; hop < route->hops + route->hop_count; hop++) {
            if (hop->copy == finder->copy) {
                VEC_PUSH(&finder->links, hop->link);
            }
        }
    }
    if (finder->branches) {
        find_branch_links(finder, id);
    }
    for (uint32_t i = 0; finder->branches && i < finder->flow->listeners.count; i++) {
        for (size_t k = 0; k < finder->branches[i].count; k++) {
            VEC_PUSH(&finder->links, finder->branches[i].items[k]);
        }
    }
    sort_without_repeats(&finder->links);
}

static bool may_follow(const Problem *problem, const Flow *flow, LinkId in, LinkId out) {
    return problem->links[in].from != problem->links[out].to &&
           timing_may_step(problem, flow, in, out);
}

/* The links that the talker can reach, breadth first. */
static void reach_links(const Finder *finder, IdVec *reached) {
    const Problem *problem = finder->formulator->problem;
    bool *is_reached = MEM_ARRAY(bool, finder->links.count);
    for (size_t next = 0; next <= reached->count; next++) {
        LinkId in = next == 0 ? NONE : reached->items[next - 1];
        IdList out = problem->nodes[in == NONE ? finder->flow->source : problem->links[in].to].out;
        for (uint32_t i = 0; i < out.count; i++) {
            uint32_t index = index_in(&finder->links, out.ids[i]);
            if (index != NONE && !is_reached[index] &&
                (in == NONE || may_follow(problem, finder->flow, in, out.ids[i]))) {
                is_reached[index] = true;
                VEC_PUSH(reached, out.ids[i]);
            }
        }
    }
    free(is_reached);
}

/* Until the variables exist, any id but NONE says that there will be one. */
static VarId *mark_listeners(const Finder *finder, LinkId link) {
    uint32_t count = finder->flow->listeners.count;
    VarId *toward = ARENA_ARRAY(&finder->formulator->model->arena, VarId, count);
    for (uint32_t i = 0; i < count; i++) {
        toward[i] = index_in(&finder->branches[i], link);
    }
    return toward;
}

/* Appends the copy's visits, and the link of each. */
static void list_visits(Formulator *formulator, FlowId id, uint32_t copy, Visits *visits,
                        IdVec *links) {
    const Flow *flow = &formulator->problem->flows[id];
    Finder finder = {formulator, flow, copy, NULL, {0}};
    if (formulator->request->options.kind == MODEL_JOINT) {
        finder.branches = MEM_ARRAY(IdVec, flow->listeners.count);
    }
    find_links(&finder, id);
    IdVec reached = {0};
    reach_links(&finder, &reached);
    for (size_t i = 0; i < reached.count; i++) {
        VarId *toward = finder.branches ? mark_listeners(&finder, reached.items[i]) : NULL;
        VEC_PUSH(visits, (LinkVisit){.copy = copy, .toward = toward});
        VEC_PUSH(links, reached.items[i]);
    }
    for (uint32_t i = 0; finder.branches && i < flow->listeners.count; i++) {
        VEC_FREE(&finder.branches[i]);
    }
    free(finder.branches);
    VEC_FREE(&finder.links);
    VEC_FREE(&reached);
}

static void link_visits(Formulator *formulator, const Flow *flow, Copy *copy) {
    const Problem *problem = formulator->problem;
    Arena *arena = &formulator->model->arena;
    copy_index_visits(copy, arena);
    VEC(const LinkVisit *) parents = {0};
    for (LinkVisit *visit = copy->visits; visit < copy->visits + copy->visit_count; visit++) {
        IdList in = problem->nodes[problem->links[visit_link(visit)].from].in;
        parents.count = 0;
        for (uint32_t i = 0; i < in.count; i++) {
            const LinkVisit *parent = find_visit(copy, in.ids[i]);
            if (parent && may_follow(problem, flow, in.ids[i], visit_link(visit))) {
                VEC_PUSH(&parents, parent);
            }
        }
        visit->parents =
            (VisitList){arena_copy(arena, parents.items, parents.count, sizeof(LinkVisit *)),
                        (uint32_t)parents.count};
    }
    VEC_FREE(&parents);
}

static void meet_port(Formulator *formulator, LinkVisit *visit) {
    const Problem *problem = formulator->problem;
    LinkId link = visit_link(visit);
    visit->gap = unwrapped_survey_gap(formulator, link);
    visit->may_wait =
        timing_may_wait(problem, flow_of(formulator, visit->use), link) &&
        !(formulator->request->options.spares_schedules && problem->links[link].schedule != NONE);
    if (visit->may_wait && formulator->request->options.spares_lists &&
        lists_may_break(&problem->links[link], true)) {
        visit->may_wait = false;
        formulator->strict_port = link;
    }
    if (link < formulator->unchecked_port &&
        lists_may_break(&problem->links[link], visit->may_wait)) {
        formulator->unchecked_port = link;
    }
}

/* Gives the instance the visits of `tree`, which has those of one copy after another. */
static void lay_instance(Formulator *formulator, FlowId id, FlowVars *vars, const Visits *tree) {
    const Flow *flow = &formulator->problem->flows[id];
    FlowPart *part = &formulator->flows[id];
    size_t first = vars->instance * tree->count;
    vars->visits = part->vars->visits + first;
    vars->visit_count = (uint32_t)tree->count;
    vars->copies = ARENA_ARRAY(&formulator->model->arena, Copy, flow->redundancy);
    for (uint32_t i = 0; i < vars->visit_count; i++) {
        LinkVisit *visit = &vars->visits[i];
        *visit = tree->items[i];
        visit->instance = vars->instance;
        Use *use = visit->use = &part->uses[first + i];
        use->window = timing_window(formulator->problem, vars->frame, use->link);
        use->period = unwrapped_period(formulator, flow);
        use->is_later = vars->instance > 0;
        use->passage_count = 1; /* for a list metric: one set of cells */
        formulator_divide(formulator, use->window);
        meet_port(formulator, visit);
        vars->copies[visit->copy].visit_count++;
    }
    LinkVisit *next = vars->visits;
    for (Copy *copy = vars->copies; copy < vars->copies + flow->redundancy; copy++) {
        copy->visits = next;
        next += copy->visit_count;
        link_visits(formulator, flow, copy);
    }
}

void unwrapped_find_visits(Formulator *formulator, FlowId id) {
    FlowPart *part = &formulator->flows[id];
    if (formulator->request->options.kind == MODEL_PATHS) {
        paths_take_candidates(formulator, id);
    }
    Visits tree = {0};
    IdVec links = {0};
    for (uint32_t copy = 0; copy < formulator->problem->flows[id].redundancy; copy++) {
        list_visits(formulator, id, copy, &tree, &links);
    }
    part->vars = unwrapped_new_instances(formulator, id);
    for (size_t i = tree.count; i < tree.count * part->vars->instance_count; i++) {
        LinkId link = links.items[i - tree.count];
        VEC_PUSH(&links, link);
    }
    formulator_set_uses(formulator, id, &links);
    part->vars->visits = ARENA_ARRAY(&formulator->model->arena, LinkVisit, links.count);
    for (uint32_t instance = 0; instance < part->vars->instance_count; instance++) {
        lay_instance(formulator, id, &part->vars[instance], &tree);
    }
    VEC_FREE(&tree);
    VEC_FREE(&links);
}
