import { asScalar } from '../../../models/parameters.js';
import { settingsOf } from '../../../models/result.js';
import { exactly } from '../../../statistics/estimate.js';
import { joinParts } from '../../format.js';
import { parameterAxis, symbolOf, timeAxis } from '../../quantities/axes.js';
import { mainRow } from '../../quantities/profile.js';
import { isData, isProfileOrMap, type Scalar } from '../../quantities/quantity.js';
import { isTheory, type ReportInput } from '../../quantities/report-input.js';
import type { Sample } from '../../quantities/samples-of.js';
import { valueCell } from '../../tables/table.js';
import { typesetCell } from '../../tables/table-html.js';
import type { Axis, Figure, Series } from '../figure/types.js';
import {
  capitalised,
  errorNote,
  evenSubset,
  groupCurves,
  JOINED_THEORY,
  MOST_CURVES,
  MOST_PROFILES,
  seriesOf,
  sortedByX,
} from './curves.js';
import { rowSeries } from './profile-figures.js';
import { quantityFigures } from './quantity-figures.js';

/** The points of a sweep, and the names of the settings that vary. */
export interface SweepPoints {
  points: ReportInput[];
  varied: string[];
}

const MOST_CATEGORIES = 10;

const settingText = (value: unknown): string => typesetCell(valueCell(value)).text;
const settingsLabel = (point: ReportInput, names: string[]): string =>
  names.map((name) => `${symbolOf(name)} = ${settingText(settingsOf(point)[name])}`).join(', ');

/** The axis for the first varied parameter, and each point's place on it. */
function sweepAxis({ points, varied: [name] }: SweepPoints): { axis: Axis; placeOf(point: ReportInput): number } {
  const axis = name in points[0].params ? parameterAxis(points[0].model, name) : { label: name };
  const settingAt = (point: ReportInput): unknown => asScalar(settingsOf(point)[name]);
  const values = [...new Set(points.map(settingAt))];
  if (values.every((value) => typeof value === 'number')) {
    values.sort((one, other) => one - other);
    const positive = values.filter((value) => value > 0);
    const top = positive[positive.length - 1];
    // Values that grow by factors would crowd into the corner of a linear axis.
    const geometric = positive.length > 2 && top >= 50 * positive[0] && positive[(positive.length - 1) >> 1] <= top / 5;
    if (!geometric || values[0] !== 0 || values.length > MOST_CATEGORIES) {
      const scale = { log: geometric && values[0] > 0, whole: values.every(Number.isInteger) };
      return { axis: { ...axis, ...scale }, placeOf: (point) => settingAt(point) as number };
    }
    axis.label += ', not to scale';
  }
  return {
    axis: { ...axis, categories: values.map(settingText) },
    placeOf: (point) => values.indexOf(settingAt(point)),
  };
}

function methodsLabel(samples: Sample[]): string {
  const predicted = samples.filter((sample) => !isData(sample) && sample.theory);
  return `theory (${[...new Set(predicted.flatMap(({ point }) => point.theory?.method || []))].join(', ')})`;
}

/** A single number against the first varied parameter, with a curve for each setting of the others. */
export function scalarSweepFigure(sweep: SweepPoints, samples: Sample<Scalar>[]): Figure {
  const [first, ...others] = sweep.varied;
  const [{ name, axis }] = samples;
  const { axis: x, placeOf } = sweepAxis(sweep);
  const rows = samples.map(({ point, estimate }) => ({ point, estimate }));
  const theory = samples.flatMap(({ point, theory }) => (theory ? { point, estimate: exactly(theory.value) } : []));
  const { curves, note } = groupCurves(
    { rows, theory },
    {
      groupOf: (row) => settingsLabel(row.point, others),
      pointsOf: (members) => sortedByX(members.map((row) => ({ ...row.estimate, x: placeOf(row.point) }))),
      most: MOST_CURVES,
    },
  );
  const theoryName = methodsLabel(samples);
  const measured = samples.find(({ point }) => !isTheory(point));
  // A user's list of points may have a curve of simulations beside one of recordings.
  const series = curves.flatMap((curve) => {
    const { point } = samples.find((sample) => settingsLabel(sample.point, others) === curve.group) ?? samples[0];
    return seriesOf(point, name, [curve], { theoryName });
  });
  return {
    name,
    title: `${capitalised(axis.label)} against ${symbolOf(first)}`,
    caption: joinParts([
      measured && errorNote(measured.point, 'Bars'),
      measured && series.some(({ role }) => role === 'theory') && JOINED_THEORY,
      note,
    ]),
    x,
    panels: [{ y: axis, series }],
  };
}

/** A single number of an ensemble against time, with a curve for each point of the sweep. */
export function againstTimeFigure({ points, varied }: SweepPoints, samples: Sample<Scalar>[]): Figure {
  const figure = scalarSweepFigure({ points, varied: ['time', ...varied] }, samples);
  return { ...figure, name: `${figure.name}-time`, x: { ...figure.x, ...timeAxis(points[0], figure.x.label) } };
}

/** The profiles or paths of several points, in one frame. */
export function overlaidFigures({ varied }: SweepPoints, samples: Sample[]): Figure[] {
  const [first] = samples;
  const [alone] = first ? quantityFigures(first.point, first) : [];
  if (!alone) return [];
  const chosen = evenSubset(samples, MOST_PROFILES);
  const theoryName = methodsLabel(chosen);
  const seriesAt = (sample: Sample): Series[] =>
    isProfileOrMap(sample)
      ? rowSeries(sample.point, sample, mainRow(sample.rows).y)
      : (quantityFigures(sample.point, sample)[0]?.panels[0].series ?? []);
  const series = chosen.flatMap((sample) =>
    seriesAt(sample).map((curve) => ({
      ...curve,
      label: curve.role === 'theory' ? theoryName : curve.label,
      group: joinParts([settingsLabel(sample.point, varied), curve.group], ', '),
    })),
  );
  const rowNames = chosen.flatMap((sample) =>
    isProfileOrMap(sample) && sample.rows[0].y !== undefined ? mainRow(sample.rows).name : [],
  );
  return [
    {
      name: first.name,
      title: joinParts([capitalised(first.axis.label), [...new Set(rowNames)].join(' or ')]),
      caption: joinParts([
        isProfileOrMap(first) && !chosen.every(({ point }) => isTheory(point)) && 'Bands are ± one standard error.',
        chosen.length < samples.length && `${chosen.length} of the ${samples.length} points are drawn.`,
      ]),
      x: alone.x,
      panels: [{ y: { ...first.axis, log: alone.panels[0].y.log }, series }],
    },
  ];
}
