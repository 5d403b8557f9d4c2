/* listener.c: receives a flow from the talker, drops duplicate copies, and reports the latency
 * from the planned send time. Exits with 1 unless every frame came within one cycle.
 *
 *     cc -O2 -o listener listener.c stream.c
 *     sudo ./listener $(sh drive.sh flow NAME) --count=1000
 */
#include "stream.h"

#include <arpa/inet.h>
#include <endian.h>
#include <errno.h>
#include <linux/filter.h>
#include <linux/if_ether.h>
#include <linux/if_packet.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>

enum { HISTORY = 1 << 16 }; /* frames by which one copy may lag behind another */

typedef struct {
    long long received;
    long long in_cycle;
    long long duplicates;
    long long least, most, sum; /* of the latencies, ns */
    uint64_t seen[HISTORY];     /* sequence numbers plus 1, each at its remainder */
} Tally;

typedef struct {
    Stamp stamp;
    uint16_t vlan;
    int64_t time; /* when the kernel received it */
} Arrival;

/* So that other traffic cannot fill the socket. */
static void take_only_talkers(int fd) {
    struct sock_filter steps[] = {
        BPF_STMT(BPF_LD | BPF_H | BPF_ABS, 2 * MAC_BYTES),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, STREAM_ETHERTYPE, 0, 1),
        BPF_STMT(BPF_RET | BPF_K, LARGEST_FRAME),
        BPF_STMT(BPF_RET | BPF_K, 0),
    };
    struct sock_fprog filter = {sizeof steps / sizeof *steps, steps};
    require(setsockopt(fd, SOL_SOCKET, SO_ATTACH_FILTER, &filter, sizeof filter) == 0, "filter");
}

/* Only a socket for all protocols sees the VLAN tag, and the frames on a bridge's port. */
static int open_port(const Stream *stream, const Copy *copy) {
    int fd = socket(AF_PACKET, SOCK_RAW, 0);
    require(fd >= 0, "a packet socket needs root");
    take_only_talkers(fd);
    int on = 1;
    require(setsockopt(fd, SOL_PACKET, PACKET_AUXDATA, &on, sizeof on) == 0, "PACKET_AUXDATA");
    require(setsockopt(fd, SOL_SOCKET, SO_TIMESTAMPNS, &on, sizeof on) == 0, "SO_TIMESTAMPNS");
    struct packet_mreq address = {.mr_ifindex = copy->port, .mr_alen = MAC_BYTES};
    address.mr_type = stream->mac[0] & 1 ? PACKET_MR_MULTICAST : PACKET_MR_UNICAST;
    memcpy(address.mr_address, stream->mac, MAC_BYTES);
    require(setsockopt(fd, SOL_PACKET, PACKET_ADD_MEMBERSHIP, &address, sizeof address) == 0,
            "PACKET_ADD_MEMBERSHIP");
    struct sockaddr_ll port = {
        .sll_family = AF_PACKET, .sll_protocol = htons(ETH_P_ALL), .sll_ifindex = copy->port};
    require(bind(fd, (struct sockaddr *)&port, sizeof port) == 0, "bind");
    return fd;
}

/* Time stamps are in UTC, which lies whole seconds behind TAI. */
static int64_t to_tai(struct timespec utc) {
    int64_t ahead = clock_read(CLOCK_TAI) - clock_read(CLOCK_REALTIME);
    int64_t seconds = (ahead + NANOS_PER_SECOND / 2) / NANOS_PER_SECOND;
    return (utc.tv_sec + seconds) * NANOS_PER_SECOND + utc.tv_nsec;
}

/* False if the next frame is not to the flow's address. */
static bool receive(const Stream *stream, int fd, Arrival *arrival) {
    uint8_t frame[ETH_HLEN + sizeof(Stamp)]; /* the kernel has taken the tag out */
    _Alignas(struct cmsghdr) char control[256];
    struct iovec data = {frame, sizeof frame};
    struct msghdr message = {.msg_iov = &data,
                             .msg_iovlen = 1,
                             .msg_control = control,
                             .msg_controllen = sizeof control};
    if (recvmsg(fd, &message, MSG_DONTWAIT) != sizeof frame ||
        memcmp(frame, stream->mac, MAC_BYTES) != 0) {
        return false;
    }
    memcpy(&arrival->stamp, frame + ETH_HLEN, sizeof(Stamp));
    for (struct cmsghdr *item = CMSG_FIRSTHDR(&message); item; item = CMSG_NXTHDR(&message, item)) {
        if (item->cmsg_level == SOL_PACKET && item->cmsg_type == PACKET_AUXDATA) {
            arrival->vlan = ((struct tpacket_auxdata *)CMSG_DATA(item))->tp_vlan_tci & 0xfff;
        } else if (item->cmsg_level == SOL_SOCKET && item->cmsg_type == SCM_TIMESTAMPNS) {
            arrival->time = to_tai(*(struct timespec *)CMSG_DATA(item));
        }
    }
    return true;
}

static void count(Tally *tally, const Stream *stream, const Arrival *arrival) {
    uint64_t sequence = be64toh(arrival->stamp.sequence);
    if (tally->seen[sequence % HISTORY] == sequence + 1) {
        tally->duplicates++;
        return;
    }
    tally->seen[sequence % HISTORY] = sequence + 1;
    long long latency = (long long)((uint64_t)arrival->time - be64toh(arrival->stamp.planned));
    if (tally->received == 0 || latency < tally->least) {
        tally->least = latency;
    }
    if (tally->received == 0 || latency > tally->most) {
        tally->most = latency;
    }
    tally->received++;
    tally->in_cycle += latency < stream->cycle;
    tally->sum += latency;
}

int main(int argc, char **argv) {
    static Tally tally;
    Stream stream = stream_from_options(argc, argv);
    struct pollfd ports[MOST_COPIES];
    for (int copy = 0; copy < stream.copy_count; copy++) {
        ports[copy] = (struct pollfd){open_port(&stream, &stream.copies[copy]), POLLIN, 0};
    }
    long long expected = stream.count * stream.frames;
    int64_t patience = stream.wait * NANOS_PER_SECOND;
    int64_t left = patience;
    int64_t end = clock_read(CLOCK_MONOTONIC) + patience;
    for (; left > 0; left = end - clock_read(CLOCK_MONOTONIC)) {
        int ready = poll(ports, (nfds_t)stream.copy_count, (int)(left / 1000000 + 1));
        require(ready >= 0 || errno == EINTR, "poll");
        for (int copy = 0; ready > 0 && copy < stream.copy_count; copy++) {
            Arrival arrival = {0};
            if (ports[copy].revents && receive(&stream, ports[copy].fd, &arrival) &&
                arrival.vlan == stream.copies[copy].vlan) {
                count(&tally, &stream, &arrival);
                /* After the last frame, one more cycle is left to its other copies. */
                end = clock_read(CLOCK_MONOTONIC);
                end += tally.received < expected ? patience : stream.cycle;
            }
        }
    }
    printf("received=%lld in_cycle=%lld duplicates=%lld least_ns=%lld mean_ns=%lld most_ns=%lld\n",
           tally.received, tally.in_cycle, tally.duplicates, tally.least,
           tally.received ? tally.sum / tally.received : 0, tally.most);
    return tally.in_cycle < expected;
}
