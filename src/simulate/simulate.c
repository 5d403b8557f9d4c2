#include "simulate/simulate.h"

#include "base/text.h"
#include "simulate/chains.h"
#include "simulate/codes.h"
#include "simulate/limits.h"
#include "simulate/verdict.h"

static void warn_if_cut_short(const Outcome *outcome, Diag *diag) {
    if (outcome->end == TRIAL_OUT_OF_TIME) {
        diag_warning(diag, W_RUN_CUT_SHORT, NO_SPAN, "the simulation was stopped in round %u",
                     outcome->rounds + 1);
        diag_help(diag, "raise --time-limit, or lower --rounds or --duration, now %s",
                  show_time(outcome->duration).text);
    } else if (outcome->end == TRIAL_OVERFLOWED) {
        diag_warning(diag, W_RUN_CUT_SHORT, NO_SPAN,
                     "the simulation stopped with more than %d frames under way",
                     MOST_FRAMES_UNDER_WAY);
        diag_help(diag, "a queue may be growing without end; lower --duration, now %s",
                  show_time(outcome->duration).text);
    }
}

static void find_untried(Simulation *simulation, Diag *diag) {
    const Outcome *outcome = &simulation->outcome;
    const Flow *slowest = NULL;
    for (uint32_t i = 0; i < outcome->flow_count; i++) {
        const Flow *flow = flow_of(simulation, i);
        if (verdict_at(simulation, i, 0) == VERDICT_UNTRIED) {
            simulation->untried_flows++;
            slowest = slowest && slowest->cycle >= flow->cycle ? slowest : flow;
        }
    }
    if (slowest && outcome->end == TRIAL_DONE) {
        const char *more =
            arena_printf(&diag->arena, " and %u more", simulation->untried_flows - 1);
        diag_warning(diag, W_RUN_CUT_SHORT, slowest->span, "flow `%s`%s sent no frame",
                     slowest->name, simulation->untried_flows > 1 ? more : "");
        diag_help(diag, "raise --duration, now %s, so that it spans a whole cycle of each flow",
                  show_time(outcome->duration).text);
    }
}

Simulation simulate(const Trial *trial, Arena *arena, Diag *diag) {
    Simulation simulation = {.trial = trial, .unfit_lists = limits_count_unfit(trial, diag)};
    simulation.outcome = trial_run(trial, arena);
    simulation.promises = promises_of(trial, arena);
    simulation.broken_flows = verdict_count_broken(&simulation, diag);
    simulation.broken_chains = chains_count_broken(&simulation, diag);
    warn_if_cut_short(&simulation.outcome, diag);
    find_untried(&simulation, diag);
    return simulation;
}

/* Narrows the range by one trial. Returns false if that was cut short before it showed anything. */
static bool try_sync_error(const Simulation *simulation, Nanos error, SyncRange *range) {
    Trial trial = *simulation->trial;
    trial.tolerances.sync_error = error;
    trial.rounds = simulation->outcome.rounds;
    Arena scratch = {0};
    Simulation other = *simulation;
    other.outcome = trial_run(&trial, &scratch);
    bool is_broken =
        verdict_count_broken(&other, NULL) > 0 || chains_count_broken(&other, NULL) > 0;
    arena_free(&scratch);
    if (is_broken) {
        range->broken = error;
    } else if (other.outcome.end == TRIAL_DONE) {
        range->kept = error;
    }
    return is_broken || other.outcome.end == TRIAL_DONE;
}

/* Clocks that differ by a whole round have shown all that they can. */
static bool is_settled(const Simulation *simulation, const SyncRange *range) {
    return range->broken - 1 == range->kept || range->kept >= simulation->outcome.duration;
}

/* Doubles from below, since clocks that are a whole cycle apart do no harm again. */
void simulate_find_sync_range(Simulation *simulation, Arena *arena, Diag *diag) {
    const Trial *trial = simulation->trial;
    SyncRange *range = ARENA_NEW(arena, SyncRange);
    *range = (SyncRange){-1, UNLIMITED};
    simulation->sync_range = range;
    if (simulation->outcome.end != TRIAL_DONE) {
        return;
    }
    Nanos given = tolerance(trial->tolerances.sync_error, trial->problem->sync_error);
    if (simulation->broken_flows + simulation->broken_chains == 0) {
        range->kept = given;
    } else {
        range->broken = given;
    }
    for (Nanos step = 1; !is_settled(simulation, range); step = min64(2 * step, MAX_TIME)) {
        Nanos half = range->broken == UNLIMITED ? step : (range->broken - range->kept) / 2;
        if (!try_sync_error(simulation, range->kept + min64(step, half), range)) {
            diag_warning(diag, W_RUN_CUT_SHORT, NO_SPAN,
                         "the search for the largest clock error was stopped");
            diag_help(diag, "raise --time-limit, or lower --rounds");
            return;
        }
    }
}

bool simulation_is_complete(const Simulation *simulation) {
    return simulation->outcome.end == TRIAL_DONE && simulation->untried_flows == 0 &&
           (!simulation->sync_range || is_settled(simulation, simulation->sync_range));
}
