# shellcheck shell=dash disable=SC2034,SC2086,SC2154
# --- Links ---
# The kernel stops the timer of a software list when it notices that the link has no carrier, which
# may be a second after the fact. So a list is set only once the link has settled.

patience=5 # seconds, for all links together to come up
watched='' # interface with a software list, how often it had lost its carrier by then, its folder

# Sets $link to what `ip` shows, and $sys to the port's folder, unless that is another namespace's.
read_link() {
    local index=''
    sys=/sys/class/net/$1
    link=$(ip -o link show dev "$1" 2>/dev/null) || link=''
    [ ! -f "$sys/ifindex" ] || read -r index <"$sys/ifindex"
    [ "${link%%:*}" = "${index:-none}" ] || sys=''
}

# These three follow read_link.

has_flag() {
    case ${link%%>*}, in *[\<,]"$1",*) ;; *) false ;; esac
}

# Sets $speed in Mbit/s: -1 if the link does not know it, and empty if nothing can be read.
read_speed() {
    speed=''
    [ -z "$sys" ] || { read -r speed <"$sys/speed"; } 2>/dev/null || true
}

read_losses() {
    losses=0
    [ -z "$sys" ] || { read -r losses <"$sys/carrier_down_count"; } 2>/dev/null || true
}

await_carrier() {
    read_link "$1"
    while has_flag UP && ! has_flag LOWER_UP && [ $patience -gt 0 ]; do
        sleep 1
        patience=$((patience - 1))
        read_link "$1"
    done
}

# Takes a row of $ports.
settle_link() {
    has_list "$@" || return 0
    await_carrier "$1"
    [ -n "$link" ] && [ "$2" = software ] || return 0
    has_flag LOWER_UP ||
        say "$1: it has no carrier; its gates stop if one comes and goes again, so run this again once the link is up"
    read_losses
    append watched "$1" "$losses" $sys
}

# Takes a row of $watched. Some cards reset their link when a setting changes.
revive_list() {
    sys=${3:-}
    read_losses
    [ "$losses" != "$2" ] || return 0
    patience=5
    settle_link "$1" software
    set_list "$1" software
}
