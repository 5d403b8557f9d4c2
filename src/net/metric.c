#include "net/metric.h"

#include "net/instances.h"
#include "net/ties/measure.h"

/* A value that holds until `end`. */
typedef struct {
    Nanos end;
    int64_t value;
} MetricLevel;

typedef VEC(MetricLevel) Steps;

/* Scalars are summed apart, so that they cost nothing per step. */
typedef struct {
    int64_t scalar;
    Steps steps; /* the lists, over their common period; none while there is no list */
    int64_t step_peak;
} Profile;

struct MetricLoad {
    const Problem *problem;
    Profile *profiles;
    Steps spare;
};

int64_t metric_cell_count(const Problem *problem) {
    Nanos period = 1;
    for (FlowId id = 0; id < problem->flow_count; id++) {
        const Flow *flow = &problem->flows[id];
        period = flow->metric_count > 1 ? capped_lcm(period, flow->cycle) : period;
    }
    int64_t cells = period > UNLIMITED / 2 ? UNLIMITED : 0;
    for (FlowId id = 0; id < problem->flow_count; id++) {
        const Flow *flow = &problem->flows[id];
        if (flow->metric_count > 1) {
            cells = capped_add(cells, capped_mul(period / flow->cycle, flow->metric_count));
        }
    }
    return cells;
}

int64_t metric_largest(const Flow *flow) {
    int64_t largest = 0;
    for (uint32_t cell = 0; cell < flow->metric_count; cell++) {
        largest = max64(largest, flow->metric[cell]);
    }
    return largest;
}

int64_t metric_mean(const Flow *flow) {
    Wide sum = 0;
    for (uint32_t cell = 0; cell < flow->metric_count; cell++) {
        sum += flow->metric[cell];
    }
    return flow->metric_count ? (int64_t)(sum / flow->metric_count) : 0;
}

MetricLoad *metric_load_new(const Problem *problem) {
    MetricLoad *load = MEM_ARRAY(MetricLoad, 1);
    load->problem = problem;
    load->profiles = MEM_ARRAY(Profile, problem->link_count);
    return load;
}

void metric_load_free(MetricLoad *load) {
    for (LinkId link = 0; link < load->problem->link_count; link++) {
        VEC_FREE(&load->profiles[link].steps);
    }
    VEC_FREE(&load->spare);
    free(load->profiles);
    free(load);
}

/* Walks a profile's steps and a flow's list together, over their common period. */
typedef struct {
    const MetricLevel *steps;
    size_t step_count;
    size_t step;
    Nanos lap_start; /* of the steps */
    const Flow *flow;
    Nanos cell_length;
    Nanos cell_end;
    uint32_t cell;
    Nanos now;
    Nanos period;
} Overlay;

typedef struct {
    Nanos length;
    int64_t below; /* the steps' value */
    int64_t added; /* the flow's */
} MetricPiece;

static Overlay overlay_of(const Profile *profile, const Flow *flow, Nanos start) {
    static const MetricLevel nothing = {UNLIMITED, 0};
    const Steps *steps = &profile->steps;
    Nanos cell_length = flow->cycle / flow->metric_count;
    Nanos position = floor_mod(-start, flow->cycle);
    return (Overlay){
        .steps = steps->count ? steps->items : &nothing,
        .step_count = steps->count ? steps->count : 1,
        .flow = flow,
        .cell_length = cell_length,
        .cell_end = cell_length - position % cell_length,
        .cell = (uint32_t)(position / cell_length),
        .period = steps->count ? capped_lcm(steps->items[steps->count - 1].end, flow->cycle)
                               : flow->cycle,
    };
}

static inline bool overlay_next(Overlay *overlay, MetricPiece *piece) {
    if (overlay->now == overlay->period) {
        return false;
    }
    const MetricLevel *step = &overlay->steps[overlay->step];
    Nanos step_end = overlay->lap_start + step->end;
    Nanos end = min64(min64(step_end, overlay->cell_end), overlay->period);
    *piece = (MetricPiece){end - overlay->now, step->value, overlay->flow->metric[overlay->cell]};
    overlay->now = end;
    if (end == step_end && ++overlay->step == overlay->step_count) {
        overlay->step = 0;
        overlay->lap_start = end;
    }
    if (end == overlay->cell_end) {
        overlay->cell_end += overlay->cell_length;
        overlay->cell = overlay->cell + 1 == overlay->flow->metric_count ? 0 : overlay->cell + 1;
    }
    return true;
}

static void add_list(MetricLoad *load, Profile *profile, const Flow *flow, Nanos start, int sign) {
    Steps sum = load->spare;
    sum.count = 0;
    Overlay overlay = overlay_of(profile, flow, start);
    profile->step_peak = 0;
    for (MetricPiece piece; overlay_next(&overlay, &piece);) {
        int64_t value = piece.below + sign * piece.added;
        sum.count -= sum.count > 0 && sum.items[sum.count - 1].value == value;
        VEC_PUSH(&sum, (MetricLevel){overlay.now, value});
        profile->step_peak = max64(profile->step_peak, value);
    }
    load->spare = profile->steps;
    profile->steps = sum;
    profile->steps.count = profile->step_peak > 0 ? sum.count : 0;
}

static void add(MetricLoad *load, FlowId id, const Placement *placement, int sign) {
    const Flow *flow = &load->problem->flows[id];
    uint32_t count = flow->metric_count > 0 ? route_tree_size(flow, &placement->route) : 0;
    for (uint32_t i = 0; i < count; i++) {
        const Hop *hop = &placement->route.hops[i];
        Profile *profile = &load->profiles[hop->link];
        if (flow->metric_count == 1) {
            profile->scalar += sign * flow->metric[0];
        } else {
            add_list(load, profile, flow, placement->phase + hop->offset, sign);
        }
    }
}

void metric_load_add(MetricLoad *load, FlowId flow, const Placement *placement) {
    add(load, flow, placement, 1);
}

void metric_load_remove(MetricLoad *load, FlowId flow, const Placement *placement) {
    add(load, flow, placement, -1);
}

int64_t metric_link_peak(const MetricLoad *load, LinkId link) {
    return load->profiles[link].scalar + load->profiles[link].step_peak;
}

int64_t metric_peak_with(const MetricLoad *load, FlowId flow, LinkId link, Nanos start) {
    const Flow *added = &load->problem->flows[flow];
    if (added->metric_count <= 1) {
        return metric_link_peak(load, link) + metric_largest(added);
    }
    int64_t peak = 0;
    Overlay overlay = overlay_of(&load->profiles[link], added, start);
    for (MetricPiece piece; overlay_next(&overlay, &piece);) {
        peak = max64(peak, piece.below + piece.added);
    }
    return load->profiles[link].scalar + peak;
}

bool metric_fits(const MetricLoad *load, FlowId flow, const Placement *placement) {
    for (uint32_t i = 0; i < route_tree_size(&load->problem->flows[flow], &placement->route); i++) {
        const Hop *hop = &placement->route.hops[i];
        int64_t limit = load->problem->links[hop->link].metric_limit;
        if (limit != UNLIMITED &&
            metric_peak_with(load, flow, hop->link, placement->phase + hop->offset) > limit) {
            return false;
        }
    }
    return true;
}

static inline double steep(int64_t value, double per_unit) {
    double power = (double)value * per_unit;
    power *= power;
    power *= power;
    power *= power;
    return power * power;
}

static double pressure_above(const Profile *profile, int64_t scalar, int64_t unit) {
    double per_unit = 1 / (double)unit;
    double sum = 0;
    Nanos start = 0;
    for (size_t i = 0; i < profile->steps.count; i++) {
        const MetricLevel *step = &profile->steps.items[i];
        sum += (double)(step->end - start) * steep(scalar + step->value, per_unit);
        start = step->end;
    }
    return start > 0 ? sum / (double)start : steep(scalar, per_unit);
}

double metric_pressure(const MetricLoad *load, LinkId link, int64_t unit) {
    return pressure_above(&load->profiles[link], load->profiles[link].scalar, unit);
}

double metric_pressure_with(const MetricLoad *load, FlowId flow, LinkId link, Nanos start,
                            int64_t unit) {
    const Flow *added = &load->problem->flows[flow];
    const Profile *profile = &load->profiles[link];
    if (added->metric_count <= 1) {
        return pressure_above(profile, profile->scalar + metric_largest(added), unit);
    }
    double per_unit = 1 / (double)unit;
    double sum = 0;
    Overlay overlay = overlay_of(profile, added, start);
    for (MetricPiece piece; overlay_next(&overlay, &piece);) {
        sum += (double)piece.length * steep(profile->scalar + piece.below + piece.added, per_unit);
    }
    return sum / (double)overlay.period;
}

static int64_t peak_metric(const Problem *problem, const Answer *answer) {
    MetricLoad *load = metric_load_new(problem);
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        metric_load_add(load, flow, &answer->placements[flow]);
    }
    int64_t peak = 0;
    for (LinkId link = 0; link < problem->link_count; link++) {
        peak = max64(peak, metric_link_peak(load, link));
    }
    metric_load_free(load);
    return peak;
}

int64_t answer_objective(const Problem *problem, const Answer *answer) {
    if (problem->objective == OBJECTIVE_NONE) {
        return 0;
    }
    if (problem->objective == OBJECTIVE_PEAK_METRIC) {
        return peak_metric(problem, answer);
    }
    if (objective_is_linear(problem->objective)) {
        Wide value = linear_sum_value(problem, &problem->ties->objective.sum, answer);
        return value < UNLIMITED ? (int64_t)value : UNLIMITED;
    }
    int64_t total = 0;
    int64_t makespan = 0;
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        const Placement *placement = &answer->placements[flow];
        if (is_placed(placement)) {
            total = capped_add(total, placement->route.latency);
            makespan = max64(makespan, placement->phase + placement->route.latency);
        }
    }
    return problem->objective == OBJECTIVE_MAKESPAN ? makespan : total;
}
