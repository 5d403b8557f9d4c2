/* codes.h: diagnostics about gate lists. */
#pragma once

#define E_PORT_TOO_LARGE "E700"
#define E_PORT_HAS_NO_RATE "E701"
#define E_CYCLE_BELOW_MINIMUM "E702"
#define E_FRAME_OVERTAKES "E703"
#define W_LONG_GATE_LIST "W704"
#define E_ORDER_UNPROVED "E705"
#define E_NO_LIST_FITS "E706"
#define W_NO_GAP_FOR_FRAME "W707"
#define W_PLAN_FAILS_DEVICE "W708"
#define W_DEVICE_CANNOT "W709"
#define W_LIST_BEYOND_DEVICES "W016"
#define W_PLAN_NEEDS_TWO_QUEUES "W014"
