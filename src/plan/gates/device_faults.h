/* device_faults.h: what a plan asks of a port that the chip behind it cannot do. */
#pragma once

#include "plan/gates/gates.h"

typedef struct {
    const char *what; /* a whole message that names port and chip; NULL if there is no fault */
    const char *help;
    Span span;
} DeviceFault;

/* One for which the driver would refuse the port's setup, or lose frames. */
DeviceFault device_fatal_fault(const Gates *gates, LinkId link, Arena *arena);

/* Warns once of each kind of fault, also of those that an export can work around. */
void device_faults_warn(const Problem *problem, const Plan *plan, Diag *diag);

/* The port's classes, as a mask, whose credit-based shapers its hardware runs. On a chip that
 * serves_lowest_first they must then get the first queues. */
uint8_t device_shaped_classes(const Gates *gates, LinkId link);
