# shellcheck shell=dash disable=SC2034,SC2086,SC2154
# --- The order of the classes ---

mirrored='' # the ports whose classes are numbered from the top

# Intel's cards, and software taprio before Linux 6.3, serve the lowest queue first.
serves_lowest_first() {
    local driver release
    ! has_trait "$1" highest_first || return 1
    ! has_trait "$1" lowest_first || return 0
    for driver in igb igc; do
        [ ! "$sys/device/driver" -ef /sys/bus/pci/drivers/$driver ] || return 0
    done
    release=$(uname -r)
    case $2/$release in
    software/[1-5].* | software/6.[0-2].*) ;;
    *) false ;;
    esac
}

# Takes a row of $ports, after read_link. With launch times there is only one queue.
choose_order() {
    has_list "$@" && [ "$2" != launch_time ] && serves_lowest_first "$@" || return 0
    append mirrored "$1" "$3"
}

# Takes a port and the words of its shaper, and sets $qdisc to the same at the port's real speed. The
# kernel charges a frame the send slope over that speed, so that must be the idle slope less the speed.
fit_shaper() {
    local low="$6" send="$8" idle="${10}"
    read_link "$1"
    read_speed
    if [ "${speed:-0}" -le 0 ]; then
        say "$1: its speed is not known, and its shaper is right only at $(((idle - send) / 1000)) Mbit/s"
    elif [ $((speed * 1000)) -gt $((idle - send)) ]; then
        ! has_trait "$1" coarse_slopes || idle=$((idle + (8 * speed - idle % (8 * speed)) % (8 * speed)))
        send=$((idle - speed * 1000))
        low=$((low * send / speed))
        [ "$8" = 0 ] || low=$((low * (${10} - $8) / 1000 / $8 - 1))
    fi
    qdisc="$2 $3 $4 $5 $low $7 $send $9 $idle ${11} ${12}"
}

# Takes a row of $leaves, and adds it to $ranked_leaves with the queue that its class has here.
rank_leaf() {
    local port="$1" queue="${2#*:}"
    shift 2
    qdisc=$*
    [ "$1" != cbs ] || fit_shaper "$port" "$@"
    look_up "$mirrored" "$port"
    [ -z "$rows" ] || queue=$((rows + 1 - queue))
    append ranked_leaves "$port" "100:$queue" $qdisc
}

# ranked tc qdisc replace dev PORT ...: runs a taprio command with the classes in the port's order.
ranked() {
    local word words="$1 $2 $3 $4 $5" part='' marks=''
    look_up "$mirrored" "$5"
    [ -n "$rows" ] || { "$@"; return; }
    shift 5
    for word; do
        case $part/$word in
        /map | /S | /fp) part=$word ;;
        map/queues | S/ffffffff) part='' ;;
        map/*) word=$((rows - 1 - word)) ;;
        S/*) part='' && mirror_mask $rows ;;
        fp/flags) part='' word="$marks flags" ;;
        fp/*) marks="$word $marks" word='' ;;
        esac
        words="$words $word"
    done
    $words
}

# Reverses so many bits of the hexadecimal $word.
mirror_mask() {
    local mask=0 bit=0
    while [ $bit -lt "$1" ]; do
        mask=$((mask << 1 | (0x$word >> bit & 1))) bit=$((bit + 1))
    done
    word=$(printf %02x $mask)
}
