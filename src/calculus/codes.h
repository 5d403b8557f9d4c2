/* codes.h: diagnostics of the service-curve analysis. */
#pragma once

#define E_NO_ELEMENT "E650"
#define E_PORT_NEEDS_PLAN "E651"
#define E_ANALYSIS_TOO_LARGE "E652"
#define E_DEADLINE_NOT_MET "E653"
#define E_BUFFER_TOO_SMALL "E654"
#define E_OUTPUTS_COLLIDE "E655"
#define W_PLAN_LACKS_FLOWS "W656"
#define E_FRAMES_NEED_RATE "E657"
#define W_LATENCY_PAID_ONCE "W658"
#define W_FRAMES_DIVIDED "W659"
#define E_BOUND_NOT_PROVED "E660"
#define W_NO_BOUND "W661"
#define W_LISTS_VOID_PROOF "W662"
#define E_ANALYSIS_OUT_OF_TIME "E663"
