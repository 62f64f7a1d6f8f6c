const WIDTH = 120;

/** One line of a text under its number, with a caret at the column. Long lines are clipped. */
export function excerpt(text: string, line: number, column?: number): string | undefined {
  const whole = text.split('\n', line)[line - 1]?.replace(/\r$/, '');
  if (whole === undefined) return undefined;
  const start = whole.length > WIDTH ? Math.max(0, (column ?? 1) - WIDTH / 2) : 0;
  const before = start > 0 ? '…' : '';
  const after = whole.length > start + WIDTH ? '…' : '';
  const shown = `  ${line} | ${before}${whole.slice(start, start + WIDTH)}${after}`;
  if (column === undefined) return shown;
  const padding = (before + whole.slice(start, column - 1)).replace(/[^\t]/g, ' ');
  return `${shown}\n  ${' '.repeat(String(line).length)} | ${padding}^`;
}
