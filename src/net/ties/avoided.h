/* avoided.h: constraints that do nothing but keep one flow off some nodes and links. They become
 * Flow.avoided, so that no route is ever considered that breaks them. */
#pragma once

#include "net/ties/ties.h"

/* The flow, if the condition is of that sort; else NONE. */
FlowId condition_avoider(const Condition *condition);

/* Sets `avoided` of every flow from the problem's constraints. It lives as long as `arena`. */
void problem_mark_avoided(Problem *problem, Arena *arena);

/* The one that keeps the flow off the link, or NULL. */
static inline const Constraint *constraint_barring(const Flow *flow, const Link *link) {
    for (const Avoided *avoided = flow->avoided; avoided; avoided = avoided->next) {
        if (site_includes(avoided->site, link)) {
            return avoided->constraint;
        }
    }
    return NULL;
}
