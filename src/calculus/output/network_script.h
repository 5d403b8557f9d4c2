/* network_script.h: the part of the emitted script that bounds unscheduled flows. */
#pragma once

#include "calculus/network/network.h"

/* Its formulas are those of assets/network.py. It is given the network's parameters, and no bound
 * but where the fixed point came from a guess, which it checks. The network has been bounded. */
void script_write_network(const Network *network, Out *out);
