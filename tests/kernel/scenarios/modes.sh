# shellcheck shell=sh
. /network.sh
nodes card camera sink
cable card eth0 sink eth0 4
cable camera eth0 sink eth1
sleep 1
configure plan sink camera

# veth has no launch times, so etf itself keeps the time, and lets go 30 us early.
record no.offload on card sh plan/card.sh
sed -i 's/delta 200000 offload/delta 30000/' plan/card.sh
configure plan card
listen timed sink timed
talk timed.talker card timed
wait

listen video sink video --count=1
talk video.talker camera video --count=1
wait

# Both are sent while their gates are shut, the less urgent first.
listen alarm sink alarm --count=5
listen log sink log --count=5
talk alarm.talker camera alarm --count=5 --base=1000
talk log.talker camera log --count=5
wait
