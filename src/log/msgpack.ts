import { Packr } from 'msgpackr';

/** Plain msgpack, which any language reads. Decoded `bin` values are views of the input. */
export const plainMsgpack = new Packr({ useRecords: false, variableMapSize: true, encodeUndefinedAsNil: true });

/** Reads the bodies of sealed files of format 1. */
export const structuredMsgpack = new Packr({
  structuredClone: true,
  moreTypes: true,
  variableMapSize: true,
  copyBuffers: true,
});
