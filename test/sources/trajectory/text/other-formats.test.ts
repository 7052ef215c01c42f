import { expect, test } from 'vitest';
import { read } from '../helpers.js';

test.each([
  ['<?xml version="1.0"?>\n<TrackMate version="7">\n<Spot ID="1" FRAME="0"/>\n', /TrackMate's XML.*table of spots/],
  [
    '<?xml version="1.0"?>\n<object class="org.opensourcephysics.cabrillo.tracker.TrackerPanel">\n',
    /Tracker's XML.*Export/,
  ],
  ['MTrackJ 1.5.1 Data File\nAssembly 1\nPoint 1 1.0 2.0 1.0 1.0 1.0\n', /press Measure/],
  ['{"tracks": []}\n', /JSON/],
  ['LAMMPS (2 Aug 2023)\nunits lj\n', /dump custom/],
  ['T\0\0\0CORD\0\0', /DCD.*extended XYZ/],
  [Buffer.from('000007cb0000', 'hex'), /GROMACS/],
  [Buffer.from('894844460d0a', 'hex'), /HDF5.*Imaris/],
  ['II*\0\0\0', /track its particles first/],
  ['#multi:\n\tmass A\t\tmass B\nt\tx\ty\tx\ty\n0\t1\t2\t3\t4\n', /a row is needed for each particle/],
  ['frame,bead1_x,bead1_y,bead2_x,bead2_y\n0,1,2,3,4\n', /a row is needed for each particle/],
  ['time,x,y,x.1,y.1\n0,1,2,3,4\n', /a row is needed for each particle/],
])('what is not read is named: $1', async (content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});

const atoms = (row, count) => Array.from({ length: count }, (_, at) => `${row(at + 1)}\n`).join('');

test.each([
  [
    'a YAML dump',
    (n) =>
      `---\ntimestep: 0\nnatoms: ${n}\nkeywords: [ id, type, x, y, z,  ]\ndata:\n${atoms((id) => `  - [ ${id} , 1 , 0.5 , 1 , 0, ]`, n)}...\n`,
  ],
  [
    'XDATCAR',
    (n) => `Ar\n1\n9 0 0\n0 9 0\n0 0 9\nAr\n${n}\nDirect configuration= 1\n${atoms(() => '0.1000 0.2000 0.3000', n)}`,
  ],
  ['Tinker', (n) => `${n} argon\n${atoms((id) => `${id} Ar 0.1 0.2 0.3 1`, n)}`],
  ['oxDNA', (n) => `t = 0\nb = 9 9 9\nE = 0 0 0\n${atoms(() => '1 2 3 1 0 0 0 0 1 0 0 0 0 0 0', n)}`],
])('%s is told which formats are read, however large its frames', async (_, frame) => {
  for (const content of [frame(3).repeat(2), frame(20_000)])
    await expect(read(content)).rejects.toThrow(/^(?!.*--columns).*none of the formats that are read/);
});

test.each(['My film\nbead;when;where\n1;0;0,5\n1;1;0,7\n', '# beads\n1 0 0.5\n1 1 0.7\n'])(
  'a table with other names is told of --columns: %j',
  (content) => expect(read(content)).rejects.toThrow(/--columns id=/),
);
