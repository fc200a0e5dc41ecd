#!/usr/bin/env bash
# From a fresh Debian machine to a solved problem.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/build.sh

awk -v side=20 'BEGIN {
    n = side ^ 3
    print "%%MatrixMarket matrix coordinate real symmetric"
    print n, n, n + 3 * (n - side ^ 2)
    for (i = 0; i < n; i++) {
        print i + 1, i + 1, 6
        for (step = 1; step < n; step *= side)
            if (int(i / step) % side > 0)
                print i + 1, i + 1 - step, -1
    }
}' >build/cube.mtx

echo
echo "The lowest modes of a 20 x 20 x 20 grid: one single and three triple eigenvalues."
set -x
build/houseig eigs build/cube.mtx -k 10 --which smallest
