#include "engine/admission.h"

#include "engine/search/search.h"

#include <string.h>

/* Steps without a gain, after which the search counts as stalled. */
enum { LEAST_PATIENCE = 2000, PATIENCE_FOR_EACH_FLOW = 200 };

/* Unless the user has chosen a time limit: most who overfill a spec want to hear so, and mend it.
 */
#define USUAL_TIME (5 * NANOS_PER_SECOND)

void admit_most(const Job *job, Answer *answer) {
    uint32_t flow_count = job->problem->flow_count;
    Job admitting = *job;
    job_flush(job);
    if (!job->time_limit_is_chosen) {
        admitting.budget = budget_slice(&job->budget, USUAL_TIME);
    }
    const char **reasons = ARENA_COPY(job->arena, answer->reasons, flow_count);
    Patience patience = {LEAST_PATIENCE + PATIENCE_FOR_EACH_FLOW * (int64_t)flow_count, 0};
    search_with_patience(&admitting, patience, answer);
    for (FlowId flow = 0; flow < flow_count; flow++) {
        if (reasons[flow] && !is_placed(&answer->placements[flow])) {
            answer->reasons[flow] = reasons[flow];
        }
    }
}
