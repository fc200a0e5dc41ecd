#!/usr/bin/env bash
# run.sh FOLDER: builds the library for AArch64 in FOLDER, and checks its kernels under qemu-user.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
mkdir -p "$1"
cd "$1"

"$root/scripts/unpack.sh" root arm64 lib{blas,lapack}{3,-dev} liblapacke{,-dev} libtmglib3 \
    libgfortran5 zlib1g{,-dev} libcamd2 libsuitesparseconfig5 libsuitesparse-dev
usr=$PWD/root/usr
ln -sf cblas-netlib.h "$usr/include/aarch64-linux-gnu/cblas.h"
ln -sf "$PWD/root/lib/aarch64-linux-gnu/libz.so.1" "$usr/lib/aarch64-linux-gnu/libz.so"
libraries=$(printf '%s:' "$usr"/lib/aarch64-linux-gnu{,/blas,/lapack} "$PWD"/root/lib/*)$PWD/build

# Only the NEON kernels are optimised, which saves most of the time.
cmake -S "$root" -B build -G Ninja --log-level=WARNING -DCMAKE_SYSTEM_NAME=Linux \
    -DCMAKE_SYSTEM_PROCESSOR=aarch64 -DCMAKE_C_COMPILER=aarch64-linux-gnu-gcc \
    -DCMAKE_BUILD_TYPE=None -DHOUSEIG_FLAGS_neon=-O3 -DHOUSEIG_WERROR=ON -DHOUSEIG_MUMPS=OFF \
    -DBLA_VENDOR=Generic "-DCMAKE_PREFIX_PATH=$usr" "-DCMAKE_LIBRARY_PATH=${libraries//:/;}" \
    "-DCMAKE_EXE_LINKER_FLAGS=-Wl,-rpath-link,$libraries"
ninja -C build --quiet libhouseig.so

# compile SCALAR SOURCE...
compile() {
    aarch64-linux-gnu-gcc -std=c11 -O1 -Wall -Wextra -Werror -ffp-contract=off "-DSCALAR_$1" \
        -I"$root"/{include,src,tests} "${@:2}" -Lbuild -lhouseig -lm "-Wl,-rpath-link,$libraries" \
        -o check
}

emulate() {
    qemu-aarch64 -L /usr/aarch64-linux-gnu -E "LD_LIBRARY_PATH=$libraries" ./check "$@"
}

for scalar in d s; do
    compile $scalar "$root"/tests/{neon/kernels,rot3/reference}.c
    for kernel in neon portable; do
        HOUSEIG_KERNEL=$kernel emulate $kernel
    done
done
for scalar in d s z c; do
    compile $scalar "$root/tests/neon/solver.c"
    emulate
done
