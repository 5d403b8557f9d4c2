/* update.c: the steps of an update. Displaced flows are served first, then the other requests.
 * Each kind gets the free room, then what rearranging the requests yields, and only then what
 * moving active flows yields. Every step that is kept admits one more flow, gains utility, or
 * undoes one move. */
#include "schedule/update/update.h"

#include "model/formulation/features.h"
#include "net/ties/index.h"
#include "schedule/codes.h"
#include "schedule/timetable/least_wait.h"
#include "schedule/update/restore.h"
#include "schedule/update/strategy.h"
#include "schedule/update/ties.h"

/* Attempts that move few flows come first, so that a request costs no more moves than it must. */
typedef struct {
    uint32_t moves; /* active flows that one attempt may take from home */
    uint32_t reach;
    uint32_t tries; /* for each request */
} Pass;

static const Pass defensive_passes[] = {{0, 1, 2}, {0, 4, 2}, {0, 32, 2}, {0, 256, 1}};
static const Pass offensive_passes[] = {{1, 1, 8},  {1, 4, 4},   {2, 4, 8},   {4, 8, 8},
                                        {8, 16, 4}, {16, 64, 4}, {64, 256, 2}};

enum { TRADING_ROUNDS = 4 /* without a gain */ };

typedef struct {
    Replan replan;
    const Strategy *strategy;
    Pusher *pusher;
    IdVec waiting; /* the requests being served that are not on the timetable */
} Update;

static void list_waiting(Update *update) {
    const Replan *replan = &update->replan;
    update->waiting.count = 0;
    for (FlowId flow = 0; flow < replan->job->problem->flow_count; flow++) {
        if (replan_serves(replan, flow) && !replan_holds(replan, flow)) {
            VEC_PUSH(&update->waiting, flow);
        }
    }
    job_progress(replan->job, (Progress){"update", replan->timetable->placed_count, UNLIMITED});
}

/* As replan_conclude, for an attempt that pushed flows aside. */
static bool conclude(Update *update, FlowId request, bool is_wanted) {
    Replan *replan = &update->replan;
    size_t changes = replan->journal.count;
    bool is_kept = replan_conclude(replan, is_wanted);
    pusher_weigh(update->pusher, request);
    for (size_t i = 0; i < changes; i++) { /* the emptied journal still names them */
        pusher_weigh(update->pusher, replan->journal.items[i].flow);
    }
    return is_kept;
}

static void try_request(Update *update, FlowId request, const Pass *pass) {
    bool is_admitted = update->strategy->attempt(update->pusher, request, pass->reach);
    conclude(update, request,
             is_admitted && replan_count_new_moves(&update->replan) <= pass->moves);
}

/* Admits a request in place of others that are worth less together. Returns whether it did. */
static bool try_trade(Update *update, FlowId request, IdVec *lifted) {
    Replan *replan = &update->replan;
    int64_t before = replan->timetable->utility;
    Placement placement;
    lifted->count = 0;
    if (pusher_make_way(update->pusher, request, &placement, lifted)) {
        replan_place(replan, request, placement);
        for (size_t i = 0; i < lifted->count; i++) {
            replan_settle(replan, lifted->items[i]);
        }
    }
    return conclude(update, request, replan->timetable->utility > before);
}

static void trade_for_utility(Update *update) {
    Replan *replan = &update->replan;
    const Problem *problem = replan->job->problem;
    int64_t last_probe = replan->timetable->work + update->strategy->effort;
    int64_t least = UNLIMITED;
    int64_t most = 0;
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        least = min64(least, problem->flows[flow].utility);
        most = max64(most, problem->flows[flow].utility);
    }
    IdVec lifted = {0};
    update->pusher->most_utility = most;
    for (int idle = 0; least < most && idle < TRADING_ROUNDS; idle++) {
        pusher_reset(update->pusher, false);
        list_waiting(update);
        for (size_t i = 0; i < update->waiting.count && replan->timetable->work <= last_probe &&
                           !budget_spent(&replan->job->budget);
             i++) {
            idle = try_trade(update, update->waiting.items[i], &lifted) ? -1 : idle;
        }
    }
    update->pusher->most_utility = 0;
    VEC_FREE(&lifted);
}

static void run_passes(Update *update, const Pass *passes, size_t count) {
    Replan *replan = &update->replan;
    int64_t last_probe = replan->timetable->work + update->strategy->effort;
    replan_allow_detours(replan);
    for (const Pass *pass = passes; pass < passes + count; pass++) {
        pusher_reset(update->pusher, pass->moves > 0);
        for (uint32_t try = 0; try < pass->tries; try++) {
            list_waiting(update);
            for (size_t i = 0; i < update->waiting.count; i++) {
                if (replan->timetable->work > last_probe || budget_spent(&replan->job->budget)) {
                    return;
                }
                try_request(update, update->waiting.items[i], pass);
            }
        }
    }
}

/* Sends a moved flow home, if those now in its place are no worse off elsewhere. */
static bool send_home(Replan *replan, FlowId flow, IdVec *blockers) {
    const Placement *home = &replan->transition->flows[flow].home;
    replan_lift(replan, flow);
    timetable_blockers(replan->timetable, flow, home, blockers);
    bool may_return = true;
    for (size_t i = 0; i < blockers->count; i++) {
        may_return &= replan_serves(replan, blockers->items[i]) ||
                      replan_is_moved(replan, blockers->items[i]);
        replan_lift(replan, blockers->items[i]);
    }
    may_return = may_return && timetable_fits(replan->timetable, flow, home);
    if (may_return) {
        replan_place(replan, flow, *home);
    }
    for (size_t i = 0; i < blockers->count && may_return; i++) {
        may_return = replan_settle(replan, blockers->items[i]);
    }
    return replan_conclude(replan, may_return);
}

static void undo_needless_moves(Replan *replan) {
    IdVec blockers = {0};
    replan_allow_detours(replan);
    for (bool has_gained = true; has_gained;) {
        has_gained = false;
        for (FlowId flow = 0; flow < replan->job->problem->flow_count; flow++) {
            has_gained |= replan_is_moved(replan, flow) && send_home(replan, flow, &blockers);
        }
    }
    VEC_FREE(&blockers);
}

/* Flows that ran before get their old route and phase, where those are free. */
static void offer_homes(Update *update) {
    Replan *replan = &update->replan;
    list_waiting(update);
    for (size_t i = 0; i < update->waiting.count; i++) {
        FlowId flow = update->waiting.items[i];
        const Placement *home = &replan->transition->flows[flow].home;
        if (is_placed(home) && timetable_fits(replan->timetable, flow, home)) {
            timetable_place(replan->timetable, flow, *home);
        }
    }
}

/* Spares a displaced flow its pause, and any flow some of its shift, where there is room. */
static void smooth(Replan *replan, FlowId flow) {
    const Transition *transition = replan->transition;
    const Placement *placement = &replan->timetable->placements[flow];
    Nanos before = transition_shift(transition, flow, placement);
    replan_lift(replan, flow);
    bool is_better = replan_settle_seamlessly(replan, flow);
    if (is_better && replan_role(replan, flow) == ROLE_ACTIVE) {
        is_better = llabs(transition_shift(transition, flow, placement)) < llabs(before);
    }
    replan_conclude(replan, is_better);
}

static bool is_smoothly_home(Replan *replan, FlowId flow) {
    const Placement *placement = &replan->timetable->placements[flow];
    if (!transition_is_home(replan->transition, flow, placement)) {
        return false;
    }
    transition_moves(replan->transition, flow, &placement->route, &replan->moves);
    bool is_permitted = false;
    for (size_t i = 0; i < replan->moves.count; i++) {
        Interval range = replan->moves.items[i];
        is_permitted |= range.start <= placement->phase && placement->phase < range.end;
    }
    return is_permitted;
}

static void smooth_all(Replan *replan) {
    const Job *job = replan->job;
    replan_allow_detours(replan);
    for (FlowId flow = 0; flow < job->problem->flow_count && !budget_spent(&job->budget); flow++) {
        bool is_displaced =
            replan_role(replan, flow) == ROLE_DISPLACED && replan_serves(replan, flow);
        if (is_displaced ? replan_holds(replan, flow) && !is_smoothly_home(replan, flow)
                         : replan_is_moved(replan, flow)) {
            smooth(replan, flow);
        }
    }
}

/* A push draws waits at random, and what a request waited for may have moved since. Flows that run
 * are left alone, since to them any change is a move. */
static void trim_waits(Replan *replan) {
    const Job *job = replan->job;
    for (FlowId flow = 0; flow < job->problem->flow_count && !budget_spent(&job->budget); flow++) {
        Placement before = replan->timetable->placements[flow];
        if (replan_serves(replan, flow) && route_has_waits(&before.route)) {
            replan_lift(replan, flow);
            replan_place(replan, flow,
                         with_least_wait(job->problem, replan->waits, flow, before, job->arena));
            replan_conclude(replan, true);
        }
    }
}

static void serve(Update *update, bool is_defensive) {
    Replan *replan = &update->replan;
    offer_homes(update);
    list_waiting(update);
    if (update->waiting.count == 0) {
        return;
    }
    update->strategy->fill(replan,
                           (IdList){update->waiting.items, (uint32_t)update->waiting.count});
    replan_commit(replan);
    run_passes(update, defensive_passes, COUNT_OF(defensive_passes));
    trade_for_utility(update);
    if (!is_defensive) {
        run_passes(update, offensive_passes, COUNT_OF(offensive_passes));
        trade_for_utility(update);
        undo_needless_moves(replan);
    }
}

static bool serve_all(Update *update, bool is_defensive, Answer *answer) {
    update->replan.serves_displaced = true;
    serve(update, is_defensive);
    smooth_all(&update->replan);
    if (update->replan.job->problem->ties && !update_ties(&update->replan, is_defensive, answer)) {
        return false;
    }
    update->replan.serves_displaced = false;
    serve(update, is_defensive);
    smooth_all(&update->replan);
    trim_waits(&update->replan);
    return true;
}

bool update_plan(const Job *job, Transition *transition, UpdateOptions options, Answer *answer) {
    if (options.engine == UPDATE_BY_GFH && !features_check(job->problem, METHOD_GRAPH, job->diag)) {
        return false;
    }
    if (job->problem->objective != OBJECTIVE_NONE) {
        diag_warning(
            job->diag, W_UPDATE_LEAVES_OUT, job->problem->objective_span,
            "`update` does not minimise %s: it disturbs the running flows as little as it can",
            objective_name(job->problem->objective));
        diag_help(job->diag, "`solve` minimises it, with a plan that the network must restart for");
    }
    Update update = {.replan = {.job = job, .transition = transition},
                     .strategy =
                         options.engine == UPDATE_BY_GFH ? &gfh_strategy : &search_strategy};
    Replan *replan = &update.replan;
    replan->timetable = timetable_new(job->problem, &job->budget);
    replan->is_tied = flows_that_are_tied(job->problem, job->arena);
    replan->waits = waits_new(replan->timetable);
    bool is_sound = restore_active_flows(job, transition, replan->timetable);
    if (is_sound) {
        replan->detour =
            update.strategy->uses_detours ? detour_new(replan->timetable, job->router) : NULL;
        update.pusher =
            pusher_new(replan, (uint32_t)max64(job->model.paths, update.strategy->paths));
        is_sound = serve_all(&update, options.is_defensive, answer);
        memcpy(answer->placements, replan->timetable->placements,
               job->problem->flow_count * sizeof(Placement));
        pusher_free(update.pusher);
    }
    if (replan->detour) {
        detour_free(replan->detour);
    }
    waits_free(replan->waits);
    timetable_free(replan->timetable);
    VEC_FREE(&replan->journal);
    VEC_FREE(&replan->moves);
    VEC_FREE(&replan->runs);
    VEC_FREE(&update.waiting);
    return is_sound;
}
