#!/usr/bin/env bash
# Installs what the build lacks, then builds into build/. Arguments go to CMake.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/packages.sh build
# A build folder that exists keeps its generator.
[[ -e build/CMakeCache.txt ]] || export CMAKE_GENERATOR=Ninja
cmake -S . -B build --log-level=WARNING "$@"
cmake --build build --parallel "$(getconf _NPROCESSORS_ONLN)"
