#include "model/formulation/formulator.h"

#include "net/metric.h"

enum { POLLS_PER_LOOK = 64 };

bool formulator_stopped(Formulator *formulator) {
    const Budget *budget = formulator->request->budget;
    if (budget && !formulator->stopped && formulator->polls++ % POLLS_PER_LOOK == 0) {
        formulator->stopped = budget_spent(budget);
    }
    return formulator->stopped;
}

void formulator_divide(Formulator *formulator, Nanos time) {
    if (formulator->unit != formulator->problem->tick) {
        formulator->unit = gcd64(time, formulator->unit);
    }
}

void formulator_set_uses(Formulator *formulator, FlowId flow, const IdVec *links) {
    FlowPart *part = &formulator->flows[flow];
    part->uses = ARENA_ARRAY(&formulator->model->arena, Use, links->count);
    part->use_count = (uint32_t)links->count;
    for (uint32_t i = 0; i < part->use_count; i++) {
        Nanos window =
            timing_window(formulator->problem, &formulator->problem->flows[flow], links->items[i]);
        part->uses[i] = (Use){flow,         links->items[i],
                              window,       flow_period(&formulator->problem->flows[flow]),
                              .used = NONE, .start = NONE,
                              .carry = NONE};
        formulator_divide(formulator, window);
    }
}

/* Every rule bounds a phase, or the difference of two, by a sum of the times that the unit divides.
 * So rounding all phases down to the unit keeps a plan valid. It also keeps the peak metric from
 * rising if the unit divides the cells, and where the cells are off the tick, the unit is the tick.
 */
static void survey_flow(Formulator *formulator, const Scheme *scheme, FlowId id) {
    const Problem *problem = formulator->problem;
    const Flow *flow = &problem->flows[id];
    formulator->flows[id] = (FlowPart){.first_route = NONE, .phase = NONE, .first_cell = NONE};
    formulator_divide(formulator, flow_period(flow));
    formulator_divide(formulator, flow->phase == FREE_PHASE ? 0 : flow->phase);
    if (flow->metric_count > 1) {
        Nanos cell = metric_cell(flow);
        formulator_divide(formulator, cell % problem->tick == 0 ? cell : problem->tick);
    }
    scheme->survey(formulator, id);
}

static void list_users(Formulator *formulator) {
    arena_free(&formulator->scratch);
    formulator->users = ARENA_ARRAY(&formulator->scratch, UseList, formulator->problem->link_count);
    for (FlowId flow = 0; flow < formulator->flow_count; flow++) {
        for (uint32_t i = 0; i < formulator->flows[flow].use_count; i++) {
            formulator->users[formulator->flows[flow].uses[i].link].count++;
        }
    }
    for (LinkId link = 0; link < formulator->problem->link_count; link++) {
        formulator->users[link].items =
            ARENA_ARRAY(&formulator->scratch, Use *, formulator->users[link].count);
        formulator->users[link].count = 0;
    }
    for (FlowId flow = 0; flow < formulator->flow_count; flow++) {
        for (uint32_t i = 0; i < formulator->flows[flow].use_count; i++) {
            Use *use = &formulator->flows[flow].uses[i];
            formulator->users[use->link].items[formulator->users[use->link].count++] = use;
        }
    }
}

void formulator_survey(Formulator *formulator, const Scheme *scheme, uint32_t count) {
    while (formulator->flow_count < count && !formulator_stopped(formulator)) {
        survey_flow(formulator, scheme, formulator->flow_count++);
        formulator->polls = 0; /* a flow can take long */
    }
    if (formulator->unit == 0) {
        formulator->unit = formulator->problem->tick;
    }
    list_users(formulator);
}

void sort_without_repeats(IdVec *ids) {
    VEC_SORT(ids, compare_ids);
    size_t kept = 0;
    for (size_t i = 0; i < ids->count; i++) {
        if (kept == 0 || ids->items[i] != ids->items[kept - 1]) {
            ids->items[kept++] = ids->items[i];
        }
    }
    ids->count = kept;
}

static int compare_link_to_use(const void *link, const void *use) {
    return COMPARE(*(const LinkId *)link, ((const Use *)use)->link);
}

Use *find_use(const FlowPart *part, LinkId link) {
    return bsearch(&link, part->uses, part->use_count, sizeof(Use), compare_link_to_use);
}

const char *use_name(Formulator *formulator, const char *family, const Use *use) {
    return NAME(formulator->model, family, formulator->labels.flows[use->flow],
                formulator->labels.links[use->link]);
}

double formulator_pair_count(const Formulator *formulator) {
    double pairs = 0;
    for (LinkId link = 0; link < formulator->problem->link_count; link++) {
        double users = formulator->users[link].count;
        pairs += users * (users - 1) / 2;
    }
    return pairs;
}
