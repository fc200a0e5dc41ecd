#!/usr/bin/env bash
# scripts/unpack.sh FOLDER ARCHITECTURE PACKAGE...
# Unpacks Debian packages into a folder, without their dependencies and without changing the system.
set -euo pipefail
folder=$(realpath --canonicalize-missing "$1")
[[ ! -e $folder/unpacked || $(<"$folder/unpacked") != "${*:2}" ]] || exit 0

state=$(mktemp -d)
trap 'rm -rf "$state"' EXIT
mkdir -p "$folder" "$state/lists/partial"
cd "$state"
touch status
apt=(apt-get -qq -o "APT::Architecture=$2" -o "APT::Architectures=$2" -o "Dir::Cache=$state"
    -o "Dir::State::Lists=$state/lists" -o "Dir::State::status=$state/status"
    -o "APT::Sandbox::User=$(id -un)")
"${apt[@]}" update || echo "Some package lists could not be updated" >&2
"${apt[@]}" download "${@:3}"
for package in *.deb; do
    dpkg-deb --extract "$package" "$folder"
done
echo "${*:2}" >"$folder/unpacked"
