/* culprits.h: the members of a clash, as a message shows them. */
#pragma once

#include "schedule/engine.h"
#include "schedule/exact/members.h"

/* For a sorted list: "these 3 flows cannot coexist", or with other members their kinds and counts.
 */
const char *culprits_verdict(const Job *job, IdList members);

/* Adds a note to the job's last message that points at the member, with its figures. */
void culprit_note(const Job *job, MemberId id);

/* Why a plan leaves out that one of them: "cannot coexist with `a` and chain `c`". */
const char *culprit_reason(const Job *job, IdList members, MemberId id);
