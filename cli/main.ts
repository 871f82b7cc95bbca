import { type Command, CommanderError } from 'commander';
import { toDiagnostics } from '../shared/core/diagnostic.ts';
import { closeFormats } from '../shared/formats/formats.ts';
import { normalizeArguments } from './arguments.ts';
import type { GlobalFlags } from './global-flags.ts';
import { createProgram } from './program.ts';
import { ReportedFailure, terminalFor } from './terminal.ts';
import { UsageError } from './usage-error.ts';

const EXIT = { ok: 0, failed: 1, usage: 2 };

async function run(program: Command, words: readonly string[]): Promise<number> {
  try {
    await program.parseAsync(normalizeArguments(words), { from: 'user' });
    return terminalFor(program).failed ? EXIT.failed : EXIT.ok;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.ok : EXIT.usage;
    const terminal = terminalFor(program);
    if (!(error instanceof ReportedFailure)) terminal.report(toDiagnostics(error));
    if (program.opts<GlobalFlags>().debug && error instanceof Error) terminal.log('debug', error.stack ?? '');
    return error instanceof UsageError ? EXIT.usage : EXIT.failed;
  } finally {
    await closeFormats();
  }
}

// EPIPE is not an error: a reader such as `head` may stop early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') return;
  process.stderr.write(`error: Cannot write to standard output: ${error.message}\n`);
  process.exit(EXIT.failed);
});

// A top-level `await` would keep the bundler from merging small modules, which slows the start. The status is set first
// in case the process runs out of work before the command has ended.
process.exitCode = EXIT.failed;
const words = process.argv.slice(2);
void run(createProgram(words[0]), words).then((status) => {
  process.exitCode = status;
});
