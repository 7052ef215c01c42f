// `npm run bench` runs every suite; `npm run bench -- lattice logs` runs some. Each exports `run`.

import { cpus } from 'node:os';

const SUITES = [
  'honesty',
  'sharpen',
  'sharpen-rules',
  'lattice',
  'tracers',
  'rules',
  'library',
  'compose',
  'logs',
  'disks',
  'brownian',
  'theory',
  'sweeps',
  'ensembles',
  'trajectories',
  'reports',
  'browser',
];

const chosen = process.argv.slice(2);
const unknown = chosen.find((name) => !SUITES.includes(name));
if (unknown) {
  console.error(`there is no suite "${unknown}"; there are ${SUITES.join(', ')}`);
  process.exit(2);
}
console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}`);
for (const name of chosen.length > 0 ? chosen : SUITES) {
  console.log(`\n${name}`);
  await (await import(`./${name}.ts`)).run();
}
