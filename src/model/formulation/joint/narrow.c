/* narrow.c: narrow.h for the compact joint model. A flow with room keeps all its links, and only
 * its windows must end before G. Where two such flows can only travel together, one quotient then
 * serves the whole stretch. */
#include "model/formulation/narrow.h"

#include "model/formulation/joint/joint.h"

/* The flow's only link into the node, or out of it; NULL if it has none or several. */
static const Use *only_use(const Formulator *formulator, FlowId flow, IdList links) {
    const Use *found = NULL;
    for (uint32_t i = 0; i < links.count; i++) {
        const Use *use = find_use(&formulator->flows[flow], links.ids[i]);
        if (use && found) {
            return NULL;
        }
        found = use ? use : found;
    }
    return found;
}

/* The link that the flow takes before this one on every route, or after it; else NULL. */
static const Use *neighbour_of(const Formulator *formulator, const Use *use, bool is_before) {
    const Problem *problem = formulator->problem;
    const Link *link = &problem->links[use->link];
    return only_use(formulator, use->flow,
                    is_before ? problem->nodes[link->from].in : problem->nodes[link->to].out);
}

static Nanos hop_between(const Formulator *formulator, const Use *in, const Use *out) {
    return timing_hop(formulator->problem, flow_of(formulator, in), in->link, out->link);
}

/* A link adds nothing if the rival can only reach it in step with the flow. */
static Nanos most_ruled_out_by(const Narrower *narrower, FlowId rival) {
    const Formulator *formulator = narrower->formulator;
    const Route *path = narrower->path;
    Nanos sum = 0;
    for (const Hop *hop = path->hops; hop < path->hops + path->hop_count; hop++) {
        const Use *use = find_use(&formulator->flows[rival], hop->link);
        const Use *before = use ? neighbour_of(formulator, use, true) : NULL;
        const Hop *parent = hop_parent(hop);
        bool is_in_step = before && parent && before->link == parent->link &&
                          hop_between(formulator, before, use) == hop->offset - parent->offset &&
                          use->window <= before->window && hop->window <= parent->window;
        if (use && !is_in_step) {
            sum = capped_add(sum, narrow_ruled_out(narrower, use->window, hop->window));
        }
    }
    return sum;
}

static bool narrow_starts(Narrower *narrower, FlowId id) {
    const Formulator *formulator = narrower->formulator;
    const Route *path = router_candidate(formulator->request->router, id, 0);
    if (!path || !narrow_has_room(narrower, id, path, narrower->period - narrow_extent(path))) {
        return false;
    }
    const FlowPart *part = &formulator->flows[id];
    Var *vars = formulator->model->vars.items;
    for (const Use *use = part->uses; use < part->uses + part->use_count; use++) {
        Var *start = &vars[use->start];
        start->upper =
            max64(0, min64(start->upper, units(formulator, narrower->period - use->window)));
        if (use->carry != NONE) { /* a file gives a binary no bounds, so it becomes an integer */
            vars[use->carry].upper = 0;
            vars[use->carry].is_binary = false;
        }
    }
    return true;
}

/* The rows of two flows on one link. */
typedef struct {
    const Use *one;
    const Use *two;
} LinkPair;

static Row *rows_of(const Formulator *formulator, LinkPair pair) {
    return &formulator->model->rows.items[pair.one->pair_rows[pair.two->rank - pair.one->rank - 1]];
}

/* NONE if the two cannot share the link at all. */
static VarId quotient_of(const Formulator *formulator, LinkPair pair) {
    const Row *row = rows_of(formulator, pair);
    const Term *terms = row_terms(formulator->model, row);
    return row->term_count == 0 ? NONE : terms[row->term_count - 1].var;
}

/* How far the flow's start moves from one link to the next; -1 if that is not fixed, or its window
 * changes. */
static Nanos fixed_step(const Formulator *formulator, const Use *in, const Use *out) {
    bool is_fixed =
        formulator->model->vars.items[in->carry].upper == 0 && in->window == out->window;
    return is_fixed ? hop_between(formulator, in, out) % flow_of(formulator, in)->cycle : -1;
}

/* Moves to a link that both flows must also use, at the same distance from each other. */
static bool step_together(const Formulator *formulator, LinkPair *pair, bool is_back) {
    LinkPair next = {neighbour_of(formulator, pair->one, is_back),
                     neighbour_of(formulator, pair->two, is_back)};
    if (!next.one || !next.two || next.one->link != next.two->link) {
        return false;
    }
    LinkPair in = is_back ? next : *pair;
    LinkPair out = is_back ? *pair : next;
    Nanos step = fixed_step(formulator, in.one, out.one);
    *pair = next;
    return step >= 0 && step == fixed_step(formulator, in.two, out.two);
}

/* The quotient of an earlier link whose rows say all that this pair's do; or NONE. Only an earlier
 * one keeps the order of the columns, by which GLPK's plain answers are read. */
static VarId earlier_quotient(const Formulator *formulator, LinkPair pair) {
    uint32_t longest = formulator->flows[pair.one->flow].use_count;
    for (int is_back = 0; is_back < 2; is_back++) {
        LinkPair other = pair;
        for (uint32_t steps = 0; steps < longest && step_together(formulator, &other, is_back);
             steps++) {
            if (other.one->link < pair.one->link) {
                return quotient_of(formulator, other);
            }
        }
    }
    return NONE;
}

/* One equation takes the place of the pair's two rows. Lowering drops the second, which is empty.
 */
static void share_quotient(const Formulator *formulator, LinkPair pair) {
    Model *model = formulator->model;
    VarId own = quotient_of(formulator, pair);
    VarId other = own == NONE ? NONE : earlier_quotient(formulator, pair);
    if (other == NONE || model->vars.items[own].lower != model->vars.items[other].lower ||
        model->vars.items[own].upper != model->vars.items[other].upper) {
        return;
    }
    Row *rows = rows_of(formulator, pair);
    const ModelLabels *labels = &formulator->labels;
    const char *name = NAME(model, "together", labels->flows[pair.one->flow],
                            labels->flows[pair.two->flow], labels->links[pair.one->link]);
    model->terms.items[rows->first_term] = (Term){-1, other};
    model->terms.items[rows->first_term + 1] = (Term){1, own};
    rows[0] = (Row){name, .first_term = rows->first_term, .term_count = 2, .sense = EXACTLY};
    rows[1] = (Row){name, .sense = EXACTLY};
}

void joint_narrow(Formulator *formulator) {
    if (!narrow_flows(formulator, most_ruled_out_by, narrow_starts)) {
        return;
    }
    for (LinkId link = 0; link < formulator->problem->link_count; link++) {
        UseList users = formulator->users[link];
        for (uint32_t i = 0; i < users.count; i++) {
            for (uint32_t j = i + 1; j < users.count; j++) {
                share_quotient(formulator, (LinkPair){users.items[i], users.items[j]});
            }
        }
    }
}
