/* codes.h: diagnostics about files. */
#pragma once

#define E_CANNOT_READ "E001"
#define E_FILE_TOO_LARGE "E002"
#define E_NOT_TEXT "E003"
