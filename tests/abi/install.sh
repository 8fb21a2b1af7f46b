#!/bin/sh
# Installs in each documented way, and runs the main job from each language outside the checkout.
# All must print the same. PYTHON and JULIA name those to use, and CONDA a folder of conda-forge's
# libraries.
set -eu
root=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
prefix=$work/home/.local
places="PREFIX=$prefix LIBDIR=$prefix/lib64"
unset REAS_LIBRARY LD_LIBRARY_PATH

# shellcheck disable=SC2086
make -s install $places DESTDIR="$work/staged"
mv "$work/staged$work/home" "$work/home"
cp -r examples bindings/julia "$work"
git clone -q "$root" "$work/clone"
cd "$work/examples"
# The builds below are a user's own, and only have to be right.
unset MAKEFLAGS MAKELEVEL
export CFLAGS=-O0

echo "From C, by pkg-config"
export PKG_CONFIG_PATH="$prefix/lib64/pkgconfig"
# shellcheck disable=SC2046
{
    cc job.c $(pkg-config --cflags --libs reas) -o shared
    cc -static job.c $(pkg-config --static --cflags --libs reas) -o static
}
./shared >c-shared.out
./static >c-static.out
unset PKG_CONFIG_PATH

echo "From C++, by a CMake project whose own standard is older"
cmake -B build -Dreas_DIR="$prefix/lib64/cmake/reas" -DCMAKE_CXX_STANDARD=11 >/dev/null
cmake --build build >/dev/null
cmake --install build --prefix "$work/program" >/dev/null
"$work/program/bin/job" >cpp-installed.out
build/job-static >cpp-static.out

echo "From C, by a CMake project that has no C++"
cmake -S "$root/tests/abi/only_c" -B only_c -Dreas_DIR="$prefix/lib64/cmake/reas" >/dev/null
cmake --build only_c >/dev/null
only_c/job >c-cmake.out

echo "As an ExternalProject, on conda-forge's libraries alone"
cmake -S external -B external/build -DREAS_SOURCE="$work/clone" >/dev/null
PKG_CONFIG_LIBDIR="$CONDA/lib/pkgconfig" cmake --build external/build >/dev/null
external/build/job >cpp-external.out
ldd external/build/job | grep -E 'blas|gsl|jansson' >external/libraries
if grep -vF "=> $CONDA/" external/libraries; then exit 1; fi

echo "From Julia"
LD_LIBRARY_PATH="$prefix/lib64" "$JULIA" --project=../julia job.jl >julia.out

echo "From Python, by a git URL"
"$PYTHON" -m pip install -q --no-deps --target "$work/site" "git+file://$work/clone"
PYTHONPATH="$work/site" "$PYTHON" job.py >python.out

grep -qE ' ± |\+-' c-shared.out
for output in *.out; do diff c-shared.out "$output"; done
cat c-shared.out

cd "$root"
# shellcheck disable=SC2086
make -s uninstall $places
! find "$prefix" ! -type d | grep .
