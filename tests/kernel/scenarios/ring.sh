# shellcheck shell=sh
. /network.sh
nodes plc left right other s0 s1 s2
cable s0 east s1 west
cable s1 east s2 west
cable s2 east s0 west
cable plc eth0 s0 down
cable left eth0 s1 down
cable right eth0 s2 down
cable other eth0 s2 spare
sleep 1
configure plan plc left right other s0 s1 s2

# spy NAME NODE FLOW: listens for each copy on a host to which the flow does not lead.
spy() {
    # shellcheck disable=SC2046
    record "$1" on "$2" listener $(sh plan/plc.sh flow "$3") --wait=1 &
}

ip -n plc address add 192.0.2.1/24 dev eth0
ip -n right address add 192.0.2.2/24 dev eth0
spy multi.other other multi
spy twice.other other twice
spy twice.left left twice
listen multi.left left multi
listen multi.right right multi
listen twice right twice
record background on plc ping -q -c 150 -i 0.0013 -s 1400 -W 1 192.0.2.2 &
talk multi.talker plc multi
talk twice.talker plc twice
# A flow that the plan does not know, in a VLAN that is on every cable of the ring.
talk stray.talker plc multi --mac=03:00:00:00:00:01
wait
record heard.other received other eth0

for flow in tag low_tag; do
    listen $flow right $flow
    talk $flow.talker plc $flow
    wait
done

# The shorter copy crosses this cable.
listen cut right twice
talk cut.talker plc twice
sleep 0.1
ip -n s0 link set dev west down
wait

# Linux stops the gates of a port whose link goes down; the scripts start them again.
ip -n s0 link set dev west up
sleep 1.1
configure plan s0 s2
listen mended right twice
talk mended.talker plc twice
wait

# `turn` takes another route. Old frames pass during step 1, and those of the spare VLAN during step 3.
# shellcheck disable=SC2046
switch_step() {
    record "$1" on left listener $(sh "$3left.sh" flow turn) --count=520 --wait=1 &
    sleep 0.02
    record "$1.talker" on plc talker $(sh "$3plc.sh" flow turn) --count=520 &
    for node in plc s0 s1 s2 left; do
        on $node sh "$2$node.sh" || exit
    done
    record "$1.overlap" pidof talker
    wait
}
switch_step first steps/1- plan/
switch_step last steps/3- steps/1-
# shellcheck disable=SC2046
record planned on left listener $(sh steps/3-left.sh flow turn) --count=20 --wait=1 &
sleep 0.02
# shellcheck disable=SC2046
record planned.talker on plc talker $(sh steps/3-plc.sh flow turn) --count=20
wait
