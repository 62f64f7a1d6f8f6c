import { createHash } from 'node:crypto';
import { escapeHtml } from '../../perl/escape.js';
import type { Unit } from '../read/unit.js';
import type { Cause, Difference, FileReport, MigrationReport, Status } from '../types.js';
import { placeOf } from './causes.js';
import { STYLE } from './style.js';

const STATUSES: Status[] = ['differs', 'manual', 'verified'];
const MOST_CAUSES_SHOWN = 10;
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

function anchorOf(file: string): string {
  return `file-${encodeURIComponent(file)}`;
}

/** The link leads inside the file's section, which the browser then opens. */
function linkTo(file: string, label = file): string {
  return `<a href="#${escapeHtml(encodeURIComponent(anchorOf(file)))}">${escapeHtml(label)}</a>`;
}

function fileSection({ report, source, output, part }: Unit): string {
  const { file, target, status, notes, difference } = report;
  const noted = notes.map((note) => Number(/^line (\d+):/.exec(note)?.[1]));
  const before = lines(source.text, (_, number) => noted.includes(number) && 'flagged');
  const after = lines(output, (line) => line.includes('MANUAL: ') && 'flagged');
  const hasNotes = noted.some((line) => line > 0);
  return `<details class="file ${status}${hasNotes ? ' noted' : ''}">
<summary><span class="status">${status}</span><b>${escapeHtml(part ? target : file)}</b>
<span class="coverage">${describeCoverage(report)}</span></summary>
<div id="${escapeHtml(anchorOf(file))}">${list(notes)}${difference ? differenceSection(difference) : ''}
<div class="sides">
<div><h3>${escapeHtml(`${file} (${report.type})`)}</h3><pre class="code">${before}</pre></div>
<div><h3>${escapeHtml(target)}</h3><pre class="code">${after}</pre></div>
</div></div></details>`;
}

function causeRow(cause: Cause): string {
  const { file, text, blocks } = cause;
  const others = blocks.filter((one) => one !== file).map((one) => linkTo(one));
  const blocked =
    others.length > 0
      ? `<details><summary>Also blocks ${others.length}</summary>${others.join(', ')}</details>`
      : '';
  return `<tr><td>${blocks.length}</td><td>${linkTo(file, placeOf(cause))}</td><td>${escapeHtml(text)}${blocked}</td></tr>`;
}

function causesSection(causes: readonly Cause[]): string {
  if (causes.length === 0) return '';
  const table = (some: readonly Cause[]): string =>
    `<table class="causes"><tr><th>Files</th><th>Where</th><th>What to do</th></tr>${some.map(causeRow).join('\n')}</table>`;
  const rest = causes.slice(MOST_CAUSES_SHOWN);
  const more =
    rest.length > 0
      ? `<details><summary>${rest.length} more</summary>${table(rest)}</details>`
      : '';
  return `<h2>What to do next</h2>${table(causes.slice(0, MOST_CAUSES_SHOWN))}${more}`;
}

const SEARCH = `const field = document.querySelector('#search');
field.hidden = false;
field.addEventListener('input', () => {
  const words = field.value.toLowerCase().split(/\\s+/);
  for (const file of document.querySelectorAll('.file')) {
    const text = (file.querySelector('b').textContent + (file.querySelector('ul')?.textContent ?? '')).toLowerCase();
    file.hidden = !words.every((word) => text.includes(word));
  }
});
addEventListener('click', ({ target }) => {
  if (!target.hash) return;
  document.querySelector('#all').checked = true;
  field.value = '';
  field.dispatchEvent(new Event('input'));
  document.getElementById(decodeURIComponent(target.hash.slice(1))).parentElement.open = true;
});`;

function filters(): string {
  const choices = ['all', ...STATUSES, 'noted'].map(
    (name) =>
      `<label><input type="radio" name="show" id="${name}"${name === 'all' ? ' checked' : ''}> ${name === 'noted' ? 'with a note on a line' : name}</label>`,
  );
  return `<div class="filters">${choices.join('')}<input type="search" id="search" placeholder="Name or note" aria-label="Filter by name or note" hidden></div>`;
}

/** One page that needs no other file. What needs attention comes first. */
export function htmlReport(report: MigrationReport, units: readonly Unit[]): string {
  const totals = STATUSES.toReversed().map(
    (status) => `<li class="${status}"><b>${report.summary[status]}</b>${status}</li>`,
  );
  const sorted = STATUSES.flatMap((status) =>
    units.filter((unit) => unit.report.status === status),
  );
  const skipped =
    report.skipped.length > 0
      ? `<details><summary>${report.skipped.length} files are not templates, and were left out</summary>${list(report.skipped)}</details>`
      : '';
  const hash = createHash('sha256').update(SEARCH).digest('base64');
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${hash}'">
<title>Migration to ${report.to}</title>
<style>${STYLE}</style>
<h1>Migration to ${report.to}</h1>
<p class="lead">A verified file gave the same output as before on all the data tried, with every
reachable branch taken.</p>
<ul class="totals">${totals.join('')}</ul>
${causesSection(report.causes)}
${report.notes.length > 0 ? `<h2>For the whole tree</h2>${list(report.notes)}` : ''}
<h2>Files</h2>
${filters()}
${sorted.map(fileSection).join('\n')}
${skipped}
<script>${SEARCH}</script>
</html>
`;
}
