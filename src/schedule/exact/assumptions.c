#include "schedule/exact/assumptions.h"

#include "base/text.h"
#include "model/formulation/features.h"

enum {
    MOST_FLOWS = 64,
    MOST_WAITERS_NAMED = 5,
    MOST_FRAMES_PARTED = 1000,
    /* Z3's share: advice must not hold up the verdict for long. */
    WAITING_WORK = 2000000,
};

static const char *periods_assumed(const Problem *part) {
    uint32_t flexible = 0;
    for (const Flow *flow = part->flows; flow < part->flows + part->flow_count; flow++) {
        flexible += flow->traffic && flow->traffic->is_flexible;
    }
    return flexible == 0                 ? ", and that each flow is strictly periodic"
           : flexible < part->flow_count ? ", and that only flows with `strictly_periodic = false` "
                                           "vary their windows, in any period"
                                         : ", and that windows may vary, in any period";
}

static void note_rules(const Problem *part, Diag *diag) {
    Out out = out_to_memory();
    out_str(&out, problem_allows_waits(part)
                      ? "frames wait no longer than their `max_wait`, each alone in its queue"
                      : "no frame waits at a bridge");
    out_str(&out, periods_assumed(part));
    if (!part->wrap) {
        out_str(&out, "; no window may wrap");
    }
    const char *counted = features_that_bind(part, &diag->arena);
    if (counted) {
        out_printf(&out, "; it counts %s", counted);
    }
    diag_note(diag, NO_SPAN, "the proof assumes that %s", out_text(&out));
    out_discard(&out);
}

/* No frame holds its queue for longer than a cycle at each bridge. */
static Problem *with_any_waits(const Problem *problem, IdList members, Arena *arena) {
    Problem *part = members_problem(problem, members, arena);
    part->version = part->version > 2 ? part->version : 2;
    for (Flow *flow = part->flows; flow < part->flows + part->flow_count; flow++) {
        flow->max_wait = min64(MAX_TIME, capped_mul(flow->cycle, part->node_count));
    }
    return part;
}

static Nanos longest_wait(const Problem *problem, FlowId flow, const Route *route) {
    Nanos longest = 0;
    for (const Hop *hop = route->hops; hop < route->hops + route->hop_count; hop++) {
        longest = max64(longest, timing_start_on(problem, &problem->flows[flow], hop).waited);
    }
    return longest;
}

/* `part` has the flows as the spec gives them, and `answer` a plan with longer waits. */
static void advise_waits(const Problem *part, const Problem *waiting, const Answer *answer,
                         Diag *diag) {
    IdVec waiters = {0};
    Nanos longest = 0;
    for (FlowId flow = 0; flow < part->flow_count; flow++) {
        Nanos waited = longest_wait(waiting, flow, &answer->placements[flow].route);
        if (waited > part->flows[flow].max_wait) {
            VEC_PUSH(&waiters, flow);
            longest = max64(longest, waited);
        }
    }
    Out names = out_to_memory();
    for (size_t i = 0; i < waiters.count && waiters.count <= MOST_WAITERS_NAMED; i++) {
        out_printf(&names, "%s`%s`", list_separator(i, waiters.count),
                   part->flows[waiters.items[i]].name);
    }
    if (waiters.count > 0) {
        diag_help(diag, "%s if frames may wait%s: give %s `max_wait = %s`",
                  part->flow_count == 1 ? "it fits" : "they can coexist",
                  problem_allows_waits(part) ? " longer" : "",
                  waiters.count > MOST_WAITERS_NAMED ? "each" : out_text(&names),
                  show_time(longest).text);
    }
    out_discard(&names);
    VEC_FREE(&waiters);
}

/* The priorities that could be scheduled too. 0 stays with other traffic. */
static PrioritySet spare_priorities(const Problem *problem) {
    PrioritySet taken = problem->scheduled_priorities | 1;
    for (LinkId link = 0; link < problem->link_count; link++) {
        taken |= problem->links[link].credit_shaped;
    }
    return (PrioritySet)~taken;
}

static void advise_priorities(const Problem *part, const Problem *waiting, const Answer *answer,
                              Diag *diag) {
    const char *change = "";
    for (FlowId flow = 0; flow < part->flow_count; flow++) {
        if (part->flows[flow].priority != FREE_PRIORITY &&
            part->flows[flow].priority != answer->placements[flow].route.priority) {
            change = "leave their `priority` to the planner";
        }
    }
    if (waiting->scheduled_priorities != part->scheduled_priorities) {
        const char *list = "";
        for (unsigned priority = 0; priority < PRIORITY_COUNT; priority++) {
            if (priority_in(waiting->scheduled_priorities, priority)) {
                list = arena_printf(&diag->arena, "%u%s%s", priority, *list ? ", " : "", list);
            }
        }
        change = arena_printf(&diag->arena, "set `scheduled_priorities = [%s]`%s%s", list,
                              *change ? ", and " : "", change);
    }
    if (*change) {
        diag_help(diag, "a frame that waits needs a queue to itself: %s", change);
    }
}

/* Frames that meet in one queue cannot wait for each other. Frees the flows' priorities, and adds
 * as few more as it takes. */
static bool fits_in_more_queues(const Inquiry *brief, Problem *waiting, Arena *arena,
                                Answer *answer) {
    PrioritySet given = waiting->scheduled_priorities;
    PrioritySet spare = spare_priorities(waiting);
    for (FlowId flow = 0; flow < waiting->flow_count; flow++) {
        waiting->flows[flow].priority = FREE_PRIORITY;
    }
    waiting->scheduled_priorities |= spare;
    if (waiting->flow_count == 1 || subset_decide(brief, waiting, arena, answer) != SUBSET_FITS) {
        return false;
    }
    waiting->scheduled_priorities = given;
    for (Answer fewer; spare; spare &= (PrioritySet)~waiting->scheduled_priorities) {
        if (subset_decide(brief, waiting, arena, &fewer) == SUBSET_FITS) {
            *answer = fewer;
            break;
        }
        waiting->scheduled_priorities |= (PrioritySet)(1U << priority_highest(spare));
    }
    return true;
}

static bool has_installed_schedule(const Problem *problem) {
    for (LinkId link = 0; link < problem->link_count; link++) {
        if (problem->links[link].schedule != NONE) {
            return true;
        }
    }
    return false;
}

static void try_waiting(const Inquiry *inquiry, const Problem *part, IdList members, Arena *arena) {
    Inquiry brief = {.job = inquiry->job, .work = WAITING_WORK};
    Diag *diag = inquiry->job->diag;
    Problem *waiting = with_any_waits(inquiry->job->problem, members, arena);
    Answer answer;
    SubsetVerdict verdict = subset_decide(&brief, waiting, arena, &answer);
    if (verdict == SUBSET_FITS) {
        advise_waits(part, waiting, &answer, diag);
    } else if (verdict == SUBSET_CLASHES && fits_in_more_queues(&brief, waiting, arena, &answer)) {
        advise_waits(part, waiting, &answer, diag);
        advise_priorities(part, waiting, &answer, diag);
    } else if (verdict == SUBSET_CLASHES) {
        diag_note(diag, NO_SPAN, "no `max_wait` would help%s",
                  has_installed_schedule(part)
                      ? "; behind an installed `schedule`, one frame can wait for each opening"
                      : "");
    }
}

/* The flow's traffic, made its own so that it can be changed. */
static TrafficSpec *own_traffic(Problem *part, Flow *flow, Arena *arena) {
    TrafficSpec *traffic = ARENA_NEW(arena, TrafficSpec);
    *traffic = flow->traffic ? *flow->traffic
                             : (TrafficSpec){cycle_whole(flow->cycle), flow->cycle,
                                             .last_bits = flow->size_bits};
    flow->traffic = traffic;
    part->version = part->version > 3 ? part->version : 3;
    return traffic;
}

/* These two return whether they have freed any flow. One whose cycle is the hyper-cycle has one
 * message in a model, and so nothing to vary. */
static bool let_windows_vary(Problem *part, Arena *arena) {
    Nanos hyper_cycle = problem_hyper_cycle(part);
    bool is_freed = false;
    for (Flow *flow = part->flows; flow < part->flows + part->flow_count; flow++) {
        TrafficSpec *traffic = own_traffic(part, flow, arena);
        is_freed |= !traffic->is_flexible && flow->cycle < hyper_cycle;
        traffic->is_flexible = true;
    }
    return is_freed;
}

static bool let_frames_part(Problem *part, Arena *arena) {
    bool is_freed = false;
    for (Flow *flow = part->flows; flow < part->flows + part->flow_count; flow++) {
        if (flow_train(flow) > 1 && flow->frames * flow_messages(flow) <= MOST_FRAMES_PARTED) {
            own_traffic(part, flow, arena)->is_apart = is_freed = true;
        }
    }
    return is_freed;
}

static void try_freeing(const Inquiry *inquiry, IdList members,
                        bool (*set_free)(Problem *, Arena *), const char *advice, Arena *arena) {
    Problem *part = members_problem(inquiry->job->problem, members, arena);
    Inquiry brief = {.job = inquiry->job, .work = WAITING_WORK};
    if (set_free(part, arena) && subset_decide(&brief, part, arena, NULL) == SUBSET_FITS) {
        diag_help(inquiry->job->diag, "%s if %s",
                  members.count == 1 ? "it fits" : "they can coexist", advice);
    }
}

void assumptions_note(const Inquiry *inquiry, IdList members) {
    Arena arena = {0};
    const Problem *part = members_problem(inquiry->job->problem, members, &arena);
    note_rules(part, inquiry->job->diag);
    if (!inquiry->on_paths && members.count <= MOST_FLOWS && !budget_spent(&inquiry->job->budget)) {
        try_waiting(inquiry, part, members, &arena);
        try_freeing(inquiry, members, let_windows_vary,
                    "windows may differ from cycle to cycle: set `strictly_periodic = false`",
                    &arena);
        try_freeing(inquiry, members, let_frames_part,
                    "the frames of a message may go apart: set `back_to_back = false`", &arena);
    }
    arena_free(&arena);
}
