# shellcheck shell=dash disable=SC2034,SC2086,SC2154
# --- Commands ---

check() {
    local tool
    early='' late='' raised='' afterwards='' ranked_leaves='' undoing=''
    for tool in ip tc bridge; do
        command -v $tool >/dev/null || refuse "\`$tool\` is missing; install iproute2, or run this as root"
    done
    read_bridge
    read_vlan_devices
    each "$ports" check_link
}

# A port of the bridge that the spec no longer has.
release_stranger() {
    look_up "$ports" "$1"
    [ -n "$rows" ] || release_port "$1"
}

apply() {
    begin
    check
    each "$links" save_undo
    each "$links" raise_port
    each "$ports" settle_link
    each "$raised" await_speed
    each "$leaves" rank_leaf
    leaves=$ranked_leaves
    each "$links" add_clsact
    each "$ports" clear_staggered
    each "$early" set_port
    if $forwards; then
        set_bridge
        set_forwarding
    else
        each "$links" set_filters
    fi
    each "$vlan_devices" add_vlan_device
    each "$memberships" join_group
    each "$late" set_port
    each "$watched" revive_list
    commit
    each "$afterwards"
    ! $only_adds || return 0
    each "$devices_now" leave_stale_groups
    each "$devices_now" remove_vlan_device
    each "$members" release_stranger
    $forwards || ! $has_bridge || try ip link del dev "$bridge"
}

undo() {
    vlan_devices=''
    read_bridge
    read_vlan_devices
    each "$memberships" leave_group
    each "$devices_now" remove_vlan_device
    each "$members" release_stranger
    each "$ports" release_port
    ! $has_bridge || try ip link del dev "$bridge"
}

print_flow() {
    look_up "$flows" "$1"
    [ -n "$rows" ] || refuse "this node neither sends nor receives a flow named $1"
    printf '%s\n' "$rows"
}

main() {
    case $#/${1:-apply} in
    [01]/apply) apply ;;
    1/check) check ;;
    1/undo) undo ;;
    2/flow) print_flow "$2" ;;
    *) refuse "the commands are: apply, check, undo, flow NAME" ;;
    esac
}
