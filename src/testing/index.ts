import { componentChecks } from './component-checks.js';
import { fileChecks } from './file-checks.js';
import type { ContractSubject, ContractTemplates } from './subject.js';
import { valueChecks } from './value-checks.js';
import { driverOf, Workspace } from './workspace.js';

export type { ContractSubject, ContractTemplates } from './subject.js';

/** The `test` or `it` of any test runner. */
export type DefineTest = (name: string, run: () => Promise<void>) => unknown;

/** Defines a test for each thing that every driver must do alike. */
export function testDriverContract(test: DefineTest, subject: ContractSubject): void {
  const { templates } = subject;
  for (const { name, needs = [], run } of [...valueChecks, ...fileChecks, ...componentChecks]) {
    if (needs.some((template) => templates[template] === undefined)) continue;
    test(`${driverOf(subject).type} ${name}`, async () => {
      const space = new Workspace(subject);
      try {
        await run(space, templates as Required<ContractTemplates>);
      } finally {
        space.remove();
      }
    });
  }
}
