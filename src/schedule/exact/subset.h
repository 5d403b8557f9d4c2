/* subset.h: whether some of the members can coexist, with all others away. If a few cannot, the
 * whole problem has no plan, however large it is. */
#pragma once

#include "schedule/engine.h"
#include "schedule/exact/members.h"

typedef struct {
    const Job *job;
    bool on_paths;  /* ask about the job's candidate paths, not about all routes */
    int64_t work;   /* Z3's limit for each question; 0 for none */
    bool is_static; /* ask only check_problem: what passes it counts as fitting */
} Inquiry;

/* Anything but SUBSET_UNKNOWN is proved, unless the inquiry is static. */
typedef enum { SUBSET_FITS, SUBSET_CLASHES, SUBSET_UNKNOWN } SubsetVerdict;

/* Plans a subproblem, whose objective it removes. If it fits, `answer`, unless NULL, gets a plan
 * without needless waits that lives as long as `arena`. */
SubsetVerdict subset_decide(const Inquiry *inquiry, Problem *part, Arena *arena, Answer *answer);

/* Looks among the neighbours of members that `partial` lacks for a small set, not all of them,
 * that clashes. On success it replaces `members` with that set, the likeliest culprits first. */
bool subset_find_clash(const Inquiry *inquiry, const Answer *partial, IdVec *members);

/* Shrinks a set that clashes, fastest if the culprits come first. Returns whether it is minimal
 * now: without any one of its members, the others fit. */
bool subset_shrink(const Inquiry *inquiry, IdVec *members);

/* Whether the flows' candidate paths are all their routes. */
bool subset_has_all_routes(const Job *job, IdList flows);
