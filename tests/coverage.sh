#!/usr/bin/env bash
# Runs the tests in an instrumented build, and prints the line coverage of src/ with the lines that
# no test reached. Arguments go to CTest.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/packages.sh build test coverage
build=build-coverage
cmake -S . -B $build -G Ninja --log-level=WARNING -DHOUSEIG_TESTS=ON -DCMAKE_C_COMPILER=gcc \
    -DCMAKE_BUILD_TYPE=None -DCMAKE_C_FLAGS="-Og --coverage"
cmake --build $build
find $build -name '*.gcda' -delete
ctest --test-dir $build --output-on-failure --no-tests=error "$@"
gcovr --root . --filter src/ --gcov-ignore-parse-errors $build/src
