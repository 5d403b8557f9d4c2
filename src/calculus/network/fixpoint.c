/* Queues that depend on each other in a circle form a component, which is worked in rounds. Any
 * finite delays that a round does not raise are bounds; those that still rise are not. The analysis
 * along each path comes after a component's rounds, so it rests on bounds alone. */
#include "calculus/network/fixpoint.h"

#include "calculus/network/bundle.h"
#include "calculus/network/components.h"
#include "calculus/network/feeds.h"
#include "calculus/network/path.h"
#include "calculus/network/queue.h"

enum {
    /* Components share about this many steps, by their visits, before delays are guessed. */
    PLAIN_WORK = 40000000,
    FEWEST_ROUNDS = 16,
    MOST_ROUNDS = 2000,
    /* Guess k multiplies all delays by 1 + 2^k / 8, and has some rounds to settle. */
    GUESSES = 8,
    ROUNDS_FOR_GUESS = 6,
};

typedef struct {
    Network *network;
    const Budget *budget;
    bool is_overdue;
    IdList queues;     /* of the component */
    IdVec visits;      /* theirs, parents first */
    bool *is_stale;    /* by queue: an input has changed since its last evaluation */
    bool *has_changed; /* by queue: in the last round */
    QueueBound *next;  /* by queue */
} Rounds;

static bool is_overdue(Rounds *rounds) {
    rounds->is_overdue = rounds->is_overdue || (rounds->budget && budget_spent(rounds->budget));
    return rounds->is_overdue;
}

static void spread_changes(Rounds *rounds) {
    Network *network = rounds->network;
    for (size_t i = 0; i < rounds->visits.count; i++) {
        QueueVisit *visit = &network->visits[rounds->visits.items[i]];
        Nanos latest = path_entry(network, visit);
        uint32_t before = visit->parent == NONE ? NONE : network->visits[visit->parent].queue;
        bool shaper_changed =
            before != NONE && network->queues[before].is_shaped && rounds->has_changed[before];
        rounds->is_stale[visit->queue] |= latest != visit->latest || shaper_changed;
        visit->latest = latest;
        visit->left = capped_add(latest, network->queues[visit->queue].bound.delay);
    }
    for (uint32_t i = 0; i < rounds->queues.count; i++) {
        feeds_add_up(network, &network->queues[rounds->queues.ids[i]]);
    }
    for (uint32_t i = 0; i < rounds->queues.count; i++) {
        uint32_t id = rounds->queues.ids[i];
        rounds->is_stale[id] |= !is_overdue(rounds) && feeds_bundle(network, &network->queues[id]);
        if (network->queues[id].rank > 0) {
            rounds->is_stale[id] |= rounds->is_stale[id - 1] || rounds->has_changed[id - 1];
            for (uint32_t above = id - network->queues[id].rank; above < id; above++) {
                rounds->is_stale[id] |= rounds->has_changed[above];
            }
        }
    }
}

typedef enum { RAISE, LOWER_ONLY } Direction;

static QueueBound combine(QueueBound old, QueueBound found, Direction direction) {
    int64_t (*pick)(int64_t, int64_t) = direction == RAISE ? max64 : min64;
    QueueBound kept = found;
    if (direction == RAISE ? old.failure : found.failure) {
        kept = old;
    }
    if (kept.failure == FAILURE_LITTLE_SERVICE && !old.failure && old.delay > 0) {
        kept.failure = FAILURE_DIVERGES; /* it had a bound, until that passed all limits */
    }
    kept.delay = pick(old.delay, found.delay);
    kept.credit_max = pick(old.credit_max, found.credit_max);
    return kept;
}

/* Only bundles read a queue's straight service before the rounds are over. */
static bool is_followed_differently(const Network *network, uint32_t id, const QueueBound *next) {
    const Queue *queue = &network->queues[id];
    return bundle_is_worth_following(network, queue, queue->entering.rate) &&
           (next->service.rate != queue->bound.service.rate ||
            next->service.latency != queue->bound.service.latency);
}

/* Every queue sees the bounds of the round before. Returns whether any has changed. */
static bool run_round(Rounds *rounds, Direction direction) {
    Network *network = rounds->network;
    spread_changes(rounds);
    for (uint32_t i = 0; i < rounds->queues.count; i++) {
        uint32_t id = rounds->queues.ids[i];
        QueueBound old = network->queues[id].bound;
        bool is_final =
            old.failure && (!network->queues[id].is_shaped || old.credit_max == UNLIMITED);
        rounds->next[id] = old;
        if (rounds->is_stale[id] && !is_final && !is_overdue(rounds)) {
            if (direction == LOWER_ONLY) { /* the steps may be within reach again */
                network->queues[id].bound.busy = min64(old.busy, network->queues[id].reach);
            }
            rounds->next[id] = combine(old, queue_evaluate(network, id), direction);
        }
    }
    bool any = false;
    for (uint32_t i = 0; i < rounds->queues.count; i++) {
        uint32_t id = rounds->queues.ids[i];
        QueueBound *bound = &network->queues[id].bound;
        const QueueBound *next = &rounds->next[id];
        rounds->is_stale[id] = false;
        rounds->has_changed[id] = next->delay != bound->delay ||
                                  next->credit_max != bound->credit_max ||
                                  is_followed_differently(network, id, next);
        any |= rounds->has_changed[id];
        *bound = *next;
    }
    return any;
}

/* Returns whether the rounds came to rest. Past the `fewest`, they go on while they are cheap. */
static bool settle(Rounds *rounds, Direction direction, int fewest, int most) {
    int64_t share = (int64_t)rounds->visits.count * PLAIN_WORK / rounds->network->visit_count;
    int64_t last_step = rounds->network->work + share;
    for (int round = 0; round < fewest || (round < most && rounds->network->work < last_step);
         round++) {
        if (!run_round(rounds, direction)) {
            return true;
        }
    }
    return false;
}

static void mark_all_stale(Rounds *rounds) {
    for (uint32_t i = 0; i < rounds->queues.count; i++) {
        rounds->is_stale[rounds->queues.ids[i]] = true;
    }
}

static void guess_larger(Rounds *rounds, int guess) {
    for (uint32_t i = 0; i < rounds->queues.count; i++) {
        Queue *queue = &rounds->network->queues[rounds->queues.ids[i]];
        QueueBound *bound = &queue->bound;
        queue->is_guessed = true;
        if (!bound->failure) {
            bound->delay = min64(MAX_TIME, bound->delay + (bound->delay << guess) / 8);
        }
    }
    mark_all_stale(rounds);
}

static void give_up(QueueBound *bound, QueueFailure failure) {
    bound->delay = bound->backlog = bound->busy = UNLIMITED;
    bound->service = (RateLatency){0};
    bound->failure = failure;
}

static void give_up_overdue(Rounds *rounds) {
    for (uint32_t i = 0; i < rounds->queues.count; i++) {
        QueueBound *bound = &rounds->network->queues[rounds->queues.ids[i]].bound;
        give_up(bound, FAILURE_OUT_OF_TIME);
        bound->credit_max = UNLIMITED;
        bound->origin = rounds->queues.ids[i];
    }
    spread_changes(rounds);
}

/* Those that still rise lose their bounds, and further rounds take that to all that need them. */
static void give_up_rising(Rounds *rounds) {
    for (uint32_t i = 0; i < rounds->queues.count; i++) {
        uint32_t id = rounds->queues.ids[i];
        Queue *queue = &rounds->network->queues[id];
        if (rounds->has_changed[id] && !queue->bound.failure) {
            give_up(&queue->bound, FAILURE_DIVERGES);
        } else if (rounds->has_changed[id]) {
            queue->bound.credit_max = queue->is_shaped ? UNLIMITED : 0;
        }
    }
}

static void bound_component(Rounds *rounds) {
    mark_all_stale(rounds);
    if (rounds->queues.count == 1) { /* no queue needs itself */
        run_round(rounds, RAISE);
        return;
    }
    if (settle(rounds, RAISE, FEWEST_ROUNDS, MOST_ROUNDS)) {
        return;
    }
    bool rests = false;
    for (int guess = 0; guess < GUESSES && !rests; guess++) {
        guess_larger(rounds, guess);
        rests = settle(rounds, RAISE, ROUNDS_FOR_GUESS, ROUNDS_FOR_GUESS);
    }
    while (!rests) {
        give_up_rising(rounds);
        rests = settle(rounds, RAISE, ROUNDS_FOR_GUESS, ROUNDS_FOR_GUESS);
    }
    mark_all_stale(rounds);
    settle(rounds, LOWER_ONLY, ROUNDS_FOR_GUESS, MOST_ROUNDS);
    spread_changes(rounds);
}

void network_bound(Network *network, const Budget *budget) {
    uint32_t count = network->queue_count;
    for (uint32_t id = 0; id < count; id++) {
        network->queues[id].bound = (QueueBound){.origin = id};
        network->queues[id].is_guessed = false;
    }
    Rounds rounds = {.network = network,
                     .budget = budget,
                     .is_stale = MEM_ARRAY(bool, count),
                     .has_changed = MEM_ARRAY(bool, count),
                     .next = MEM_ARRAY(QueueBound, count)};
    PathHop *hops = MEM_ARRAY(PathHop, network->visit_count);
    Components components = components_find(network);
    for (size_t c = 0; c < components.ends.count; c++) {
        uint32_t first = c ? components.ends.items[c - 1] : 0;
        rounds.queues = (IdList){components.queues.items + first, components.ends.items[c] - first};
        rounds.visits.count = 0;
        for (uint32_t i = 0; i < rounds.queues.count; i++) {
            network->queues[rounds.queues.ids[i]].stage = (uint32_t)c;
            IdList visits = network->queues[rounds.queues.ids[i]].visits;
            for (uint32_t k = 0; k < visits.count; k++) {
                VEC_PUSH(&rounds.visits, visits.ids[k]);
            }
        }
        VEC_SORT(&rounds.visits, compare_ids);
        bound_component(&rounds);
        if (rounds.is_overdue) {
            give_up_overdue(&rounds);
        }
        for (size_t i = 0; i < rounds.visits.count; i++) {
            path_bound(network, rounds.visits.items[i], hops);
        }
        for (uint32_t i = 0; i < rounds.queues.count; i++) {
            rounds.is_stale[rounds.queues.ids[i]] = rounds.has_changed[rounds.queues.ids[i]] =
                false;
        }
    }
    components_free(&components);
    VEC_FREE(&rounds.visits);
    free(rounds.is_stale);
    free(rounds.has_changed);
    free(rounds.next);
    free(hops);
}
