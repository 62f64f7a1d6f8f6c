// A purchase order on pages of 20 lines. Run it with: node examples/purchase-order/main.js
import { readFileSync } from 'node:fs';
import { createTemplates } from 'anytemplate';
import { Report } from 'anytemplate/drivers/template-fill';

const { items, date, ...order } = JSON.parse(
  readFileSync(new URL('order.json', import.meta.url), 'utf8'),
);

const views = createTemplates({
  type: 'template-fill',
  includePaths: [new URL('paragraphs', import.meta.url)],
});

const report = new Report(views);
for (const tag of ['header', 'item', 'footer', 'totals']) report.readPara(tag);
report.setOpt({ EndPageTag: 'footer' });
report.bindVars({ ...order, title: 'PURCHASE ORDER', date: new Date(date), total: 0 });

// The report adds a footer and a header wherever an item does not fit on its page.
for (const item of items) process.stdout.write(report.generatePara('item', item));
process.stdout.write(report.completePage('totals'));

process.exitCode = report.errors > 0 ? 1 : 0;
