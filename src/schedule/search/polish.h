/* polish.h: what is done for a plan once its flows are chosen, and its objective is met. */
#pragma once

#include "schedule/engine.h"

bool polish_can_help(const Job *job, const Answer *answer);

/* As search_polish, for a problem without ties where polish_can_help. */
void polish_untied(const Job *job, Answer *answer);
