/* engine.c: the way into the search, for problems with ties and without. */
#include "net/ties/index.h"
#include "schedule/search/search.h"
#include "schedule/search/tied.h"

void search_with_patience(const Job *job, Patience patience, Answer *answer) {
    (job->problem->ties ? search_tied : search_untied)(job, patience, answer);
}

bool engine_search(const Job *job, Answer *answer) {
    int64_t flows = problem_member_count(job->problem);
    int64_t steps = min64(MOST_PATIENCE, 100 * flows * flows) * flows;
    search_with_patience(job, (Patience){steps, steps}, answer);
    return true;
}
