/* The joint model as published: equations 4.5 to 4.20 of Falk's dissertation, with the helper
 * variables of its appendix A.1. It compares every two windows of the hyper-cycle. */
#include "model/formulation/joint/joint.h"
#include "model/formulation/metric_rows.h"

/* Coefficients after lowering. */
enum { TERMS_PER_CONJUNCTION = 7, TERMS_PER_ORDER = 8, TERMS_PER_STEP = 16, TERMS_PER_USE = 4 };

static void survey(Formulator *formulator, FlowId flow) {
    IdVec links = {0};
    joint_allowed_links(formulator->problem, flow, &links);
    joint_survey(formulator, flow, &links);
    VEC_FREE(&links);
}

static double estimate(const Formulator *formulator) {
    double hyper_cycle = (double)problem_hyper_cycle(formulator->problem);
    double terms = joint_step_count(formulator) * (TERMS_PER_CONJUNCTION + TERMS_PER_STEP) +
                   2 * formulator_pair_count(formulator) * TERMS_PER_CONJUNCTION;
    for (LinkId link = 0; link < formulator->problem->link_count; link++) {
        double earlier = 0;
        for (uint32_t i = 0; i < formulator->users[link].count; i++) {
            const Flow *flow = flow_of(formulator, formulator->users[link].items[i]);
            double windows = hyper_cycle / (double)flow->cycle + 1;
            terms += 2 * earlier * windows * TERMS_PER_ORDER + TERMS_PER_USE;
            earlier += windows;
        }
    }
    return terms + metric_estimate(formulator);
}

/* The rows for a binary that is set exactly when two others are. `parts` name all four. */
static VarId add_conjunction(Model *model, const char *const families[4], const char *const *parts,
                             VarId a, VarId b) {
    VarId both = model_binary(model, model_name(model, families[0], parts));
    for (int i = 1; i <= 2; i++) {
        model_guard(model, IS_SET(both));
        model_guard(model, IS_CLEAR(i == 1 ? a : b));
        model_forbid(model, model_name(model, families[i], parts));
    }
    model_guard(model, IS_SET(a));
    model_guard(model, IS_SET(b));
    model_guard(model, IS_CLEAR(both));
    model_forbid(model, model_name(model, families[3], parts));
    return both;
}

static void add_difference(Model *model, const Use *minuend, const Use *subtrahend) {
    model_term(model, 1, minuend->start);
    model_term(model, -1, subtrahend->start);
}

static void separate(Formulator *formulator, const Use *one, const Use *two, Nanos hyper_cycle) {
    static const char *const families[] = {"wlink", "sharea", "shareb", "share"};
    Model *model = formulator->model;
    const char *parts[] = {formulator->labels.flows[one->flow], formulator->labels.flows[two->flow],
                           formulator->labels.links[one->link], NULL};
    VarId both = add_conjunction(model, families, parts, one->used, two->used);
    int64_t hyper = units(formulator, hyper_cycle);
    int64_t cycle1 = units(formulator, flow_of(formulator, one)->cycle);
    int64_t cycle2 = units(formulator, flow_of(formulator, two)->cycle);
    int64_t window1 = units(formulator, one->window);
    int64_t window2 = units(formulator, two->window);
    for (int64_t a = 0; a * cycle1 <= hyper && !formulator_stopped(formulator); a++) {
        NumberText first = numeral((uint64_t)a);
        for (int64_t b = 0; b * cycle2 <= hyper; b++) {
            int64_t lead = b * cycle2 - a * cycle1;
            model_guard(model, IS_SET(both));
            add_difference(model, one, two);
            model_either(model, AT_LEAST, window2 + lead);
            add_difference(model, two, one);
            model_row(model,
                      NAME(model, "order", parts[0], parts[1], parts[2], first.text,
                           numeral((uint64_t)b).text),
                      AT_LEAST, window1 - lead);
        }
    }
}

static void add_separation(Formulator *formulator) {
    model_topic(formulator->model,
                "No overlap (4.12-4.16, A.6-A.10): wlink_F__G__LINK is 1 if both flows use the "
                "link. Then window A of F comes after window B of G, or the other way round.");
    Nanos hyper_cycle = problem_hyper_cycle(formulator->problem);
    for (LinkId link = 0; link < formulator->problem->link_count; link++) {
        UseList users = formulator->users[link];
        for (uint32_t i = 0; i < users.count && !formulator_stopped(formulator); i++) {
            for (uint32_t j = 0; j < users.count; j++) {
                if (i != j) {
                    separate(formulator, users.items[i], users.items[j], hyper_cycle);
                }
            }
        }
    }
}

static void add_step(Formulator *formulator, const Use *in, const Use *out) {
    static const char *const families[] = {"wseq", "stepa", "stepb", "step"};
    Model *model = formulator->model;
    const char *parts[] = {formulator->labels.flows[in->flow], formulator->labels.links[in->link],
                           formulator->labels.links[out->link], NULL};
    VarId both = add_conjunction(model, families, parts, in->used, out->used);
    model_guard(model, IS_SET(both));
    joint_require_hop(formulator, in, out);
}

static void build(Formulator *formulator) {
    Joint joint = joint_begin(formulator, false);
    add_separation(formulator);
    model_topic(
        formulator->model,
        "Hop (4.17-4.19, A.11-A.17): wseq_FLOW__IN__OUT is 1 if the flow uses both links. "
        "Then the window on OUT starts one hop delay later, in the next cycle or the same.");
    for (size_t i = 0; i < joint.junctions.count; i++) {
        const Junction *junction = &joint.junctions.items[i];
        for (uint32_t in = 0; in < junction->in.count && !formulator_stopped(formulator); in++) {
            for (uint32_t out = 0; out < junction->out.count; out++) {
                add_step(formulator, junction->in.items[in], junction->out.items[out]);
            }
        }
    }
    joint_end(&joint);
}

const Scheme joint_textbook = {"joint routing and scheduling, textbook style",
                               survey,
                               estimate,
                               build,
                               joint_read,
                               joint_write,
                               .write_rest = NULL};
