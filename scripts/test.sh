#!/usr/bin/env bash
# Runs go test with a throwaway PostgreSQL cluster and Chromium. Arguments go to go test.
set -euo pipefail
cd "$(dirname "$0")/.."

skipped=()

# PostgreSQL refuses to run as root.
as_owner() {
  if [ "$(id -u)" = 0 ]; then (cd / && runuser -u nobody -- "$@"); else "$@"; fi
}

start_postgres() {
  bin=$(dirname "$(readlink -f "$1")")
  cluster=$(mktemp -d /tmp/muster-pg.XXXXXX)
  trap 'as_owner "$bin/pg_ctl" -D "$cluster/data" -m immediate stop >/dev/null 2>&1 || true; rm -rf "$cluster"' EXIT
  if [ "$(id -u)" = 0 ]; then chown nobody "$cluster"; fi
  as_owner "$bin/initdb" -D "$cluster/data" -U postgres -A trust -E UTF8 --no-locale --no-sync >/dev/null
  # It listens only on a socket in its own private folder.
  as_owner "$bin/pg_ctl" -D "$cluster/data" -l "$cluster/log" -w -o \
    "-c listen_addresses='' -k $cluster -c fsync=off -c full_page_writes=off -c max_connections=400" start >/dev/null ||
    { cat "$cluster/log"; exit 1; }
  export MUSTER_TEST_POSTGRES="postgres://postgres@/postgres?host=$cluster"
}

if [ -z "${MUSTER_TEST_POSTGRES:-}" ]; then
  if initdb=$(scripts/need.sh postgresql); then start_postgres "$initdb"; else skipped+=("the PostgreSQL tests (package postgresql)"); fi
fi
if MUSTER_TEST_BROWSER=$(scripts/need.sh chromium); then
  export MUSTER_TEST_BROWSER
  scripts/need.sh node-tools || skipped+=("the browser tests (package npm, for axe-core)")
else
  skipped+=("the browser tests (package chromium)")
fi

if [ $# = 0 ]; then set -- ./...; fi
status=0
TZ=UTC go test -count=1 -timeout 20m "$@" || status=$?

for what in ${skipped[@]+"${skipped[@]}"}; do
  echo "SKIPPED: $what"
  if [ -n "${CI:-}" ]; then status=1; fi
done
exit $status
