#!/usr/bin/env bash
# Runs the tests in an instrumented build, and prints the line coverage of src/ with the lines that
# no test reached. Arguments go to CTest.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/packages.sh build test
build=build-coverage
cmake -S . -B $build -G Ninja --log-level=WARNING -DHOUSEIG_TESTS=ON -DCMAKE_C_COMPILER=gcc \
    -DCMAKE_BUILD_TYPE=None -DCMAKE_C_FLAGS="-Og --coverage"
cmake --build $build
find $build -name '*.gcda' -delete
ctest --test-dir $build --output-on-failure --no-tests=error "$@"

# A source is compiled once per scalar type and kernel. A line counts if any of the copies ran it.
find $build/src -name '*.gcno' -exec gcov --stdout {} + 2>/dev/null | awk -F: '
    $3 == "Source" { file = $4; ours = sub(/.*\/src\//, "src/", file) }
    ours && $1 ~ /[0-9#=]/ && $2 > 0 { ran[file " " $2 + 0] += $1 ~ /[0-9]/ }
    END { for (line in ran) print line, (ran[line] > 0) }' | sort -k1,1 -k2,2n | awk '
    function report(name, ran, lines, missed) {
        printf "%-32s %5d of %5d %5.1f%% %s\n", name, ran, lines, 100 * ran / lines, missed
    }
    $1 != file { if (file) report(file, ran, lines, missed); file = $1; ran = lines = 0; missed = "" }
    { lines++; ran += $3; all_ran += $3; if (!$3) missed = missed " " $2 }
    END { report(file, ran, lines, missed); report("total", all_ran, NR) }'
