import { Packr } from 'msgpackr';

/** Plain msgpack, which any language reads. Decoded `bin` values are views of the input. */
export const portable = new Packr({ useRecords: false, variableMapSize: true, encodeUndefinedAsNil: true });

/** Keeps typed arrays, Maps, Sets and shared references, for state that only this package reads back. */
export const faithful = new Packr({ structuredClone: true, moreTypes: true, variableMapSize: true, copyBuffers: true });
