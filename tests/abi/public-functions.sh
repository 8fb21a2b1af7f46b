#!/bin/sh
# Lists the functions that the public headers declare, sorted.
cat include/reas/*.h | tr '\n' ' ' | grep -oE 'REAS_API [A-Za-z0-9_ *]+\(' |
    grep -oE 'reas_[a-z0-9_]+\($' | tr -d '(' | LC_ALL=C sort
