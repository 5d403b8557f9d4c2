/* warnings.h: what will go wrong on the wire, though the format can hold the plan. */
#pragma once

#include "export/format.h"

/* For a format that configures devices, once its lists are built. */
void export_warn_of_devices(const Export *export, Diag *diag);
