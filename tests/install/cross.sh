#!/usr/bin/env bash
# cross.sh FOLDER: compiles the library and the command for other systems, with PyPI's ziglang.
# Those systems' BLAS, OpenMP and zlib are not to be had here, so nothing is linked or run. Debian's
# headers stand in for theirs.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
zig=$(python -c 'import ziglang; print(ziglang.__path__[0])')/zig
mkdir -p "$1"/{include,lib}
cd "$1"
export ZIG_GLOBAL_CACHE_DIR=$PWD/cache ZIG_LOCAL_CACHE_DIR=$PWD/cache
unset CMAKE_C_COMPILER_LAUNCHER

system=/usr/include/$(cc -print-multiarch)
cp /usr/include/{lapack,lapacke,lapacke_mangling,zlib,zconf}.h "$system/cblas_mangling.h" \
    /usr/include/suitesparse/{camd,SuiteSparse_config}.h \
    "$(clang -print-resource-dir)/include/omp.h" include
cp "$system/cblas-netlib.h" include/cblas.h
touch lib/lib{blas,lapack,omp,z,camd}.a

# compile_for SYSTEM PROCESSOR ZIG_TARGET
compile_for() {
    # Not even CMake's probes may link, or zig would first spend minutes on a C library.
    cmake -S "$root" -B "$1" -G Ninja --log-level=WARNING "-DCMAKE_SYSTEM_NAME=$1" \
        "-DCMAKE_SYSTEM_PROCESSOR=$2" "-DCMAKE_C_COMPILER=$zig;cc;-target;$3" \
        "-DCMAKE_C_FLAGS=-O0 -g0 -fno-sanitize=undefined -isystem $PWD/include" \
        -DCMAKE_BUILD_TYPE=None -DCMAKE_TRY_COMPILE_TARGET_TYPE=STATIC_LIBRARY \
        -DCMAKE_C_COMPILER_ID_FLAGS_ALWAYS=-c \
        "-DCMAKE_AR=$(command -v llvm-ar)" "-DCMAKE_RANLIB=$(command -v llvm-ranlib)" \
        "-DCMAKE_INSTALL_NAME_TOOL=$(command -v true)" \
        "-DCMAKE_FIND_ROOT_PATH=$PWD" -DCMAKE_PREFIX_PATH=/ \
        -DCMAKE_FIND_ROOT_PATH_MODE_{INCLUDE,LIBRARY}=ONLY -DBLA_VENDOR=Generic \
        "-DOpenMP_C_FLAGS=-Xclang -fopenmp" -DOpenMP_C_LIB_NAMES=omp \
        "-DOpenMP_omp_LIBRARY=$PWD/lib/libomp.a" -DHOUSEIG_WERROR=ON
    # Real double and complex float between them take both sides of every choice of type.
    local objects
    mapfile -t objects < <(ninja -C "$1" -t targets all | grep -oE '^src/.*\.c\.o(bj)?\b' |
        grep -vE '_[sz]_[a-z0-9]+\.dir/')
    ninja -C "$1" --quiet -k 0 "${objects[@]}"

    # What the real double objects call of ours, they must define under the same name.
    (cd "$1" && llvm-nm "${objects[@]}") | awk '
        $NF ~ /^_?house_/ && $NF !~ /_[szc]$/ { if ($1 == "U") called[$NF]; else defined[$NF] }
        END { for (name in called) if (!(name in defined)) { print "undefined:", name; bad = 1 }
              exit bad }'
    echo "ok    ${#objects[@]} objects for $3"
}

compile_for Windows AMD64 x86_64-windows-gnu
compile_for Darwin arm64 aarch64-macos
compile_for Linux x86_64 x86_64-linux-musl
