#!/usr/bin/env bash
# Prints a sqlc configuration with one entry for each folder of queries.
set -euo pipefail
echo 'version: "2"'
echo 'sql:'
find internal -name '*.sql' -not -path '*/migrations/*' -not -path '*/testdata/*' -exec dirname {} \; | sort -u | while read -r dir; do
  cat <<YAML
  - engine: postgresql
    schema: internal/infra/db/migrations
    queries: $dir
    gen:
      go:
        package: $(basename "$dir")
        out: $dir
        omit_unused_structs: true
        omit_sqlc_version: true
YAML
done
