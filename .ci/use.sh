#!/usr/bin/env bash
# Runs the main job, a sweep and a pipeline in the working folder, with the tracerflow command that it is given.
set -euo pipefail
repository=$(cd "$(dirname "$0")/.." && pwd)

"$@" run ssep2d --time 1e5 --seed 1 --out channel --json >channel.json
"$@" sweep ssep1d --vary epsilon=0.5,1 --time 2e4 --seed 1 --workers 2 --json >sweep.json
cp "$repository/pipelines/blocked.ts" .
"$@" run blocked.ts --time 2e4 --seed 1 --json >blocked.json
"$@" paper --list >/dev/null
"$@" lab --out lab.html >/dev/null
test -s channel/report.html
test -s lab.html
node -e '
  const near = ({ value, error }, exact) => assert(Math.abs(value - exact) < 4 * error && error < 0.02, `${value} ± ${error}, not ${exact}`);
  near(require("./channel.json").measurements.velocity, 0.4361);
  near(require("./sweep.json").points[1].measurements.velocity, 0.6);
  assert(require("./blocked.json").measurements.swaps.value > 0);
'
