/* request.h: the value of a flow's `request`, as a spec writes it. */
#pragma once

#include "base/out.h"
#include "net/stream_request.h"

/* `pause` is a space or a line break, for where the text is best broken. */
void flat_write_request(const StreamRequest *request, const char *pause, Out *out);
