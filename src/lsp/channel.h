/* channel.h: JSON-RPC messages, each behind a Content-Length header. */
#pragma once

#include "base/vec.h"

#include <jansson.h>
#include <stdbool.h>

typedef VEC(char) Bytes;

/* Zeroed but for the descriptors, it is ready. Release `input` with VEC_FREE. */
typedef struct {
    int in;
    int out;
    Bytes input; /* read, and not yet taken; a NUL follows it */
} Channel;

/* Appends what one read gives. False at the end of the input. */
bool bytes_read(Bytes *bytes, int fd);

/* False if no whole message is at hand. Otherwise the caller owns `*message`, which is NULL for one
 * that is not JSON or is too large. */
bool channel_take(Channel *channel, json_t **message);

/* Takes over the message, and adds its version. */
void channel_send(Channel *channel, json_t *message);
