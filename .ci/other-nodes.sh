#!/usr/bin/env bash
# Uses the package on the oldest Nodes that it names, and on the newest that installs and starts here.
set -euo pipefail
repository=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
npm init -y >/dev/null
node=$work/node_modules/node/bin/node

install() { npm install --loglevel=error --no-audit --ignore-scripts=false "node@$1" >/dev/null && "$node" --version; }

use() (
  tracerflow=("$node" "$repository/dist/cli/main.js")
  mkdir "$1" && cd "$1"
  bash "$repository/.ci/use.sh" "${tracerflow[@]}"
  # Threads load a pipeline for themselves, and JavaScript takes another way in than TypeScript.
  "$repository/node_modules/.bin/esbuild" --log-level=error blocked.ts >blocked.js
  "${tracerflow[@]}" sweep blocked.js --vary p=1,2 --time 1e3 --json >/dev/null
  ulimit -v 8000000
  for target in ssep1d blocked.ts; do
    "${tracerflow[@]}" sweep $target --sharpen --vary p=1:2:0.1 --time 300 --workers 2 --json >/dev/null 2>log || { cat log >&2; exit 1; }
  done
)

# The first version of each range in a field of package.json.
oldest() { node -p "require('$repository/package.json').$1.match(/\d+\.\d+/g).join('.0 ') + '.0'"; }

for version in $(oldest engines.node); do
  install "$version"
  use "$version"
  # `npm start` builds, which the very oldest must also do.
  [[ -e clone ]] && continue
  git clone -q "$repository" clone
  ln -s "$repository/node_modules" clone/
  (cd clone && "$node" scripts/build.js)
done

# The test runner needs a newer Node than the package does.
for version in $(oldest devEngines.runtime.version); do
  install "$version"
  (cd "$repository" && "$node" scripts/check-node.js && "$node" node_modules/vitest/vitest.mjs run test/shell.test.ts test/wasm.test.ts)
done

latest=$(npm view node version)
for ((major = ${latest%%.*}; ; major--)); do
  ((major > 22)) || { echo 'No newer Node could be installed' >&2; exit 1; }
  install "$major" && break
done
NODE_OPTIONS=--throw-deprecation use newest
