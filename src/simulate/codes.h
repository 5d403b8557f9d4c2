/* codes.h: diagnostics of the simulator. */
#pragma once

#define E_FRAME_LATE "E820"
#define E_JITTER_EXCEEDED "E821"
#define E_FRAME_STUCK "E822"
#define E_LISTENER_CUT_OFF "E823"
#define E_LIST_OVER_LIMIT "E824"
#define E_NO_SUCH_ELEMENT "E825"
#define W_RUN_CUT_SHORT "W826"
#define E_CHAIN_LATE "E829"
#define E_YANG_SYNTAX "E830"
#define E_YANG_VALUE "E831"
#define E_YANG_PORT "E832"
#define W_ORIGIN_ASSUMED "W833"
