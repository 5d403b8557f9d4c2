/* users.h: the flows on a link, and what is proved of them.
 *
 * A link that a flow cannot avoid lies on its first candidate. So only links that look wrong under
 * those routes are inspected, and only there is it asked, at the price of a few path searches, what
 * holds on every route. */
#pragma once

#include "net/check/checker.h"
#include "net/holds.h"

/* As on the first candidate; once examined, the least on any route. */
typedef struct {
    FlowId flow;
    uint8_t copies; /* 0 if it may have a way around */
    bool is_examined;
    bool is_timed; /* `head` and `tail` are examined too */
    Nanos window;
    Nanos head;    /* from the start of the cycle to that of the window */
    Nanos tail;    /* from the end of the window to the last delivery; may be negative */
    int64_t share; /* in whatever is being checked */
} User;

typedef VEC(User) Users;

typedef struct {
    Checker *checker;
    LinkId link;
    Users users;
    PortHolds shut; /* port_shut_times */
} Inspection;

/* Fills those of `users`, which has an entry for each link, that have room reserved. */
void users_collect(const Checker *checker, Users *users);

static inline const Flow *user_flow(const Inspection *inspection, const User *user) {
    return &inspection->checker->problem->flows[user->flow];
}

/* Examines the user, and returns whether it is proved to have no way around the link. */
bool user_is_bound(const Inspection *inspection, User *user);

/* The same, and examines its times. */
bool user_is_bound_in_time(const Inspection *inspection, User *user);

/* The part of a bound user's window that waiting could save. */
Nanos user_avoidable_spread(const Inspection *inspection, const User *user);

void users_sort_by_falling_share(Users *users);

static inline const char *inspection_label(const Inspection *inspection) {
    return link_label(inspection->checker->problem, inspection->link, inspection->checker->arena);
}

/* Adds to an error whose proof would fail without the users' avoidable spread. */
void inspection_suggest_waiting(const Inspection *inspection);

/* These report what they prove, and then return false. */

/* The sum of all windows, against the share `room` of the link's time. */
bool check_time(Inspection *inspection, int64_t room);

/* Two windows, against the common divisor of their cycles. */
bool check_pairs(Inspection *inspection);

bool check_metric(Inspection *inspection);

/* The port's queues, installed schedule and free_gap. */
bool check_port(Inspection *inspection);

/* The frames that must cross between two instants. */
bool check_intervals(Inspection *inspection);

/* The times that an installed schedule keeps from every window of the users. They are a little
 * shorter than holds_of_schedule, which errs on the side of the planner and not of a proof. */
PortHolds port_shut_times(const Inspection *inspection, Arena *arena);

/* The shares of the link's time that those times, and a free_gap, keep from all flows. */
int64_t port_shut_share(const Inspection *inspection);
int64_t port_gap_share(const Problem *problem, LinkId link, Nanos hyper_cycle);
