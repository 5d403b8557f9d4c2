/* tables.h: one node's part of the plan, as the tables that its script works through. */
#pragma once

#include "export/linux/network.h"

/* The node's part of the plan as shell variables and a function, for the scripts in assets. */
void linux_write_node(const Export *export, NodeId node, const char *indent, Out *out);
