#include "net/check/advice.h"

#include "base/text.h"
#include "net/load.h"
#include "net/timing.h"

#include <inttypes.h>

void advise_frames_apart(const Flow *flow, Diag *diag) {
    diag_help(diag, "if the frames of `%s` may part, give it `back_to_back = false`", flow->name);
}

void advise_variation(Diag *diag) {
    diag_help(diag, "with `strictly_periodic = false`, a flow's windows may differ from cycle to "
                    "cycle, within its `deadline` and `jitter`");
}

/* The frames a second that the cycle was probably rounded from, or 0. */
static int64_t rounded_rate(const Problem *problem, Nanos cycle) {
    int64_t rate = (NANOS_PER_SECOND + cycle / 2) / cycle;
    int64_t error = llabs(rate * cycle - NANOS_PER_SECOND);
    bool is_likely = rate % 100 == 0 || rate < 1000;
    return is_likely && error > 0 && error < rate * problem->tick && cycle % 1000 != 0 ? rate : 0;
}

static void advise_on_rounding(const Problem *problem, const Flow *flow, Diag *diag) {
    Cycle cycle = flow_exact_cycle(flow);
    int64_t rate = rounded_rate(problem, flow->cycle);
    if (rate > 0 && (Wide)cycle.span * rate != (Wide)cycle.count * NANOS_PER_SECOND) {
        diag_help(diag,
                  "if %s stands for 1s / %" PRId64
                  ", it drifts too: give `%s` `frequency = %" PRId64 "Hz` in its place",
                  show_cycle(cycle).text, rate, flow->name, rate);
    }
}

/* Whether the two windows would fit one after the other, if they could step aside. */
static bool variation_may_help(const Flow *flows[2], const Nanos windows[2]) {
    return load_of_flow(flows[0], windows[0]) + load_of_flow(flows[1], windows[1]) <= FULL_LOAD;
}

void advise_on_clash(const Problem *problem, LinkId link, const Flow *flows[2],
                     const Nanos windows[2], Diag *diag) {
    Nanos room = flows_common_step(problem, flows[0], flows[1]);
    for (size_t i = 0; i < 2; i++) {
        room -= windows[i] - (flow_train(flows[i]) - 1) * timing_slot(problem, flows[i], link);
        advise_on_rounding(problem, flows[i], diag);
    }
    for (size_t i = 0; i < 2 && room >= 2 * (problem->tick - 1); i++) {
        if (flow_train(flows[i]) > 1) {
            advise_frames_apart(flows[i], diag);
        }
    }
    if (variation_may_help(flows, windows)) {
        advise_variation(diag);
    }
    diag_help(diag, "or choose cycles whose greatest common divisor is at least %s",
              show_time(windows[0] + windows[1]).text);
}
