#!/usr/bin/env bash
# released.sh FOLDER PREFIX: holds today's libraries to the last release. Compares their binary
# interfaces, and runs the release's examples, built on its own headers, on the copy under PREFIX.
set -euo pipefail
release=8c3c5bf # 0.1.0
root=$(cd "$(dirname "$0")/../.." && pwd)
prefix=$(realpath "$2")
mkdir -p "$1"
cd "$1"

if [[ ! -e $release ]]; then
    git -C "$root" archive --prefix $release/ $release | tar -x
fi
libraries=(houseig houseig_{mumps,mpi,petsc})
options=(-G Ninja --log-level=WARNING -DCMAKE_BUILD_TYPE=Debug -DHOUSEIG_{MUMPS,MPI}=ON)
cmake -S $release -B old "${options[@]}" -DHOUSEIG_{TESTS,FORTRAN}=ON
cmake -S "$root" -B new "${options[@]}"
mapfile -t examples < <(ninja -C old -t targets all | grep -oE '^example_[a-z_]+' | sort -u)
ninja -C old --quiet "${examples[@]}"
ninja -C new --quiet houseig_{mumps,petsc} # and so the other two

# Structs that carry their size, or that the library allocates, may grow at their ends.
cat >growth.ini <<'END'
[suppress_type]
type_kind = struct
name_regexp = ^house_(options|operator|factorizer|partition|neighbors|progress|result|file)$
has_data_member_inserted_at = end
[suppress_type]
name = house_space
END
for library in "${libraries[@]}"; do
    abidiff --no-added-syms --fail-no-debug-info --leaf-changes-only --suppressions growth.ini \
        "$(find old -name "lib$library.so")" "$(find new -name "lib$library.so")"
    echo "ok    the interface of lib$library.so"
done

export LD_LIBRARY_PATH=$prefix/lib
ldd old/examples/example_fiedler | grep -F "$prefix/lib/libhouseig.so.0"
ctest --test-dir old --label-regex example --output-on-failure --no-tests=error
