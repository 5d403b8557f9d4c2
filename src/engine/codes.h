/* codes.h: diagnostics of the planner. docs/search.md and docs/update.md explain them. */
#pragma once

#define E_TOO_FULL "E600"
#define W_UPDATE_LEAVES_OUT "W601"
