#include "calculus/element/subject.h"

#include "base/text.h"
#include "calculus/codes.h"
#include "calculus/curves/pattern.h"
#include "calculus/curves/server.h"

enum { FULL_FRAME_BITS = 1522 * 8 };

static bool find_gate(const Problem *problem, const Gates *gates, const Element *element,
                      Arena *arena, Diag *diag, ResolvedElement *subject) {
    static const Interval always = {0, 1};
    if (element->port == NONE) {
        subject->schedule = element_has_gate(element)
                                ? problem->schedules[element->schedule]
                                : (Schedule){.cycle = 1, .open = &always, .open_count = 1};
        return true;
    }
    subject->port = link_label(problem, element->port, arena);
    if (!gates) {
        diag_error(diag, E_PORT_NEEDS_PLAN, element->span,
                   "element `%s` takes its gate from port `%s`, which needs a plan", element->name,
                   subject->port);
        diag_help(diag, "make one with `tsnc solve SPEC -o plan.json`, and add `--plan plan.json`");
        return false;
    }
    GateOptions options = {.guard = {element->guard_bits, element->guard_time}};
    const GateList *list = gates_list(gates, element->port, &options, arena, diag);
    if (list) {
        subject->schedule = gates_schedule(list, list->others, arena);
    }
    return list != NULL;
}

static int64_t on_wire(const Problem *problem, int64_t bits) {
    return bits ? bits + problem->preamble_bits + problem->gap_bits : 0;
}

static int64_t line_rate_of(const Problem *problem, const Element *element) {
    bool takes_link = element->service.line_rate == 0 && element->port != NONE;
    return takes_link ? problem->links[element->port].rate : element->service.line_rate;
}

static int64_t lower_frame_of(const Problem *problem, const Element *element) {
    if (element->service.lower_bits != UNLIMITED) {
        return element->service.lower_bits;
    }
    return element->port == NONE ? FULL_FRAME_BITS : problem->links[element->port].best_effort_bits;
}

/* It rises while one lower frame is sent, and in guard bands. UNLIMITED if those outrun the slope.
 */
static int64_t peak_credit_bits(const Problem *problem, const ResolvedElement *subject,
                                Arena *arena) {
    const Element *element = subject->element;
    int64_t rate = line_rate_of(problem, element);
    int64_t slope = element->service.final_rate;
    Pattern gate = pattern_of(&subject->schedule, arena);
    if (rate == 0 || gate.open == 0) {
        return 0;
    }
    Nanos guard = transmission_time(on_wire(problem, element->size_bits), rate);
    Pattern bands = pattern_of_guard_bands(&gate, guard, arena);
    if (bands.open == 0 || (Wide)slope * bands.cycle > (Wide)rate * bands.open) {
        return UNLIMITED;
    }
    Nanos lost = transmission_time(on_wire(problem, lower_frame_of(problem, element)), rate) +
                 pattern_swing(&bands);
    Wide gain = ((Wide)slope * bands.cycle + bands.open - 1) / bands.open;
    Wide bits = (gain * lost + NANOS_PER_SECOND - 1) / NANOS_PER_SECOND;
    return bits < UNLIMITED ? (int64_t)bits : UNLIMITED;
}

/* The shaper serves at its slope while the gate is open, less its credit. So the credit delays the
 * traffic as a burst of that size ahead of it would. */
static void resolve_shaper(const Problem *problem, ResolvedElement *subject, Arena *arena) {
    int64_t credit = peak_credit_bits(problem, subject, arena);
    Element *fluid = ARENA_COPY(arena, subject->element, 1);
    subject->element = fluid;
    if (credit == UNLIMITED) {
        fluid->service.final_rate = 0;
        subject->shaper = "the line and its guard bands leave the shaper less than its idle slope";
    } else if (line_rate_of(problem, fluid) == 0) {
        subject->shaper = "the shaper has no line rate, so no other frame is counted on the wire";
    } else {
        Arrival *arrivals = ARENA_ARRAY(arena, Arrival, fluid->arrival_count + 1);
        for (size_t i = 0; i < fluid->arrival_count; i++) {
            arrivals[i] = fluid->arrivals[i];
        }
        subject->credit_bits = credit;
        arrivals[fluid->arrival_count++] = (Arrival){ARRIVAL_TOKEN_BUCKET, .bits = credit};
        fluid->arrivals = arrivals;
        subject->shaper =
            arena_printf(arena, "the shaper's credit reaches %s, which counts as one more burst",
                         show_size(credit).text);
    }
}

static bool is_constant_rate(const Service *service) {
    return service->point_count == 0 && !service->rival && service->final_rate > 0;
}

static bool check_size(const Problem *problem, const Element *element, Diag *diag) {
    const Service *service = &element->service;
    if (!element->size_bits ||
        (service->is_shaper ? line_rate_of(problem, element) > 0 : is_constant_rate(service))) {
        return true;
    }
    diag_error(diag, E_FRAMES_NEED_RATE, element->span,
               "element `%s` has a `size`, but its service does not say how long a frame takes",
               element->name);
    diag_help(diag,
              "use `constant_rate(rate)` or `cbs(idle_slope, line_rate)`, or leave `size` out");
    return false;
}

static void warn_of_latency(const Element *element, Diag *diag) {
    const Service *service = &element->service;
    if (!element->mode_is_stated && element->mode == MODE_BLOCKING && service->point_count > 0 &&
        service->points[0].bits == 0) {
        diag_warning(diag, W_LATENCY_PAID_ONCE, element->span,
                     "element `%s` pays the latency of its `rate_latency` only once, at time 0",
                     element->name);
        diag_help(diag, "write `mode = halt_restart;` to pay it in every backlog, as other tools "
                        "do, or `mode = blocking;` if once is meant");
    }
}

bool subject_divides_frames(const ResolvedElement *subject) {
    const Element *element = subject->element;
    return subject->schedule.open_count > (size_t)schedule_wraps(&subject->schedule) &&
           !element->size_bits && !element->guard_bits && !element->guard_time;
}

/* No frame is larger than a burst. If even the longest opening cannot hold one, frames matter. */
static void warn_of_frames(ResolvedElement *subject, Arena *arena, Diag *diag) {
    const Element *element = subject->element;
    if (!subject_divides_frames(subject) || !is_constant_rate(&element->service)) {
        return;
    }
    const Element *first = element;
    while (first->feeder) {
        first = first->feeder;
    }
    int64_t bits = 0;
    for (size_t i = 0; i < first->arrival_count; i++) {
        bits = max64(bits, min64(first->arrivals[i].bits, FULL_FRAME_BITS));
    }
    Pattern gate = pattern_of(&subject->schedule, arena);
    Nanos longest = 0;
    for (size_t i = 0; i < gate.count; i++) {
        longest = max64(longest, gate.openings[i].open);
    }
    subject->may_starve = transmission_time(bits, element->service.final_rate) > longest;
    if (subject->may_starve) {
        diag_warning(diag, W_FRAMES_DIVIDED, element->span,
                     "element `%s` takes frames as divisible, but its gate is open for at most %s",
                     element->name, show_time(longest).text);
        diag_help(diag, "whole frames may take much longer; give it the `size` of the largest");
    }
}

bool subject_resolve(const Problem *problem, const Gates *gates, const Element *element,
                     Arena *arena, Diag *diag, ResolvedElement *subject) {
    *subject = (ResolvedElement){.element = element};
    if (!find_gate(problem, gates, element, arena, diag, subject) ||
        !check_size(problem, element, diag)) {
        return false;
    }
    warn_of_latency(element, diag);
    if (element->feeder) {
        subject->packet_bits =
            on_wire(problem, max64(element->size_bits, element->feeder->size_bits));
    }
    if (element->service.is_shaper) {
        resolve_shaper(problem, subject, arena);
    } else {
        warn_of_frames(subject, arena, diag);
        subject->largest_bits = on_wire(problem, element->size_bits);
        subject->smallest_bits = on_wire(problem, element->min_size_bits);
    }
    return true;
}
