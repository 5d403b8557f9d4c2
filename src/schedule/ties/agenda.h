/* agenda.h: the tasks that have a start on one node, and where another would fit among them. */
#pragma once

#include "net/ties/ties.h"

typedef struct {
    const Problem *problem;
    const Nanos *starts; /* by task */
    IdVec *tasks;        /* by node */
    int64_t work;        /* pairs compared */
} Agenda;

/* Borrows both. */
Agenda agenda_new(const Problem *problem, const Nanos *starts);
void agenda_free(Agenda *agenda);

void agenda_add(Agenda *agenda, TaskId task);
void agenda_remove(Agenda *agenda, TaskId task);

/* The first start in `starts` that the task may have, and at which it meets no other. Tasks for
 * which `yields` is true do not count; it is by task, or NULL. NO_START if there is none. */
Nanos agenda_first_start(Agenda *agenda, TaskId task, Interval starts, const bool *yields);

/* Replaces `rivals` with the tasks that it would meet at that start. */
void agenda_rivals(const Agenda *agenda, TaskId task, Nanos start, IdVec *rivals);
