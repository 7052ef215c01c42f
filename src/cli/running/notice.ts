/** On a terminal, a notice takes the bar's line, and the bar is drawn again below it. */
export function notice(message: string): void {
  console.error(`${process.stderr.isTTY ? '\r\x1b[K' : ''}${message}`);
}
