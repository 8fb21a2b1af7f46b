#!/bin/sh
# Unpacks Debian's aarch64 builds of the dependencies into the folder given. apt works on lists of
# its own here, so the system gains no foreign architecture.
set -eu
root=$(realpath -m "$1")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p "$work/lists/partial" "$work/root"
cd "$work"

apt() {
    apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o APT::Sandbox::User="$(id -un)" \
        -o Dir::State::Lists="$work/lists" -o Dir::State::status=/dev/null -o Dir::Cache="$work" "$@"
}
apt update
apt download libopenblas0-pthread libopenblas-pthread-dev \
    libgsl27 libgslcblas0 libgsl-dev libjansson4 libjansson-dev check \
    libsubunit0 libsubunit-dev libgfortran5
for package in ./*.deb; do
    dpkg-deb --extract "$package" root
done
# The cross compiler's C library comes without iconv's modules.
apt download libc6
dpkg-deb --extract libc6_*.deb libc
mv libc/usr/lib/aarch64-linux-gnu/gconv root/usr/lib/aarch64-linux-gnu
# Installing would make these links, through Debian's alternatives.
(cd root/usr/lib/aarch64-linux-gnu && ln -s openblas-pthread/lib* .)
cp root/usr/include/aarch64-linux-gnu/openblas-pthread/* root/usr/include
mkdir -p "$(dirname "$root")"
mv root "$root"
# The folder has the date of a package, so make would take it for stale.
touch "$root"
