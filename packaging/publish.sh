#!/bin/sh
# Builds FOLDER/thermostat, a command that needs no .NET, and FOLDER/licenses, the licences of all that it holds. RUNTIME is such as linux-x64.
#
#   publish.sh RUNTIME FOLDER
set -eu

runtime=${1:?Name the runtime, such as linux-x64.}
mkdir -p "${2:?Name the folder.}/libexec"
folder=$(cd "$2" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$(dirname "$0")/.."

# One file, because a parallel file system is slow to open hundreds. It is not trimmed: Orleans finds its types by reflection.
dotnet publish Client --configuration Release --runtime "$runtime" --self-contained --disable-build-servers \
  --artifacts-path "$work/build" --output "$work/publish" -p:PublishSingleFile=true -p:DebugType=embedded -p:RunAnalyzers=false \
  -p:CustomAfterMicrosoftCommonTargets="$PWD/packaging/Licences.targets"

install -m 755 "$work/publish/thermostat" "$folder/libexec"
install -m 755 packaging/launcher.sh "$folder/thermostat"
rm -rf "$folder/licenses"
cp -R "$work/publish/licenses" "$folder"
