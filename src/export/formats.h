/* formats.h: the writers, for export.c to choose from. */
#pragma once

#include "export/format.h"

extern const Format taprio_format, yang_format, inet_format, tsnkit_format, csv_format;
extern const Format xml_format, yang_patch_format, linux_format, qdj_format;
