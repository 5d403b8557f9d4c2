# shellcheck shell=sh
# What the scenarios share. Each node is a network namespace, and its script is PLAN/NODE.sh.
set -u

nodes() {
    for node; do
        ip netns add "$node"
    done
}

on() {
    ip netns exec "$@"
}

# cable NODE PORT NODE PORT [QUEUES]: the kernel may take a second to notice that it is up.
cable() {
    ip link add name "$2" netns "$1" numtxqueues "${5:-8}" up type veth \
        peer name "$4" netns "$3" numtxqueues "${5:-8}"
    ip -n "$3" link set dev "$4" up
}

# record NAME COMMAND...: a section of the output, written in one piece, with the exit code.
record() {
    label=$1
    shift
    printed=$("$@" 2>&1)
    printf '== %s %s\n%s\n' "$label" $? "$printed"
}

# configure PLAN NODE...: ends the scenario if a script fails.
configure() {
    plan=$1
    shift
    for node; do
        on "$node" sh "$plan/$node.sh" || exit
    done
}

# take_part PROGRAM NAME NODE FLOW [OPTION...], in the background, by the plan last configured.
# shellcheck disable=SC2046
take_part() {
    program=$1 label=$2 node=$3 flow=$4
    shift 4
    set -- $(sh "$plan/$node.sh" flow "$flow") "$@"
    record "$label" on "$node" "$program" "$@" &
}

talk() {
    take_part talker "$@"
}

listen() {
    take_part listener "$@" --wait=1
    sleep 0.02
}

# received NODE DEVICE: counts frames.
received() {
    on "$1" cat "/sys/class/net/$2/statistics/rx_packets"
}
