#include "model/formulation/metric_rows.h"

#include "base/text.h"
#include "net/metric.h"

typedef struct {
    Formulator *formulator;
    int64_t unit;     /* of metrics, scaled as Flow.metric: their greatest common divisor */
    int64_t *highest; /* for each flow, its largest value, in that unit */
    VarId peak;
} Meter;

/* The instants at which the summed metric of a link can change: `count` of them, `step` apart. */
typedef struct {
    Nanos step;
    int64_t count;
} Instants;

bool metric_counts_on(const Problem *problem, LinkId link) {
    return problem->objective == OBJECTIVE_PEAK_METRIC ||
           problem->links[link].metric_limit != UNLIMITED;
}

bool metric_needs_cells(const Formulator *formulator, FlowId flow) {
    const FlowPart *part = &formulator->flows[flow];
    for (uint32_t i = 0; formulator->problem->flows[flow].metric_count > 1 && i < part->use_count;
         i++) {
        if (metric_counts_on(formulator->problem, part->uses[i].link)) {
            return true;
        }
    }
    return false;
}

/* None if the link needs no row. */
static Instants instants_of(const Formulator *formulator, LinkId link) {
    if (!metric_counts_on(formulator->problem, link)) {
        return (Instants){1, 0};
    }
    bool any = false;
    Nanos step = formulator->unit;
    Nanos period = formulator->unit;
    for (uint32_t i = 0; i < formulator->users[link].count; i++) {
        const Flow *flow = flow_of(formulator, formulator->users[link].items[i]);
        any = any || flow->metric_count > 0;
        if (flow->metric_count > 1) {
            step = gcd64(step, metric_cell(flow));
            period = capped_lcm(period, flow->cycle);
        }
    }
    return (Instants){step, any ? period / step : 0};
}

double metric_estimate(const Formulator *formulator) {
    bool is_textbook = formulator->request->options.style == STYLE_TEXTBOOK;
    double terms = 0;
    for (LinkId link = 0; link < formulator->problem->link_count; link++) {
        double per_row = 1;
        for (uint32_t i = 0; i < formulator->users[link].count; i++) {
            const Use *use = formulator->users[link].items[i];
            const Flow *flow = flow_of(formulator, use);
            double cells =
                (double)units(formulator, flow->cycle) * (is_textbook ? 1 : use->passage_count);
            per_row += flow->metric_count > 1 ? cells : flow->metric_count;
        }
        terms += per_row * (double)instants_of(formulator, link).count;
    }
    return terms;
}

/* Binary `first + i` says that the flow's list starts at `origin` plus i units. */
static void add_cells(const Meter *meter, const Flow *flow, VarId first, int64_t count,
                      Nanos origin, Nanos instant) {
    for (int64_t i = 0; i < count; i++) {
        Nanos elapsed = floor_mod(instant - origin - i * meter->formulator->unit, flow->cycle);
        model_term(meter->formulator->model,
                   flow->metric[elapsed / metric_cell(flow)] / meter->unit, first + (VarId)i);
    }
}

static void add_list(const Meter *meter, const Use *use, Nanos instant) {
    const Formulator *formulator = meter->formulator;
    const Flow *flow = flow_of(formulator, use);
    const FlowPart *part = &formulator->flows[use->flow];
    if (use->start != NONE) {
        add_cells(meter, flow, use->start, units(formulator, flow->cycle), 0, instant);
        return;
    }
    const Var *phase = &formulator->model->vars.items[part->phase];
    int64_t phases = phase->upper - phase->lower + 1;
    for (uint32_t i = 0; i < use->passage_count; i++) {
        PathOffset passage = use->passages[i];
        add_cells(meter, flow, part->first_cell + (VarId)(passage.rank * phases), phases,
                  phase->lower * formulator->unit + use->offset + passage.delay, instant);
    }
}

/* Adds the link's summed metric at an instant to the open row. Returns its constant part. */
static int64_t add_load(const Meter *meter, LinkId link, Nanos instant) {
    int64_t constant = 0;
    for (uint32_t i = 0; i < meter->formulator->users[link].count; i++) {
        const Use *use = meter->formulator->users[link].items[i];
        if (use->is_later) {
            continue;
        }
        if (flow_of(meter->formulator, use)->metric_count > 1) {
            add_list(meter, use, instant);
        } else if (use->used != NONE) {
            model_term(meter->formulator->model, meter->highest[use->flow], use->used);
        } else {
            constant += meter->highest[use->flow];
        }
    }
    return constant;
}

static int64_t highest_load(const Meter *meter, LinkId link) {
    int64_t load = 0;
    for (uint32_t i = 0; i < meter->formulator->users[link].count; i++) {
        const Use *use = meter->formulator->users[link].items[i];
        load += use->is_later ? 0 : meter->highest[use->flow];
    }
    return load;
}

static const char *instant_name(const Meter *meter, const char *family, LinkId link,
                                int64_t index) {
    return NAME(meter->formulator->model, family, meter->formulator->labels.links[link],
                numeral((uint64_t)index).text);
}

/* The textbook style names each sum. Returns the first of these variables, or NONE. */
static VarId define_loads(const Meter *meter) {
    Formulator *formulator = meter->formulator;
    Model *model = formulator->model;
    if (formulator->request->options.style != STYLE_TEXTBOOK) {
        return NONE;
    }
    model_topic(model, "Metric (4.33, 4.37): a_LINK__I sums the metrics on a link at instant I.");
    VarId first = (VarId)model->vars.count;
    for (LinkId link = 0; link < formulator->problem->link_count; link++) {
        Instants instants = instants_of(formulator, link);
        int64_t highest = highest_load(meter, link);
        for (int64_t i = 0; i < instants.count && !formulator_stopped(formulator); i++) {
            int64_t constant = add_load(meter, link, i * instants.step);
            model_term(model, -1,
                       model_integer(model, instant_name(meter, "a", link, i), 0, highest));
            model_row(model, instant_name(meter, "load", link, i), EXACTLY, -constant);
        }
    }
    return first;
}

/* Keeps each load below the peak or, if there is none yet, below its link's limit. */
static void cap_loads(const Meter *meter, VarId load) {
    Formulator *formulator = meter->formulator;
    bool by_peak = meter->peak != NONE;
    for (LinkId link = 0; link < formulator->problem->link_count; link++) {
        Instants instants = instants_of(formulator, link);
        int64_t limit = by_peak ? 0 : formulator->problem->links[link].metric_limit / meter->unit;
        bool can_bind = by_peak || (formulator->problem->links[link].metric_limit != UNLIMITED &&
                                    limit < highest_load(meter, link));
        for (int64_t i = 0; can_bind && i < instants.count && !formulator_stopped(formulator);
             i++) {
            int64_t constant = 0;
            if (load == NONE) {
                constant = add_load(meter, link, i * instants.step);
            } else {
                model_term(formulator->model, 1, load + (VarId)i);
            }
            if (by_peak) {
                model_term(formulator->model, -1, meter->peak);
            }
            model_row(formulator->model, instant_name(meter, by_peak ? "peak" : "limit", link, i),
                      AT_MOST, limit - constant);
        }
        load += load == NONE ? 0 : (VarId)instants.count;
    }
}

static void measure(Meter *meter) {
    const Problem *problem = meter->formulator->problem;
    for (FlowId id = 0; id < problem->flow_count; id++) {
        for (uint32_t i = 0; i < problem->flows[id].metric_count; i++) {
            meter->unit = gcd64(meter->unit, problem->flows[id].metric[i]);
        }
    }
    meter->unit = max64(meter->unit, 1);
    for (FlowId id = 0; id < problem->flow_count; id++) {
        meter->highest[id] = metric_largest(&problem->flows[id]) / meter->unit;
        meter->formulator->largest_metric =
            max64(meter->formulator->largest_metric, meter->highest[id]);
    }
}

/* Each flow reaches its own highest value on some link. */
static VarId add_peak(const Meter *meter) {
    int64_t lower = 0;
    int64_t upper = 0;
    for (FlowId id = 0; id < meter->formulator->problem->flow_count; id++) {
        lower = max64(lower, meter->highest[id]);
        upper += meter->highest[id] * meter->formulator->problem->flows[id].redundancy;
    }
    VarId peak = model_integer(meter->formulator->model, "peak_metric", lower, upper);
    model_cost(meter->formulator->model, meter->unit, peak);
    return peak;
}

void metric_build(Formulator *formulator) {
    const Problem *problem = formulator->problem;
    if (problem->objective != OBJECTIVE_PEAK_METRIC && !problem_limits_metric(problem)) {
        return;
    }
    Meter meter = {formulator, 0, ARENA_ARRAY(&formulator->scratch, int64_t, problem->flow_count),
                   NONE};
    measure(&meter);
    model_heading(formulator->model, "Metrics count in units of %s.",
                  show_decimal(meter.unit, problem->metric_scale).text);
    VarId loads = define_loads(&meter);
    model_topic(formulator->model,
                "Limit: the metrics on a link never add up to more than its metric_limit.");
    cap_loads(&meter, loads);
    if (problem->objective == OBJECTIVE_PEAK_METRIC) {
        meter.peak = add_peak(&meter);
        model_topic(formulator->model,
                    "Peak (4.34, 4.39): the metrics on a link never add up to more "
                    "than peak_metric.");
        cap_loads(&meter, loads);
    }
}
