#!/usr/bin/env bash
# Cross-compiles the 3D kernels for AArch64, and checks them under qemu-user.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

compile() {
    aarch64-linux-gnu-gcc -std=c11 -O2 -Wall -Wextra -Werror -fno-math-errno -ffp-contract=off \
        -fopenmp -I"$root/include" -I"$root/src" -I"$root/tests" "$@"
}

for scalar in d s; do
    for kernel in neon portable; do
        for source in ortho/basis_kernel rot3/eig_batch rot3/eig_single; do
            compile -O3 -DSCALAR_$scalar -DKERNEL_$kernel -c "$root/src/$source.c" \
                -o "$scalar.$kernel.${source#*/}.o"
        done
    done
    compile -DSCALAR_$scalar "$root"/src/{base/cpu,ortho/basis,rot3/{eig,forms,quat}}.c \
        "$root"/tests/{neon/kernels,rot3/reference}.c "$scalar".*.o -lm -o check
    for kernel in neon portable; do
        HOUSEIG_KERNEL=$kernel qemu-aarch64 -L /usr/aarch64-linux-gnu ./check $kernel
    done
done
