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
