#!/usr/bin/env bash
# Builds with plain CMake, installs outside the checkout, and runs a consumer by every route.
# FetchContent clones this repository, so it sees the last commit and not the working tree.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
consumer=$root/tests/install/consumer
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
prefix=$scratch/prefix
export PKG_CONFIG_PATH=$prefix/lib/pkgconfig

passed=0 failed=0
# check DESCRIPTION COMMAND... shows the output only after a failure.
check() {
    set +e
    (
        set -ex
        "${@:2}"
    ) >log 2>&1
    local status=$?
    set -e
    if ((status)); then
        cat log
        echo "FAIL  $1"
        failed=$((failed + 1))
    else
        echo "ok    $1"
        passed=$((passed + 1))
    fi
}

install_and_move() {
    # Without pkg-config there is no Check. With -Werror the objects are those of the other builds.
    cmake -S "$root" -B build -G Ninja -DCMAKE_DISABLE_FIND_PACKAGE_PkgConfig=ON -DHOUSEIG_WERROR=ON
    cmake --build build
    cmake --install build --prefix first
    (cd build && cpack -B "$scratch/deb")
    grep -q 'CMAKE_BUILD_TYPE:STRING=Release' build/CMakeCache.txt
    rm -r build
    mv first "$prefix"
}

run_command() {
    printf '2 1\n1 2\n' | "$1" eigs - -k 1 --which largest --json | grep '"converged"'
}

declared() {
    sed -nE 's/^HOUSE_API[^(]*[ *](house_[a-z0-9_]+)\(.*/\1/p' "$@" | sort
}

symbols() {
    nm --defined-only --format=just-symbols "$@" | sort
}

exports_only_the_api() {
    cd "$prefix"
    readelf -d lib/libhouseig.so | grep 'soname: \[libhouseig\.so\.0\]'
    # shellcheck disable=SC2046
    diff <(declared $(sed -nE 's|#include <(houseig/.*)>|include/\1|p' include/houseig/houseig.h)) \
        <(symbols -D lib/libhouseig.so)
    diff <(declared include/houseig/mumps.h) <(symbols -D lib/libhouseig_mumps.so)
    diff /dev/null <(symbols -g lib/libhouseig.a | grep -vE '^(house_|\.gomp_critical|$)')
}

headers_stand_alone() {
    local header strict=(-Wall -Wextra -Wpedantic -Werror -fsyntax-only "-I$prefix/include")
    for header in "$prefix"/include/houseig/*.h; do
        [[ $header != */mpi.h && $header != */petsc.h ]] || continue
        echo "#include <houseig/${header##*/}>" >alone.c
        cc -std=c11 "${strict[@]}" alone.c
        c++ -std=c++11 "${strict[@]}" -x c++ alone.c
    done
}

# with_cmake LANGUAGE OPTIONS...
with_cmake() {
    rm -rf consumer
    cmake -S "$consumer" -B consumer -G Ninja "-DLANGUAGE=$1" "${@:2}"
    cmake --build consumer
    ctest --test-dir consumer --output-on-failure --no-tests=error
}

fetched() {
    with_cmake "$@" "-DGIT_URL=file://$root" "-DGIT_TAG=$(git -C "$root" rev-parse HEAD)"
    test ! -e consumer/_deps/houseig-build/tests
    test ! -e consumer/_deps/houseig-build/bench
}

fetched_with_reference_blas() {
    local libraries
    libraries=/usr/lib/$(cc -print-multiarch)
    fetched C -DBLA_VENDOR=Generic "-DCMAKE_LIBRARY_PATH=$libraries/blas;$libraries/lapack"
    ldd consumer/static | grep "$libraries/blas/libblas"
}

# shellcheck disable=SC2046
with_pkg_config() {
    local rpath=-Wl,-rpath,$prefix/lib
    cc "$consumer/main.c" $(pkg-config --cflags --libs houseig) "$rpath"
    ./a.out
    c++ -DWITH_MUMPS "$consumer/main.cpp" $(pkg-config --cflags --libs houseig-mumps) "$rpath"
    ./a.out
    gfortran "$(pkg-config --variable=fortran houseig)" "$consumer/main.f90" \
        $(pkg-config --libs houseig) "$rpath"
    ./a.out
    cc "$consumer/main.c" $(pkg-config --static --cflags --libs houseig |
        sed 's/-lhouseig\b/-l:libhouseig.a/')
    ./a.out
}

# Under the ordinary names, so that only its behaviour gives it away.
refuses_wide_integers() {
    "$root/scripts/unpack.sh" wide "$(dpkg --print-architecture)" libblas64-3 liblapack64-3
    local name
    for name in blas lapack; do
        cp wide/usr/lib/*/${name}64/lib${name}64.so.3 wide
        ln -s lib${name}64.so.3 wide/lib$name.so
    done
    cmake -S "$root" -B wide/build -G Ninja -DBLA_VENDOR=Generic "-DCMAKE_LIBRARY_PATH=$PWD/wide" \
        >wide/log 2>&1 && return 1
    grep 'needs a BLAS with 32-bit integers' wide/log
}

from_the_deb() {
    dpkg-deb --field deb/houseig_*.deb Depends | grep 'liblapacke.*libopenblas'
    dpkg-deb --extract deb/houseig_*.deb unpacked
    run_command unpacked/usr/bin/houseig
    with_cmake C "-DCMAKE_PREFIX_PATH=$scratch/unpacked/usr"
}

check "plain CMake builds, installs and packages" install_and_move
check "the command runs from a moved prefix" run_command "$prefix/bin/houseig"
check "the libraries export the API and nothing else" exports_only_the_api
check "each header compiles alone as C and C++" headers_stand_alone
for language in C CXX Fortran; do
    check "find_package from $language" with_cmake $language "-DCMAKE_PREFIX_PATH=$prefix"
done
check "pkg-config from C, C++ and Fortran, shared and static" with_pkg_config
check "a BLAS with 64-bit integers is refused" refuses_wide_integers
check "the .deb" from_the_deb
check "FetchContent from C++" fetched CXX
check "FetchContent from C, on the reference BLAS" fetched_with_reference_blas
echo "$passed passed, $failed failed"
((failed == 0))
