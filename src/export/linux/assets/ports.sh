# shellcheck shell=dash disable=SC2034,SC2086,SC2154
# --- Ports ---

keeps_leaves=$only_adds
# Two generations of filters take turns. The last filter also marks a port as set up.
pref_first=7800 pref_step=7801 pref_a=7802 pref_b=7803 pref_last=7804
facts='' # interface, MTU, whether it is up, bridge, hook, and the prefs of its egress filters

# After read_link: sets $value to what `ip` shows after the word, or to "none".
link_value() {
    value=none
    case $link in *" $1 "*) value=${link#*" $1 "} && value=${value%%[ \\]*} ;; esac
}

is_ours() {
    read_link "$1"
    link_value alias
    [ "$value" = tsnc ]
}

read_filter() {
    [ "${1:-}/${4:-}" = filter/pref ] || return 0
    case $prefs in *",$5,"*) ;; *) prefs="$prefs$5," ;; esac
}

# After read_qdiscs and read_link: sets $mtu, $is_up, $master and $prefs, as ",7802,7804,".
read_port() {
    link_value mtu && mtu=$value
    link_value master && master=$value
    if has_flag UP; then is_up=true; else is_up=false; fi
    prefs=,
    [ "$hook" != clsact ] || each "$(tc filter show dev "$1" egress)" read_filter
}

# Sets the same, and $hook, to what `check` found.
recall() {
    look_up "$facts" "$1"
    set -- $rows
    mtu=$1 is_up=$2 master=$3 hook=$4 prefs=$5
}

is_set_up() {
    [ "${prefs#*,"$pref_last",}" != "$prefs" ]
}

check_filters() {
    local pref IFS=,
    [ "$hook" != ingress ] ||
        refuse "$1: its ingress qdisc is in the way of clsact; first run: tc qdisc del dev $1 ingress"
    for pref in ${prefs#,}; do
        case $pref in
        "$pref_first" | "$pref_step" | "$pref_a" | "$pref_b" | "$pref_last") ;;
        *) refuse "$1: its egress filters could change priorities; first run: tc filter del dev $1 egress" ;;
        esac
    done
}

# check_rate PORT MBIT/S
check_rate() {
    read_speed
    [ "${speed:-0}" -le 0 ] || [ "$speed" -ge "$2" ] ||
        refuse "$1: the link runs at $speed Mbit/s, and the plan needs $2; check the cable, or the link's \`rate\`"
}

# Takes a row of $ports.
check_link() {
    check_port "$@"
    choose_order "$@"
    read_port "$1"
    append facts "$1" $mtu $is_up $master "${hook:-none}" $prefs
    check_filters "$1"
    [ $master = none ] || [ $master = "$bridge" ] ||
        refuse "$1: it is a port of $master; first run: ip link set dev $1 nomaster"
    look_up "$links" "$1"
    set -- "$1" $rows
    check_rate "$1" "$3"
    is_set_up || plan_undo "$@"
    ! $forwards || check_joining "$1"
}

# Adds to $undoing how the port was before any such script ran.
plan_undo() {
    plan_restore "$1"
    each "$restore" append undoing "$1"
    [ $mtu -ge "$2" ] || append undoing "$1" ip link set dev "$1" mtu $mtu
    $is_up || append undoing "$1" ip link set dev "$1" down
}

# The functions below take a row of $links.

save_undo() {
    recall "$1"
    ! is_set_up || return 0
    [ -d /run/tsnc ] || try mkdir /run/tsnc
    look_up "${undoing:-}" "$1"
    printf '%s\n' "$rows" >"/run/tsnc/$bridge.$1"
}

raise_port() {
    recall "$1"
    if [ $mtu -lt "$2" ]; then
        on_failure ip link set dev "$1" mtu $mtu
        try ip link set dev "$1" mtu "$2"
    fi
    if ! $is_up; then
        on_failure ip link set dev "$1" down
        try ip link set dev "$1" up
        append raised "$1" "$3"
    fi
}

# Takes a row of $raised.
await_speed() {
    read_link "$1"
    while read_speed && [ "$speed" = -1 ] && [ $patience -gt 0 ]; do
        sleep 1
        patience=$((patience - 1))
    done
    check_rate "$@"
    look_up "$ports" "$1"
    check_entries "$1" $rows
    [ "$rows" != installed ] || revive_installed "$1"
}

# After read_qdiscs. Adding or deleting any qdisc stops the timer of a software list.
restart_list() {
    case $lists in *' flags '*) ;; *) each "$lists" try ;; esac
}

# A software list that was installed on a port stopped when the port went down.
revive_installed() {
    await_carrier "$1"
    read_qdiscs "$1"
    restart_list
}

add_clsact() {
    recall "$1"
    [ $hook = none ] || return 0
    read_qdiscs "$1"
    plan_restore "$1"
    on_failure "$restore"
    try tc qdisc add dev "$1" clsact
    on_failure tc qdisc del dev "$1" clsact
    restart_list
}

# add_filter PORT PREF ADDRESS VLAN SOCKET_PRIORITY [TAG_PRIORITY]
# A VLAN with `:0` leaves as a priority tag. With `/tagged`, flows of other priorities have it too.
add_filter() {
    local vlan="${4%%[:/]*}" tag='' change=''
    [ $# -lt 6 ] || talks=true change="action vlan modify id $vlan priority $6 pipe"
    case $4 in *:0*) change="action vlan modify id 0 ${6:+priority $6} pipe" ;; esac
    # During a switch-over, a flow may have old frames with another priority.
    case $only_adds$4 in true* | */tagged) tag="vlan_prio $(($5 % 8))" ;; esac
    try tc filter add dev "$1" egress pref "$2" protocol 802.1Q flower skip_hw dst_mac "$3" vlan_id "$vlan" $tag \
        $change action skbedit priority "$5" pass
}

# add_tag_filter PORT PREF ADDRESS VLAN
add_tag_filter() {
    try tc filter add dev "$1" ingress pref "$2" protocol 802.1Q flower skip_hw dst_mac "$3" vlan_id 0 \
        action vlan modify id "$4" pass
}

# Sets $tag_prefs to those of the port's ingress filters that such a script made, between commas.
read_tag_prefs() {
    local shown pref
    shown=$(tc filter show dev "$1" ingress) tag_prefs=,
    for pref in $pref_step $pref_a $pref_b; do
        case $shown in *" pref $pref "*) tag_prefs=$tag_prefs$pref, ;; esac
    done
}

# flower misreads a tag that a packet socket has written into the frame. A push and a pop move it to
# where the kernel keeps tags. Only ports on which flows start have this filter.
set_first_filter() {
    case $talks/$prefs in
    false/*,$pref_first,*) $only_adds || append afterwards tc filter del dev "$1" egress pref $pref_first ;;
    true/*,$pref_first,* | false/*) ;;
    *)
        on_failure tc filter del dev "$1" egress pref $pref_first
        try tc filter add dev "$1" egress pref $pref_first protocol 802.1Q flower skip_hw \
            action vlan push id 1 pipe action vlan pop continue
        ;;
    esac
}

# A bridge sends no tagged frame but those of the flows that the plan leads through the port.
last_filter() {
    local verdict=pass
    ! $forwards || verdict=drop
    try tc filter "$1" dev "$2" egress pref $pref_last handle 1 protocol 802.1Q flower skip_hw action $verdict
}

# replace_filters PORT HOOK PREFS TABLE ADDER
# The new filters join the old ones, which go once nothing can fail any more.
replace_filters() {
    local new=$pref_a old=$pref_b
    case $3 in *,$pref_a,*) new=$pref_b old=$pref_a ;; esac
    if $only_adds; then new=$pref_step old=none; fi
    case $3 in *,$new,*) try tc filter del dev "$1" "$2" pref $new ;; esac
    case $3 in *,$old,*) append afterwards tc filter del dev "$1" "$2" pref $old ;; esac
    case $only_adds$3 in false*,$pref_step,*) append afterwards tc filter del dev "$1" "$2" pref $pref_step ;; esac
    look_up "$4" "$1"
    [ -z "$rows" ] || on_failure tc filter del dev "$1" "$2" pref $new
    each "$rows" "$5" "$1" $new
}

set_filters() {
    local talks=false
    read_tag_prefs "$1"
    replace_filters "$1" ingress "$tag_prefs" "$priority_tags" add_tag_filter
    recall "$1"
    replace_filters "$1" egress "$prefs" "$priorities" add_filter
    set_first_filter "$1"
    if is_set_up; then
        append afterwards last_filter replace "$1"
    else
        on_failure tc filter del dev "$1" egress pref $pref_last
        last_filter add "$1"
    fi
}

# Takes a row of $ports.
set_port() {
    if has_list "$@"; then
        set_gates "$@"
    elif [ "$2" = none ]; then
        read_qdiscs "$1"
        plan_restore "$1"
        on_failure "$restore"
        remove_root "$1"
    fi
}

# Takes a row of $ports, or a name. An installed list stays as it is.
release_port() {
    local pref saved="/run/tsnc/$bridge.$1"
    read_link "$1"
    [ -n "$link" ] || return 0
    read_qdiscs "$1"
    read_port "$1"
    [ $master != "$bridge" ] || try ip link set dev "$1" nomaster
    is_set_up || return 0
    read_tag_prefs "$1"
    for pref in $pref_step $pref_a $pref_b; do
        case $tag_prefs in *,$pref,*) try tc filter del dev "$1" ingress pref $pref ;; esac
    done
    if [ -z "$(tc filter show dev "$1" ingress)" ]; then
        try tc qdisc del dev "$1" clsact
    else
        try tc filter del dev "$1" egress
    fi
    if [ "${2:-}" = installed ]; then restart_list; else remove_root "$1"; fi
    [ -f "$saved" ] || return 0
    while read -r line; do
        case ${2:-}/$line in installed/tc*) ;; *) quietly $line ;; esac
    done <"$saved"
    rm "$saved"
}

# --- VLAN devices ---

# Sets $devices_now to those on the node's ports and bridge, as rows of $vlan_devices.
read_vlan_devices() {
    local line
    devices_now=''
    [ -r /proc/net/vlan/config ] || return 0
    while read -r line; do
        set -- ${line%%|*} ${line#*|}
        [ $# = 4 ] || continue
        look_up "$links$bridge ." "$4"
        [ -z "$rows" ] || append devices_now "$4" "$2" "$1"
    done </proc/net/vlan/config
}

# One that the user has made serves as well.
add_vlan_device() {
    case $nl$devices_now in *"$nl$1 $2 "*) return 0 ;; esac
    try ip link add link "$1" name "$3" type vlan id "$2" egress-qos-map 8:0 9:1 10:2 11:3 12:4 13:5 14:6 15:7
    on_failure ip link del dev "$3"
    quietly ip link set dev "$3" addrgenmode none
    try ip link set dev "$3" alias tsnc up
}

remove_vlan_device() {
    case $nl$vlan_devices in *"$nl$1 $2 "*) return 0 ;; esac
    ! is_ours "$3" || try ip link del dev "$3"
}

# --- Groups. A card passes only the multicast frames that some device has asked for. ---

# Sets $joined to the device's groups that were added by hand or by such a script.
read_groups() {
    joined=''
    each "$(ip maddr show dev "$1")" read_membership
}

read_membership() {
    case $* in link*' static') append joined "$2" ;; esac
}

# These two take a row of $memberships. A VLAN device that the user has made has a name of its own.

join_group() {
    look_up "$devices_now" "$1 $2"
    rows=${rows#* }
    set -- "${rows:-$3}" "$4"
    read_groups "$1"
    case $joined in *"$2"*) return 0 ;; esac
    try ip maddr add "$2" dev "$1"
    on_failure ip maddr del "$2" dev "$1"
}

leave_group() {
    look_up "$devices_now" "$1 $2"
    [ -z "$rows" ] || quietly ip maddr del "$4" dev "${rows#* }"
}

# Takes a row of $devices_now.
leave_stale_groups() {
    local address IFS="$blanks"
    is_ours "$3" || return 0
    read_groups "$3"
    for address in $joined; do
        case $memberships in *"$nl$1 $2 $3 $address$nl"*) ;; *) try ip maddr del "$address" dev "$3" ;; esac
    done
}
