/* codes.h: diagnostics about specs that are well formed but cannot be planned. */
#pragma once

#define E_NO_PATH "E300"
#define E_DEADLINE_TOO_SHORT "E301"
#define E_WINDOW_TOO_LONG "E302"
#define E_TRAIN_TEARS "E303"
#define E_PHASE_TOO_LATE "E304"
#define E_LINK_OVERLOADED "E305"
#define E_CYCLES_CLASH "E306"
#define E_METRIC_OVER_LIMIT "E307"
#define E_NETWORK_OVERLOADED "E308"
#define E_TOO_MANY_CELLS "E320"
