/* codes.h: diagnostics of the service-curve analysis. */
#pragma once

#define E_NO_ELEMENT "E650"
#define E_PORT_NEEDS_PLAN "E651"
#define E_ANALYSIS_TOO_LARGE "E652"
#define E_DEADLINE_NOT_MET "E653"
#define E_BUFFER_TOO_SMALL "E654"
#define E_OUTPUTS_COLLIDE "E655"
#define W_PLAN_LACKS_FLOWS "W656"
