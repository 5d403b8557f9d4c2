# shellcheck shell=sh
. /network.sh
nodes a b sw
cable a eth0 sw swp0
cable b eth0 sw swp1
sleep 1
configure plan a b sw

listen image b image --count=60
listen control b control --count=20
talk image.talker a image --count=60
talk control.talker a control --count=20
wait
