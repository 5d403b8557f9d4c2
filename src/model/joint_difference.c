/* The compact joint model for SMT solvers, which are much quicker with clauses over differences of
 * times than with sums and quotients. */
#include "model/ban.h"
#include "model/joint.h"
#include "model/metric_rows.h"

enum { TERMS_PER_STEP = 6, TERMS_PER_USE = 4 };

static double estimate(const Draft *draft) {
    double terms = joint_step_count(draft) * TERMS_PER_STEP + ban_estimate(draft, NULL);
    for (FlowId flow = 0; flow < draft->flow_count; flow++) {
        terms += (double)draft->flows[flow].use_count * TERMS_PER_USE;
    }
    return terms + metric_estimate(draft);
}

static void add_hops(Draft *draft, const Junction *junction) {
    for (uint32_t i = 0; i < junction->in.count; i++) {
        for (uint32_t j = 0; j < junction->out.count; j++) {
            const Use *in = junction->in.items[i];
            const Use *out = junction->out.items[j];
            model_guard(draft->model, IS_SET(in->used));
            model_guard(draft->model, IS_SET(out->used));
            if (draft->problem->links[in->link].from == draft->problem->links[out->link].to) {
                model_forbid(draft->model,
                             NAME(draft->model, "turn", numeral(draft->model->rows.count).text));
            } else {
                joint_require_hop(draft, in, out);
            }
        }
    }
}

static Approach approach(const Use *use) {
    return (Approach){IS_SET(use->used), use->start, 0};
}

static void build(Draft *draft) {
    Joint joint = joint_begin(draft, false);
    model_topic(draft->model, "Hop: a flow never turns back at a bridge, and its next window "
                              "starts one hop delay later, in the next cycle or the same.");
    for (size_t i = 0; i < joint.junctions.count && !draft_stopped(draft); i++) {
        add_hops(draft, &joint.junctions.items[i]);
    }
    model_topic(draft->model, "No overlap: if two flows use a link, the difference of their starts "
                              "avoids each interval in which their windows would meet.");
    for (LinkId link = 0; link < draft->problem->link_count; link++) {
        UseList users = draft->users[link];
        for (uint32_t i = 0; i < users.count; i++) {
            for (uint32_t j = i + 1; j < users.count && !draft_stopped(draft); j++) {
                const Use *one = users.items[i];
                const Use *two = users.items[j];
                ban_overlap(draft, one, approach(one), two, approach(two));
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
                                 joint_write};
