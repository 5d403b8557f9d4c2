#!/bin/sh
# Unpacks Debian's kernel and busybox into the user's cache, for the tests to boot. They are not
# installed: either package would change how this machine boots.
# usage: fetch.sh [METAPACKAGE], such as linux-image-6.12-amd64; TSNC_KERNEL names another folder.
set -eu

cache=${TSNC_KERNEL:-${XDG_CACHE_HOME:-$HOME/.cache}/tsnc/kernel}
[ ! -d "$cache" ] && [ "$(uname -m)" = x86_64 ] || exit 0

download() {
    image=$(apt-cache depends "${1:-linux-image-amd64}" | awk '/Depends: linux-image/ {print $2}')
    [ -n "$image" ] && apt-get download -qq -o APT::Sandbox::User="$(id -un)" "$image" busybox-static
}

mkdir -p "$(dirname "$cache")"
scratch=$(mktemp -d "$cache.XXXXXX")
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
echo "fetching a Linux kernel into $cache"
if ! download "$@"; then
    [ "$(id -u)" = 0 ] && as_root= || as_root=sudo
    $as_root apt-get update -qq
    download "$@"
fi

for package in *.deb; do
    dpkg-deb -x "$package" all
done
mkdir kept
mv all/boot/vmlinuz-* kept/vmlinuz
find all -type f \( -name busybox -perm -u+x -o -name 'veth.ko*' -o -name '*.ko*' \
    \( -path '*/kernel/net/sched/*' -o -path '*/kernel/net/802*' -o -path '*/kernel/net/llc/*' \
    -o -name 'bridge.ko*' \) \) -exec mv {} kept \;
mv kept "$cache"
