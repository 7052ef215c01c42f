/** A fault that the user can mend: a bad parameter, file or path. The CLI prints its message alone and exits with 2. */
export class InputError extends Error {
  override name = 'InputError';

  /** By name, as the library and a pipeline file that it loads each have a copy of this class. */
  static override [Symbol.hasInstance](candidate: unknown): boolean {
    // biome-ignore lint/complexity/noThisInStatic: a subclass inherits this method, and must match its own instances alone
    if (this !== InputError) return Function.prototype[Symbol.hasInstance].call(this, candidate);
    return candidate instanceof Error && candidate.name === 'InputError';
  }
}

/** Receives what is worth knowing but does not stop a run. */
export type WarningHandler = (message: string) => void;

const warned = new Set<string>();

/** Says each thing once, so a warning given before a run is not repeated with its result. */
export const warnOnConsole: WarningHandler = (message) => {
  if (!warned.has(message)) console.warn(`warning: ${message}`);
  warned.add(message);
};

export function forgetWarnings(): void {
  warned.clear();
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

const FILE_FAULTS: Record<string, string> = {
  EACCES: 'permission denied',
  EDQUOT: 'the disk quota is used up',
  EEXIST: 'a file of that name is in the way',
  EFBIG: 'the file would pass the size limit',
  EISDIR: 'it is a folder',
  ENOENT: 'no such file or folder',
  ENOSPC: 'the disk is full',
  ENOTDIR: 'part of the path is a file, not a folder',
  EPERM: 'permission denied',
  EROFS: 'the file system is read-only',
};

export function errorCode(error: unknown): string | undefined {
  return (error as { code?: string } | undefined)?.code;
}

/** Turns a file system error into one that reads "cannot write x: the disk is full". */
export function fileError(action: 'read' | 'write', path: string, cause: unknown): InputError {
  if (cause instanceof InputError) return cause;
  return new InputError(`cannot ${action} ${path}: ${FILE_FAULTS[errorCode(cause) ?? ''] ?? messageOf(cause)}`, {
    cause,
  });
}
