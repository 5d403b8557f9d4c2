#include "net/check/advice.h"

#include "base/text.h"
#include "net/timing.h"

#include <inttypes.h>

void advise_trains(const Problem *problem, const Flow *flow, int64_t longest, Diag *diag) {
    diag_help(diag,
              "if the frames of `%s` may part, import \"std/traffic\", and replace the flow by "
              "`trains(%s, %s, %s, %" PRId64 ", { ATTRIBUTES });`",
              flow->name, flow->name, problem->nodes[flow->source].name,
              flow->listeners.count > 1 ? "LISTENERS" : problem->nodes[flow->destination].name,
              longest);
}

/* The frames a second that the cycle was probably rounded from, or 0. */
static int64_t rounded_rate(const Problem *problem, Nanos cycle) {
    int64_t rate = (NANOS_PER_SECOND + cycle / 2) / cycle;
    int64_t error = llabs(rate * cycle - NANOS_PER_SECOND);
    bool is_likely = rate % 100 == 0 || rate < 1000;
    return is_likely && error > 0 && error < rate * problem->tick && cycle % 1000 != 0 ? rate : 0;
}

static void advise_on_rounding(const Problem *problem, const Flow *flow, Diag *diag) {
    int64_t rate = rounded_rate(problem, flow->cycle);
    if (rate > 0) {
        diag_help(diag,
                  "if %s stands for 1s / %" PRId64 ", it drifts too: import \"std/traffic\", and "
                  "replace `%s` by `interleaved(NAME, TALKER, LISTENER, { ATTRIBUTES });` with "
                  "`cycle = 1s / %" PRId64 "`",
                  show_time(flow->cycle).text, rate, flow->name, rate);
    }
}

void advise_on_clash(const Problem *problem, LinkId link, const Flow *flows[2],
                     const Nanos windows[2], Diag *diag) {
    Nanos period = gcd64(flows[0]->cycle, flows[1]->cycle);
    Nanos slots[2];
    Nanos least[2]; /* the window of one frame */
    for (size_t i = 0; i < 2; i++) {
        slots[i] = timing_slot(problem, flows[i], link);
        least[i] = windows[i] - (flows[i]->frames - 1) * slots[i] + problem->tick - 1;
        advise_on_rounding(problem, flows[i], diag);
    }
    Nanos room = period - least[0] - least[1];
    if (room >= 0) {
        /* The shorter train stays whole if it takes no more than half of the room. */
        size_t shorter = windows[1] < windows[0];
        int64_t extra[2];
        extra[shorter] = min64(flows[shorter]->frames - 1, room / 2 / slots[shorter]);
        extra[!shorter] = (room - extra[shorter] * slots[shorter]) / slots[!shorter];
        for (size_t i = 0; i < 2; i++) {
            if (1 + extra[i] < flows[i]->frames) {
                advise_trains(problem, flows[i], 1 + extra[i], diag);
            }
        }
    }
    diag_help(diag, "%schoose cycles whose greatest common divisor is at least %s",
              room >= 0 ? "or " : "", show_time(windows[0] + windows[1]).text);
}
