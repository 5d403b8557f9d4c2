/* retime.h: a second try for a version 1 plan whose gate lists do not fit their ports.
 *
 * With a coarse tick such a plan's frames come early and wait, which may make a shorter list
 * unsafe. The rules of version 2 reserve the wire from a frame's true arrival, so that no frame
 * meets another however early it leaves. A plan made by them is also one of version 1. */
#pragma once

#include "schedule/engine.h"

/* Replaces a complete answer whose lists do not fit, if it finds one whose lists do. */
void retime_for_short_lists(const Job *job, Answer *answer);
