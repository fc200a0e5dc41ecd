#!/usr/bin/env bash
# usage: tests/fuzz/run.sh SECONDS [TARGET]...
# Shares that time among libFuzzer targets, under ASan and UBSan. A target is a folder of seeds, one
# for each parser, and its name starts with that of its harness. Needs clang. What it learns, and
# any input that fails, stays in build-fuzz/.
set -euo pipefail
seconds=${1:?usage: $0 SECONDS [TARGET]...}
shift
cd "$(dirname "$0")/seeds"
(($#)) || set -- *
cd ../../..
root=$PWD
mkdir -p build-fuzz
cd build-fuzz

compile=(clang -std=c11 -g -O1 -Wall -Wextra -Werror -D_POSIX_C_SOURCE=200809L
         "-I$root/include" "-I$root/src" "-fsanitize=fuzzer,address,undefined,float-cast-overflow"
         -fno-sanitize-recover=all)
rm -f ./*.o
"${compile[@]}" -c "$root"/src/{io/*,base/system}.c "$root"/src/cli/{columns,fields,names}.c
libraries=(-lz -lm "-Wl,--wrap=crc32_z")
"${compile[@]}" "$root/tests/fuzz/matrix.c" ./*.o "${libraries[@]}" -Wl,--wrap=calloc -o matrix
"${compile[@]}" "$root/tests/fuzz/table.c" ./*.o "${libraries[@]}" -o table

for target; do
    mkdir -p "corpus-$target"
    seeds=$root/tests/fuzz/seeds/$target
    for seed in "$seeds"/*; do
        gzip -nc "$seed" >"corpus-$target/${seed##*/}.gz"
        iconv -f LATIN1 -t UTF-16 "$seed" >"corpus-$target/${seed##*/}.utf16"
    done
    if ! "./${target%%-*}" -max_total_time=$((seconds / $# + 1)) -max_len=2048 -timeout=120 \
        "corpus-$target" "$seeds" >"$target.log" 2>&1; then
        tail -n 60 "$target.log"
        exit 1
    fi
    echo "$target: $(tail -n 1 "$target.log")"
done
