#!/usr/bin/env bash
# Installs the last commit in empty folders, by each route that the README gives, and uses it there.
set -euo pipefail
repository=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

use() { bash "$repository/.ci/use.sh" "$@"; }

use_library() {
  cp "$repository/test/typed-use.ts" typed-use.mts
  "$repository/node_modules/.bin/tsc" --strict --skipLibCheck --module nodenext --target es2023 typed-use.mts
  node typed-use.mjs
  echo "export * from 'tracerflow'; export * from 'tracerflow/theory';" |
    "$repository/node_modules/.bin/esbuild" --bundle >bundle.js
}

install() {
  echo "Installing $2"
  mkdir "$work/$1" && cd "$work/$1"
  npm init -y >/dev/null
  npm install --loglevel=error "$2"
  use npx --no tracerflow
  use_library
}

echo 'Starting a fresh clone'
git clone -q "$repository" "$work/clone" && cd "$work/clone"
npm start 2>&1 | tail -n 1 | grep report.html
tarball=$work/$(npm pack --silent --pack-destination "$work")

install from-tarball "$tarball"
install from-git "git+file://$work/clone"

echo 'Installing globally'
npm install --loglevel=error --global --prefix "$work/global" "$tarball"
mkdir "$work/anywhere" && cd "$work/anywhere"
use "$work/global/bin/tracerflow"
