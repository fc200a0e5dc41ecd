#!/usr/bin/env bash
# Installs what the tests lack, builds them into build/ and runs them. Arguments go to CTest.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/packages.sh build test
scripts/build.sh -DHOUSEIG_TESTS=ON -DHOUSEIG_FORTRAN=ON
ctest --test-dir build --output-on-failure --no-tests=error "$@"
