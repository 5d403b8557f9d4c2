#include "calculus/element/row.h"

#include "calculus/curves/algebra.h"
#include "calculus/element/chart.h"
#include "calculus/element/frames.h"
#include "calculus/element/invariant.h"
#include "calculus/element/row_sweep.h"

#include <assert.h>

/* Copies the terms without what their buckets hold at once. Returns how many arrivals that gives.
 */
static size_t copy_without_depths(const Element *from, Arrival *to) {
    size_t count = 0;
    for (size_t i = 0, length = 0; i < from->arrival_count; i += length) {
        const Arrival *term = &from->arrivals[i];
        length = arrival_term_length(term, from->arrival_count - i);
        int64_t depth = term->kind == ARRIVAL_BURSTS ? 0 : term->bits;
        for (size_t k = 1; k < length; k++) {
            depth = min64(depth, term[k].bits);
        }
        bool is_spent = length == 1 && term->kind == ARRIVAL_TOKEN_BUCKET && term->rate == 0;
        for (size_t k = 0; k < length && !is_spent; k++) {
            to[count] = term[k];
            to[count++].bits -= depth;
        }
    }
    return count;
}

void row_feed(ResolvedElement *subject, const Analysis *feeder, Arena *arena) {
    const Element *before = feeder->subject.element;
    Element *fed = ARENA_COPY(arena, subject->element, 1);
    Arrival *arrivals = ARENA_ARRAY(arena, Arrival, fed->arrival_count + before->arrival_count + 2);
    size_t count = 0;
    for (; count < fed->arrival_count; count++) {
        arrivals[count] = fed->arrivals[count];
    }
    if (subject->packet_bits > feeder->subject.largest_bits) { /* else its backlog has that frame */
        arrivals[count++] = (Arrival){ARRIVAL_TOKEN_BUCKET, .bits = subject->packet_bits};
    }
    subject->own_arrival_count = count;
    count += copy_without_depths(before, arrivals + count);
    int64_t backlog = analysis_bounds(feeder).size.value;
    subject->is_flooded = backlog == UNLIMITED;
    subject->is_loose = feeder->subject.is_loose;
    arrivals[count++] = (Arrival){ARRIVAL_TOKEN_BUCKET, .bits = subject->is_flooded ? 0 : backlog};
    fed->arrivals = arrivals;
    fed->arrival_count = count;
    subject->element = fed;
}

/* A row as a fluid sees it. Whole frames lose a guard band at each closing. A shaper's credit, and
 * the frame that must be whole before it goes on, each delay the traffic as one more burst would.
 */
typedef struct {
    ServerRow row; /* `longest` is 0 unless the service is faster than the traffic */
    Curve *direct; /* of each server */
    int64_t unit;
    Rat rate; /* the row serves at least rate * (t - latency) */
    Rat latency;
} FluidRow;

typedef struct {
    const Analysis *last;
    RowBounds *bounds;
    bool with_chart;
    Arena *arena;
} RowTask;

static Server fluid_server(Workspace *w, const ResolvedElement *subject) {
    ResolvedElement framed = *subject;
    Schedule gate = subject->schedule;
    framed.smallest_bits = 0; /* so that no interval starts early */
    if (framed.largest_bits) {
        frames_gate(w, &framed, &gate);
    }
    return server_build(w, subject->element, &gate);
}

static void add_straight_service(Workspace *w, FluidRow *fluid) {
    fluid->latency = rat(0);
    for (size_t i = 0; i < fluid->row.count; i++) {
        Rat rate = curve_rate(w, &fluid->direct[i]);
        fluid->rate = i ? rat_min(fluid->rate, rate) : rate;
        if (rat_sign(rate) > 0) {
            fluid->latency =
                rat_add(w, fluid->latency, rat_div(w, curve_lag(w, &fluid->direct[i]), rate));
        }
    }
    const Traffic *traffic = &fluid->row.traffic;
    Rat spare = rat_sub(w, fluid->rate, traffic->mean_rate);
    Rat ahead = rat_add(w, traffic->slack, rat_mul(w, fluid->rate, fluid->latency));
    fluid->row.longest =
        rat_sign(spare) > 0 ? rat_add(w, rat_floor(w, rat_div(w, ahead, spare)), rat(1)) : rat(0);
}

static FluidRow fluid_row(Workspace *w, const RowTask *task) {
    size_t count = task->bounds->length;
    RowServer *servers = WORKSPACE_ARRAY(w, RowServer, count);
    FluidRow fluid = {.row = {servers, count},
                      .direct = WORKSPACE_ARRAY(w, Curve, count),
                      .unit = 1,
                      .rate = rat(0)};
    Rat bursts = rat(0);
    const Analysis *member = task->last;
    for (size_t i = count; i-- > 0; member = member->feeder) {
        servers[i].server = fluid_server(w, &member->subject);
        fluid.unit = max64(fluid.unit, servers[i].server.unit);
        bursts = rat_add(w, bursts, rat(i ? subject_row_burst(&member->subject) : 0));
    }
    assert(!member);
    for (size_t i = 0; i < count; i++) {
        servers[i].scale = rat_div(w, rat(fluid.unit), rat(servers[i].server.unit));
        Curve direct = direct_curve(w, &servers[i].server);
        fluid.direct[i] = curve_copy(w, &direct);
        curve_scale(w, &fluid.direct[i], servers[i].scale);
    }
    Traffic *traffic = &fluid.row.traffic;
    *traffic = traffic_build(w, &task->bounds->first->subject, &(Server){.unit = fluid.unit});
    traffic->depth = rat_add(w, traffic->depth, rat_mul(w, bursts, rat(fluid.unit)));
    traffic->slack = rat_add(w, traffic->slack, rat_mul(w, bursts, rat(fluid.unit)));
    add_straight_service(w, &fluid);
    return fluid;
}

/* The last frame counts until it has left. */
static Distances rounded(Workspace *w, const RowTask *task, Deviations exact, int64_t unit) {
    Rat frame = rat_mul(w, rat(task->last->subject.largest_bits), rat(unit));
    exact.backlog.value = rat_add(w, exact.backlog.value, frame);
    return distances_of(w, &exact, unit, task->arena);
}

static void add_panel(Workspace *w, const RowTask *task, const FluidRow *fluid, CurveKind kind,
                      const Curve curves[2], Deviations marks) {
    Rat marked = rat_sub(w, rat_add(w, marks.delay.time, marks.delay.value), marks.delay.start);
    Rat span = rat_min(fluid->row.longest, rat_add(w, rat_mul(w, marked, rat(2)), rat(1000)));
    marks.backlog = deviation_unbounded();
    Panel panel =
        chart_panel(w, fluid->unit, kind, &curves[0], &curves[1], &marks, span, task->arena);
    task->bounds->panels[kind] = ARENA_COPY(task->arena, &panel, 1);
}

/* Straight lines come first: they hold at equal rates too, and stay if the rest is abandoned. */
static void bound_invariant(Workspace *w, void *context) {
    const RowTask *task = context;
    FluidRow fluid = fluid_row(w, task);
    const Traffic *traffic = &fluid.row.traffic;
    if (rat_sign(fluid.rate) <= 0 || rat_less(fluid.rate, traffic->mean_rate)) {
        return;
    }
    Deviations straight = {deviation_zero(), deviation_zero()};
    straight.delay.value = rat_add(w, fluid.latency, rat_div(w, traffic->slack, fluid.rate));
    straight.backlog.value =
        rat_add(w, traffic->slack, rat_mul(w, traffic->mean_rate, fluid.latency));
    task->bounds->direct = rounded(w, task, straight, fluid.unit);
    Rat until = fluid.row.longest;
    if (rat_sign(until) == 0) {
        return;
    }
    Curve curves[] = {traffic_envelope(w, traffic, until),
                      curve_unroll(w, &fluid.direct[0], until)};
    for (size_t i = 1; i < fluid.row.count; i++) {
        curves[1] = curve_convolution(w, &curves[1], &fluid.direct[i], until);
    }
    Deviations exact = deviations_between(w, &curves[0], &curves[1], until);
    task->bounds->direct = rounded(w, task, exact, fluid.unit);
    if (task->with_chart) {
        add_panel(w, task, &fluid, CURVE_DIRECT, curves, exact);
    }
}

static void bound_variant(Workspace *w, void *context) {
    const RowTask *task = context;
    FluidRow fluid = fluid_row(w, task);
    const ServerRow *row = &fluid.row;
    if (rat_sign(row->longest) == 0 || !traffic_is_tied(&row->traffic)) {
        return;
    }
    Deviations exact = row_sweep(w, row);
    task->bounds->time_variant = rounded(w, task, exact, fluid.unit);
    task->bounds->delay_start = figure_of(rat_floor(w, exact.delay.start), task->arena);
    task->bounds->has_time_variant = true;
    if (task->with_chart) {
        Curve curves[] = {traffic_from(w, &row->traffic, exact.delay.start, row->longest),
                          row_service_from(w, row, exact.delay.start, row->longest)};
        add_panel(w, task, &fluid, CURVE_TIME_VARIANT, curves, exact);
    }
}

static Figure figure_sum(Figure a, Figure b, Arena *arena) {
    int64_t sum = capped_add(a.value, b.value);
    return sum == UNLIMITED ? NO_FIGURE
                            : (Figure){arena_printf(arena, "%lld", (long long)sum), sum};
}

static Figure figure_min(Figure a, Figure b) {
    return b.value < a.value || !a.digits ? b : a;
}

static Distances distances_min(Distances a, Distances b) {
    return (Distances){figure_min(a.time, b.time), figure_min(a.size, b.size)};
}

void row_bound(Analysis *last, bool with_chart, const Budget *budget, Arena *arena) {
    const Analysis *feeder = last->feeder;
    Distances before = feeder->row ? feeder->row->sum : analysis_bounds(feeder);
    Distances own = analysis_bounds(last);
    RowBounds *bounds = ARENA_NEW(arena, RowBounds);
    *bounds = (RowBounds){
        .first = feeder->row ? feeder->row->first : feeder,
        .length = feeder->row ? feeder->row->length + 1 : 2,
        .time_variant = {NO_FIGURE, NO_FIGURE},
        .direct = {NO_FIGURE, NO_FIGURE},
        .sum = {figure_sum(before.time, own.time, arena), figure_sum(before.size, own.size, arena)},
        .delay_start = NO_FIGURE};
    RowTask task = {last, bounds, with_chart, arena};
    workspace_run_within(budget, bound_invariant, &task);
    workspace_run_within(budget, bound_variant, &task);
    bounds->best = distances_min(distances_min(bounds->time_variant, bounds->direct), bounds->sum);
    last->row = bounds;
}
