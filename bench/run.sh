#!/usr/bin/env bash
# The solver benchmark: installs the peers, builds, measures, and rewrites the tables.
# usage: bench/run.sh MATRIX_FOLDER [SUITE or CASE ...] [options]; --help lists them.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
build=$root/build-bench
store=$build/store

mkdir -p "$store"
"$root/bench/install-peers.sh" "$store/peers"
{
    cmake -S "$root" -B "$build" -G Ninja -DCMAKE_BUILD_TYPE=Release -DHOUSEIG_BENCH=ON \
        -DCMAKE_PREFIX_PATH="$store/peers" && cmake --build "$build" --target bench_drivers
} >"$build/build.log" 2>&1 || {
    cat "$build/build.log" >&2
    exit 1
}
PYTHONPATH=$root/bench exec /usr/bin/python3 -m harness \
    --programs "$build/bench/drivers" --store "$store" "$@"
