/* codes.h: diagnostics about the formats taprio and linux. */
#pragma once

#include "export/codes.h"

#define E_LINUX_CANNOT_SERVE "E780"
#define E_NO_VLAN_LEFT "E781"
#define W_INLET_MADE_UP "W790"
#define W_PREEMPTION_NEEDS_OFFLOAD "W791"
#define W_LAUNCH_DELAY "W792"
#define W_GATES_ONLY "W793"
