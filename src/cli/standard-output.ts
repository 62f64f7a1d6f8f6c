import { fstatSync, writeFileSync } from 'node:fs';
import { writeError } from '../node/write-file.js';

/** Node's stream for a file takes a write that a full disk cuts short for a whole one. */
function writeAllOrFail(chunk: Buffer, _encoding: string, done: (error?: Error) => void): void {
  try {
    writeFileSync(process.stdout.fd, chunk);
  } catch (thrown) {
    done(thrown as Error);
    return;
  }
  done();
}

/** Makes a failed write to standard output one line on standard error, and exit status 1. */
export function guardStandardOutput(): void {
  if (fstatSync(process.stdout.fd).isFile()) process.stdout._write = writeAllOrFail;
  let isReported = false;
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    // A reader such as `head` may stop early, which is no failure.
    if (error.code === 'EPIPE' || isReported) return;
    isReported = true;
    console.error(`anytemplate: ${writeError('to standard output', error).message}`);
    process.once('exit', () => {
      process.exitCode ||= 1;
    });
  });
}
