#!/usr/bin/env bash
# Installs those Debian packages of the named groups that are missing, as root or through sudo.
set -euo pipefail

declare -A groups=(
    [build]="gcc libc6-dev cmake ninja-build pkg-config libopenblas-openmp-dev liblapacke-dev
             zlib1g-dev libmumps-seq-dev libscotch-dev libgfortran5 libsuitesparse-dev"
    [test]="check g++ gfortran locales python3-pytest python3-scipy"
    [python]="python3 python3-dev python3-venv ca-certificates"
    [mpi]="libopenmpi-dev openmpi-bin libpetsc-real-dev"
    [bench]="g++ python3-scipy python3-venv libeigen3-dev libarpack2-dev libspectra-dev
             libslepc-real-dev libslepc-complex-dev"
    [clang]="clang clang-format clang-tidy libomp-dev libclang-rt-dev llvm"
    [arm]="gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user"
    [packaging]="git file dpkg-dev libblas-dev liblapack-dev"
    [wheel]="libblas-dev"
    [cross]="libblas-dev"
    [abi]="git abigail-tools"
    [cache]="ccache"
)

wanted=()
for group in "${@:-build}"; do
    if [[ ! -v groups[$group] ]]; then
        echo "usage: $0 [GROUP...], from: ${!groups[*]}" >&2
        exit 2
    fi
    for package in ${groups[$group]}; do wanted+=("$package"); done
done

if ! command -v apt-get >/dev/null; then
    echo "No apt-get here: going on, in the hope that you have the likes of ${wanted[*]}" >&2
    exit 0
fi

missing=()
for package in "${wanted[@]}"; do
    state=$(dpkg-query --show --showformat '${db:Status-Status} ' "$package" 2>/dev/null || true)
    [[ " $state" == *" installed "* ]] || missing+=("$package")
done
((${#missing[@]})) || exit 0

echo "Installing ${missing[*]}"
apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
((EUID == 0)) || apt=(sudo "${apt[@]}")
# One broken third-party source should not stop packages that come from the others.
"${apt[@]}" update || echo "Some package lists could not be updated" >&2
"${apt[@]}" install -y --no-install-recommends "${missing[@]}"
