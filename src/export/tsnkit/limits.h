/* limits.h: where the simulator of tsnkit differs from a spec. */
#pragma once

#include "export/format.h"

/* One warning for each kind of rate, delay or flow that the simulator would not honour. */
void tsnkit_warn(const Export *export, Diag *diag);
