# shellcheck shell=sh
. /network.sh
odd="'\$(x)*#\\"
nodes far
ip netns attach sw $$
cable far p0 sw swp0
cable far p1 sw "$odd"
cable far p2 sw swp2
ip link set dev swp0 down

# All that a script may change.
state() {
    sleep 0.05 # until pending lists run
    ip link
    ip maddr | grep static
    tc qdisc show
    echo "running lists: $(grep -c advance_sched /proc/timer_list)"
    for port in swp0 "$odd" swp2; do
        tc filter show dev "$port" egress
    done
    printf 'vlan show\nmdb show\nfdb show state static\n' | bridge -batch -
}

# step NAME PLAN [COMMAND]: what the script says, and what it leaves.
step() {
    record "$1.said" sh "$2/sw.sh" "${3:-apply}"
    record "$1" state
}

old_list() {
    tc qdisc replace dev "$1" root handle "$2" taprio num_tc 2 map 0 0 0 1 queues 1@0 1@1 \
        base-time 0 sched-entry S 1 3000000 sched-entry S 2 7000000 clockid CLOCK_TAI 2>/dev/null
    sleep 0.02 # until it runs
}

record fresh state
step checked plan check
step planned plan
step other other
step offload.over.other offload
step back plan
step undone plan undo

# The last addition fails, as its name is taken.
sh other/sw.sh
ip link add name br-sw.7 type bridge
record taken state
step taken.after plan
ip link del dev br-sw.7
sh other/sw.sh undo

ip link add name br0 type bridge
ip link set dev swp2 master br0
record enslaved state
step enslaved.after plan
ip link del dev br0

ip link set dev swp0 up
tc qdisc add dev swp0 root handle 100 tbf rate 1mbit burst 9k limit 9k
old_list swp2 5
old_list "$odd" 100
tc qdisc add dev "$odd" parent 100:2 cbs idleslope 9 sendslope -9 hicredit 9 locredit -9
old_list "$odd" 100
record foreign state
step offload.over.foreign offload
step over.foreign plan
step foreign.again plan undo

step installed installed
step installed.undone installed undo

# Gate lists alone.
old_list swp0 100
record lists state
step lists.offload gates.offload
step lists.replaced gates
tc qdisc add dev swp0 parent 100:2 cbs idleslope 9 sendslope -9 hicredit 9 locredit -9
step lists.in.place gates

ip link del dev "$odd"
record missing state
step missing.after plan
cable far p1 sw "$odd" 4
record narrow state
step narrow.after gates
