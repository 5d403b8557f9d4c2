/* The warning about coefficients that solvers' tolerances do not keep exact. */
#include "base/text.h"
#include "model/core/inspect.h"
#include "model/formulation/codes.h"
#include "model/formulation/formulate.h"

#include <inttypes.h>

/* Every tick divides this. */
static Nanos coarsest_tick(const Problem *problem) {
    Nanos tick = 0;
    for (FlowId id = 0; id < problem->flow_count; id++) {
        const Flow *flow = &problem->flows[id];
        tick = gcd64(gcd64(tick, flow->cycle), flow->phase == FREE_PHASE ? 0 : flow->phase);
    }
    return tick;
}

/* A divisor of `coarsest` from `least` up, a round one if there is any; 0 if there is none. */
static Nanos choose_tick(Nanos least, Nanos coarsest) {
    static const int64_t round_numbers[] = {1, 2, 5};
    for (Nanos power = 1; power <= coarsest; power *= 10) {
        for (size_t i = 0; i < COUNT_OF(round_numbers); i++) {
            Nanos tick = round_numbers[i] * power;
            if (tick >= least && coarsest % tick == 0) {
                return tick;
            }
        }
    }
    Nanos best = 0;
    for (Nanos small = 1; small * small <= coarsest; small++) {
        if (coarsest % small == 0 && small >= least) {
            return small;
        }
        if (coarsest % small == 0 && coarsest / small >= least) {
            best = coarsest / small;
        }
    }
    return best;
}

static void warn_of_times(const Formulation *formulation, int64_t m, Diag *diag) {
    diag_warning(diag, W_BIG_M, NO_SPAN,
                 "the largest M is %" PRId64
                 " units of %s, and solvers are exact only below %" PRId64,
                 m, show_time(formulation->unit).text, INEXACT_COEFFICIENT);
    diag_note(diag, NO_SPAN,
              "a solver may overlap two windows, which `tsnc decode` catches, or wrongly answer "
              "\"infeasible\"");
    /* A coarser tick lengthens windows and hops, so it has to leave some room. */
    Nanos least = capped_mul(m, formulation->unit) / (INEXACT_COEFFICIENT / 100 * 99) + 1;
    Nanos tick = choose_tick(least, coarsest_tick(formulation->problem));
    if (tick > 0) {
        diag_help(diag, "set `network { tick = %s; }`, or use `--format smt2`, which is exact",
                  show_time(tick).text);
    } else {
        diag_help(diag,
                  "no `tick` of %s or more divides all cycles and phases; `--format smt2` is exact",
                  show_time(least).text);
    }
}

void formulation_warn_of_big_m(const Formulation *formulation, Diag *diag) {
    int64_t largest = model_largest_row_coefficient(&formulation->model);
    if (largest < INEXACT_COEFFICIENT) {
        return;
    }
    if (largest > formulation->largest_metric) {
        warn_of_times(formulation, largest, diag);
    }
    if (formulation->largest_metric >= INEXACT_COEFFICIENT) {
        diag_warning(diag, W_BIG_METRIC, NO_SPAN,
                     "the largest metric is %" PRId64
                     " times the metrics' gcd, and solvers are exact only below %" PRId64,
                     formulation->largest_metric, INEXACT_COEFFICIENT);
        diag_help(diag,
                  "round the metrics to fewer digits, or use `--format smt2`, which is exact");
    }
}
