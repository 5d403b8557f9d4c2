/* codes.h: diagnostics about the switch from one plan to the next. */
#pragma once

#define E_OLD_PLAN_UNSOUND "E580"
#define E_TOO_MANY_IN_FLIGHT "E581"
#define E_NO_ACTIVATION "E582"
#define W_DISPLACED "W583"
#define W_FLOW_STOPS "W584"
#define W_STILL_WAITING "W585"
#define W_FRAMES_ON_LOST_LINK "W586"

#define E_FRAMES_MEET "E590"
#define E_EVICTED "E591"
#define E_PAUSED "E592"
#define E_MOVED_TOO_FAR "E593"
#define E_BAD_START_DELAY "E594"
#define E_BAD_ACTIVATION "E595"
#define E_MOVE_MISSTATED "E596"
