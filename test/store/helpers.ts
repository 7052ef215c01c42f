import { syncBuiltinESMExports } from 'node:module';
import { onTestFinished } from 'vitest';

/** Replaces a function of one of Node's modules until the test ends, for those who import it by name too. */
export function replaceBuiltIn(module, name, replacement) {
  const original = module[name];
  const put = (value) => {
    module[name] = value;
    syncBuiltinESMExports();
  };
  put(replacement);
  onTestFinished(() => put(original));
}
