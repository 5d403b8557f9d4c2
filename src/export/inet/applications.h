/* applications.h: the sources and sinks that send a plan's frames in INET. */
#pragma once

#include "export/format.h"

/* Sets Export.flows_at, and warns of what the simulation will lack. */
void inet_prepare_applications(Export *export, Diag *diag);

/* Writes nothing for a node at which no flow begins or ends. */
void inet_write_applications(const Export *export, NodeId node, Out *out);
