/* stream.h: what the talker and the listener share: their options and the layout of a frame. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <time.h>

enum {
    MOST_COPIES = 64,
    MOST_WINDOWS = 20000,
    MAC_BYTES = 6,
    CRC_BYTES = 4,
    LARGEST_FRAME = 16384
};

#define NANOS_PER_SECOND INT64_C(1000000000)

/* IEEE 802's EtherType for local experiments. */
#define STREAM_ETHERTYPE 0x88b5

/* One copy of the flow, on one port. */
typedef struct {
    uint16_t vlan;
    int64_t *starts; /* ns into the period at which the talker sends in each of its windows */
    int64_t windows;
    int64_t lead; /* if not 0: it hands frames over this early, with their launch time */
    int port;     /* the interface's index */
} Copy;

/* Times are nanoseconds; instants are on CLOCK_TAI. */
typedef struct {
    uint8_t mac[MAC_BYTES];
    Copy copies[MOST_COPIES]; /* by rising first start */
    int copy_count;
    int64_t priority;
    int64_t size;      /* bytes, from header to CRC */
    int64_t last_size; /* of the frame that ends a message */
    int64_t frames;    /* of each message */
    int64_t cycle;     /* rounded down */
    int64_t period;    /* after which the windows come again */
    int64_t messages;  /* in a period */
    int64_t base;      /* an instant at which a period starts; none starts before it */
    int64_t count;     /* messages */
    int64_t wait;      /* seconds for which the listener bears silence */
} Stream;

/* The payload, in network byte order. */
typedef struct {
    uint64_t sequence; /* counts frames from 0; the same in all copies */
    uint64_t planned;  /* when its first copy was to be sent */
} Stamp;

/* Exits with a message if the options are wrong. */
Stream stream_from_options(int argc, char **argv);

int64_t clock_read(clockid_t clock);

/* Exits with errno's message unless `ok`. */
void require(bool ok, const char *what);
