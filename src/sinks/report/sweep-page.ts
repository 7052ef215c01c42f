import { declarationOf } from '../../models/index.js';
import { asScalar } from '../../models/parameters.js';
import { settingsOf } from '../../models/result.js';
import { type Estimate, isEstimate, isProfile } from '../../statistics/estimate.js';
import { byTime } from '../by-time.js';
import type { Axis, Figure, Series } from './figure/types.js';
import type { Page } from './page.js';
import { pointsTable, type Sample, samplesOf, shown, symbolOf } from './points-table.js';
import { JOINED_THEORY, positionAxis, rowSeries } from './profile-figures.js';
import { capitalised, evenly, groupBy, type Shown, sourceOf } from './reading.js';
import { figuresOf } from './run-figures.js';
import { repeatSection, runFacts } from './run-page.js';
import { mainRow } from './terminal.js';

/** A sweep, with whatever is known about it. */
export interface ShownSweep {
  points: Shown[];
  varied: string[];
  version?: string;
  command?: string;
  warnings?: string[];
}

const MOST = { curves: 12, profiles: 6, categories: 10 };
const settingOf = (point: Shown, names: string[]): string =>
  names.map((name) => `${symbolOf(name)} = ${shown(settingsOf(point)[name])}`).join(', ');

function parameterAxis(model: string, name: string): Axis {
  const { length: size, rate } = declarationOf(model).units;
  const axes: Record<string, Axis> = {
    length: { label: 'length', unit: size },
    width: { label: 'width', unit: size },
    particles: { label: 'bath particles' },
    p: { label: "p, the tracer's forward rate", unit: rate },
    q: { label: "q, the tracer's backward rate", unit: rate },
    epsilon: { label: 'ε, exchange rate relative to hopping' },
    lambda: { label: 'λ, entry rate of the pressure site', unit: rate },
    pSwap: { label: 'p′, the rate of swaps forwards', unit: rate },
    qSwap: { label: 'q′, the rate of swaps backwards', unit: rate },
    sideRate: { label: "the tracer's rate to each side", unit: rate },
    tracerRow: { label: "the tracer's row" },
    probeColumn: { label: 'column of the pressure site', unit: size },
    force: { label: 'force', unit: 'kT / diameter' },
    gamma: { label: 'γ, friction', unit: rate },
    dt: { label: 'time step', unit: 'raw time' },
  };
  return Object.hasOwn(axes, name) ? axes[name] : { label: name };
}

/** The axis for the first varied parameter, and each point's place on it. */
function sweepAxis({ points, varied: [name] }: ShownSweep): { axis: Axis; placeOf(point: Shown): number } {
  const axis = name in points[0].params ? parameterAxis(points[0].model, name) : { label: name };
  const settingAt = (point: Shown): unknown => asScalar(settingsOf(point)[name]);
  const values = [...new Set(points.map(settingAt))];
  if (values.every((value) => typeof value === 'number')) {
    values.sort((one, other) => one - other);
    const positive = values.filter((value) => value > 0);
    const top = positive[positive.length - 1];
    // Values that grow by factors would crowd into the corner of a linear axis.
    const geometric = positive.length > 2 && top >= 50 * positive[0] && positive[(positive.length - 1) >> 1] <= top / 5;
    if (!geometric || values[0] !== 0 || values.length > MOST.categories) {
      const scale = { log: geometric && values[0] > 0, whole: values.every(Number.isInteger) };
      return { axis: { ...axis, ...scale }, placeOf: (point) => settingAt(point) as number };
    }
    axis.label += ', not to scale';
  }
  return { axis: { ...axis, categories: values.map(shown) }, placeOf: (point) => values.indexOf(settingAt(point)) };
}

function methodsLabel(samples: Sample[]): string {
  const methods = new Set(samples.flatMap(({ point, predicted }) => (predicted && point.theory?.method) || []));
  return `theory (${[...methods].join(', ')})`;
}

function curveFigure(sweep: ShownSweep, samples: Sample[]): Figure {
  const [first, ...others] = sweep.varied;
  const { axis, placeOf } = sweepAxis(sweep);
  const all = [...groupBy(samples, ({ point }) => settingOf(point, others))];
  const label = methodsLabel(samples);
  const series = evenly(all, MOST.curves).flatMap(([setting, members]): Series[] => {
    const group = setting || undefined;
    const ordered = members.toSorted((one, other) => placeOf(one.point) - placeOf(other.point));
    const points = ordered.map(({ point, value }) => ({ ...(value as Estimate), x: placeOf(point) }));
    const theory = ordered.flatMap(({ point, predicted }) =>
      isEstimate(predicted) ? [{ x: placeOf(point), value: predicted.value }] : [],
    );
    const measured = { ...sourceOf(members[0].point, members[0].name), group, points };
    return theory.length > 0 ? [measured, { role: 'theory', label, group, points: theory }] : [measured];
  });
  const notes = [
    'Bars are ± one standard error.',
    series.some(({ role }) => role === 'theory') && JOINED_THEORY,
    all.length > MOST.curves && `${MOST.curves} of the ${all.length} curves are drawn.`,
  ];
  return {
    name: samples[0].name,
    title: `${capitalised(samples[0].axis.label)} against ${symbolOf(first)}`,
    caption: notes.filter(Boolean).join(' '),
    x: axis,
    panels: [{ y: samples[0].axis, series }],
  };
}

/** The profiles or paths of several points, in one frame. */
function familyFigures({ varied }: ShownSweep, samples: Sample[]): Figure[] {
  const chosen = evenly(samples, MOST.profiles);
  const [first] = samples;
  const label = methodsLabel(chosen);
  const seriesOf = (sample: Sample): Series[] =>
    (isProfile(sample.value)
      ? rowSeries(sample.point, sample, mainRow(sample.value).y)
      : (figuresOf(sample.point, sample)[0]?.panels[0].series ?? [])
    ).map((series) => ({
      ...series,
      label: series.role === 'theory' ? label : series.label,
      group: [settingOf(sample.point, varied), series.group].filter(Boolean).join(', '),
    }));
  const x = isProfile(first.value) ? positionAxis(first.point, first) : figuresOf(first.point, first)[0]?.x;
  if (!x) return [];
  const rows = chosen.flatMap(({ value }) => (isProfile(value) && value[0].y !== undefined ? mainRow(value).name : []));
  const notes = [
    isProfile(first.value) && 'Bands are ± one standard error.',
    chosen.length < samples.length && `${chosen.length} of the ${samples.length} points are drawn.`,
  ];
  const title = `${capitalised(first.axis.label)}${rows.length > 0 ? ` ${[...new Set(rows)].join(' or ')}` : ''}`;
  return [
    {
      name: first.name,
      title,
      caption: notes.filter(Boolean).join(' '),
      x,
      panels: [
        {
          y: { ...first.axis, log: figuresOf(first.point, first)[0]?.panels[0].y.log },
          series: chosen.flatMap(seriesOf),
        },
      ],
    },
  ];
}

/** What every point has in common. */
function sharedFacts(points: Shown[]): object {
  const [first, ...rest] = points.map(
    (point): Record<string, unknown> => ({ ...settingsOf(point), ...runFacts(point), events: null }),
  );
  return Object.fromEntries(
    Object.entries(first ?? {}).filter(([name, value]) =>
      rest.every((facts) => asScalar(facts[name]) === asScalar(value)),
    ),
  );
}

/** The report of a sweep: each estimate against the first varied parameter, and each profile as a family. */
export function sweepPage(sweep: ShownSweep): Page {
  const { points, varied, version, command, warnings = [] } = sweep;
  // An ensemble is a point for each of its times, and its profiles are drawn at the last.
  const timed = points.some(({ times }) => times);
  const moments = { points: points.flatMap(byTime), varied: timed ? [...varied, 'time'] : varied };
  const { scalars, others } = samplesOf(moments.points);
  const latest = (group: Sample[]): Sample[] =>
    group.filter(({ point }) => !timed || point.variables?.time === point.time);
  const figures = [
    ...(moments.varied.length > 0 ? scalars.map((group) => curveFigure(moments, group)) : []),
    ...others.map(latest).flatMap((group) => (group.length > 0 ? familyFigures(moments, group) : [])),
  ];
  const extent = `${points.length} points${varied.length > 0 ? ` over ${varied.join(' and ')}` : ''}`;
  return {
    title: points.length > 0 ? declarationOf(points[0].model).title : 'A sweep',
    subtitle: [points[0]?.model, extent, `tracerflow ${version ?? ''}`].filter(Boolean).join(' · '),
    sections: [
      { blocks: [{ warnings }] },
      { title: 'Figures', blocks: figures.map((figure) => ({ figure })) },
      {
        title: 'Points',
        blocks: scalars.length > 0 ? [{ table: pointsTable(moments.points, moments.varied, scalars) }] : [],
      },
      repeatSection(sharedFacts(points), command),
    ],
  };
}
