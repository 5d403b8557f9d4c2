#include "net/route/sends.h"

/* Two copies' hops on one link. */
typedef struct {
    const Hop *one;
    const Hop *other;
} Meeting;

typedef struct {
    const Flow *flow;
    VEC(Meeting) meetings; /* each in both orders */
    Nanos latencies[MAX_COPIES];
    Nanos extents[MAX_COPIES]; /* the longest window out of the talker */
} Copies;

typedef struct {
    Nanos times[MAX_COPIES];
    Nanos latency; /* UNLIMITED if they will not do */
} Sends;

static void find_meetings(Copies *copies, const Route *route) {
    VEC(int64_t) keys = {0}; /* the link above the hop's index */
    for (uint32_t i = 0; i < route->hop_count; i++) {
        VEC_PUSH(&keys, (int64_t)route->hops[i].link << 32 | i);
    }
    VEC_SORT(&keys, compare_int64);
    for (size_t i = 0; i < keys.count; i++) {
        for (size_t j = i + 1; j < keys.count && keys.items[j] >> 32 == keys.items[i] >> 32; j++) {
            const Hop *one = &route->hops[(uint32_t)keys.items[i]];
            const Hop *other = &route->hops[(uint32_t)keys.items[j]];
            VEC_PUSH(&copies->meetings, (Meeting){one, other});
            VEC_PUSH(&copies->meetings, (Meeting){other, one});
        }
    }
    VEC_FREE(&keys);
}

static void measure(Copies *copies, const Problem *problem, const Route *route) {
    const Flow *flow = copies->flow;
    for (const Hop *hop = route->hops; hop < route->hops + route->hop_count; hop++) {
        if (!hop->back) {
            copies->extents[hop->copy] = max64(copies->extents[hop->copy], hop->window);
        }
        if (flow_has_listener(flow, problem->links[hop->link].to)) {
            Ready start = timing_start_on(problem, flow, hop);
            Nanos latency = timing_delivery(problem, flow, start, hop->link).latest;
            copies->latencies[hop->copy] = max64(copies->latencies[hop->copy], latency);
        }
    }
}

/* The first time at which `copy` is clear of the set `sent`; the cycle or more if there is none. */
static Nanos first_clear(const Copies *copies, const Sends *sends, uint32_t copy, unsigned sent) {
    Nanos cycle = copies->flow->cycle;
    Nanos time = 0;
    for (Nanos before = -1; time != before && time < cycle;) {
        before = time;
        for (size_t i = 0; i < copies->meetings.count && time < cycle; i++) {
            const Hop *own = copies->meetings.items[i].one;
            const Hop *other = copies->meetings.items[i].other;
            Nanos start = sends->times[other->copy] + other->offset;
            if (own->copy != copy || !(sent >> other->copy & 1) ||
                !windows_collide(start, other->window, time + own->offset, own->window, cycle)) {
                continue;
            }
            if (own->window + other->window > cycle) {
                return cycle;
            }
            time += floor_mod(start + other->window - time - own->offset, cycle);
        }
    }
    return time;
}

/* Sends `first`, and then every `stride`-th copy, counting round. */
static Sends send_in_turn(const Copies *copies, const Problem *problem, uint32_t first,
                          uint32_t stride) {
    const Flow *flow = copies->flow;
    Sends sends = {0};
    unsigned sent = 0;
    for (uint32_t turn = 0; turn < flow->redundancy; turn++) {
        uint32_t copy = (first + turn * stride) % flow->redundancy;
        Nanos time = first_clear(copies, &sends, copy, sent);
        Interval phases = timing_send_phases(problem, flow, time + copies->extents[copy]);
        if (time > 0 && phases.start == phases.end) {
            return (Sends){.latency = UNLIMITED};
        }
        sends.times[copy] = time;
        sends.latency = max64(sends.latency, time + copies->latencies[copy]);
        sent |= 1U << copy;
    }
    return sends;
}

bool sends_stagger(const Problem *problem, const Flow *flow, Leg *legs, uint32_t count) {
    Hop *hops = MEM_ARRAY(Hop, count);
    Route route = timing_tree_into(problem, flow, legs, count, hops);
    Copies copies = {.flow = flow};
    find_meetings(&copies, &route);
    measure(&copies, problem, &route);
    Sends best = {.latency = UNLIMITED};
    for (uint32_t order = 0; order < 2 * flow->redundancy && best.latency > route.latency;
         order++) {
        Sends sends =
            send_in_turn(&copies, problem, order / 2, order % 2 ? flow->redundancy - 1 : 1);
        best = sends.latency < best.latency ? sends : best;
    }
    for (Leg *leg = legs; leg < legs + count; leg++) {
        leg->start = leg->parent == NONE ? best.times[leg->copy] : leg->start;
    }
    VEC_FREE(&copies.meetings);
    free(hops);
    return best.latency != UNLIMITED && best.latency <= timing_latency_limit(problem, flow);
}
