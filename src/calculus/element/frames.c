#include "calculus/element/frames.h"

#include "calculus/curves/server.h"

static size_t add_within_cycle(Interval *open, size_t count, Interval usable, Nanos cycle) {
    Nanos start = floor_mod(usable.start, cycle);
    Nanos end = start + usable.end - usable.start;
    open[count++] = (Interval){start, min64(end, cycle)};
    if (end > cycle) {
        open[count++] = (Interval){0, end - cycle};
    }
    return count;
}

Nanos frames_gate(Workspace *w, const ResolvedElement *subject, Schedule *fluid) {
    const Schedule *gate = &subject->schedule;
    size_t wraps = schedule_wraps(gate);
    *fluid = *gate;
    if (gate->open_count == wraps) {
        return 0;
    }
    int64_t rate = subject->element->service.final_rate;
    Nanos largest = transmission_time(subject->largest_bits, rate);
    Wide smallest = (Wide)subject->smallest_bits * NANOS_PER_SECOND / rate;
    Interval *open = WORKSPACE_ARRAY(w, Interval, gate->open_count + 1);
    size_t count = 0;
    Nanos advance = 0;
    for (size_t i = wraps; i < gate->open_count; i++) {
        Interval real = gate->open[i];
        real.end += wraps && i + 1 == gate->open_count ? gate->open[0].end : 0;
        Nanos length = real.end - real.start;
        Nanos served = max64(length - largest, (Nanos)(length / largest * smallest));
        if (served > 0) {
            Interval usable = {real.end - largest - served, real.end - largest};
            advance = max64(advance, real.start - usable.start);
            count = add_within_cycle(open, count, usable, gate->cycle);
        }
    }
    qsort(open, count, sizeof *open, compare_int64); /* by their first member */
    fluid->open = open;
    fluid->open_count = count;
    return advance;
}
