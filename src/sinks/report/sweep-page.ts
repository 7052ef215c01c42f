import { declarationOf } from '../../models/index.js';
import { joinParts } from '../format.js';
import { byTime } from '../quantities/by-time.js';
import { isScalar, type Scalar } from '../quantities/quantity.js';
import { type Sample, samplesOf } from '../quantities/samples-of.js';
import { sharedEntries, shownSettings } from '../shown-settings.js';
import type { Page } from './page.js';
import { firstPointsTable } from './page-tables.js';
import {
  againstTimeFigure,
  overlaidFigures,
  type SweepPoints,
  scalarSweepFigure,
} from './result-figures/sweep-figures.js';
import { rulesSection } from './rules-section.js';
import { modelLabel, repeatSection, runFacts } from './run-page.js';

/** A sweep, with whatever is known about it. */
export interface SweepInput extends SweepPoints {
  version?: string;
  command?: string;
  warnings?: string[];
}

const areScalars = (samples: Sample[]): samples is Sample<Scalar>[] => samples.every(isScalar);

/** The report of a sweep: each estimate against the first varied parameter, and each profile as a family. */
export function sweepPage(sweep: SweepInput): Page {
  const { points, varied, version, command, warnings = [] } = sweep;
  // An ensemble is a point for each of its times, and its profiles are drawn at the last.
  const timed = points.some(({ times }) => times);
  const moments = { points: points.flatMap(byTime), varied: timed ? [...varied, 'time'] : varied };
  const measurements = samplesOf(moments.points);
  const scalars = measurements.filter(areScalars);
  const latest = (group: Sample[]): Sample[] =>
    group.filter(({ point }) => !timed || point.variables?.time === point.time);
  const figures = [
    ...(moments.varied.length > 0 ? scalars.map((group) => scalarSweepFigure(moments, group)) : []),
    ...(timed && varied.length > 0 ? scalars.map((group) => againstTimeFigure({ ...moments, varied }, group)) : []),
    ...measurements.flatMap((group) => overlaidFigures(moments, latest(group))),
  ];
  const facts = points.map((point) => ({ ...shownSettings(point), ...runFacts(point), events: null }));
  const extent = `${points.length} points${varied.length > 0 ? ` over ${varied.join(' and ')}` : ''}`;
  return {
    title: points.length > 0 ? declarationOf(points[0].model).title : 'A sweep',
    subtitle: joinParts([points[0] && modelLabel(points[0]), extent, `tracerflow ${version ?? ''}`], ' · '),
    sections: [
      { blocks: [{ warnings }] },
      { title: 'Figures', blocks: figures.map((figure) => ({ figure })) },
      {
        title: 'Points',
        blocks: scalars.length > 0 ? [{ table: firstPointsTable(moments.points, moments.varied) }] : [],
      },
      rulesSection(points),
      repeatSection(sharedEntries(facts), command),
    ],
  };
}
