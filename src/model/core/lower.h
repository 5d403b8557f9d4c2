/* lower.h: the pass that turns "if" and "or" into what MIP solvers read. */
#pragma once

#include "model/core/model.h"

typedef enum {
    LOWER_BIG_M,      /* no guard is left; each row gets the smallest M that its bounds allow */
    LOWER_INDICATORS, /* a row keeps at most one guard */
} Lowering;

/* Rewrites the rows. Variables keep their ids and names, and new binaries named y_... follow them.
 * Afterwards there is no `or_next`, every row has a term, and every variable is in some row. */
void model_lower(Model *model, Lowering lowering);
