#!/usr/bin/env bash
# Prints one checksum of every file that git tracks or would track.
set -euo pipefail
git ls-files --cached --others --exclude-standard | while read -r file; do
  if [ -f "$file" ]; then echo "$file"; fi
done | git hash-object --stdin-paths | git hash-object --stdin
