#!/bin/sh
# Checks the installation for macOS in the folder given, and builds the other sources against it.
set -eu
build=$1
library=$build/prefix/lib/libreas.dylib
fail() { echo "macOS check: $1" >&2 && exit 1; }

llvm-nm --extern-only --defined-only --just-symbol-name "$library" | sed -n 's/^_reas_/reas_/p' |
    LC_ALL=C sort >"$build/exported"
sh tests/abi/public-functions.sh | diff - "$build/exported" || fail "the headers (<) and the exports (>) differ"
# The link had no GSL, Jansson, OpenBLAS or iconv, so only their symbols may be left open.
! llvm-nm -m --undefined-only "$library" | grep 'dynamically looked up' |
    grep -vE ' _(gsl_|json_|iconv|[dz][a-z]+_ )' || fail "macOS lacks these functions"

flags="-Wall -Wextra -Werror -I$build/prefix/include"
# shellcheck disable=SC2086
{
    for program in job demo; do
        "$ZIG" cc -target aarch64-macos $flags examples/$program.c "$library" -o "$build/$program"
    done
    "$ZIG" c++ -target aarch64-macos -std=c++17 $flags -c examples/job.cpp -o "$build/job.o"
    # What only an Intel Mac compiles.
    for source in $(grep -rl --include='*.c' __x86_64__ libreas); do
        "$ZIG" cc -target x86_64-macos -march=skylake_avx512 -std=c11 -Ilibreas $flags -c "$source" \
            -o "$build/intel.o"
    done
}
echo "macOS: $(wc -l <"$build/exported") functions compile, link and install."
