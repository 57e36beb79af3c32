#!/usr/bin/env bash
# Builds artifacts/thermostat-RUNTIME.tar.gz, which runs on a node without .NET. RUNTIME is linux-x64 unless it is given.
set -euo pipefail
cd "$(dirname "$0")/.."

runtime=${1:-linux-x64}
archive=artifacts/thermostat-$runtime.tar.gz
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# One file, because a parallel file system is slow to open hundreds. It is not trimmed: Orleans finds its types by reflection.
dotnet publish Client --configuration Release --runtime "$runtime" --self-contained --disable-build-servers \
  --artifacts-path "$work/build" --output "$work/publish" -p:PublishSingleFile=true -p:DebugType=embedded -p:RunAnalyzers=false

mkdir -p "$work/thermostat" artifacts
cp -r "$work/publish/thermostat" README.md LICENSE CITATION.cff docs examples "$work/thermostat"
tar -czf "$archive" -C "$work" thermostat
echo "$archive"
