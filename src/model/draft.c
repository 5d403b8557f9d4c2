#include "model/draft.h"

#include "model/metric_rows.h"

enum { POLLS_PER_LOOK = 64 };

bool draft_stopped(Draft *draft) {
    const Budget *budget = draft->request->budget;
    if (budget && !draft->stopped && draft->polls++ % POLLS_PER_LOOK == 0) {
        draft->stopped = budget_spent(budget);
    }
    return draft->stopped;
}

void draft_divide(Draft *draft, Nanos time) {
    if (draft->unit != draft->problem->tick) {
        draft->unit = gcd64(time, draft->unit);
    }
}

void draft_set_uses(Draft *draft, FlowId flow, const IdVec *links) {
    FlowPart *part = &draft->flows[flow];
    part->uses = ARENA_ARRAY(&draft->model->arena, Use, links->count);
    part->use_count = (uint32_t)links->count;
    for (uint32_t i = 0; i < part->use_count; i++) {
        Nanos window = timing_window(draft->problem, &draft->problem->flows[flow], links->items[i]);
        part->uses[i] = (Use){flow, links->items[i], window, .used = NONE, .start = NONE};
        draft_divide(draft, window);
    }
}

/* Every rule bounds a phase, or the difference of two, by a sum of the times that the unit divides.
 * So rounding all phases down to the unit keeps a plan valid. It also keeps the peak metric from
 * rising if the unit divides the cells, and where the cells are off the tick, the unit is the tick.
 */
static void survey_flow(Draft *draft, const Scheme *scheme, FlowId id) {
    const Problem *problem = draft->problem;
    const Flow *flow = &problem->flows[id];
    draft->flows[id] = (FlowPart){.first_route = NONE, .phase = NONE, .first_cell = NONE};
    draft_divide(draft, flow->cycle);
    draft_divide(draft, flow->phase == FREE_PHASE ? 0 : flow->phase);
    if (flow->metric_count > 1) {
        Nanos cell = metric_cell(flow);
        draft_divide(draft, cell % problem->tick == 0 ? cell : problem->tick);
    }
    scheme->survey(draft, id);
}

static void list_users(Draft *draft) {
    arena_free(&draft->scratch);
    draft->users = ARENA_ARRAY(&draft->scratch, UseList, draft->problem->link_count);
    for (FlowId flow = 0; flow < draft->flow_count; flow++) {
        for (uint32_t i = 0; i < draft->flows[flow].use_count; i++) {
            draft->users[draft->flows[flow].uses[i].link].count++;
        }
    }
    for (LinkId link = 0; link < draft->problem->link_count; link++) {
        draft->users[link].items = ARENA_ARRAY(&draft->scratch, Use *, draft->users[link].count);
        draft->users[link].count = 0;
    }
    for (FlowId flow = 0; flow < draft->flow_count; flow++) {
        for (uint32_t i = 0; i < draft->flows[flow].use_count; i++) {
            Use *use = &draft->flows[flow].uses[i];
            draft->users[use->link].items[draft->users[use->link].count++] = use;
        }
    }
}

void draft_survey(Draft *draft, const Scheme *scheme, uint32_t count) {
    while (draft->flow_count < count && !draft_stopped(draft)) {
        survey_flow(draft, scheme, draft->flow_count++);
        draft->polls = 0; /* a flow can take long */
    }
    if (draft->unit == 0) {
        draft->unit = draft->problem->tick;
    }
    list_users(draft);
}

static int compare_link_to_use(const void *link, const void *use) {
    return COMPARE(*(const LinkId *)link, ((const Use *)use)->link);
}

Use *find_use(const FlowPart *part, LinkId link) {
    return bsearch(&link, part->uses, part->use_count, sizeof(Use), compare_link_to_use);
}

const char *use_name(Draft *draft, const char *family, const Use *use) {
    return NAME(draft->model, family, draft->labels.flows[use->flow],
                draft->labels.links[use->link]);
}

double draft_pair_count(const Draft *draft) {
    double pairs = 0;
    for (LinkId link = 0; link < draft->problem->link_count; link++) {
        double users = draft->users[link].count;
        pairs += users * (users - 1) / 2;
    }
    return pairs;
}
