/* The compact paths model for MIP solvers: one integer for each place where two flows may meet. */
#include "model/core/relax.h"
#include "model/formulation/modular.h"
#include "model/formulation/paths/paths.h"

/* Paths that reach the link later than the first one does. */
static double late_passages(const Use *use) {
    double count = 0;
    for (uint32_t i = 0; i < use->passage_count; i++) {
        count += use->passages[i].delay != 0;
    }
    return count;
}

static double estimate(const Formulator *formulator) {
    double terms = paths_compact_estimate(formulator) +
                   formulator_pair_count(formulator) * TERMS_TO_KEEP_APART;
    for (LinkId link = 0; link < formulator->problem->link_count; link++) {
        UseList users = formulator->users[link];
        for (uint32_t i = 0; i < users.count; i++) {
            terms += 2 * (1 + late_passages(users.items[i])) * users.count;
        }
    }
    return terms;
}

/* Adds the start of the window, or its negative, as far as it matters modulo `period`. */
static void add_start(const Formulator *formulator, TermSum *sum, int64_t sign, const Use *use,
                      Nanos period) {
    VEC_PUSH(&sum->terms, (Term){sign, formulator->flows[use->flow].phase});
    for (uint32_t i = 0; i < use->passage_count; i++) {
        VEC_PUSH(&sum->terms, (Term){sign * units(formulator, use->passages[i].delay % period),
                                     route_var(formulator, use->flow, use->passages[i].rank)});
    }
    sum->constant += sign * units(formulator, use->offset % period);
}

static void clear_sum(TermSum *sum) {
    sum->terms.count = 0;
    sum->constant = 0;
}

static void forbid_wrapping(Formulator *formulator, const Use *use, TermSum *start) {
    Nanos cycle = flow_of(formulator, use)->cycle;
    if (is_first_link(formulator, use) || use->window == formulator->unit) {
        return;
    }
    clear_sum(start);
    add_start(formulator, start, 1, use, cycle);
    Residue residue = {{IS_SET(use->used), IS_SET(NONE)},
                       units(formulator, cycle),
                       0,
                       units(formulator, cycle - use->window)};
    const char *parts[] = {formulator->labels.flows[use->flow], formulator->labels.links[use->link],
                           NULL};
    require_residue(formulator->model, start, residue, (ResidueNames){"c", "opens", "closes"},
                    parts);
}

static void build(Formulator *formulator) {
    TermSum sum = {0};
    UsePairs meetings = {0};
    paths_begin_compact(formulator, false);
    for (FlowId flow = 0; flow < formulator->flow_count; flow++) {
        model_relax(formulator->model, formulator->flows[flow].phase);
    }
    model_topic(formulator->model,
                "No wrap: on a link that a flow uses, its window lies within a cycle; "
                "c is the quotient.");
    for (FlowId flow = 0; flow < formulator->flow_count && !formulator->problem->wrap; flow++) {
        for (uint32_t i = 0; i < formulator->flows[flow].use_count; i++) {
            forbid_wrapping(formulator, &formulator->flows[flow].uses[i], &sum);
        }
    }
    model_topic(formulator->model, keep_apart_topic);
    for (FlowId flow = 0; flow < formulator->flow_count && !formulator_stopped(formulator);
         flow++) {
        paths_find_meetings(formulator, flow, &meetings);
        for (size_t i = 0; i < meetings.count && !formulator_stopped(formulator); i++) {
            const Use *one = meetings.items[i].one;
            const Use *two = meetings.items[i].two;
            Nanos period = gcd64(flow_of(formulator, one)->cycle, flow_of(formulator, two)->cycle);
            clear_sum(&sum);
            add_start(formulator, &sum, 1, two, period);
            add_start(formulator, &sum, -1, one, period);
            keep_apart(formulator, one, two, &sum);
        }
    }
    paths_end_compact(formulator);
    VEC_FREE(&sum.terms);
    VEC_FREE(&meetings);
}

const Scheme paths_compact = {"path selection, compact style",
                              paths_survey,
                              estimate,
                              build,
                              paths_compact_read,
                              paths_compact_write,
                              .write_rest = NULL};
