/* talker.c: sends a flow's frames at their planned times.
 *
 *     cc -O2 -o talker talker.c stream.c
 *     sudo ./talker $(sh plc.sh flow NAME) --count=1000
 */
#include "stream.h"

#include <arpa/inet.h>
#include <endian.h>
#include <err.h>
#include <errno.h>
#include <linux/if_ether.h>
#include <linux/if_packet.h>
#include <linux/net_tstamp.h>
#include <sched.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/socket.h>

typedef struct {
    uint8_t destination[MAC_BYTES];
    uint8_t source[MAC_BYTES];
    uint16_t tag_type;
    uint16_t tag; /* priority and VLAN */
    uint16_t type;
} Header;

typedef struct {
    const Copy *copy;
    int socket;
    Header header;
    int64_t windows; /* in which it has sent */
} Sender;

static Sender open_sender(const Stream *stream, const Copy *copy) {
    int fd = socket(AF_PACKET, SOCK_RAW, 0);
    require(fd >= 0, "a packet socket needs root");
    struct sockaddr_ll port = {.sll_family = AF_PACKET, .sll_ifindex = copy->port};
    socklen_t length = sizeof port;
    require(bind(fd, (struct sockaddr *)&port, length) == 0, "bind");
    require(getsockname(fd, (struct sockaddr *)&port, &length) == 0, "getsockname");
    int priority = (int)stream->priority;
    require(setsockopt(fd, SOL_SOCKET, SO_PRIORITY, &priority, sizeof priority) == 0, "priority");
    if (copy->lead) {
        struct sock_txtime timing = {.clockid = CLOCK_TAI};
        require(setsockopt(fd, SOL_SOCKET, SO_TXTIME, &timing, sizeof timing) == 0, "SO_TXTIME");
    }
    Sender sender = {.copy = copy,
                     .socket = fd,
                     .header = {.tag_type = htons(ETH_P_8021Q),
                                .tag = htons((uint16_t)(priority << 13 | copy->vlan)),
                                .type = htons(STREAM_ETHERTYPE)}};
    memcpy(sender.header.destination, stream->mac, MAC_BYTES);
    memcpy(sender.header.source, port.sll_addr, MAC_BYTES);
    return sender;
}

static bool send_frame(const Sender *sender, int64_t size, Stamp stamp, int64_t launch) {
    static uint8_t frame[LARGEST_FRAME];
    memcpy(frame, &sender->header, sizeof(Header));
    memcpy(frame + sizeof(Header), &stamp, sizeof stamp);
    struct iovec data = {frame, (size_t)size - CRC_BYTES};
    struct msghdr message = {.msg_iov = &data, .msg_iovlen = 1};
    _Alignas(struct cmsghdr) char control[CMSG_SPACE(sizeof launch)] = {0};
    if (sender->copy->lead) {
        message.msg_control = control;
        message.msg_controllen = sizeof control;
        struct cmsghdr *item = (struct cmsghdr *)control;
        *item = (struct cmsghdr){
            .cmsg_len = CMSG_LEN(sizeof launch), .cmsg_level = SOL_SOCKET, .cmsg_type = SCM_TXTIME};
        memcpy(CMSG_DATA(item), &launch, sizeof launch);
    }
    return sendmsg(sender->socket, &message, MSG_DONTWAIT) >= 0;
}

static void sleep_until(int64_t instant) {
    struct timespec until = {instant / NANOS_PER_SECOND, instant % NANOS_PER_SECOND};
    while (clock_nanosleep(CLOCK_TAI, TIMER_ABSTIME, &until, NULL) == EINTR) {
    }
}

/* Far enough ahead to be met with any lead that a script prints. */
static int64_t first_period_start(const Stream *stream) {
    int64_t soon = clock_read(CLOCK_TAI) + NANOS_PER_SECOND / 100;
    if (soon <= stream->base) {
        return stream->base;
    }
    return soon + stream->period - (soon - stream->base) % stream->period;
}

/* When a copy's window of that number starts, from the start of the first period. */
static int64_t start_of(const Stream *stream, const Copy *copy, int64_t window) {
    return window / copy->windows * stream->period + copy->starts[window % copy->windows];
}

/* A message has one window for all its frames, or one for each. */
static int64_t frames_in_window(const Stream *stream) {
    return stream->copies[0].windows == stream->messages ? stream->frames : 1;
}

static void check_windows(const Stream *stream) {
    for (int copy = 0; copy < stream->copy_count; copy++) {
        if (stream->copies[copy].windows * frames_in_window(stream) !=
            stream->messages * stream->frames) {
            errx(2, "each copy needs a start for each message of the period, or for each frame");
        }
    }
}

/* When the sender's next frames go to the kernel, from the same instant. */
static int64_t hand_over_time(const Stream *stream, const Sender *sender) {
    return start_of(stream, sender->copy, sender->windows) - sender->copy->lead;
}

/* NULL once all have sent their last message. */
static Sender *next_sender(const Stream *stream, Sender *senders) {
    Sender *next = NULL;
    for (Sender *sender = senders; sender < senders + stream->copy_count; sender++) {
        if (sender->windows * frames_in_window(stream) < stream->count * stream->frames &&
            (!next || hand_over_time(stream, sender) < hand_over_time(stream, next))) {
            next = sender;
        }
    }
    return next;
}

/* Returns how many of the window's frames the kernel took. */
static int64_t send_window(const Stream *stream, const Sender *sender, int64_t origin) {
    int64_t planned = origin + start_of(stream, &stream->copies[0], sender->windows);
    int64_t start = origin + start_of(stream, sender->copy, sender->windows);
    int64_t first = sender->windows * frames_in_window(stream);
    int64_t sent = 0;
    for (int64_t frame = first; frame < first + frames_in_window(stream); frame++) {
        Stamp stamp = {htobe64((uint64_t)frame), htobe64((uint64_t)planned)};
        int64_t size = (frame + 1) % stream->frames == 0 ? stream->last_size : stream->size;
        /* taprio refuses a launch time at the very start of a window. */
        sent += send_frame(sender, size, stamp, start + 1);
    }
    return sent;
}

int main(int argc, char **argv) {
    Stream stream = stream_from_options(argc, argv);
    check_windows(&stream);
    Sender senders[MOST_COPIES];
    for (int copy = 0; copy < stream.copy_count; copy++) {
        senders[copy] = open_sender(&stream, &stream.copies[copy]);
    }
    if (mlockall(MCL_CURRENT) || sched_setscheduler(0, SCHED_FIFO, &(struct sched_param){40})) {
        warn("running without real-time priority");
    }
    long long sent = 0; /* a port that is down must not stop the other copies */
    long long most_late = 0;
    int64_t last_launch = 0;
    int64_t origin = first_period_start(&stream);
    for (Sender *next = next_sender(&stream, senders); next; next = next_sender(&stream, senders)) {
        int64_t due = origin + hand_over_time(&stream, next);
        sleep_until(due);
        sent += send_window(&stream, next, origin);
        int64_t late = clock_read(CLOCK_TAI) - due;
        most_late = late > most_late ? late : most_late;
        last_launch = due + next->copy->lead > last_launch ? due + next->copy->lead : last_launch;
        next->windows++;
    }
    sleep_until(last_launch); /* frames that wait for their launch time need their socket */
    long long planned = stream.count * stream.frames * stream.copy_count;
    printf("sent=%lld refused=%lld most_late_ns=%lld\n", sent, planned - sent, most_late);
    return sent == 0;
}
