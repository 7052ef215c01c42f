#!/usr/bin/env bash
# Uses the built command on the newest Node that installs and starts here. A deprecation counts as a failure.
set -euo pipefail
repository=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
npm init -y >/dev/null

node=$work/node_modules/node/bin/node
latest=$(npm view node version)
for ((major = ${latest%%.*}; ; major--)); do
  ((major > 20)) || { echo 'No newer Node could be installed' >&2; exit 1; }
  npm install --loglevel=error --no-audit --ignore-scripts=false "node@$major" >/dev/null && "$node" --version && break
done

export NODE_OPTIONS=--throw-deprecation
tracerflow=("$node" "$repository/dist/cli/main.js")
bash "$repository/.ci/use.sh" "${tracerflow[@]}"
# Threads load a pipeline for themselves, and JavaScript takes another way in than TypeScript.
"$repository/node_modules/.bin/esbuild" --log-level=error blocked.ts >blocked.js
"${tracerflow[@]}" sweep blocked.js --vary p=1,2 --time 1e3 --json >/dev/null
