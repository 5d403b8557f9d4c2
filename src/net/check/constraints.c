/* constraints.c: constraints that contradict each other or the spec, whatever else is planned.
 *
 * Bounds on phases and on their differences raise each other's earliest phases, as in Bellman and
 * Ford's method. They contradict if some phase passes its latest, or they raise each other in a
 * circle. */
#include "base/text.h"
#include "net/check/checker.h"
#include "net/codes.h"
#include "net/ties/index.h"
#include "net/traffic.h"

enum { MOST_NOTED = 12, MOST_RAISES = 20000000 };

/* phase(later) >= phase(earlier) + distance. */
typedef struct {
    MemberId earlier;
    MemberId later;
    Nanos distance;
    const Constraint *constraint;
    uint32_t next; /* of the same `earlier`, or NONE */
} Difference;

typedef struct {
    Nanos earliest;
    Nanos latest;
    const Constraint *raised_by; /* both NULL for the activity's own attributes */
    const Constraint *capped_by;
    MemberId raised_from; /* or NONE */
    uint32_t first_difference;
    uint32_t open_inputs;
    uint32_t mark;
    bool is_queued;
} PhaseRange;

typedef struct {
    const Checker *checker;
    PhaseRange *ranges; /* by activity */
    uint32_t count;
    VEC(Difference) differences;
    IdVec queue;
} PhaseSystem;

static PhaseRange own_range(const Problem *problem, MemberId activity) {
    const Task *task = member_task(problem, activity);
    PhaseRange range = {.raised_from = NONE, .first_difference = NONE};
    if (task) {
        Interval starts = task_starts(problem, task);
        range.earliest = starts.start;
        range.latest = max64(starts.start, starts.end - problem->tick);
        return range;
    }
    const Flow *flow = &problem->flows[activity];
    range.earliest = timing_earliest_phase(problem, flow);
    range.latest = flow->phase != FREE_PHASE
                       ? flow->phase
                       : max64(range.earliest, cycles_ceil(flow_exact_cycle(flow), 1) - 1);
    return range;
}

/* Takes in `sign` * sum <= 0. Weights of one term, and of a difference, are 1 or -1. */
static void add_bound(PhaseSystem *system, const Constraint *constraint, const LinearSum *sum,
                      int sign) {
    const Problem *problem = system->checker->problem;
    Nanos constant = sign * sum->constant;
    bool is_ceiling = sign * sum->terms->weight > 0;
    MemberId first = member_of_term(problem, sum->terms);
    PhaseRange *range = &system->ranges[first];
    if (sum->term_count == 2) {
        MemberId second = member_of_term(problem, &sum->terms[1]);
        MemberId earlier = is_ceiling ? first : second;
        uint32_t *list = &system->ranges[earlier].first_difference;
        VEC_PUSH(&system->differences,
                 (Difference){earlier, is_ceiling ? second : first,
                              round_up(constant, problem->tick), constraint, *list});
        *list = (uint32_t)system->differences.count - 1;
    } else if (is_ceiling && -constant < range->latest) {
        range->latest = -constant;
        range->capped_by = constraint;
    } else if (!is_ceiling && constant > range->earliest) {
        range->earliest = round_up(constant, problem->tick);
        range->raised_by = constraint;
    }
}

static void add_condition(PhaseSystem *system, const Constraint *constraint,
                          const Condition *condition) {
    for (uint32_t i = 0; condition->kind == CONDITION_ALL && i < condition->part_count; i++) {
        add_condition(system, constraint, &condition->parts[i]);
    }
    const LinearSum *sum = &condition->sum;
    if (comparison_is_difference(condition) ||
        (sum->term_count == 1 && unknown_is_phase(sum->terms->kind))) {
        add_bound(system, constraint, sum, 1);
        if (condition->kind == CONDITION_EQUAL) {
            add_bound(system, constraint, sum, -1);
        }
    }
}

static void enqueue(PhaseSystem *system, MemberId activity) {
    if (!system->ranges[activity].is_queued) {
        system->ranges[activity].is_queued = true;
        VEC_PUSH(&system->queue, activity);
    }
}

/* Earlier activities first, as far as there is such an order, so that one pass settles most. */
static void fill_queue(PhaseSystem *system) {
    PhaseRange *ranges = system->ranges;
    const Difference *differences = system->differences.items;
    for (size_t i = 0; i < system->differences.count; i++) {
        ranges[differences[i].later].open_inputs += differences[i].distance > 0;
    }
    for (MemberId activity = 0; activity < system->count; activity++) {
        if (ranges[activity].open_inputs == 0) {
            enqueue(system, activity);
        }
    }
    for (size_t at = 0; at < system->queue.count; at++) {
        for (uint32_t i = ranges[system->queue.items[at]].first_difference; i != NONE;
             i = differences[i].next) {
            if (differences[i].distance > 0 && --ranges[differences[i].later].open_inputs == 0) {
                enqueue(system, differences[i].later);
            }
        }
    }
    for (MemberId activity = 0; activity < system->count; activity++) {
        enqueue(system, activity);
    }
}

/* An activity that has raised itself through others, or NONE. */
static MemberId find_circle(PhaseSystem *system) {
    for (MemberId activity = 0; activity < system->count; activity++) {
        system->ranges[activity].mark = NONE;
    }
    for (MemberId first = 0; first < system->count; first++) {
        MemberId at = first;
        for (; at != NONE && system->ranges[at].mark == NONE; at = system->ranges[at].raised_from) {
            system->ranges[at].mark = first;
        }
        if (at != NONE && system->ranges[at].mark == first) {
            return at;
        }
    }
    return NONE;
}

/* Returns an activity that shows a contradiction, or NONE. */
static MemberId raise_phases(PhaseSystem *system) {
    PhaseRange *ranges = system->ranges;
    IdVec *queue = &system->queue;
    int64_t work = 0;
    while (queue->count > 0 && work < MOST_RAISES) {
        size_t round = queue->count;
        for (size_t at = 0; at < round; at++) {
            PhaseRange *range = &ranges[queue->items[at]];
            range->is_queued = false;
            if (range->earliest > range->latest) {
                return queue->items[at];
            }
            for (uint32_t i = range->first_difference; i != NONE; work++) {
                const Difference *difference = &system->differences.items[i];
                PhaseRange *later = &ranges[difference->later];
                if (range->earliest + difference->distance > later->earliest) {
                    later->earliest = range->earliest + difference->distance;
                    later->raised_by = difference->constraint;
                    later->raised_from = difference->earlier;
                    enqueue(system, difference->later);
                }
                i = difference->next;
            }
        }
        queue->count -= round;
        memmove(queue->items, queue->items + round, queue->count * sizeof *queue->items);
        work += system->count;
        MemberId circle = find_circle(system);
        if (circle != NONE) {
            return circle;
        }
    }
    return NONE;
}

static const char *phase_of(const Checker *checker, MemberId activity) {
    return arena_printf(checker->arena, "the phase of %s `%s`",
                        member_sort(checker->problem, activity),
                        member_name(checker->problem, activity));
}

/* Follows the raises back from `last`, to where they began or to `last` again. */
static void note_raises(const PhaseSystem *system, MemberId last) {
    const Checker *checker = system->checker;
    uint32_t count = 0;
    MemberId at = last;
    do {
        const PhaseRange *range = &system->ranges[at];
        const char *phase = count < MOST_NOTED ? phase_of(checker, at) : NULL;
        if (phase && range->raised_from != NONE) {
            diag_note(checker->diag, range->raised_by->span, "constraint `%s` ties %s to %s",
                      range->raised_by->name, phase, phase_of(checker, range->raised_from));
        } else if (phase && range->raised_by) {
            diag_note(checker->diag, range->raised_by->span, "constraint `%s` makes %s at least %s",
                      range->raised_by->name, phase, show_time(range->earliest).text);
        } else if (phase && range->earliest > 0) {
            diag_note(checker->diag, member_span(checker->problem, at), "%s is at least %s", phase,
                      show_time(range->earliest).text);
        }
        count += range->raised_by != NULL;
        at = range->raised_from;
    } while (at != NONE && at != last);
    if (count > MOST_NOTED) {
        diag_note(checker->diag, NO_SPAN, "and %u more", count - MOST_NOTED);
    }
}

static void report(PhaseSystem *system, MemberId activity) {
    const Checker *checker = system->checker;
    MemberId circle = find_circle(system);
    MemberId last = circle == NONE ? activity : circle;
    const PhaseRange *range = &system->ranges[last];
    const Constraint *blamed =
        circle == NONE && range->capped_by ? range->capped_by : range->raised_by;
    const char *reason =
        circle != NONE
            ? arena_printf(checker->arena, "constraints ask %s to lie after itself",
                           phase_of(checker, last))
            : arena_printf(checker->arena, "%s must be at least %s, but %s%s%s allows at most %s",
                           phase_of(checker, last), show_time(range->earliest).text,
                           range->capped_by ? "constraint `" : "its cycle, `phase` or `due`",
                           range->capped_by ? range->capped_by->name : "",
                           range->capped_by ? "`" : "", show_time(range->latest).text);
    diag_error(checker->diag, E_CONSTRAINTS_CONTRADICT, blamed->span, "%s", reason);
    note_raises(system, last);
    diag_help(checker->diag, "loosen one of these; phases run from 0 to the end of the cycle, lie "
                             "on the tick, and do not wrap round");
    if (last < checker->problem->flow_count) {
        checker_blame(checker, last, reason);
    }
}

void check_constraints(const Checker *checker) {
    const Problem *problem = checker->problem;
    if (problem->ties->constraint_count == 0) {
        return;
    }
    uint32_t count = member_of_chain(problem, 0);
    PhaseSystem system = {
        .checker = checker, .ranges = MEM_ARRAY(PhaseRange, count), .count = count};
    for (MemberId activity = 0; activity < count; activity++) {
        system.ranges[activity] = own_range(problem, activity);
    }
    for (ConstraintId id = 0; id < problem->ties->constraint_count; id++) {
        const Constraint *constraint = &problem->ties->constraints[id];
        add_condition(&system, constraint, &constraint->condition);
    }
    fill_queue(&system);
    MemberId activity = raise_phases(&system);
    if (activity != NONE) {
        report(&system, activity);
    }
    free(system.ranges);
    VEC_FREE(&system.differences);
    VEC_FREE(&system.queue);
}
