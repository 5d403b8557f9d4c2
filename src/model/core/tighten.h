/* tighten.h: bounds that follow from those of other variables. */
#pragma once

#include "model/core/model.h"

/* In a model that is not lowered, narrows each quotient to what its rows can need. A quotient is an
 * integer without a cost that only two rows have, each as its last term with a positive
 * coefficient: one that bounds it from below, and under the same guards the next from above. */
void model_tighten_quotients(Model *model);
