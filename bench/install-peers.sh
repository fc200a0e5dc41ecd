#!/usr/bin/env bash
# Installs what the solver benchmark needs: Debian's packages, and PRIMME under the given prefix.
# What is already there is kept. A peer that cannot be installed is left out of the benchmark.
set -euo pipefail
prefix=${1:?usage: install-peers.sh PREFIX}
primme_version=3.2.3

# PyPI's source package holds PRIMME's C library, so no Python stands between it and our driver.
install_primme() (
    [[ -f $prefix/lib/libprimme.a ]] && exit
    scratch=$(mktemp -d)
    trap 'rm -rf "$scratch"' EXIT
    source=primme-$primme_version/src/primme
    cd "$scratch" &&
        /usr/bin/python3 -m venv --system-site-packages venv &&
        venv/bin/pip download -q --no-deps --no-binary primme "primme==$primme_version" &&
        tar xzf "primme-$primme_version.tar.gz" &&
        printf '%s\n' $source/{eigs,linalg}/*.c |
        xargs -n 1 -P "$(nproc)" "${CC:-cc}" -c -w -O3 -march=native -fPIC -DNDEBUG \
            -DF77UNDERSCORE -DPRIMME_WITHOUT_FLOAT -I$source/{include,eigs,linalg} &&
        mkdir -p "$prefix"/{include,lib} &&
        cp $source/include/primme*.h "$prefix/include" &&
        echo "$primme_version" >"$prefix/primme-version" &&
        ar rcs "$prefix/lib/libprimme.a" ./*.o
)

"$(dirname "$0")/../scripts/packages.sh" build python bench ||
    echo "Some Debian packages could not be installed." >&2
install_primme || echo "PRIMME could not be installed." >&2
