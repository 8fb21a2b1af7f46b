#!/bin/sh
# A module of libreas may use only those before it in this list. The check reads both the includes
# and, from the objects in the folder given, the symbols that each one needs.
set -eu
order="base pauli circuit qasm spt twirl estimate rpe calibrate noise sim"
build=$1
allowed=""
status=0

for folder in libreas/*/; do
    module=$(basename "$folder")
    case " $order " in *" $module "*) ;; *) echo "$module has no place in the order" && exit 1 ;; esac
done

symbols() {
    find "$build/libreas/$2" -name '*.o' -exec nm "$1" {} + | grep -oE ' reas_[a-z0-9_]+$' || true
}

: >"$build/defined"
for module in $order; do
    allowed="$allowed$module|"
    if grep -rnE '^#include "[a-z]+/' "libreas/$module" | grep -vE "#include \"(${allowed}reas)/"; then
        status=1
    fi
    symbols --defined-only "$module" >>"$build/defined"
    if symbols --undefined-only "$module" | sort -u | grep -vxFf "$build/defined"; then
        echo "$module needs the symbols above from a later module"
        status=1
    fi
done
[ $status -ne 0 ] || echo "The modules depend one way."
exit $status
