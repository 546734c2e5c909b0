#!/usr/bin/env bash
# Makes sure of one thing that the checks need: postgresql, postgresql-18, pgbouncer, chromium or node-tools.
# As root on Debian it installs what is missing; otherwise it names the package and fails.
set -euo pipefail
cd "$(dirname "$0")/.."

install() {
  if [ "$(id -u)" != 0 ] || ! command -v apt-get >/dev/null; then
    echo "Missing package: $*. On Debian: apt-get install $*" >&2
    return 1
  fi
  echo "Installing $*" >&2
  { apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@"; } >&2
}

initdb_path() { command -v initdb || ls -d /usr/lib/postgresql/*/bin/initdb 2>/dev/null | sort -V | tail -n 1 | grep .; }
pooler_path() { PATH=$PATH:/usr/sbin command -v pgbouncer; }
browser_path() { command -v "${MUSTER_TEST_BROWSER:-chromium}" || command -v chromium-browser || command -v google-chrome; }

# Debian 12 has only PostgreSQL 15, so 18 comes from conda-forge. The folder must be open to the user that runs it.
conda_18=/var/tmp/muster-postgresql-18-$(id -u)
initdb_18_path() { ls /usr/lib/postgresql/18/bin/initdb 2>/dev/null || { [ -O "$conda_18" ] && ls "$conda_18/bin/initdb" 2>/dev/null; }; }
install_18() {
  command -v micromamba >/dev/null || { echo "Missing PostgreSQL 18: install the package postgresql-18, or micromamba" >&2; return 1; }
  micromamba create -q -y -p "$conda_18" --override-channels -c conda-forge 'postgresql=18' >&2
}

case "$1" in
  postgresql-18) initdb_18_path || { install_18 && initdb_18_path; } ;;
  postgresql) initdb_path || { install postgresql && initdb_path; } ;;
  pgbouncer) pooler_path || { install pgbouncer && pooler_path; } ;;
  chromium) browser_path || { install chromium fonts-liberation && browser_path; } ;;
  node-tools)
    command -v npm >/dev/null || install npm
    if ! cmp -s tools/package-lock.json tools/node_modules/.installed; then
      npm ci --prefix tools --no-audit --no-fund >&2
      cp tools/package-lock.json tools/node_modules/.installed
    fi
    ;;
esac
