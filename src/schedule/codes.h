/* codes.h: diagnostics of the planner. docs/diagnostics.md lists them. */
#pragma once

#define E_TOO_FULL "E600"
#define W_UPDATE_LEAVES_OUT "W601"
#define W_OTHER_ENGINE "W017"
