// Each folder of cases/ has small files, a command, and the right answer in figures or in words.

import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cliJson, expectRefusal, inRepository } from '../../helpers.js';
import { near } from './helpers.js';

const folderOf = (name) => inRepository(`test/sources/trajectory/cases/${name}`);
const caseOf = (name) => JSON.parse(readFileSync(`${folderOf(name)}/case.json`, 'utf8'));
const meanOf = (profile) => profile.reduce((sum, { value }) => sum + value, 0) / profile.length;

function run(name, change = (command) => command) {
  const { measurements, warnings } = cliJson(change(caseOf(name).command), { cwd: folderOf(name) });
  const values = Object.fromEntries(Object.entries(measurements).map(([key, { value }]) => [key, value]));
  const { density } = measurements;
  const said = warnings.filter((text) => !text.startsWith('not converged'));
  return { ...values, density, meanDensity: density && meanOf(density), said };
}

/** The files have two decimals, and the answers come from the positions before they were rounded. */
const figures = (expected) =>
  Object.fromEntries(
    Object.entries(expected).flatMap(([key, value]) =>
      typeof value === 'number' ? [[key, expect.closeTo(value, 4)]] : [],
    ),
  );
const saying = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

const SAID = {
  'inf-marks-a-gap': saying(/without a position, as gaps in their tracks: 4 rows/),
  'movie-with-one-spot': saying(/left out the recording "m2"/),
  'image-flag-rollover': saying(/undid 1 jump .* roll over: atom 1 jumps by -1024 periods at step 3600/),
  'trackmate-bath-track-splits': saying(/track 4 has 2 spots in one frame, on lines 209 and 405, .* splits or merges/),
};

const WITHOUT_THE_FLAG = {
  'camera-follows-tracer': [/ --columns \S+/, saying(/stands still while the bath streams.*--columns offset=/)],
  'ring-channel': [
    / --ring \S+/,
    expect.arrayContaining(saying(/round a circle .* --ring (10|9\.9\d|10\.0\d),(10|9\.9\d|10\.0\d)$/)),
  ],
  'tilted-channel': [/ --angle \S+/, saying(/--angle (25|24\.\d|25\.\d)$/)],
  'tracer-passes-same-id': [/ --passes/, saying(/--passes/, /tracer is missing/)],
  'wall-atoms-counted-as-bath': [
    / --bath-type 1/,
    saying(/8 atoms that never move .*--bath-type/, /types 1, 3 .*--bath-type/),
  ],
};

const refusal = (message) => (name) => expectRefusal(caseOf(name).command, message, { cwd: folderOf(name) });

const IN_WORDS = {
  'dlpoly-history': refusal(/^(?!.*--columns).*none of the formats that are read.*convert it to extended XYZ/),
  'xyz-rows-reordered': refusal(/line 71: a row changes its species.*not in a fixed order, and ids are needed/),
  'image-flags-reset': (name) =>
    expect(run(name)).toMatchObject({
      ...figures({ velocity: 0.494127, overtakeRate: 0.047619 }),
      said: saying(/undid 3 jumps of whole periods.*atom 1 jumps by -3 periods at step 3200/),
    }),
  'movies-pooled-unique-ids': (name) => {
    expect(run(name)).toMatchObject({
      ...figures({ overtakeRate: 0.037975 }),
      said: saying(/column "movie".* left out: "b"/),
    });
    expect(run(name, (command) => command.replace('0 --window', '0,100 --window'))).toMatchObject({
      ...figures({ velocity: 0.473228 }),
      said: [],
    });
  },
  'restart-keeps-abandoned-branch': (name) => {
    const result = run(name);
    expect(result).toMatchObject({
      ...figures({ velocity: (34.46 - 2) / 69 }),
      said: saying(/dropped 20 frames/, /repeats differ .* step 3000/),
    });
    expect(result.diffusion).toBeLessThan(0.1);
  },
  'ring-partly-in-view': (name) => {
    expect(run(name).said).toEqual(saying(/--length 40, but the positions span only 0.4 to 19.6.*--window/));
    const { density, said } = run(name, (command) => `${command} --window 0:20`);
    // The five particles stand a little behind the middle of the window, so the density of 0.25 leans that way.
    expect([density.map(({ value }) => value), said]).toEqual([near([0.3, 0.27, 0.23, 0.2], 2), []]);
  },
  'trackmate-xml': refusal(/TrackMate's XML.*table of spots/),
  'wide-table': refusal(/a row is needed for each particle and frame/),
  'wrong-axis': (name) => {
    expect(run(name).said).toEqual(saying(/along z.*give --axis z/));
    expect(run(name, (command) => `${command} --axis z`)).toMatchObject({
      ...figures({ velocity: 0.494127 }),
      said: [],
    });
  },
};

test.each(readdirSync(folderOf('')))('%s', (name) => {
  const { expect: expected, withoutTheNewFlag } = caseOf(name);
  if (name in IN_WORDS) IN_WORDS[name](name);
  else expect(run(name)).toMatchObject({ ...figures(expected), said: SAID[name] ?? [] });
  if (!withoutTheNewFlag) return;
  const [flag, said] = WITHOUT_THE_FLAG[name];
  expect(run(name, (command) => command.replace(flag, '')).said).toEqual(said);
});

test("MTrackJ's table is read as Manual Tracking's is", () => {
  const change = (command) => command.replace('manual.csv', 'mtrackj.txt');
  expect(run('imagej-column-names', change)).toMatchObject({ ...figures({ velocity: 0.461013 }), said: [] });
});
