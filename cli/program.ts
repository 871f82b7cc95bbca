import { Command } from 'commander';
import packageJson from '../package.json' with { type: 'json' };
import { capitalized } from '../shared/core/wording.ts';
import * as approve from './commands/approve.ts';
import * as cancel from './commands/cancel.ts';
import * as data from './commands/data.ts';
import * as deliveries from './commands/deliveries.ts';
import * as fmt from './commands/fmt.ts';
import * as init from './commands/init.ts';
import * as install from './commands/install.ts';
import * as lint from './commands/lint.ts';
import * as lsp from './commands/lsp.ts';
import * as preview from './commands/preview.ts';
import * as push from './commands/push.ts';
import * as render from './commands/render.ts';
import * as retry from './commands/retry.ts';
import * as rollback from './commands/rollback.ts';
import * as run from './commands/run.ts';
import * as runs from './commands/runs.ts';
import * as schedules from './commands/schedules.ts';
import * as status from './commands/status.ts';
import * as test from './commands/test.ts';
import { addGlobalFlags } from './global-flags.ts';
import { terminalFor } from './terminal.ts';

const COMMANDS = {
  init,
  render,
  preview,
  data,
  lint,
  test,
  fmt,
  lsp,
  schedules,
  push,
  status,
  run,
  runs,
  deliveries,
  retry,
  approve,
  cancel,
  rollback,
  install,
};

/** @param firstWord If it names a command, the others are left out, since declaring them all slows every start. */
export function createProgram(firstWord?: string): Command {
  const program = new Command('fabricast')
    .description(packageJson.description)
    .version(packageJson.version, '--version')
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({ outputError: (text) => reportWrongUsage(program, text) })
    .exitOverride();
  addGlobalFlags(program);
  const commands = Object.entries(COMMANDS);
  const named = commands.filter(([name]) => name === firstWord);
  for (const [, { register }] of named.length > 0 ? named : commands) register(program);
  return program;
}

/** Reports commander's usage errors as diagnostics, so that they follow --log-format too. */
function reportWrongUsage(program: Command, text: string): void {
  const [problem = '', suggestion] = text
    .replace(/^error: /, '')
    .trim()
    .split('\n');
  const message = capitalized(problem).replace(/\.$/, '');
  const hint = suggestion?.replace(/^\(|\)$/g, '') ?? 'Run it with --help to see its arguments and options.';
  terminalFor(program).report([{ id: 'usage', severity: 'error', message, hint }]);
}
