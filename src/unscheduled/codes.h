/* codes.h: diagnostics of planning for scheduled and unscheduled flows together. */
#pragma once

#define W_MODEL_LEAVES_OUT "W670"
