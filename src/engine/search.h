/* search.h: the native engine, for callers that bound its work and not only its time. */
#pragma once

#include "engine/engine.h"

/* As engine_search, but gives up after `patience` steps without progress, where a step is about
 * one placement of one flow. Unlike a time limit, that gives the same answer on every machine. */
void search_with_patience(const Job *job, int64_t patience, Answer *answer);
