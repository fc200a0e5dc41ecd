#!/usr/bin/env bash
# scripts/wheel.sh [FOLDER [CMAKE_ARGUMENT...]]
# Builds a manylinux wheel for Python 3.11 and later into FOLDER, or dist/. It needs only NumPy and
# SciPy, and a glibc as new as the symbols that this machine's gave it.
set -euo pipefail
shopt -s extglob
out=$(realpath --canonicalize-missing "${1:-$(dirname "$0")/../dist}")
cd "$(dirname "$0")/.."
work=$PWD/build-wheel

scripts/packages.sh build python wheel
[[ -e $work/venv ]] || /usr/bin/python3 -m venv "$work/venv"
PATH=$work/venv/bin:$PATH
pip install --quiet --disable-pip-version-check -r scripts/wheel-requirements.txt

rm -rf "$work/plain" "$work/repaired" "$work/unpacked"
CMAKE_ARGS="-DHOUSEIG_WHEEL=ON ${*:2}" pip wheel --quiet --no-deps --no-build-isolation . \
    --wheel-dir "$work/plain" --config-settings wheel.py-api=cp311 \
    --config-settings "build-dir=$work/cmake"
auditwheel repair --wheel-dir "$work/repaired" "$work"/plain/*.whl 2>"$work/log" ||
    { cat "$work/log" && exit 1; }
wheel unpack --dest "$work/unpacked" "$work"/repaired/*.whl >/dev/null
cd "$work"/unpacked/*

if compgen -G 'houseig.libs/lib*@(blas|lapack)*' >/dev/null; then
    echo "The extension still needs the system's BLAS or LAPACK" >&2
    exit 1
fi

# The notice of each package that code was copied from, and the licences that those refer to.
notices=$(echo houseig-*.dist-info)/licenses
packages=(liblapacke-dev) # also the source of CBLAS
for library in houseig.libs/*; do
    name=$(basename "$library" | sed -E 's/-[0-9a-f]{8}\././')
    packages+=("$(dpkg-query --search "/usr/lib/$(cc -print-multiarch)/$name" | cut -d: -f1)")
done
for package in "${packages[@]}"; do
    install -D --mode 644 "/usr/share/doc/$package/copyright" "$notices/$package.txt"
done
grep -ohE '/usr/share/common-licenses/[A-Za-z0-9.-]*[A-Za-z0-9]' "$notices"/*.txt | sort -u |
    while read -r licence; do [[ ! -e $licence ]] || cp "$licence" "$notices"; done

mkdir -p "$out"
wheel pack --dest-dir "$out" .
