# shellcheck shell=dash disable=SC2034,SC2086,SC2154
# --- The bridge ---

# Sets $has_bridge and $members.
read_bridge() {
    has_bridge=false members=''
    if is_ours "$bridge"; then
        has_bridge=true
        each "$(ip -o link show master "$bridge")" read_member
    elif [ -n "$link" ]; then
        refuse "$bridge exists, and no such script made it; first run: ip link del dev $bridge"
    fi
}

read_member() {
    local name="${2%:}"
    look_up "$links" "$name"
    [ -n "$rows" ] || name=${name%@*} # `ip` adds a veth's peer
    append members "$name"
}

# After read_port.
check_joining() {
    [ $master != none ] || [ -z "$(ip -o address show dev "$1" scope global)" ] ||
        refuse "$1: its IP address would not work in a bridge; remove it, and give it to $bridge afterwards"
    look_up "$devices_now" "$1"
    each "$rows" check_vlan_device "$1"
}

check_vlan_device() {
    is_ours "$3" || refuse "$1: $3 would take frames from the bridge; first run: ip link del dev $3"
}

set_bridge() {
    local settings='stp_state 0 vlan_default_pvid 0 vlan_filtering 1 mcast_snooping 1 mcast_vlan_snooping 1'
    if ! $has_bridge; then
        try ip link add name "$bridge" type bridge
        on_failure ip link del dev "$bridge"
    fi
    try ip link set dev "$bridge" alias tsnc up type bridge $settings
    each "$links" join_bridge
}

read_flooding() {
    while [ $# -ge 2 ]; do
        case $1 in flood | bcast_flood | mcast_flood) flooding="$flooding $1 $2" ;; esac
        shift
    done
}

# Only the ports of a switch chip have a switch's ID.
choose_multicast() {
    read_link "$1"
    multicast=off
    [ -z "$sys" ] || { read -r value <"$sys/phys_switch_id"; } 2>/dev/null || multicast=on
}

# Takes a row of $links.
join_bridge() {
    local flooding='' multicast="$5"
    [ "$5" != if_card ] || choose_multicast "$1"
    recall "$1"
    if [ $master = none ]; then
        on_failure ip link set dev "$1" nomaster
        try ip link set dev "$1" master "$bridge"
    else
        each "$(bridge -d link show dev "$1")" read_flooding
        on_failure bridge link set dev "$1" $flooding
    fi
    try bridge link set dev "$1" flood "$4" bcast_flood "$4" mcast_flood "$multicast"
}

# Each table has a command that adds or deletes a row, and one that reads a line of the kernel's.

vlan() {
    local self=''
    [ "$2" != "$bridge" ] || self=self
    try bridge vlan "$1" dev "$2" vid "$3" ${4:-} ${5:-} $self
}

read_vlan() {
    local flags=''
    case ${2:-} in [0-9]*) port=$1 && shift ;; esac
    look_up "$links$bridge ." "$port"
    [ -n "$rows" ] && [ $# -gt 0 ] || return 0
    case $* in *PVID*) flags=pvid ;; esac
    case $* in *Untagged*) flags="$flags untagged" ;; esac
    append vlans_now "$port" "$1" $flags
}

group() {
    try bridge mdb "$1" dev "$bridge" port "$2" grp "$3" permanent vid "$4"
}

read_group() {
    local line="$*"
    [ "${7:-}" != permanent ] || append groups_now "$4" "$6" "${line##* }"
}

station() {
    local verb=replace # the address may have been learnt
    [ "$1" = add ] || verb=del
    try bridge fdb $verb "$3" dev "$2" master static sticky vlan "$4"
}

# A switch chip lists each entry a second time, as its own.
read_station() {
    case "${4:-} $* " in vlan*' master '*) append stations_now "$3" "$1" "$5" ;; esac
}

read_tables() {
    local port=/
    vlans_now='' groups_now='' stations_now=''
    $has_bridge || return 0
    each "$(bridge vlan show)" read_vlan
    each "$(bridge mdb show dev "$bridge")" read_group
    each "$(bridge fdb show br "$bridge" state static)" read_station
}

# change VERB OPPOSITE TABLE ROW...
change() {
    local verb="$1" opposite="$2" table="$3"
    shift 3
    "$table" "$verb" "$@"
    on_failure "$table" "$opposite" "$@"
}

# change_missing ROWS OTHERS VERB OPPOSITE TABLE
change_missing() {
    without "$1" "$2"
    each "$rows" change "$3" "$4" "$5"
}

# Rows that stay are not touched. Stale ones go first, so that old and new never form a loop.
set_forwarding() {
    read_tables
    if ! $only_adds; then
        change_missing "$groups_now" "$groups" del add group
        change_missing "$stations_now" "$stations" del add station
        change_missing "$vlans_now" "$vlans" del add vlan
    fi
    each "$links" set_filters
    change_missing "$vlans" "$vlans_now" add del vlan
    change_missing "$stations" "$stations_now" add del station
    change_missing "$groups" "$groups_now" add del group
}
