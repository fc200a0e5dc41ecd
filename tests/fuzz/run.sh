#!/usr/bin/env bash
# usage: tests/fuzz/run.sh SECONDS [matrix|table]...
# Runs each libFuzzer target for that long, under ASan and UBSan. Needs clang. What it learns, and
# any input that fails, stays in build-fuzz/.
set -euo pipefail
seconds=${1:?usage: $0 SECONDS [matrix|table]...}
shift
(($#)) || set -- matrix table
cd "$(dirname "$0")/../.."
root=$PWD
mkdir -p build-fuzz
cd build-fuzz

compile=(clang -std=c11 -g -O1 -Wall -Wextra -Werror -D_POSIX_C_SOURCE=200809L
         "-I$root/include" "-I$root/src" "-fsanitize=fuzzer,address,undefined,float-cast-overflow"
         -fno-sanitize-recover=all)
rm -f ./*.o
"${compile[@]}" -c "$root"/src/io/*.c "$root"/src/cli/{columns,names}.c

for target; do
    libraries=(-lz -lm)
    [[ $target != matrix ]] || libraries+=("-Wl,--wrap=calloc")
    "${compile[@]}" "$root/tests/fuzz/$target.c" ./*.o "${libraries[@]}" -o "$target"
    mkdir -p "corpus-$target"
    seeds=$root/tests/fuzz/seeds/$target
    for seed in "$seeds"/*; do
        gzip -nc "$seed" >"corpus-$target/${seed##*/}.gz"
        iconv -f UTF-8 -t UTF-16 "$seed" >"corpus-$target/${seed##*/}.utf16"
    done
    if ! "./$target" -max_total_time="$seconds" -max_len=2048 -timeout=120 \
        "corpus-$target" "$seeds" >"$target.log" 2>&1; then
        tail -n 60 "$target.log"
        exit 1
    fi
    echo "$target: $(tail -n 1 "$target.log")"
done
