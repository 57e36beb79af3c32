#!/usr/bin/env bash
# Builds artifacts/thermostat-RUNTIME.tar.gz, which runs on a node without .NET. RUNTIME is linux-x64 unless it is given.
set -euo pipefail
cd "$(dirname "$0")/.."

runtime=${1:-linux-x64}
archive=artifacts/thermostat-$runtime.tar.gz
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

packaging/publish.sh "$runtime" "$work/thermostat"
cp -r README.md LICENSE CITATION.cff docs examples "$work/thermostat"
mkdir -p artifacts
tar -czf "$archive" -C "$work" thermostat
echo "$archive"
