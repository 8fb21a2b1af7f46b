#!/bin/sh
# Checks the library in the folder given against its headers, its version script and the baseline.
set -eu
build=$1
CC=${CC:-cc}
CXX=${CXX:-c++}
fail() { echo "ABI check: $1" >&2 && exit 1; }

sh tests/abi/public-functions.sh >"$build/declared"
grep -oE 'reas_[a-z0-9_]+;' libreas/libreas.map | tr -d ';' | LC_ALL=C sort |
    diff "$build/declared" - || fail "the headers (<) and the version script (>) differ"
nm -D --defined-only "$build/libreas.so" | awk '$2 != "A" { print $3 }' >"$build/exported"
! grep -vE '^reas_[a-z0-9_]+@@REAS_[0-9.]+$' "$build/exported" || fail "unversioned or foreign symbols"
sed 's/@.*//' "$build/exported" | LC_ALL=C sort |
    diff "$build/declared" - || fail "the headers (<) and the exports (>) differ"
! nm -g --defined-only "$build/libreas.a" | awk 'NF == 3 && $3 !~ /^reas_/' | grep . ||
    fail "the static library has foreign symbols"
! awk '/^REAS_API/ && last !~ /\*\/$/ { print FILENAME ": " $0 } { last = $0 }' include/reas/*.h |
    grep . || fail "functions without a comment"

# The library must not print, end the process, change process-wide state, or call a CBLAS that a
# host's GSL could replace.
forbidden='abort|_?exit|__assert_fail|(__)?v?f?printf(_chk)?|f?puts|perror|setlocale|signal|sigaction'
forbidden="$forbidden|s?rand|umask|chdir|setenv|gsl_set_error_handler.*|openblas_set_.*|cblas_.*"
! nm -D --undefined-only "$build/libreas.so" | sed 's/.* //; s/@.*//' | grep -xE "$forbidden" ||
    fail "calls that a guest in a process must not make"

for header in include/reas/*.h; do
    $CC -std=c11 -Wall -Wextra -Wpedantic -Werror -fsyntax-only -x c "$header"
    $CXX -std=c++17 -Wall -Wextra -Wpedantic -Werror -fsyntax-only -x c++ "$header"
done
$CXX -std=c++17 -Wall -Wextra -Wpedantic -Werror -fsyntax-only -x c++ include/reas/reas.hpp

# abidiff sees neither constants, nor one kind of handle taking the place of another.
sh tests/abi/declarations.sh >"$build/declarations"
! grep -vxFf "$build/declarations" tests/abi/declarations.txt || fail "these declarations changed"
abidiff --no-added-syms --no-architecture --headers-dir2 include/reas --drop-private-types \
    tests/abi/libreas.abi "$build/libreas.so" || fail "the library breaks the baseline"
echo "ABI check: $(wc -l <"$build/declared") functions agree with the headers and the baseline."
