import type { Statement } from '../../../src/compiler/tree.js';
import { walk } from '../../../src/compiler/walk.js';
import {
  type IncludeReference,
  type TemplateError,
  TemplateSyntaxError,
} from '../../../src/core/driver-kit.js';
import { listed, type ToolkitOptions } from '../options/schema.js';
import { fixedText, type Invoke, type ToolkitTree } from '../parser/nodes.js';

export type TreeReader = (name: string) => ToolkitTree | undefined;

interface Use extends IncludeReference {
  readonly node: Invoke;
}

function usesIn(body: readonly Statement[]): Use[] {
  const uses: Use[] = [];
  walk<Statement>(body, (node) => {
    if (node.kind !== 'invoke') return;
    for (const name of node.names.map(fixedText)) {
      if (name !== undefined) uses.push({ name, place: node.at, node });
    }
  });
  return uses;
}

/** The blocks of a file, and of all the files that it or the options give to PROCESS. */
function blocksInReach(tree: ToolkitTree, options: ToolkitOptions, read: TreeReader): Set<string> {
  const blocks = new Set(Object.keys(options.BLOCKS));
  const files = new Set(listed(options.PRE_PROCESS, options.DELIMITER));
  const visit = (file: ToolkitTree | undefined): void => {
    for (const name of file?.blocks.keys() ?? []) blocks.add(name);
    for (const { name, node } of usesIn(file?.body ?? [])) {
      if (node.directive === 'PROCESS') files.add(name);
    }
  };
  visit(tree);
  for (const name of files) if (!blocks.has(name)) visit(read(name));
  return blocks;
}

function isExposedBlock(name: string, read: TreeReader): boolean {
  const parts = name.split('/');
  return parts.some(
    (_, count) =>
      count > 0 && read(parts.slice(0, count).join('/'))?.blocks.has(parts.slice(count).join('/')),
  );
}

/** The files that a template names, and would fail without. */
export function neededFiles(
  tree: ToolkitTree,
  options: ToolkitOptions,
  read: TreeReader,
): IncludeReference[] {
  const blocks = blocksInReach(tree, options, read);
  const guarded = new Set<Invoke>();
  walk<Statement>(tree.body, (node) => {
    const isGuard =
      node.kind === 'try' && node.catches.some(({ type = 'file' }) => type === 'file');
    if (isGuard) for (const use of usesIn(node.body)) guarded.add(use.node);
  });
  const isOptional = (name: string): boolean =>
    blocks.has(name) ||
    options.DEFAULT !== undefined ||
    (options.EXPOSE_BLOCKS && isExposedBlock(name, read));
  return usesIn(tree.body)
    .filter(
      ({ name, node }) => !guarded.has(node) && (node.directive === 'INSERT' || !isOptional(name)),
    )
    .map(({ name, place }) => ({ name, place }));
}

/** Directives that fail only when they are reached. */
export function unsupportedIn(tree: ToolkitTree): TemplateError[] {
  const errors: TemplateError[] = [];
  walk<Statement>(tree.body, (node) => {
    if (node.kind !== 'unsupported') return;
    errors.push(new TemplateSyntaxError(`${node.directive} is not supported`, { place: node.at }));
  });
  return errors;
}
