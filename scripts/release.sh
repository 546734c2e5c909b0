#!/usr/bin/env bash
# Builds static binaries into dist, with checksums. The argument is the version; TARGETS narrows the platforms.
set -euo pipefail
cd "$(dirname "$0")/.."

version=${1:-$(git describe --tags --always --dirty)}
if [[ ! $version =~ ^[A-Za-z0-9][A-Za-z0-9.+_-]*$ ]]; then
  echo "The version '$version' is not valid: write it like v1.2.0." >&2
  exit 1
fi

rm -rf dist
mkdir dist
for target in ${TARGETS:-linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64}; do
  os=${target%/*} arch=${target#*/}
  file=dist/muster-$version-$os-$arch
  if [ "$os" = windows ]; then file+=.exe; fi
  echo "$file"
  # Without nodynamic, the HEIC decoder links against the system's loader.
  CGO_ENABLED=0 GOOS=$os GOARCH=$arch go build -tags nodynamic -trimpath -ldflags "-s -w -X main.release=$version" -o "$file" ./cmd/muster
done
cp LICENSE deploy/muster.service dist/

cd dist
if command -v sha256sum >/dev/null; then sums=$(sha256sum -- *); else sums=$(shasum -a 256 -- *); fi
echo "$sums" >SHA256SUMS
