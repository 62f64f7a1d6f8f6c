import { escapeHtml } from '../../perl/escape.js';
import type { Unit } from '../read/unit.js';
import type { Difference, FileReport, MigrationReport, Status } from '../types.js';
import { STYLE } from './style.js';

const STATUSES: Status[] = ['differs', 'manual', 'verified'];
const DIFF_CLASSES: Record<string, string> = { '-': 'removed', '+': 'added' };

function lines(
  text: string,
  classOf: (line: string, number: number) => string | false | undefined,
): string {
  const spans = text.split(/\r?\n/).map((line, index) => {
    const name = classOf(line, index + 1);
    return `<span${name ? ` class="${name}"` : ''}>${escapeHtml(line)}</span>`;
  });
  return spans.join('');
}

function list(items: readonly string[]): string {
  if (items.length === 0) return '';
  return `<ul>${items.map((item) => `<li>${escapeHtml(item)}</li>`).join('')}</ul>`;
}

export function describeCoverage({ coverage }: FileReport): string {
  if (!coverage) return 'not compared';
  const { taken, reachable, unreachable, comparisons } = coverage;
  const dead = unreachable > 0 ? ` (${unreachable} more unreachable)` : '';
  return `${taken}/${reachable} branches${dead}, ${comparisons} comparisons`;
}

function differenceSection({ data, diff }: Difference): string {
  return `<div class="sides">
<div><h3>Smallest data that shows it</h3><pre>${escapeHtml(JSON.stringify(data, null, 2))}</pre></div>
<div><h3>Old output (-) and new (+)</h3><pre>${lines(diff, (line) => DIFF_CLASSES[line.charAt(0)])}</pre></div>
</div>`;
}

function fileSection({ report, source, output, part }: Unit): string {
  const { file, target, status, notes, difference } = report;
  const noted = notes.map((note) => Number(/^line (\d+):/.exec(note)?.[1]));
  const before = lines(source.text, (_, number) => noted.includes(number) && 'flagged');
  const after = lines(output, (line) => line.includes('MANUAL: ') && 'flagged');
  return `<details class="${status}"${status === 'verified' ? '' : ' open'}>
<summary><span class="status">${status}</span><b>${escapeHtml(part ? target : file)}</b>
<span class="coverage">${describeCoverage(report)}</span></summary>
<div>${list(notes)}${difference ? differenceSection(difference) : ''}
<div class="sides">
<div><h3>${escapeHtml(`${file} (${report.type})`)}</h3><pre class="code">${before}</pre></div>
<div><h3>${escapeHtml(target)}</h3><pre class="code">${after}</pre></div>
</div></div></details>`;
}

/** One page that needs no other file and runs no script. What needs attention comes first. */
export function htmlReport(report: MigrationReport, units: readonly Unit[]): string {
  const totals = STATUSES.toReversed().map(
    (status) => `<li class="${status}"><b>${report.summary[status]}</b>${status}</li>`,
  );
  const sorted = STATUSES.flatMap((status) =>
    units.filter((unit) => unit.report.status === status),
  );
  const skipped =
    report.skipped.length > 0 ? `<h3>Not templates, so left out</h3>${list(report.skipped)}` : '';
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Migration to ${report.to}</title>
<style>${STYLE}</style>
<h1>Migration to ${report.to}</h1>
<p class="lead">A verified file gave the same output as before on all the data tried, with every
reachable branch taken.</p>
<ul class="totals">${totals.join('')}</ul>
${list(report.notes)}
${sorted.map(fileSection).join('\n')}
${skipped}
</html>
`;
}
