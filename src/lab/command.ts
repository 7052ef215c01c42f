import { commandLine } from '../shell.js';
import { EDITED, partsOf } from './edited-rules.js';
import { type LabPlan, measuredIn } from './settings.js';

const PACKAGE = 'tracerflow';
const FILE = 'lab-rules.ts';

/** Only what was parsed goes into the file, so no comment or other text of a link can become code. */
function pipelineText(plan: LabPlan): string {
  const { length, width, sides } = plan.params;
  const { rules, counts, layout } = partsOf(plan.params);
  const { names, letters } = measuredIn(plan);
  const measurements = [
    ...names.map((name) => `${name}: ${name}()`),
    ...letters.map((letter) => `'density of ${letter}': density({ of: '${letter}' })`),
  ];
  return [
    `import { defineLattice, definePipeline, ${names.join(', ')} } from ${JSON.stringify(PACKAGE)};`,
    'const lattice = defineLattice({',
    `  name: '${EDITED}',`,
    `  params: ${JSON.stringify({ length, width, sides })},`,
    `  counts: ${JSON.stringify(counts)},`,
    ...(layout ? [`  layout: ${JSON.stringify(layout)},`] : []),
    '  rules: {',
    ...Object.entries(rules).map(([rule, rate]) => `    ${JSON.stringify(rule)}: ${JSON.stringify(rate)},`),
    '  },',
    '});',
    `export default definePipeline({ model: lattice, measurements: { ${measurements.join(', ')} } });`,
  ].join('\n');
}

/** The command that gives the same numbers. For edited rules it first writes their pipeline file. */
export function commandOf(plan: LabPlan): string {
  const { model, params, time, warmUp, seed, sharpen } = plan;
  const run = { time, warmUp, seed, sharpen };
  if (model !== EDITED) return commandLine(['run', model], { ...params, ...run });
  return `cat > ${FILE} <<'END'\n${pipelineText(plan)}\nEND\n${commandLine(['run', FILE], run)}`;
}
