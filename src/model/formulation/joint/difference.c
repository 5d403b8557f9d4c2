/* The compact joint model for SMT solvers, which are much quicker with clauses over differences of
 * times than with sums and quotients. */
#include "model/formulation/exclusion.h"
#include "model/formulation/joint/joint.h"
#include "model/formulation/metric_rows.h"

enum { TERMS_PER_STEP = 6, TERMS_PER_USE = 4 };

static double estimate(const Formulator *formulator) {
    double terms =
        joint_step_count(formulator) * TERMS_PER_STEP + exclusion_estimate(formulator, NULL);
    for (FlowId flow = 0; flow < formulator->flow_count; flow++) {
        terms += (double)formulator->flows[flow].use_count * TERMS_PER_USE;
    }
    return terms + metric_estimate(formulator);
}

static void add_hops(Formulator *formulator, const Junction *junction) {
    for (uint32_t i = 0; i < junction->in.count; i++) {
        for (uint32_t j = 0; j < junction->out.count; j++) {
            const Use *in = junction->in.items[i];
            const Use *out = junction->out.items[j];
            model_guard(formulator->model, IS_SET(in->used));
            model_guard(formulator->model, IS_SET(out->used));
            if (formulator->problem->links[in->link].from ==
                formulator->problem->links[out->link].to) {
                const ModelLabels *labels = &formulator->labels;
                const char *parts[] = {labels->flows[in->flow], labels->links[in->link],
                                       labels->links[out->link], NULL};
                model_forbid(formulator->model,
                             model_numbered_name(formulator->model, "turn", "turn", parts));
            } else {
                joint_require_hop(formulator, in, out);
            }
        }
    }
}

static Approach approach(const Use *use) {
    return (Approach){IS_SET(use->used), use->start, 0};
}

static void build(Formulator *formulator) {
    Joint joint = joint_begin(formulator, false);
    model_topic(formulator->model, "Hop: a flow never turns back at a bridge, and its next window "
                                   "starts one hop delay later, in the next cycle or the same.");
    for (size_t i = 0; i < joint.junctions.count && !formulator_stopped(formulator); i++) {
        add_hops(formulator, &joint.junctions.items[i]);
    }
    model_topic(formulator->model,
                "No overlap: if two flows use a link, the difference of their starts "
                "avoids each interval in which their windows would meet.");
    for (LinkId link = 0; link < formulator->problem->link_count; link++) {
        UseList users = formulator->users[link];
        for (uint32_t i = 0; i < users.count; i++) {
            for (uint32_t j = i + 1; j < users.count && !formulator_stopped(formulator); j++) {
                const Use *one = users.items[i];
                const Use *two = users.items[j];
                exclude_overlap(formulator, one, approach(one), two, approach(two));
            }
        }
    }
    joint_end(&joint);
}

const Scheme joint_difference = {"joint routing and scheduling, compact style for SMT",
                                 joint_survey_usable,
                                 estimate,
                                 build,
                                 joint_read,
                                 joint_write,
                                 .write_rest = NULL};
