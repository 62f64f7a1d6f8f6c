export const STYLE = `
:root { color-scheme: light dark; --line: #8884; --faint: #8881; --soft: #777;
  --verified: #1a7f37; --differs: #cf222e; --manual: #9a6700; }
body { font: 15px/1.5 system-ui, sans-serif; max-width: 90rem; margin: 0 auto; padding: 2rem; }
h1 { margin: 0 0 0.25rem; font-size: 1.6rem; }
h3 { margin: 1rem 0 0.25rem; font-size: 0.85rem; color: var(--soft); }
.lead, .coverage { color: var(--soft); }
.totals { display: flex; gap: 1rem; margin: 1.25rem 0; padding: 0; list-style: none; }
.totals li { border: 1px solid var(--line); border-radius: 8px; padding: 0.6rem 1.4rem; }
.totals b { display: block; font-size: 1.8rem; color: var(--status); }
.verified { --status: var(--verified); }
.differs { --status: var(--differs); }
.manual { --status: var(--manual); }
h2 { margin: 2rem 0 0.5rem; font-size: 1.15rem; }
.causes { border-collapse: collapse; width: 100%; }
.causes th, .causes td { text-align: left; vertical-align: top; padding: 0.35rem 0.75rem;
  border-bottom: 1px solid var(--line); overflow-wrap: anywhere; }
.causes td:first-child { font-weight: bold; text-align: right; width: 3rem; }
.causes td:nth-child(2) { width: 30%; }
.causes summary { padding: 0; color: var(--soft); gap: 0.4rem; }
.filters { display: flex; flex-wrap: wrap; gap: 1rem; align-items: center; padding: 0.5rem 0;
  position: sticky; top: 0; background: Canvas; }
.filters input[type=search] { flex: 1; font: inherit; padding: 0.2rem 0.5rem; }
body:has(#differs:checked) .file:not(.differs), body:has(#manual:checked) .file:not(.manual),
body:has(#verified:checked) .file:not(.verified), body:has(#noted:checked) .file:not(.noted) { display: none; }
.file > div { scroll-margin-top: 6rem; }
.file { border: 1px solid var(--line); border-radius: 8px; margin: 0.25rem 0; }
.file > div { padding: 0 1rem 1rem; }
summary { display: flex; gap: 1rem; align-items: center; padding: 0.3rem 1rem; cursor: pointer; }
summary::before { content: '▸'; color: var(--soft); }
details[open] > summary::before { content: '▾'; }
.status { background: var(--status); color: white; border-radius: 1rem; width: 5.5rem;
  flex: none; text-align: center; font-size: 0.85rem; }
.coverage { margin-left: auto; font-size: 0.85rem; }
.sides { display: grid; grid-template-columns: 1fr 1fr; gap: 1rem; }
.sides > div { min-width: 0; }
pre { font: 12.5px/1.5 ui-monospace, monospace; background: var(--faint); border-radius: 6px;
  margin: 0; padding: 0.5rem; white-space: pre-wrap; overflow-wrap: anywhere; }
pre span { display: block; min-height: 1.5em; }
.code { counter-reset: line; }
.code span { padding-left: 3.2em; text-indent: -3.2em; }
.code span::before { counter-increment: line; content: counter(line); display: inline-block;
  width: 2.4em; margin-right: 0.8em; text-indent: 0; text-align: right; color: var(--soft); }
.flagged { background: #d4a72c44; }
.removed { background: #cf222e26; }
.added { background: #1a7f3726; }
@media (max-width: 50rem) { .sides { grid-template-columns: 1fr; } }
`;
