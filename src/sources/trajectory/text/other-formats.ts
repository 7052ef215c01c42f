// Formats that are not read, each with how to get one that is.

import type { Reading } from '../reading.js';

const AS_CSV = 'save the table as CSV';
const AS_XYZ = 'convert it to extended XYZ, as with OVITO or ASE, or to a LAMMPS text dump';

export const UNKNOWN_FORMAT =
  'it is in none of the formats that are read: LAMMPS text dumps of the styles atom and custom, XYZ, and tables with ' +
  `a header and a row for each particle and frame. If it is a simulation's, ${AS_XYZ}`;

/** By their first bytes, in Latin-1. */
const BINARY: [start: RegExp, advice: string][] = [
  [/^PK\cC\cD/, `a spreadsheet or a zip archive: ${AS_CSV}`],
  [/^\xd0\xcf\cQ\xe0/, `a spreadsheet: ${AS_CSV}`],
  [/^\x89HDF/, `an HDF5 file: ${AS_CSV}. In Imaris, export the statistic Position; for H5MD, ${AS_XYZ}`],
  [/^\(\xb5\/\xfd/, 'compressed with zstd: unpack it, or use gzip'],
  [/^\xfd7zX/, 'compressed with xz: unpack it, or use gzip'],
  [/^BZh\d/, 'compressed with bzip2: unpack it, or use gzip'],
  [/^\xff\xfe\0\0/, 'UTF-32: save it as UTF-8'],
  [/^.{4}CORD/s, `a DCD trajectory: ${AS_XYZ}`],
  [/^\0\0\cG[\xcb\xc9]/, `a GROMACS trajectory (XTC or TRR): ${AS_XYZ}`],
  [/^\xdfe\xdfe/, `a GSD trajectory: ${AS_XYZ}`],
  [/^CDF[\cA\cB\cE]/, `a NetCDF trajectory: ${AS_XYZ}`],
  [/^- of Ulm/, `an ASE trajectory: ${AS_XYZ}`],
  [
    /^.{8}DUMP(ATOM|CUSTOM)/s,
    "a binary LAMMPS dump: convert it with LAMMPS's binary2txt, or dump to a name without .bin",
  ],
  [/^LammpS RestartT/, 'a LAMMPS restart file, which holds one moment: write a trajectory with "dump custom"'],
  [/^MATLAB \d/, `a MATLAB file: ${AS_CSV}, with writetable`],
  [/^\x93NUMPY/, `a NumPy array: ${AS_CSV}, with savetxt`],
  [/^(PAR1|ARROW1|\x80[\cB-\cE])/, `a Parquet, Arrow or pickle file: ${AS_CSV}, with to_csv`],
  [
    /^(II[*+]\0|MM\0[*+]|\x89PNG|RIFF|.{4}ftyp)/s,
    `an image or a film: track its particles first, as with TrackMate or trackpy, and ${AS_CSV}`,
  ],
];

const TEXT: [mark: RegExp, advice: string][] = [
  [
    /^\s*<.*<(TrackMate|Tracks)\b|^\s*<(TrackMate|Tracks)\b/s,
    "TrackMate's XML, which is not read: in TrackMate, press Tracks and export the table of spots as CSV",
  ],
  [/^\s*<.*org\.opensourcephysics/s, "Tracker's XML, which is not read: in Tracker, use File > Export > Data"],
  [/^\s*<[?!a-z]/i, "XML, which is not read: export a table as CSV, such as TrackMate's table of spots"],
  [/^MTrackJ .* Data File/, "MTrackJ's own data file: in MTrackJ, press Measure and save the table of points"],
  [/^\s*(\{\s*"|\[\s*[[{])/, `JSON, which is not read: ${AS_CSV}, with a row for each particle and frame`],
  [/^LAMMPS (\(|data file)/, 'a LAMMPS log or data file, and not a trajectory: write one with "dump custom"'],
  [/^Number of particles =/, 'a CFG file: use the dump style custom'],
  [/^# vtk DataFile/, `a VTK file: ${AS_XYZ}`],
  [/^(ATOM {2}|HETATM)[ \d]{5} /m, `a PDB file: ${AS_XYZ}`],
  [/^.*\n *\d+\r?\n[ \d]{5}[a-z].{9}[ \d]{5}[ \d-]{4}\.\d{3}/i, `a GROMACS file: ${AS_XYZ}`],
];

function refuse(formats: [RegExp, string][], text: string, reading: Reading): void {
  const found = formats.find(([mark]) => mark.test(text));
  if (found) throw reading.fault(undefined, `it is ${found[1]}`);
}

export function refuseBinaryFormats(head: Buffer, reading: Reading): void {
  refuse(BINARY, head.toString('latin1', 0, 32), reading);
}

/** For a file that has failed as a table, as a title above a table may look like anything. */
export function refuseTextFormats(head: Buffer, reading: Reading): void {
  refuse(TEXT, head.toString('latin1', 0, 4096), reading);
}
