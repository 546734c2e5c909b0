#!/usr/bin/env bash
# Runs go test with a throwaway PostgreSQL cluster, PgBouncer and Chromium. Arguments go to go test.
set -euo pipefail
cd "$(dirname "$0")/.."

skipped=()

# PostgreSQL refuses to run as root.
as_owner() {
  if [ "$(id -u)" = 0 ]; then (cd / && runuser -u nobody -- "$@"); else "$@"; fi
}

scratch=$(mktemp -d /tmp/muster-pg.XXXXXX)
if [ "$(id -u)" = 0 ]; then chown nobody "$scratch"; fi
cluster=$scratch/main

stop_all() {
  if [ -f "$cluster/pgbouncer.pid" ]; then kill "$(cat "$cluster/pgbouncer.pid")" || true; fi
  for folder in "$scratch"/*/; do
    if [ -d "$folder" ]; then as_owner "$folder/pg_ctl" -D "$folder/data" -m immediate stop >/dev/null 2>&1 || true; fi
  done
  rm -rf "$scratch"
}
trap stop_all EXIT

# Takes the path of initdb, a name for the cluster, and the variable that is to hold its URL.
start_postgres() {
  local bin folder=$scratch/$2
  bin=$(dirname "$(readlink -f "$1")")
  as_owner mkdir "$folder"
  ln -s "$bin/pg_ctl" "$folder/pg_ctl"
  as_owner "$bin/initdb" -D "$folder/data" -U postgres -A trust -E UTF8 --no-locale --no-sync >/dev/null
  # It listens only on a socket in its own private folder.
  as_owner "$bin/pg_ctl" -D "$folder/data" -l "$folder/log" -w -o \
    "-c listen_addresses='' -k $folder -c fsync=off -c full_page_writes=off -c wal_level=minimal -c max_wal_senders=0 -c autovacuum=off -c max_connections=400" start >/dev/null ||
    { cat "$folder/log"; exit 1; }
  export "$3=postgres://postgres@/postgres?host=$folder"
}

# Round robin gives each transaction another connection, so anything that leans on a session fails.
start_pooler() {
  echo '"postgres" ""' >"$cluster/users.txt"
  cat >"$cluster/pgbouncer.ini" <<INI
[databases]
* = host=$cluster
[pgbouncer]
listen_port = 6432
unix_socket_dir = $cluster
auth_type = trust
auth_file = $cluster/users.txt
auth_user = postgres
pool_mode = transaction
default_pool_size = 6
server_round_robin = 1
logfile = $cluster/pgbouncer.log
pidfile = $cluster/pgbouncer.pid
INI
  chmod a+r "$cluster/users.txt" "$cluster/pgbouncer.ini"
  as_owner "$1" -d -q "$cluster/pgbouncer.ini"
  export MUSTER_TEST_PGBOUNCER_PORT=6432
}

if [ -z "${MUSTER_TEST_POSTGRES:-}" ]; then
  if initdb=$(scripts/need.sh postgresql); then
    start_postgres "$initdb" main MUSTER_TEST_POSTGRES
    start_postgres "$initdb" oldest MUSTER_TEST_POSTGRES_OLDEST
    if newest=$(scripts/need.sh postgresql-18); then
      start_postgres "$newest" newest MUSTER_TEST_POSTGRES_NEWEST
    else
      skipped+=("the tests on PostgreSQL 18 (package postgresql-18, or micromamba)")
    fi
    if pooler=$(scripts/need.sh pgbouncer); then start_pooler "$pooler"; else skipped+=("the replica test (package pgbouncer)"); fi
  else
    skipped+=("the PostgreSQL tests (package postgresql)")
  fi
fi
if MUSTER_TEST_BROWSER=$(scripts/need.sh chromium); then
  export MUSTER_TEST_BROWSER
  scripts/need.sh node-tools || skipped+=("the browser tests (package npm, for axe-core)")
else
  skipped+=("the browser tests (package chromium)")
fi

if [ $# = 0 ]; then set -- ./...; fi
status=0
# Less garbage collection makes the run shorter, and so do more tests at once, since many wait for a job.
TZ=UTC GOGC=${GOGC:-300} go test -count=1 -parallel 4 -timeout 20m "$@" || status=$?

for what in ${skipped[@]+"${skipped[@]}"}; do
  echo "SKIPPED: $what"
  if [ -n "${CI:-}" ]; then status=1; fi
done
exit $status
