import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { expect } from 'vitest';
import { ROOT } from '../../support/command.js';

const page = readFileSync(join(ROOT, 'docs/switching.md'), 'utf8');

/**
 * The lines that docs/switching.md shows below a heading, before and after the change. Both have
 * as many lines, so that a stack trace in an error page stays the same.
 */
export function changeUnder(heading) {
  const [, diff] = new RegExp(`^#+ ${heading}\n.*?^\`\`\`diff\n(.*?)\n\`\`\``, 'ms').exec(page);
  const without = (mark) =>
    diff
      .split('\n')
      .filter((line) => !line.startsWith(mark))
      .map((line) => line.slice(1));
  const [before, after] = [without('+'), without('-')];
  const padded = (lines, other) =>
    lines.join('\n') + '\n'.repeat(Math.max(0, other.length - lines.length));
  return { old: before.join('\n'), before: padded(before, after), after: padded(after, before) };
}

async function answerTo(url) {
  const response = await fetch(url);
  const type = response.headers.get('content-type');
  return { status: response.status, type, body: await response.text() };
}

/** Runs a script that prints the port on which it serves, and gives its answer for each path. */
export async function answersOf(cwd, script, paths, NODE_ENV = 'development') {
  const env = { ...process.env, NODE_ENV };
  const server = spawn(process.execPath, [script], { cwd, env, timeout: 50_000 });
  const closed = once(server, 'close');
  let stderr = '';
  server.stderr.on('data', (chunk) => {
    stderr += chunk;
  });
  try {
    const failed = closed.then(() => Promise.reject(new Error(`The server has ended:\n${stderr}`)));
    const [port] = await Promise.race([once(createInterface(server.stdout), 'line'), failed]);
    const answers = {};
    for (const path of paths) answers[path] = await answerTo(`http://127.0.0.1:${port}${path}`);
    expect(stderr).not.toContain('AnytemplateWarning');
    return answers;
  } finally {
    server.kill();
    await closed;
  }
}

/** Serves an app before and after the change under `heading`, and gives the answers, which agree. */
export async function expectSameAnswers(cwd, heading, paths, NODE_ENV) {
  const { old, before, after } = changeUnder(heading);
  const file = join(cwd, 'app.js');
  const source = readFileSync(file, 'utf8');
  expect(source).toContain(old);
  const answersWith = (lines) => {
    writeFileSync(
      file,
      source.replace(old, () => lines),
    );
    return answersOf(cwd, 'serve.js', paths, NODE_ENV);
  };
  const stock = await answersWith(before);
  expect(await answersWith(after)).toEqual(stock);
  return stock;
}
