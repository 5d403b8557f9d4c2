/* order.c: proves that one FIFO queue on each port sends every frame in time.
 *
 * Rounding a hop up to the tick brings a frame to its queue early. It waits there, unless the
 * minimum interval or a shortened list has opened the gate before its window; then it leaves early
 * and is earlier still at the next queue. That is harmless while frames arrive in the order of
 * their windows: by induction each finds the link free and the gate open at its planned start at
 * the latest.
 *
 * So each hop has a bound on how early it leaves. The bounds start from the worst case, gates that
 * never close, and each sweep over a port's list tightens them. They are sound after every sweep.
 */
#include "plan/gates/gates.h"

#include "base/text.h"
#include "plan/gates/codes.h"

#include <inttypes.h>

/* A bound moves at least one hop a round. No round starts after MOST_SWEPT windows. */
enum { MOST_ROUNDS = 64, MOST_SWEPT = 2 * GATES_MAX_ALL_WINDOWS };

typedef struct {
    Nanos slack;      /* from the planned arrival in the queue to the window's start */
    Nanos last_frame; /* from the window's start to the planned arrival of the flow's last frame */
    Nanos lead;       /* the first frame leaves at most this long before its window */
    Nanos next_lead;  /* while its port is swept */
} HopTimes;

typedef struct {
    bool settled; /* no bound that leads here has changed since the last sweep */
    bool unsafe;
    GateWindow ahead; /* if unsafe: the window whose frame may be overtaken */
    GateWindow behind;
} PortState;

typedef struct {
    const Gates *gates;
    const GateOptions *options;
    HopTimes **times; /* by flow of the plan, then hop */
    PortState *ports;
    int64_t swept;        /* windows so far */
    bool allows_for_loss; /* a frame cannot count on those ahead to hold it back */
} Order;

static const PlanFlow *planned(const Order *order, PortUse use) {
    return &order->gates->plan->flows[use.flow];
}

static HopTimes *times_of(const Order *order, PortUse use) {
    return &order->times[use.flow][use.hop];
}

/* How long before its window the first frame may reach the queue. */
static Nanos earliness(const Order *order, PortUse use) {
    const HopTimes *times = times_of(order, use);
    return use.hop ? times->slack + times[-1].lead : 0;
}

static HopTimes *worst_times(const Problem *problem, const PlanFlow *plan_flow, Arena *arena) {
    Problem exact = *problem;
    exact.tick = 1;
    const Flow *flow = &problem->flows[plan_flow->flow];
    const PlanHop *hops = plan_flow->hops;
    HopTimes *times = ARENA_ARRAY(arena, HopTimes, plan_flow->hop_count);
    for (uint32_t hop = 0; hop < plan_flow->hop_count; hop++) {
        LinkId in = hops[hop ? hop - 1 : 0].link;
        if (hop > 0) {
            times[hop].slack = hops[hop].start - hops[hop - 1].start -
                               timing_hop(&exact, flow, in, hops[hop].link);
            times[hop].lead = times[hop].slack + times[hop - 1].lead;
        }
        times[hop].last_frame =
            (flow->frames - 1) * timing_slot(problem, flow, in) - times[hop].slack;
    }
    return times;
}

/* Frames that come over the same link keep the order that they had on it. */
static bool may_overtake(const Order *order, GateWindow ahead, GateWindow behind) {
    if (ahead.use.hop > 0 && behind.use.hop > 0 &&
        planned(order, ahead.use)->hops[ahead.use.hop - 1].link ==
            planned(order, behind.use)->hops[behind.use.hop - 1].link) {
        return false;
    }
    return behind.start - earliness(order, behind.use) <=
           ahead.start + times_of(order, ahead.use)->last_frame;
}

/* The list's entries, repeated without end. */
typedef struct {
    const GateList *list;
    size_t index;
    Nanos origin;
} Cursor;

/* The earliest time from `time` on at which the scheduled gate stays open for `needed`. There must
 * be one, and it must not lie before the cursor. */
static Nanos next_opening(Cursor *cursor, Nanos time, Nanos needed) {
    const GateList *list = cursor->list;
    if (list->count == 1) {
        return time;
    }
    for (;;) {
        const GateEntry *entry = &list->entries[cursor->index];
        bool is_last = cursor->index + 1 == list->count;
        Nanos start = cursor->origin + entry->start;
        Nanos end = start + entry->length;
        if (is_last && (list->entries[0].mask & ~list->others)) {
            end += list->entries[0].length;
        }
        if ((entry->mask & ~list->others) && max64(time, start) + needed <= end) {
            return max64(time, start);
        }
        cursor->origin += is_last ? list->cycle : 0;
        cursor->index = is_last ? 0 : cursor->index + 1;
    }
}

static Cursor cursor_at(const GateList *list, Nanos time) {
    Cursor cursor = {list, 0, floor_div(time, list->cycle) * list->cycle};
    for (size_t end = list->count; cursor.index + 1 < end;) {
        size_t middle = (cursor.index + end) / 2;
        *(cursor.origin + list->entries[middle].start <= time ? &cursor.index : &end) = middle;
    }
    return cursor;
}

/* Sends every frame as early as it could go. The first of two laps only warms the queue up. */
static void send_early(Order *order, const GateList *list, const GateWindow *windows) {
    const Problem *problem = order->gates->problem;
    size_t count = (size_t)order->gates->ports[list->link].window_count;
    PortState *state = &order->ports[list->link];
    Nanos idle_from = windows[0].start - earliness(order, windows[0].use);
    Cursor cursor = cursor_at(list, idle_from);
    GateWindow ahead = windows[0];
    for (size_t i = 0; i < 2 * count; i++) {
        GateWindow window = windows[i < count ? i : i - count];
        window.start += i < count ? 0 : order->gates->ports[list->link].cycle;
        const Flow *flow = &problem->flows[planned(order, window.use)->flow];
        Nanos ready = window.start - earliness(order, window.use);
        if (order->allows_for_loss) {
            cursor = cursor_at(list, ready);
        } else {
            ready = max64(ready, idle_from);
        }
        Nanos sent = next_opening(&cursor, ready, timing_receive(problem, flow, list->link));
        idle_from = sent + window.length;
        if (i >= count) {
            HopTimes *times = times_of(order, window.use);
            times->next_lead = max64(times->next_lead, window.start - sent);
            if (!state->unsafe && may_overtake(order, ahead, window)) {
                *state = (PortState){true, true, ahead, window};
            }
        }
        ahead = window;
    }
}

static void tighten_leads(Order *order, const Port *port) {
    for (uint32_t i = 0; i < port->use_count; i++) {
        PortUse use = port->uses[i];
        HopTimes *times = times_of(order, use);
        if (times->next_lead < times->lead && use.hop + 1 < planned(order, use)->hop_count) {
            times->lead = times->next_lead;
            order->ports[planned(order, use)->hops[use.hop + 1].link].settled = false;
        }
        times->next_lead = 0;
    }
}

static bool has_shortened_list(const Gates *gates, const GateOptions *options) {
    bool is_found = false;
    for (LinkId link = 0; link < gates->problem->link_count && !is_found; link++) {
        bool is_limited = options->max_entries || options->max_cycle ||
                          gates_port_is_limited(&gates->problem->links[link]);
        if (!is_limited || gates->ports[link].use_count == 0) {
            continue;
        }
        Diag unheard = {0};
        const GateList *list = gates_list(gates, link, options, &unheard.arena, &unheard);
        is_found = list && list->is_shortened;
        diag_free(&unheard);
    }
    return is_found;
}

static void sweep(Order *order, LinkId link) {
    const Port *port = &order->gates->ports[link];
    Arena scratch = {0};
    Diag unheard = {0};
    order->ports[link] = (PortState){.settled = true};
    const GateList *list =
        port->use_count ? gates_list(order->gates, link, order->options, &scratch, &unheard) : NULL;
    if (list) {
        send_early(order, list, gates_windows(order->gates, link, &scratch));
        tighten_leads(order, port);
        order->swept += port->window_count;
    }
    diag_free(&unheard);
    arena_free(&scratch);
}

/* Returns whether another round could clear a port that is unsafe now. */
static bool sweep_all(Order *order) {
    uint32_t link_count = order->gates->problem->link_count;
    for (LinkId link = 0; link < link_count; link++) {
        if (!order->ports[link].settled) {
            sweep(order, link);
        }
    }
    bool unsafe = false;
    bool unsettled = false;
    for (LinkId link = 0; link < link_count; link++) {
        unsafe |= order->ports[link].unsafe;
        unsettled |= !order->ports[link].settled;
    }
    return unsafe && unsettled;
}

static void report(const Order *order, LinkId link, Diag *diag) {
    const Problem *problem = order->gates->problem;
    const PortState *state = &order->ports[link];
    PortUse behind = state->behind.use;
    diag_error(diag, E_FRAME_OVERTAKES, problem->links[link].span,
               "on port `%s`, flow `%s` may overtake flow `%s` in the queue and make it late",
               link_label(problem, link, &diag->arena), planned(order, behind)->name,
               planned(order, state->ahead.use)->name);
    Nanos slack = times_of(order, behind)->slack;
    Nanos lead = earliness(order, behind) - slack;
    diag_note(diag, NO_SPAN, "the tick brings it %s before its window at %s", show_time(slack).text,
              show_time(state->behind.start % order->gates->ports[link].cycle).text);
    if (lead > 0) {
        diag_note(diag, NO_SPAN, "gates held open between windows add up to %s",
                  show_time(lead).text);
    }
    diag_help(diag, "plan with a finer `tick`%s",
              lead > 0 ? ", or lower --min-interval if the devices allow it" : "");
}

static bool check_effort(const Gates *gates, Diag *diag) {
    int64_t windows = 0;
    for (LinkId link = 0; link < gates->problem->link_count; link++) {
        windows += port_is_listable(&gates->ports[link]) ? gates->ports[link].window_count : 0;
    }
    if (windows > GATES_MAX_ALL_WINDOWS) {
        diag_error(diag, E_ORDER_UNPROVED, NO_SPAN,
                   "the network has %" PRId64 " windows, too many to prove that early frames keep "
                   "their order; the limit is %d",
                   windows, GATES_MAX_ALL_WINDOWS);
        diag_help(diag, "plan with `tick = 1ns`, or with shorter cycles that divide each other");
    }
    return windows <= GATES_MAX_ALL_WINDOWS;
}

static bool prove(Order *order, Diag *diag) {
    order->allows_for_loss = has_shortened_list(order->gates, order->options);
    for (int round = 1; sweep_all(order) && round < MOST_ROUNDS && order->swept < MOST_SWEPT;) {
        round++;
    }
    bool safe = true;
    for (LinkId link = 0; link < order->gates->problem->link_count; link++) {
        if (order->ports[link].unsafe) {
            report(order, link, diag);
            safe = false;
        }
    }
    return safe;
}

bool gates_check_order(const Gates *gates, const GateOptions *options, Diag *diag) {
    const Problem *problem = gates->problem;
    if (!gates->has_early_frames) {
        return true;
    }
    Arena arena = {0};
    Order order = {.gates = gates,
                   .options = options,
                   .times = ARENA_ARRAY(&arena, HopTimes *, gates->plan->flow_count),
                   .ports = ARENA_ARRAY(&arena, PortState, problem->link_count)};
    for (uint32_t flow = 0; flow < gates->plan->flow_count; flow++) {
        order.times[flow] = worst_times(problem, &gates->plan->flows[flow], &arena);
    }
    bool safe = check_effort(gates, diag) && prove(&order, diag);
    arena_free(&arena);
    return safe;
}
