#include "plan/gates/device_faults.h"

#include "base/text.h"
#include "net/neighbours.h"
#include "plan/gates/codes.h"

#include <inttypes.h>

enum {
    USUAL_FRAME_BYTES = 1522,
    GUARD_EXTRA_BYTES = 28, /* the VSC9959's driver adds a second tag, a CRC, preamble and gap */
    GUARD_EXTRA_NS = 35,
};

/* A port that flows leave by, and whose chip is known. */
typedef struct {
    const Gates *gates;
    LinkId id;
    const Link *link;
    const Port *port;
    const Device *device;
    Arena *arena;
} ChipPort;

static const char *label_of(const ChipPort *subject) {
    return link_label(subject->gates->problem, subject->id, subject->arena);
}

static int64_t longest_among(const Gates *gates, const PlanFlow *flows, const PortUse *uses,
                             uint32_t count) {
    int64_t bits = 0;
    for (uint32_t i = 0; i < count; i++) {
        bits = max64(bits, gates->problem->flows[flows[uses[i].flow].flow].size_bits);
    }
    return ceil_div(bits, 8);
}

/* In bytes, of the plan's flows on the link, which may be NONE. */
static int64_t longest_frame(const Gates *gates, LinkId link) {
    if (link == NONE) {
        return 0;
    }
    const Port *port = &gates->ports[link];
    return max64(longest_among(gates, gates->plan->flows, port->uses, port->use_count),
                 longest_among(gates, gates->plan->unscheduled, port->unscheduled_uses,
                               port->unscheduled_count));
}

static DeviceFault check_mode(const ChipPort *subject) {
    bool wants_gates = subject->link->mode == GATES_OFFLOADED;
    if (wants_gates ? subject->device->has_gates : subject->device->has_launch_times) {
        return (DeviceFault){0};
    }
    return (DeviceFault){
        arena_printf(subject->arena, "port `%s` asks for %s, and %s has none", label_of(subject),
                     wants_gates ? "offloaded gates" : "launch times", subject->device->title),
        "leave `port_mode` as the profile sets it", subject->link->span};
}

/* Only etf keeps a frame from leaving, so with launch times all classes pass its queue. */
static DeviceFault check_launch_times(const ChipPort *subject) {
    if (subject->link->mode != GATES_BY_LAUNCH_TIME || subject->port->use_count == 0 ||
        subject->port->unscheduled_count == 0) {
        return (DeviceFault){0};
    }
    return (DeviceFault){
        arena_printf(subject->arena,
                     "port `%s` has scheduled and unscheduled flows, but with launch times %s has "
                     "one queue for all",
                     label_of(subject), subject->device->title),
        "schedule all its flows, or `use software_taprio` on it", subject->link->span};
}

static DeviceFault check_queues(const ChipPort *subject) {
    const Device *device = subject->device;
    uint8_t queues = subject->link->queues;
    if (queues == device->queues || (queues < device->queues && !device->queues_by_tag)) {
        return (DeviceFault){0};
    }
    return (DeviceFault){
        arena_printf(subject->arena, "port `%s` is planned with %u `queues`, but %s %s %u",
                     label_of(subject), queues, device->title,
                     device->queues_by_tag ? "sorts frames by their priority into" : "has only",
                     device->queues),
        "leave `queues` as the profile sets it", subject->link->span};
}

static DeviceFault check_frames(const ChipPort *subject) {
    int64_t most = subject->device->max_frame_bytes;
    int64_t bytes = most ? longest_frame(subject->gates, subject->id) : 0;
    if (bytes <= most) {
        return (DeviceFault){0};
    }
    return (DeviceFault){arena_printf(subject->arena,
                                      "port `%s` has frames of %" PRId64
                                      "B, but %s sends none above %" PRId64 "B",
                                      label_of(subject), bytes, subject->device->title, most),
                         "split them with `frames`", subject->link->span};
}

/* The guard band follows from the MTU, which must hold the frames of both directions. */
static DeviceFault check_guard_band(const ChipPort *subject) {
    const Link *link = subject->link;
    if (!subject->device->guards_full_frame || subject->port->use_count == 0 || link->rate == 0) {
        return (DeviceFault){0};
    }
    LinkId back = link_reverse(subject->gates->problem, subject->id);
    int64_t bytes = max64(
        max64(USUAL_FRAME_BYTES, ceil_div(link->best_effort_bits, 8)),
        max64(longest_frame(subject->gates, subject->id), longest_frame(subject->gates, back)));
    Nanos guard = transmission_time(8 * (bytes + GUARD_EXTRA_BYTES), link->rate) + GUARD_EXTRA_NS;
    if (min64(link->margin, link->min_gate_opening) > guard) {
        return (DeviceFault){0};
    }
    Shown enough = show_time(round_up(guard + 1, 100));
    return (DeviceFault){
        arena_printf(subject->arena,
                     "port `%s` would lose frames: at %s and with frames of up to %" PRId64
                     "B, %s starts none in the last %s of an opening",
                     label_of(subject), show_rate(link->rate).text, bytes, subject->device->title,
                     show_time(guard).text),
        arena_printf(subject->arena, "plan with `margin = %s; min_gate_opening = %s;` on this port",
                     enough.text, enough.text),
        subject->link->span};
}

static uint32_t shapers_in_use(const Gates *gates, LinkId link) {
    return priority_count(gates->ports[link].unscheduled &
                          gates->problem->links[link].credit_shaped);
}

static DeviceFault check_shapers_on_chip(const ChipPort *subject) {
    const Problem *problem = subject->gates->problem;
    const Node *node = &problem->nodes[subject->link->from];
    uint32_t most = subject->device->shapers_on_chip;
    uint32_t count = 0;
    for (uint32_t i = 0; most > 0 && i < node->out.count; i++) {
        if (device_of(&problem->links[node->out.ids[i]]) == subject->device) {
            count += shapers_in_use(subject->gates, node->out.ids[i]);
        }
    }
    if (count <= most || shapers_in_use(subject->gates, subject->id) == 0) {
        return (DeviceFault){0};
    }
    return (DeviceFault){
        arena_printf(subject->arena,
                     "port `%s` and the others of `%s` need %u shapers, but %s has %u",
                     label_of(subject), node->name, count, subject->device->title, most),
        "name fewer priorities in `credit_shaped`", subject->link->span};
}

static DeviceFault check_preemption(const ChipPort *subject) {
    if (!subject->link->preemption || subject->device->preempts) {
        return (DeviceFault){0};
    }
    return (DeviceFault){arena_printf(subject->arena,
                                      "port `%s` will not preempt: the driver of %s cannot",
                                      label_of(subject), subject->device->title),
                         "plan with `preemption = false;` on this port", subject->link->span};
}

uint8_t device_shaped_classes(const Gates *gates, LinkId link) {
    const Link *port = &gates->problem->links[link];
    const Device *device = device_of(port);
    ClassMap classes = gates_classes(gates, link);
    PrioritySet used = gates->ports[link].unscheduled;
    uint8_t shaped = gates_class_mask(&classes, used & port->credit_shaped);
    if (!device->serves_lowest_first) {
        bool has_shapers = device->title ? device->shapers > 0 : port->mode == GATES_OFFLOADED;
        return has_shapers ? shaped : 0;
    }
    /* Scheduled classes do not count, since their gates are never open together with others. */
    used |= (PrioritySet)(1U << __builtin_ctz(~(unsigned)(gates->problem->scheduled_priorities |
                                                          port->credit_shaped)));
    uint8_t taken = 0;
    for (unsigned priority = PRIORITY_COUNT; priority-- > 0;) {
        uint8_t class = (uint8_t)(1U << classes.of_priority[priority]);
        if (priority_in(used, priority) && !(shaped & class)) {
            break;
        }
        if (priority_in(used, priority) && priority_count(taken) < device->shapers) {
            taken |= class;
        }
    }
    return taken;
}

/* The flow of the lowest shaped priority on the port, whose shaper is the first to miss out. */
static Span lowest_shaped_flow(const ChipPort *subject) {
    const Port *port = subject->port;
    int lowest = __builtin_ctz(port->unscheduled & subject->link->credit_shaped);
    const PlanFlow *flows = subject->gates->plan->unscheduled;
    const PortUse *use = port->unscheduled_uses;
    while (flows[use->flow].priority != lowest) {
        use++;
    }
    return subject->gates->problem->flows[flows[use->flow].flow].span;
}

static DeviceFault check_shapers(const ChipPort *subject) {
    if (priority_count(device_shaped_classes(subject->gates, subject->id)) ==
        shapers_in_use(subject->gates, subject->id)) {
        return (DeviceFault){0};
    }
    bool has_some = subject->device->shapers > 0;
    return (DeviceFault){
        arena_printf(subject->arena,
                     "a shaper of port `%s` must run in software, where its bounds do not hold: "
                     "%s %s",
                     label_of(subject), subject->device->title,
                     has_some ? "shapes only its two highest classes" : "takes no `cbs`"),
        has_some ? "shape at most two priorities, above those of all other unscheduled traffic"
                 : "plan without `credit_shaped` on this port",
        lowest_shaped_flow(subject)};
}

static const struct {
    DeviceFault (*find)(const ChipPort *subject);
    bool is_fatal;
} checks[] = {{check_mode, true},        {check_launch_times, true}, {check_queues, true},
              {check_frames, true},      {check_guard_band, true},   {check_shapers_on_chip, true},
              {check_preemption, false}, {check_shapers, false}};

static DeviceFault run_check(size_t check, const Gates *gates, LinkId id, Arena *arena) {
    const Link *link = &gates->problem->links[id];
    ChipPort subject = {gates, id, link, &gates->ports[id], device_of(link), arena};
    bool is_used = subject.port->use_count > 0 || subject.port->unscheduled_count > 0;
    return is_used && subject.device->title && link->schedule == NONE ? checks[check].find(&subject)
                                                                      : (DeviceFault){0};
}

DeviceFault device_fatal_fault(const Gates *gates, LinkId link, Arena *arena) {
    DeviceFault fault = {0};
    for (size_t check = 0; check < COUNT_OF(checks) && !fault.what; check++) {
        fault = checks[check].is_fatal ? run_check(check, gates, link, arena) : fault;
    }
    return fault;
}

static void warn_of_kind(size_t check, const Gates *gates, Arena *arena, Diag *diag) {
    DeviceFault first = {0};
    size_t others = 0;
    for (LinkId link = 0; link < gates->problem->link_count; link++) {
        DeviceFault fault = run_check(check, gates, link, arena);
        others += fault.what && first.what;
        if (fault.what && !first.what) {
            first = fault;
            diag_warning(diag, W_DEVICE_CANNOT, fault.span, "%s", fault.what);
        }
    }
    if (others > 0) {
        diag_note(diag, NO_SPAN, "the same holds on %zu more port%s", others, plural(others));
    }
    if (first.what) {
        diag_help(diag, "%s", first.help);
    }
}

void device_faults_warn(const Problem *problem, const Plan *plan, Diag *diag) {
    bool knows_chip = false;
    for (LinkId link = 0; link < problem->link_count; link++) {
        knows_chip |= device_of(&problem->links[link])->title != NULL;
    }
    if (!knows_chip) {
        return;
    }
    Arena arena = {0};
    Gates gates = gates_index(problem, plan, &arena);
    for (size_t check = 0; check < COUNT_OF(checks); check++) {
        warn_of_kind(check, &gates, &arena, diag);
    }
    arena_free(&arena);
}
