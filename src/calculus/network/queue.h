/* queue.h: the bounds of one queue, from the jitters of the visits and the bounds of the others. */
#pragma once

#include "calculus/network/network.h"

/* Adds to the network's work, and changes nothing else. */
QueueBound queue_evaluate(Network *network, uint32_t id);

typedef struct {
    Curve arrivals;
    Curve service;
    Curve higher; /* what the classes above take of an unshaped queue's service */
    Curve open;   /* the open time that the queue can use */
    Rat credit_max;
} QueueCurves;

/* For a queue that has a bound. */
QueueCurves queue_curves(Workspace *w, const Network *network, const Queue *queue, Horizon horizon);

/* The listed flow that brings most into the queue's worst backlog, from the classes that its `cost`
 * names: an index into Plan.unscheduled, or NONE. */
uint32_t queue_heaviest_flow(const Network *network, const Queue *queue);
