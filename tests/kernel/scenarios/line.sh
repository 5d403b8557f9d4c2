# shellcheck shell=sh
. /network.sh
nodes a b c sw
cable a eth0 sw swp0
cable b eth0 sw swp1
cable c eth0 sw swp2
sleep 1
configure plan a b c sw

listen first c first
listen second c second
listen home a home
listen own b own
listen back sw back
talk back.talker b back
talk first.talker a first
talk second.talker b second
talk home.talker c home
talk own.talker sw own
wait
record back.socket received sw br-sw.9

# Half a cycle too early, frames stay behind the gate.
listen early c first --count=20
talk early.talker a first --count=20 --base=1000000
wait

# Socket priority 7, which the kernel gives its own frames, does not lead into a window.
queues() {
    on a tc -s qdisc show dev eth0 | awk '/ parent 100:/ { queue = $5 } queue && /Sent/ { print queue, $4; queue = "" }'
}
record queues.before queues
talk stray.talker a first --count=37 --mac=03:00:00:00:00:01
wait
record queues.after queues

# An ordinary socket reaches the flow through the VLAN device.
ip -n a address add 192.0.2.1/24 dev eth0.2
ip -n a neighbour add 192.0.2.2 dev eth0.2 lladdr "$(sh plan/a.sh flow first | sed 's/--mac=//; s/ .*//')"
record socket.before received c eth0.2
on a ping -q -c 5 -i 0.004 -w 1 192.0.2.2 >/dev/null
record socket.after received c eth0.2
record queues.socket queues

# A card with a multicast filter would pass the flow too: its address has come down to the port.
record groups ip -n c maddr show dev eth0
