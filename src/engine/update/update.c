/* update.c: the course of an update. Displaced flows are served first, then the other requests.
 * Each kind gets the free room, then what rearranging the requests yields, and only then what
 * moving active flows yields. Every step that is kept admits one more flow or undoes one move. */
#include "engine/update/update.h"

#include "engine/update/seat.h"
#include "engine/update/tactics.h"

/* Attempts that move few flows come first, so that a request costs no more moves than it must. */
typedef struct {
    uint32_t moves; /* active flows that one attempt may take from home */
    uint32_t reach;
    uint32_t tries; /* for each request */
} Pass;

static const Pass defensive_passes[] = {{0, 1, 2}, {0, 4, 2}, {0, 32, 2}, {0, 256, 1}};
static const Pass offensive_passes[] = {{1, 1, 8},  {1, 4, 4},   {2, 4, 8},   {4, 8, 8},
                                        {8, 16, 4}, {16, 64, 4}, {64, 256, 2}};

typedef struct {
    Site site;
    const Tactics *tactics;
    Pusher *pusher;
    IdVec waiting; /* the requests being served that are not on the board */
} Update;

static void list_waiting(Update *update) {
    const Site *site = &update->site;
    update->waiting.count = 0;
    for (FlowId flow = 0; flow < site->job->problem->flow_count; flow++) {
        if (site_serves(site, flow) && !site_holds(site, flow)) {
            VEC_PUSH(&update->waiting, flow);
        }
    }
    job_progress(site->job, (Progress){"update", site->board->placed_count, UNLIMITED});
}

static void try_request(Update *update, FlowId request, const Pass *pass) {
    Site *site = &update->site;
    bool is_kept = update->tactics->attempt(update->pusher, request, pass->reach) &&
                   site_count_new_moves(site) <= pass->moves;
    size_t changes = site->journal.count;
    if (is_kept) {
        site_commit(site);
    } else {
        site_undo(site);
    }
    pusher_weigh(update->pusher, request);
    for (size_t i = 0; i < changes; i++) { /* the emptied journal still names them */
        pusher_weigh(update->pusher, site->journal.items[i].flow);
    }
}

static void run_passes(Update *update, const Pass *passes, size_t count) {
    Site *site = &update->site;
    int64_t last_probe = site->board->work + update->tactics->effort;
    site_allow_detours(site);
    for (const Pass *pass = passes; pass < passes + count; pass++) {
        pusher_reset(update->pusher, pass->moves > 0);
        for (uint32_t try = 0; try < pass->tries; try++) {
            list_waiting(update);
            for (size_t i = 0; i < update->waiting.count; i++) {
                if (site->board->work > last_probe || budget_spent(&site->job->budget)) {
                    return;
                }
                try_request(update, update->waiting.items[i], pass);
            }
        }
    }
}

/* Sends a moved flow home, if those now in its place are no worse off elsewhere. */
static bool send_home(Site *site, FlowId flow, IdVec *blockers) {
    const Placement *home = &site->transition->flows[flow].home;
    site_lift(site, flow);
    board_blockers(site->board, flow, home, blockers);
    bool may_return = true;
    for (size_t i = 0; i < blockers->count; i++) {
        may_return &=
            site_serves(site, blockers->items[i]) || site_is_moved(site, blockers->items[i]);
        site_lift(site, blockers->items[i]);
    }
    may_return = may_return && board_fits(site->board, flow, home);
    if (may_return) {
        site_place(site, flow, *home);
    }
    for (size_t i = 0; i < blockers->count && may_return; i++) {
        may_return = site_settle(site, blockers->items[i]);
    }
    (may_return ? site_commit : site_undo)(site);
    return may_return;
}

static void undo_needless_moves(Site *site) {
    IdVec blockers = {0};
    site_allow_detours(site);
    for (bool has_gained = true; has_gained;) {
        has_gained = false;
        for (FlowId flow = 0; flow < site->job->problem->flow_count; flow++) {
            has_gained |= site_is_moved(site, flow) && send_home(site, flow, &blockers);
        }
    }
    VEC_FREE(&blockers);
}

/* Flows that ran before get their old route and phase, where those are free. */
static void offer_homes(Update *update) {
    Site *site = &update->site;
    list_waiting(update);
    for (size_t i = 0; i < update->waiting.count; i++) {
        FlowId flow = update->waiting.items[i];
        const Placement *home = &site->transition->flows[flow].home;
        if (is_placed(home) && board_fits(site->board, flow, home)) {
            board_place(site->board, flow, *home);
        }
    }
}

/* Spares a displaced flow its pause, and any flow some of its shift, where there is room. */
static void smooth(Site *site, FlowId flow) {
    const Transition *transition = site->transition;
    const Placement *placement = &site->board->placements[flow];
    Nanos before = transition_shift(transition, flow, placement);
    site_lift(site, flow);
    bool is_better = site_settle_seamlessly(site, flow);
    if (is_better && site_role(site, flow) == ROLE_ACTIVE) {
        is_better = llabs(transition_shift(transition, flow, placement)) < llabs(before);
    }
    (is_better ? site_commit : site_undo)(site);
}

static bool is_smoothly_home(Site *site, FlowId flow) {
    const Placement *placement = &site->board->placements[flow];
    if (!transition_is_home(site->transition, flow, placement)) {
        return false;
    }
    transition_moves(site->transition, flow, &placement->route, &site->moves);
    bool is_permitted = false;
    for (size_t i = 0; i < site->moves.count; i++) {
        Interval range = site->moves.items[i];
        is_permitted |= range.start <= placement->phase && placement->phase < range.end;
    }
    return is_permitted;
}

static void smooth_all(Site *site) {
    const Job *job = site->job;
    site_allow_detours(site);
    for (FlowId flow = 0; flow < job->problem->flow_count && !budget_spent(&job->budget); flow++) {
        bool is_displaced = site_role(site, flow) == ROLE_DISPLACED && site_serves(site, flow);
        if (is_displaced ? site_holds(site, flow) && !is_smoothly_home(site, flow)
                         : site_is_moved(site, flow)) {
            smooth(site, flow);
        }
    }
}

static void serve(Update *update, bool is_defensive) {
    Site *site = &update->site;
    offer_homes(update);
    list_waiting(update);
    if (update->waiting.count == 0) {
        return;
    }
    update->tactics->fill(site, (IdList){update->waiting.items, (uint32_t)update->waiting.count});
    site_commit(site);
    run_passes(update, defensive_passes, COUNT_OF(defensive_passes));
    if (!is_defensive) {
        run_passes(update, offensive_passes, COUNT_OF(offensive_passes));
        undo_needless_moves(site);
    }
}

static void serve_all(Update *update, bool is_defensive) {
    update->site.serves_displaced = true;
    serve(update, is_defensive);
    smooth_all(&update->site);
    update->site.serves_displaced = false;
    serve(update, is_defensive);
    smooth_all(&update->site);
}

bool update_plan(const Job *job, Transition *transition, UpdateOptions options, Answer *answer) {
    Update update = {.site = {.job = job, .transition = transition},
                     .tactics = options.engine == UPDATE_BY_GFH ? &gfh_tactics : &search_tactics};
    Site *site = &update.site;
    site->board = board_new(job->problem, &job->budget);
    bool is_sound = seat_active_flows(job, transition, site->board);
    if (is_sound) {
        site->detour = update.tactics->uses_detours ? detour_new(site->board, job->router) : NULL;
        update.pusher = pusher_new(site, (uint32_t)max64(job->model.paths, update.tactics->paths));
        serve_all(&update, options.is_defensive);
        memcpy(answer->placements, site->board->placements,
               job->problem->flow_count * sizeof(Placement));
        pusher_free(update.pusher);
    }
    if (site->detour) {
        detour_free(site->detour);
    }
    board_free(site->board);
    VEC_FREE(&site->journal);
    VEC_FREE(&site->moves);
    VEC_FREE(&site->runs);
    VEC_FREE(&update.waiting);
    return is_sound;
}
