/* lists.h: the gate lists of an export. */
#pragma once

#include "export/format.h"

/* Sets `lists` for `ports`, shortened to the format's limits where that is safe, or reports. */
void export_build_lists(Export *export, const Format *format, Diag *diag);

/* Reports each port whose device would refuse its setup, or lose frames. */
void export_check_devices(const Export *export, Diag *diag);
