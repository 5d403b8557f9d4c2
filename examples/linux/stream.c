#include "stream.h"

#include <err.h>
#include <errno.h>
#include <getopt.h>
#include <net/if.h>
#include <netinet/ether.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { EXIT_TROUBLE = 2 };

static const char usage[] =
    "usage: talker|listener --mac=MAC --cycle=NS --copy=VLAN,START_NS,LEAD_NS,INTERFACE...\n"
    "  [--count=100] [--frames=1] [--priority=7] [--size=64] [--base=NS] [--wait=SECONDS]\n"
    "  [--last-size=BYTES] [--period=NS --messages=N], and after a --copy [--then=START_NS,...]\n"
    "`sh NODE.sh flow NAME` prints the options of a planned flow.";

void require(bool ok, const char *what) {
    if (!ok) {
        err(EXIT_TROUBLE, "%s", what);
    }
}

int64_t clock_read(clockid_t clock) {
    struct timespec now;
    require(clock_gettime(clock, &now) == 0, "clock_gettime");
    return now.tv_sec * NANOS_PER_SECOND + now.tv_nsec;
}

/* Reads a number that `end` follows, and moves `text` past both. */
static int64_t take_number(const char **text, char end, int64_t least, int64_t most) {
    char *rest;
    errno = 0;
    long long value = strtoll(*text, &rest, 10);
    if (errno || rest == *text || *rest != end || value < least || value > most) {
        errx(EXIT_TROUBLE, "expected a number from %lld to %lld at `%s`", (long long)least,
             (long long)most, *text);
    }
    *text = rest + 1;
    return value;
}

static int64_t number(const char *text, int64_t least, int64_t most) {
    return take_number(&text, '\0', least, most);
}

/* The list is no larger than needed, since the talker locks all its memory. It is never freed. */
static void add_start(Copy *copy, int64_t start) {
    if (copy->windows == MOST_WINDOWS) {
        errx(EXIT_TROUBLE, "at most %d windows in a period", MOST_WINDOWS);
    }
    int64_t *starts = realloc(copy->starts, (size_t)(copy->windows + 1) * sizeof *starts);
    if (!starts) {
        err(EXIT_TROUBLE, "realloc");
    }
    starts[copy->windows++] = start;
    copy->starts = starts;
}

static void add_copy(Stream *stream, const char *text) {
    if (stream->copy_count == MOST_COPIES) {
        errx(EXIT_TROUBLE, "at most %d copies", MOST_COPIES);
    }
    Copy copy = {.vlan = (uint16_t)take_number(&text, ',', 0, 4094)};
    add_start(&copy, take_number(&text, ',', 0, 1000 * NANOS_PER_SECOND));
    copy.lead = take_number(&text, ',', 0, NANOS_PER_SECOND);
    copy.port = (int)if_nametoindex(text);
    require(copy.port != 0, text);
    stream->copies[stream->copy_count++] = copy;
}

/* Further windows of the copy that was given last. */
static void add_starts(Stream *stream, const char *text) {
    if (stream->copy_count == 0) {
        errx(EXIT_TROUBLE, "--then must follow a --copy");
    }
    Copy *copy = &stream->copies[stream->copy_count - 1];
    for (bool goes_on = true; goes_on;) {
        goes_on = strchr(text, ',') != NULL;
        add_start(copy, take_number(&text, goes_on ? ',' : '\0', 0, 1000 * NANOS_PER_SECOND));
    }
}

static int by_first_start(const void *a, const void *b) {
    int64_t difference = ((const Copy *)a)->starts[0] - ((const Copy *)b)->starts[0];
    return (difference > 0) - (difference < 0);
}

static void set_mac(Stream *stream, const char *text) {
    const struct ether_addr *address = ether_aton(text);
    if (!address) {
        errx(EXIT_TROUBLE, "`%s` is no MAC address", text);
    }
    memcpy(stream->mac, address, MAC_BYTES);
}

Stream stream_from_options(int argc, char **argv) {
    Stream stream = {
        .priority = 7, .size = 64, .frames = 1, .messages = 1, .count = 100, .wait = 10};
    const struct {
        int64_t *value, least, most;
    } numbers[] = {
        {&stream.priority, 0, 7},
        {&stream.size, 64, LARGEST_FRAME},
        {&stream.frames, 1, 1000000},
        {&stream.cycle, 1, 1000 * NANOS_PER_SECOND},
        {&stream.base, 0, INT64_MAX / 2},
        {&stream.count, 1, INT32_MAX},
        {&stream.wait, 1, 1000000},
        {&stream.last_size, 64, LARGEST_FRAME},
        {&stream.period, 1, 1000 * NANOS_PER_SECOND},
        {&stream.messages, 1, MOST_WINDOWS},
    };
    static const struct option options[] = {
        {"priority", required_argument, NULL, 0}, {"size", required_argument, NULL, 1},
        {"frames", required_argument, NULL, 2},   {"cycle", required_argument, NULL, 3},
        {"base", required_argument, NULL, 4},     {"count", required_argument, NULL, 5},
        {"wait", required_argument, NULL, 6},     {"mac", required_argument, NULL, 'm'},
        {"copy", required_argument, NULL, 'c'},   {"last-size", required_argument, NULL, 7},
        {"period", required_argument, NULL, 8},   {"messages", required_argument, NULL, 9},
        {"then", required_argument, NULL, 't'},   {0},
    };
    bool has_mac = false;
    for (int option = getopt_long(argc, argv, "", options, NULL); option != -1;
         option = getopt_long(argc, argv, "", options, NULL)) {
        if (option == 'm') {
            set_mac(&stream, optarg);
            has_mac = true;
        } else if (option == 'c') {
            add_copy(&stream, optarg);
        } else if (option == 't') {
            add_starts(&stream, optarg);
        } else if (option == '?') {
            errx(EXIT_TROUBLE, "%s", usage);
        } else {
            *numbers[option].value = number(optarg, numbers[option].least, numbers[option].most);
        }
    }
    if (optind < argc || !has_mac || !stream.cycle || !stream.copy_count) {
        errx(EXIT_TROUBLE, "%s", usage);
    }
    stream.last_size = stream.last_size ? stream.last_size : stream.size;
    stream.period = stream.period ? stream.period : stream.cycle;
    qsort(stream.copies, (size_t)stream.copy_count, sizeof(Copy), by_first_start);
    if (stream.count > INT64_MAX / 4 / stream.period) {
        errx(EXIT_TROUBLE, "so many cycles would outlast the clock");
    }
    return stream;
}
