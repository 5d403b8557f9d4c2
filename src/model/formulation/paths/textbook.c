/* Path selection as published: equations 4.21 to 4.32 of Falk's dissertation. Time is cut into
 * cells of one unit, and each flow has a binary for each cell of its cycle on each link. */
#include "model/formulation/metric_rows.h"
#include "model/formulation/paths/paths.h"

enum { TERMS_PER_SHIFT = 8, TERMS_PER_CELL = 2 };

static int64_t cell_count(const Formulator *formulator, const Use *use) {
    return units(formulator, flow_of(formulator, use)->cycle);
}

/* After this many cells the link's windows repeat. None if it has no two users to keep apart. */
static int64_t contested_cells(const Formulator *formulator, LinkId link) {
    Nanos period = formulator->unit;
    for (uint32_t i = 0; i < formulator->users[link].count; i++) {
        period = capped_lcm(period, flow_of(formulator, formulator->users[link].items[i])->cycle);
    }
    return formulator->users[link].count > 1 ? units(formulator, period) : 0;
}

static double estimate(const Formulator *formulator) {
    double terms = paths_hop_count(formulator);
    for (LinkId link = 0; link < formulator->problem->link_count; link++) {
        double contested = (double)contested_cells(formulator, link);
        for (uint32_t i = 0; i < formulator->users[link].count; i++) {
            const Use *use = formulator->users[link].items[i];
            terms += contested * (double)units(formulator, use->window) +
                     (double)cell_count(formulator, use) * (TERMS_PER_CELL + TERMS_PER_SHIFT);
        }
    }
    return terms + metric_estimate(formulator);
}

static void add_cells(Formulator *formulator, Use *use) {
    Model *model = formulator->model;
    use->start = (VarId)model->vars.count;
    for (int64_t cell = 0; cell < cell_count(formulator, use); cell++) {
        const char *name = NAME(model, "s", formulator->labels.flows[use->flow],
                                formulator->labels.links[use->link], numeral((uint64_t)cell).text);
        model_term(model, 1, model_binary(model, name));
    }
    model_term(model, -1, use->used);
    model_row(model, use_name(formulator, "start", use), EXACTLY, 0);
}

static void forbid_cells(Formulator *formulator, Use *use) {
    const Flow *flow = flow_of(formulator, use);
    bool is_fixed = is_first_link(formulator, use) && flow->phase != FREE_PHASE;
    bool any = false;
    for (int64_t cell = 0; must_not_wrap(formulator, use) && cell < cell_count(formulator, use);
         cell++) {
        Nanos start = cell * formulator->unit;
        if (start + use->window > flow->cycle || (is_fixed && start != flow->phase)) {
            model_term(formulator->model, 1, use->start + (VarId)cell);
            any = true;
        }
    }
    if (any) {
        model_row(formulator->model, use_name(formulator, "late", use), EXACTLY, 0);
    }
}

static void for_each_use(Formulator *formulator, const char *topic,
                         void (*add)(Formulator *, Use *)) {
    model_topic(formulator->model, topic);
    for (FlowId flow = 0; flow < formulator->flow_count; flow++) {
        for (uint32_t i = 0;
             i < formulator->flows[flow].use_count && !formulator_stopped(formulator); i++) {
            add(formulator, &formulator->flows[flow].uses[i]);
        }
    }
}

static void reserve_cell(Formulator *formulator, LinkId link, int64_t cell) {
    Model *model = formulator->model;
    for (uint32_t i = 0; i < formulator->users[link].count; i++) {
        const Use *use = formulator->users[link].items[i];
        int64_t cells = cell_count(formulator, use);
        for (int64_t back = units(formulator, use->window) - 1; back >= 0; back--) {
            model_term(model, 1, use->start + (VarId)floor_mod(cell - back, cells));
        }
    }
    model_row(model,
              NAME(model, "cell", formulator->labels.links[link], numeral((uint64_t)cell).text),
              AT_MOST, 1);
}

static void add_shift(Formulator *formulator, const Use *in, const Use *out, Nanos delay) {
    Model *model = formulator->model;
    const ModelLabels *labels = &formulator->labels;
    int64_t cells = cell_count(formulator, in);
    for (int64_t cell = 0; cell < cells && !formulator_stopped(formulator); cell++) {
        model_guard(model, IS_SET(in->used));
        model_guard(model, IS_SET(out->used));
        model_term(model, 1, in->start + (VarId)cell);
        model_term(model, -1, out->start + (VarId)((cell + units(formulator, delay)) % cells));
        model_row(model,
                  NAME(model, "hop", labels->flows[in->flow], labels->links[in->link],
                       labels->links[out->link], numeral((uint64_t)cell).text),
                  EXACTLY, 0);
    }
}

/* A path has no loop, so if it has both links of a step, it takes that step. */
static void add_shifts(Formulator *formulator, const FlowPart *part) {
    Arena arena = {0};
    StrMap seen = {0};
    for (uint32_t rank = 0; rank < part->route_count; rank++) {
        const Hop *hops = part->routes[rank].hops;
        for (uint32_t i = 1; i < part->routes[rank].hop_count; i++) {
            LinkId step[] = {hops[i - 1].link, hops[i].link};
            if (strmap_add(&seen, &arena, ARENA_COPY(&arena, step, 2), sizeof step, 0) == NONE) {
                add_shift(formulator, find_use(part, step[0]), find_use(part, step[1]),
                          hops[i].offset - hops[i - 1].offset);
            }
        }
    }
    arena_free(&arena);
}

static void build(Formulator *formulator) {
    Model *model = formulator->model;
    model_heading(model, "u_FLOW__LINK is 1 if the flow uses the link, and s_FLOW__LINK__T if its "
                         "window starts there at time T of its cycle.");
    paths_add_choice(formulator, false);
    for_each_use(formulator, "Link (4.23): a flow uses the links of its path.", paths_add_used);
    for_each_use(formulator, "Start (4.30): on a link that it uses, a flow has one start.",
                 add_cells);
    for_each_use(formulator,
                 "Cycle (4.25, 4.26): no start that misses a fixed phase, or lets the window cross "
                 "the cycle's end where it must not.",
                 forbid_cells);
    model_topic(model, "No overlap (4.27): at most one window covers each cell of a link.");
    for (LinkId link = 0; link < formulator->problem->link_count; link++) {
        int64_t cells = contested_cells(formulator, link);
        for (int64_t cell = 0; cell < cells && !formulator_stopped(formulator); cell++) {
            reserve_cell(formulator, link, cell);
        }
    }
    model_topic(model,
                "Hop (4.31, 4.32): if a flow uses links IN and OUT, its start on OUT is that "
                "on IN, shifted by the hop delay.");
    for (FlowId flow = 0; flow < formulator->flow_count; flow++) {
        add_shifts(formulator, &formulator->flows[flow]);
    }
    metric_build(formulator);
}

static bool read_placement(const Formulation *formulation, FlowId flow, const int64_t *values,
                           Arena *arena, Placement *placement) {
    const FlowPart *part = part_of(formulation, flow);
    const Route *route = paths_chosen(part, values);
    if (!route) {
        return false;
    }
    VarId first = find_use(part, route->hops[0].link)->start;
    int64_t cells = formulation->problem->flows[flow].cycle / formulation->unit;
    uint32_t cell = sole_set_binary(values + first, (uint32_t)cells);
    if (cell != NONE) {
        *placement = paths_placement(route, cell * formulation->unit, arena);
    }
    return cell != NONE;
}

static bool write_placement(const Formulation *formulation, FlowId flow, const Placement *placement,
                            int64_t *values) {
    const FlowPart *part = part_of(formulation, flow);
    if (paths_choose(part, &placement->route, values) == NONE) {
        return false;
    }
    Nanos cycle = formulation->problem->flows[flow].cycle;
    for (uint32_t i = 0; i < part->use_count; i++) {
        memset(values + part->uses[i].start, 0,
               (size_t)(cycle / formulation->unit) * sizeof *values);
    }
    for (uint32_t i = 0; i < placement->route.hop_count; i++) {
        const Hop *hop = &placement->route.hops[i];
        Nanos start = (placement->phase + hop->offset) % cycle;
        values[find_use(part, hop->link)->start + start / formulation->unit] = 1;
    }
    return true;
}

const Scheme paths_textbook = {"path selection, textbook style",
                               paths_survey,
                               estimate,
                               build,
                               read_placement,
                               write_placement,
                               .write_rest = NULL};
