/* features.h: the parts of a spec that the dissertation's methods cannot express. The compact
 * models and the search express them all. */
#pragma once

#include "base/diag.h"
#include "net/problem.h"

typedef enum {
    METHOD_TEXTBOOK = 1, /* the joint and paths models in the textbook style */
    METHOD_GRAPH = 2,    /* cgtp, gfh, the cover model and the graph's own formats */
} Method;

/* Whether the method honours all that the problem asks. If not, it reports each attribute in the
 * way by name, and what can take it. */
bool features_check(const Problem *problem, Method method, Diag *diag);

/* Those that the problem has and that make plans harder to find, as "`margin` and `due`"; NULL if
 * there is none. */
const char *features_that_bind(const Problem *problem, Arena *arena);
