/* The compact paths model for MIP solvers: one integer for each place where two flows may meet. */
#include "model/modular.h"
#include "model/paths.h"
#include "model/relax.h"

/* Paths that reach the link later than the first one does. */
static double late_passages(const Use *use) {
    double count = 0;
    for (uint32_t i = 0; i < use->passage_count; i++) {
        count += use->passages[i].delay != 0;
    }
    return count;
}

static double estimate(const Draft *draft) {
    double terms = paths_compact_estimate(draft) + draft_pair_count(draft) * TERMS_TO_KEEP_APART;
    for (LinkId link = 0; link < draft->problem->link_count; link++) {
        UseList users = draft->users[link];
        for (uint32_t i = 0; i < users.count; i++) {
            terms += 2 * (1 + late_passages(users.items[i])) * users.count;
        }
    }
    return terms;
}

/* Adds the start of the window, or its negative, as far as it matters modulo `period`. */
static void add_start(const Draft *draft, Sum *sum, int64_t sign, const Use *use, Nanos period) {
    VEC_PUSH(&sum->terms, (Term){sign, draft->flows[use->flow].phase});
    for (uint32_t i = 0; i < use->passage_count; i++) {
        VEC_PUSH(&sum->terms, (Term){sign * units(draft, use->passages[i].delay % period),
                                     route_var(draft, use->flow, use->passages[i].rank)});
    }
    sum->constant += sign * units(draft, use->offset % period);
}

static void clear_sum(Sum *sum) {
    sum->terms.count = 0;
    sum->constant = 0;
}

static void forbid_wrapping(Draft *draft, const Use *use, Sum *start) {
    Nanos cycle = flow_of(draft, use)->cycle;
    if (is_first_link(draft, use) || use->window == draft->unit) {
        return;
    }
    clear_sum(start);
    add_start(draft, start, 1, use, cycle);
    Residue residue = {{IS_SET(use->used), IS_SET(NONE)},
                       units(draft, cycle),
                       0,
                       units(draft, cycle - use->window)};
    const char *parts[] = {draft->labels.flows[use->flow], draft->labels.links[use->link], NULL};
    require_residue(draft->model, start, residue, (ResidueNames){"c", "opens", "closes"}, parts);
}

static void build(Draft *draft) {
    Sum sum = {0};
    Meetings meetings = {0};
    paths_begin_compact(draft, false);
    for (FlowId flow = 0; flow < draft->flow_count; flow++) {
        model_relax(draft->model, draft->flows[flow].phase);
    }
    model_topic(draft->model,
                "No wrap: on a link that a flow uses, its window lies within a cycle; "
                "c is the quotient.");
    for (FlowId flow = 0; flow < draft->flow_count && !draft->problem->wrap; flow++) {
        for (uint32_t i = 0; i < draft->flows[flow].use_count; i++) {
            forbid_wrapping(draft, &draft->flows[flow].uses[i], &sum);
        }
    }
    model_topic(draft->model, keep_apart_topic);
    for (FlowId flow = 0; flow < draft->flow_count && !draft_stopped(draft); flow++) {
        paths_find_meetings(draft, flow, &meetings);
        for (size_t i = 0; i < meetings.count && !draft_stopped(draft); i++) {
            const Use *one = meetings.items[i].one;
            const Use *two = meetings.items[i].two;
            Nanos period = gcd64(flow_of(draft, one)->cycle, flow_of(draft, two)->cycle);
            clear_sum(&sum);
            add_start(draft, &sum, 1, two, period);
            add_start(draft, &sum, -1, one, period);
            keep_apart(draft, one, two, &sum);
        }
    }
    paths_end_compact(draft);
    VEC_FREE(&sum.terms);
    VEC_FREE(&meetings);
}

const Scheme paths_compact = {"path selection, compact style",
                              paths_survey,
                              estimate,
                              build,
                              paths_compact_read,
                              paths_compact_write};
