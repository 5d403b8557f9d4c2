/* codes.h: diagnostics of the planner. docs/diagnostics.md lists them. */
#pragma once

#define E_TOO_FULL "E600"
#define W_UPDATE_LEAVES_OUT "W601"
#define W_OTHER_ENGINE "W017"
#define E_RUNNING_FLOWS_BREAK "E608"
#define W_TASK_MOVES "W609"
