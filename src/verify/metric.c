/* metric.c: the largest sum of metrics on a link. Lists of the same cycle are added into one step
 * function; then all those are followed through their hyper-cycle, from step to step. */
#include "verify/verifier.h"

typedef struct {
    Nanos time; /* in (0, cycle] */
    int64_t change;
} MetricChange;

/* The lists of one cycle. */
typedef struct {
    Nanos cycle;
    size_t first; /* its steps, in Sum.steps */
    size_t count;
    size_t next;
    Nanos origin; /* of the cycle in which `next` falls */
} Track;

typedef struct {
    int64_t at_zero;
    int64_t ceiling; /* if every flow peaked at once */
    VEC(MetricChange) steps;
    VEC(Track) tracks;
} Sum;

typedef struct {
    int64_t value;
    Nanos time;
} Peak;

static int compare_steps(const void *left, const void *right) {
    return COMPARE(((const MetricChange *)left)->time, ((const MetricChange *)right)->time);
}

static void add_flow(Sum *sum, const Flow *flow, Nanos start) {
    uint32_t count = flow->metric_count;
    Nanos cell = flow->cycle / count;
    int64_t most = 0;
    sum->at_zero += flow->metric[floor_mod(-start, flow->cycle) / cell];
    for (uint32_t i = 0; i < count; i++) {
        most = max64(most, flow->metric[i]);
        int64_t change = flow->metric[i] - flow->metric[(i ? i : count) - 1];
        if (change != 0) {
            VEC_PUSH(&sum->steps,
                     (MetricChange){floor_mod(start + i * cell - 1, flow->cycle) + 1, change});
        }
    }
    sum->ceiling += most;
}

/* Sorts the steps from `first` on, and joins those that coincide. */
static void end_track(Sum *sum, size_t first, Nanos cycle) {
    if (sum->steps.count == first) {
        return;
    }
    MetricChange *steps = sum->steps.items + first;
    size_t count = sum->steps.count - first;
    qsort(steps, count, sizeof *steps, compare_steps);
    size_t kept = 1;
    for (size_t i = 1; i < count; i++) {
        if (steps[i].time == steps[kept - 1].time) {
            steps[kept - 1].change += steps[i].change;
        } else {
            steps[kept++] = steps[i];
        }
    }
    sum->steps.count = first + kept;
    VEC_PUSH(&sum->tracks, (Track){.cycle = cycle, .first = first, .count = kept});
}

/* A flow's metric counts once on a link, from its first window. */
static bool bears_metric(const Verifier *verifier, const Reservation *item) {
    const PlanFlow *planned = &verifier->plan->flows[item->owner];
    return verifier->problem->flows[planned->flow].metric_count > 0 &&
           item->hop < planned->hop_count;
}

static Sum add_up(const Verifier *verifier, Reservations all) {
    Sum sum = {0};
    for (size_t i = 0; i < all.count;) {
        size_t first_step = sum.steps.count;
        for (size_t end = i + same_cycle_count(all, i); i < end; i++) {
            FlowId id = verifier->plan->flows[all.items[i].owner].flow;
            if (bears_metric(verifier, &all.items[i])) {
                add_flow(&sum, &verifier->problem->flows[id], all.items[i].start);
            }
        }
        end_track(&sum, first_step, all.items[i - 1].cycle);
    }
    return sum;
}

static Nanos next_time(const Sum *sum, const Track *track) {
    return track->origin + sum->steps.items[track->first + track->next].time;
}

static Peak find_peak(Sum *sum) {
    Track *tracks = sum->tracks.items;
    size_t count = sum->tracks.count;
    Nanos hyper_cycle = 1;
    for (size_t i = 0; i < count; i++) {
        hyper_cycle = capped_lcm(hyper_cycle, tracks[i].cycle);
    }
    int64_t value = sum->at_zero;
    Peak peak = {value, 0};
    for (Nanos now = 0; now < hyper_cycle && peak.value < sum->ceiling;) {
        Nanos soonest = hyper_cycle;
        for (Track *track = tracks; track < tracks + count; track++) {
            if (next_time(sum, track) == now) {
                value += sum->steps.items[track->first + track->next].change;
                track->next = track->next + 1 < track->count ? track->next + 1 : 0;
                track->origin += track->next == 0 ? track->cycle : 0;
            }
            soonest = min64(soonest, next_time(sum, track));
        }
        peak = value > peak.value ? (Peak){value, now} : peak;
        now = soonest;
    }
    return peak;
}

/* "`a`, `b` and 3 more": the flows with a share in the sum at `time`. */
static const char *contributors(Verifier *verifier, Reservations all, Nanos time) {
    enum { MOST_NAMED = 6 };
    const char *names = "";
    size_t count = 0;
    for (const Reservation *item = all.items; item < all.items + all.count; item++) {
        const Flow *flow = &verifier->problem->flows[verifier->plan->flows[item->owner].flow];
        Nanos elapsed = floor_mod(time - item->start, flow->cycle);
        if (bears_metric(verifier, item) &&
            flow->metric[elapsed / (flow->cycle / flow->metric_count)] && count++ < MOST_NAMED) {
            names =
                arena_printf(&verifier->arena, "%s%s`%s`", names, *names ? ", " : "", flow->name);
        }
    }
    return count > MOST_NAMED
               ? arena_printf(&verifier->arena, "%s and %zu more", names, count - MOST_NAMED)
               : names;
}

void verify_metric(Verifier *verifier, Reservations all, int64_t *highest) {
    const Link *link = &verifier->problem->links[all.link];
    int64_t scale = verifier->problem->metric_scale;
    if (!highest && link->metric_limit == UNLIMITED) {
        return;
    }
    Sum sum = add_up(verifier, all);
    bool matters = sum.ceiling > link->metric_limit || (highest && sum.ceiling > *highest);
    Peak peak = matters ? find_peak(&sum) : (Peak){0};
    if (peak.value > link->metric_limit) {
        diag_error(verifier->diag, E_PLAN_METRIC_LIMIT, link->span,
                   "the metrics of %s on `%s` add up to %s at %s, above its metric_limit of %s",
                   contributors(verifier, all, peak.time), verifier_link(verifier, all.link),
                   show_decimal(peak.value, scale).text, show_time(peak.time).text,
                   show_decimal(link->metric_limit, scale).text);
    }
    if (highest) {
        *highest = max64(*highest, peak.value);
    }
    VEC_FREE(&sum.steps);
    VEC_FREE(&sum.tracks);
}
