/* shared.c: lets several threads do the checks of a large plan. They only tell whether there is
 * anything to report. If there is, one thread does the checks again, so that the messages and their
 * order never depend on the threads. */
#include "base/parallel.h"
#include "verify/verifier.h"

typedef struct {
    Verifier verifier;
    Diag diag;
    bool has_failed;
    char apart[64]; /* keeps the next helper off this one's cache lines */
} Helper;

typedef struct {
    Helper *helpers;
    SharedCheck *check;
    void *context;
} SharedChecks;

static void check_range(void *context, uint32_t worker, size_t first, size_t end) {
    const SharedChecks *checks = context;
    Helper *helper = &checks->helpers[worker];
    for (size_t index = first; index < end && !helper->has_failed; index++) {
        helper->has_failed =
            !checks->check(&helper->verifier, checks->context, index) || helper->diag.hidden > 0;
    }
}

bool verify_shared(Verifier *verifier, size_t count, size_t grain, SharedCheck *check,
                   void *context) {
    uint32_t workers = parallel_workers(count, grain);
    if (workers == 1 || verifier->link_faults || verifier->ignores_statements) {
        return false;
    }
    SharedChecks checks = {MEM_ARRAY(Helper, workers), check, context};
    for (Helper *helper = checks.helpers; helper < checks.helpers + workers; helper++) {
        helper->diag = diag_silent();
        helper->verifier = verifier_new(verifier->problem, verifier->plan, &helper->diag);
        helper->verifier.queued = verifier->queued;
    }
    parallel_for(count, grain, check_range, NULL, &checks);
    bool is_clean = true;
    for (Helper *helper = checks.helpers; helper < checks.helpers + workers; helper++) {
        /* What a check keeps for a later one must be in the caller's verifier. */
        is_clean &= !helper->has_failed && helper->verifier.queued == verifier->queued &&
                    !helper->verifier.staggered;
        arena_absorb(&verifier->arena, &helper->verifier.arena);
        verifier_free(&helper->verifier);
        diag_free(&helper->diag);
    }
    free(checks.helpers);
    return is_clean;
}
