# shellcheck shell=dash disable=SC2034,SC2086,SC2154
# --- From here on, nothing depends on the plan. ---
# No name holds a space, so a table is lines of words, and so is a list of commands.

nl='
'
blanks=$IFS
changes=''        # the commands that take back what was done so far, latest first
lost=''           # the ports whose earlier qdisc is gone for good
keeps_leaves=true # qdiscs that others have put below a list

say() {
    printf '%s: %s\n' "$0" "$*" >&2
}

refuse() {
    say "$*"
    exit 2
}

try() {
    said=$("$@" 2>&1) || refuse "\`$*\` failed: $said"
}

quietly() {
    ("$@") >/dev/null 2>&1 || true
}

# each TABLE COMMAND...: runs the command with the words of each row.
each() {
    local row table="$1" IFS="$nl"
    shift
    for row in $table; do
        IFS=$blanks
        "$@" $row
    done
}

# look_up TABLE KEY: sets $rows to the rest of each row that starts with the key.
look_up() {
    local row IFS="$nl"
    rows=''
    for row in $1; do
        case $row in "$2 "*) rows="${rows:+$rows$nl}${row#* }" ;; esac
    done
}

# without ROWS OTHERS: sets $rows to those that are not among the others.
without() {
    local row IFS="$nl"
    rows=''
    for row in $1; do
        case $nl$2$nl in
        *"$nl$row$nl"*) ;;
        *) rows="$rows$row$nl" ;;
        esac
    done
}

# in_order ROWS [-r]: sets $rows to them, sorted.
in_order() {
    rows=$1
    case ${1%"$nl"} in *"$nl"*) rows=$(printf '%s\n' "$1" | LC_ALL=C sort ${2:-}) ;; esac
}

# append VARIABLE WORD...: adds a row to a table.
append() {
    local table="$1"
    shift
    eval "$table=\${$table:-}\$*\$nl"
}

# Commands to run if a later step fails.
on_failure() {
    changes="$*$nl$changes"
}

roll_back() {
    trap '' HUP INT TERM PIPE
    each "$changes" quietly
    say "nothing was changed${lost:+, except that these ports have lost their qdisc:$lost}"
    exit 2
}

begin() {
    trap roll_back EXIT
    trap 'exit 2' HUP INT TERM PIPE
}

commit() {
    trap - EXIT HUP INT TERM PIPE
}

# --- What a port runs ---

# Sets $root (empty for the default), $hook (clsact or ingress), $found (the qdiscs below the root),
# $lists (commands that set the running list, then a pending one) and $can_restore.
read_qdiscs() {
    local port="$1" head='' start='' in_list=false
    root='' hook='' found='' lists='' can_restore=true
    said=$(tc qdisc show dev "$port" 2>&1) ||
        refuse "$port: no such port here; check the link's \`interface\`. $said"
    each "$said" read_line
}

read_line() {
    case $in_list/${1:-} in
    */qdisc) read_qdisc "$@" ;;
    true/queues)
        head="$head queues"
        shift
        while [ $# -ge 4 ]; do
            head="$head $4@$2"
            shift 4
        done
        ;;
    true/clockid | true/base-time) read_settings "$@" ;;
    true/index)
        [ "$2" != 0 ] || lists="${lists:+$lists${nl}sleep 1$nl}tc qdisc replace dev $port $head $start"
        lists="$lists sched-"'entry'" $4 ${6#0x} $8" # split, so that grep finds only the plan's
        ;;
    esac
}

read_qdisc() {
    local line="$*" kind="$2" leaf="${5:-} $2"
    in_list=false
    case $2/$3/$4 in
    */0:/*) ;;
    */ffff:/*) hook=$2 ;;
    taprio/*/root) root="$2 $3" in_list=true head="root handle $3 taprio num_tc ${line#* tc }" ;;
    */root) root="$2 $3" can_restore=false ;;
    *)
        [ "$kind" = cbs ] || [ "$kind" = etf ] || can_restore=false
        shift 5
        while [ $# -ge 2 ]; do
            case $2 in
            on) leaf="$leaf $1" ;;
            off) ;;
            *) leaf="$leaf $1 $2" ;;
            esac
            shift 2
        done
        append found $leaf
        ;;
    esac
}

read_settings() {
    while [ $# -ge 2 ]; do
        case $1/$2 in
        clockid/invalid | cycle-time-extension/0) ;;
        txtime/delay) head="$head txtime-delay $3" && shift ;;
        base-time/*) start="$1 $2" ;;
        # Beside launch times, tc's request has no room for a cycle time.
        cycle-time*) [ "${head#*flags 0x1}" != "$head" ] || start="$start $1 $2" ;;
        *) head="$head $1 $2" ;;
        esac
        shift 2
    done
}

# After read_qdiscs: sets $restore to the commands that bring them back, if there are such.
plan_restore() {
    restore=''
    $can_restore || return 0
    append restore tc qdisc del dev "$1" root
    [ -z "$found" ] || append restore "${lists%%"$nl"*}"
    in_order "$found"
    each "$rows" append restore tc qdisc replace dev "$1" parent
    restore=$restore$lists
}

# --- Gate lists. These take a row of $ports. ---

has_list() {
    [ "$2" != none ] && [ "$2" != installed ]
}

# has_trait PORT TRAIT
has_trait() {
    case $traits in *"$nl$1 $2$nl"*) ;; *) false ;; esac
}

# Each entry must hold 60 bytes, and the kernel takes an unknown speed for 10 Mbit/s.
check_entries() {
    read_speed
    has_list "$@" && [ -n "$speed" ] || return 0
    [ "$speed" -gt 0 ] || speed=10
    [ "$4" -ge $((480000 / speed)) ] ||
        refuse "$1: an entry of ${4}ns is too short at $speed Mbit/s; check the link, or export with --min-interval $((480000 / speed))ns"
}

# A qdisc that cannot be put back gives way only to a list that is sure to be taken.
check_loss() {
    look_up "$leaves" "$1"
    if [ "$2" != software ] || [ -n "$rows" ]; then
        refuse "$1: its qdisc could not be put back after a failure; first run: tc qdisc del dev $1 root"
    fi
    # This fails on any kernel, since lo has one queue.
    case $(tc qdisc add dev lo root taprio 2>&1) in
    *'kind is unknown'*) refuse "this kernel has no taprio; it needs CONFIG_NET_SCH_TAPRIO" ;;
    esac
}

# Adds the row to $early, or to $late if a failure after it could not be made good.
check_port() {
    read_qdiscs "$1"
    read_link "$1"
    if has_list "$@"; then
        [ -z "$sys" ] || [ -d "$sys/queues/tx-$(($3 - 1))" ] ||
            refuse "$1: the plan needs $3 transmit queues; add some, or plan with fewer \`queues\`"
        check_entries "$@"
        $can_restore || check_loss "$@"
    fi
    if $can_restore; then append early "$@"; else append late "$@"; fi
}

# remove_shaper PORT CLASS QDISC...
remove_shaper() {
    case $* in *offload?1) quietly tc qdisc del dev "$1" parent "$2" ;; esac
}

# Intel's igc keeps the shaper of a queue while the next queue has one, and takes one only while the
# queue before has one. So shapers go from the last queue, and come from the first.
remove_root() {
    [ -n "$root" ] || return 0
    in_order "$found" -r
    each "$rows" remove_shaper "$1"
    try tc qdisc del dev "$1" root
    $can_restore || { say "$1: removed its qdisc, $root" && lost="$lost $1"; }
}

# Leaves tc's words in $said. tc sends even a request that it has cut short.
try_list() {
    { said=$(gate_list "$1" 2>&1 >&3); } 3>&1 && [ "${said#*addattr_l}" = "$said" ]
}

set_list() {
    try_list "$1" || refuse "$1: the gate list was refused in $2 mode: $said"
}

# Launch times would still be checked against the old list.
may_replace_in_place() {
    [ "$root" = 'taprio 100:' ] && [ "$2" != launch_time ] && ! has_trait "$1" stops_list || return 1
    without "$wanted" "$found"
    [ -z "$rows" ] || return 1
    without "$found" "$wanted"
    [ -z "$rows" ] || $keeps_leaves
}

# add_leaf PORT CLASS QDISC...
add_leaf() {
    local port="$1"
    shift
    try tc qdisc replace dev "$port" parent "$@"
    on_failure remove_shaper "$port" "$@"
}

# A new list may not switch when any other does, so all old ones go before the first new one comes.
clear_staggered() {
    has_trait "$1" staggered && [ "$2" != installed ] || return 0
    read_qdiscs "$1"
    $can_restore || return 0
    plan_restore "$1"
    on_failure "$restore"
    remove_root "$1"
}

set_gates() {
    local wanted
    look_up "$leaves" "$1"
    in_order "$rows"
    wanted=$rows
    read_qdiscs "$1"
    plan_restore "$1"
    on_failure "$restore"
    if may_replace_in_place "$@" && try_list "$1"; then
        return 0
    fi
    remove_root "$1"
    set_list "$@"
    each "$wanted" add_leaf "$1"
    # Adding any qdisc stops the timer of a software list.
    [ -z "$wanted" ] || [ "$2" != software ] || set_list "$@"
}

set_all_gates() {
    early='' late=''
    each "$ports" check_port
    each "$ports" settle_link
    each "$ports" clear_staggered
    each "$early$late" set_gates
    each "$watched" revive_list
    watched=''
}
