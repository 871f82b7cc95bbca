import type { Command } from 'commander';
import type { Diagnostic } from '../../shared/core/diagnostic.ts';
import type { ValueMap } from '../../shared/core/value.ts';
import type { Run } from '../../shared/language/host.ts';
import { parseProject } from '../../shared/language/project.ts';
import { type Copy, openReport, type RenderedCopy } from '../../shared/language/report.ts';
import { DistinctDiagnostics } from '../../shared/pipeline/local/distinct.ts';
import { openMemory, renderedBatches } from '../../shared/pipeline/local/rendering.ts';
import { localRun } from '../../shared/pipeline/local/run-options.ts';
import { selectCopy } from '../../shared/pipeline/local/select-copy.ts';
import type { Workspace } from '../../shared/pipeline/local/workspace.ts';
import type { GlobalFlags } from '../global-flags.ts';
import { printCopies } from '../render/print.ts';
import { progressOf } from '../render/progress.ts';
import type { RenderSession } from '../render/session.ts';
import {
  addRenderFlags,
  checkDryRunFlags,
  parseDocumentTarget,
  publishOverride,
  type RenderFlags,
} from '../render-flags.ts';
import { terminalFor } from '../terminal.ts';
import { openWorkspace } from '../workspace.ts';

export function register(program: Command): void {
  addRenderFlags(program.command('render'))
    .description('render a document, and print or publish it')
    .argument('<target>', 'document.<name>; for one copy of a dynamic document, add [<index>] or ["<key>"]')
    .action(render);
}

async function render(target: string, flags: RenderFlags, command: Command): Promise<void> {
  const session = await openSession(target, flags, command);
  if (flags.dryRun) return (await import('../render/dry-run.ts')).printDryRun(session);

  const stopped = new DistinctDiagnostics();
  const batches = withWarnings(renderedBatches(session, stopped), session, () => {
    if (stopped.all.length > 0) return;
    session.terminal.log('info', `${target} yields no document: its collection is empty, or its condition is false.`);
  });
  try {
    if (flags.publish && session.report.formats.length > 0)
      await (await import('../render/publish.ts')).publish(batches, session);
    else if (flags.publish !== false) await printCopies(batches, session);
    else for await (const _batch of batches);
  } finally {
    // These errors are reported last, because an earlier report would stop the other copies from being sent.
    session.terminal.report(stopped.all);
  }
}

async function openSession(target: string, flags: RenderFlags, command: Command): Promise<RenderSession> {
  const { document, selector } = parseDocumentTarget(target);
  checkDryRunFlags(flags);
  const override = publishOverride(flags);
  const terminal = terminalFor(command);
  const workspace = await openWorkspace(command);
  const warn = (warning: Diagnostic): void => terminal.report([warning]);

  const project = parseProject([...workspace.sources, ...(override ? [override.source] : [])], workspace.host.limits);
  terminal.report(project.warnings);
  const options = await localRun(workspace, document, flags, warn);
  const { run } = options;
  const report = await openReport(project, document, {
    ...options,
    tags: flags.withMetaTags,
    publishWith: override?.identifier,
    withoutData: flags.replaceDataWith !== undefined,
    withoutPublishing: !flags.publish && !flags.dryRun,
    dryRun: flags.dryRun,
  });
  const { replaceDataWith: path, where } = flags;
  const data = path === undefined ? await report.fetchData() : await readReplacement(path, workspace, warn);
  const all = await report.listCopies(data);
  const selected = selector === undefined ? all : [selectCopy(report, all, selector)];
  const copies = where === undefined ? selected : await filterCopies(where, selected, run, workspace);
  const memory = await openMemory(report, workspace, run, flags.schedule);
  const onProgress = progressOf(copies.length, terminal);
  const { strict } = command.optsWithGlobals<GlobalFlags>();
  return { workspace, run, terminal, flags, strict, warn, report, data, copies, selector, memory, onProgress };
}

async function readReplacement(path: string, { host }: Workspace, warn: RenderSession['warn']): Promise<ValueMap> {
  const { readReplacementData } = await import('../../shared/pipeline/local/replacement-data.ts');
  return readReplacementData(await host.files.from('').open(path), host, warn);
}

async function filterCopies(condition: string, copies: Copy[], run: Run, { host }: Workspace): Promise<Copy[]> {
  const { copiesWhere } = await import('../../shared/pipeline/runs/choose-copies.ts');
  return copiesWhere(condition, copies, { time: Date.parse(run.time), timezone: run.timezone }, host.limits);
}

/**
 * Yields the batches, and reports their warnings after the last one. Under `--strict`, a warning then ends the command.
 */
async function* withWarnings(
  batches: AsyncIterable<RenderedCopy[]>,
  { terminal }: RenderSession,
  onNoCopies: () => void,
): AsyncGenerator<RenderedCopy[]> {
  const warnings = new DistinctDiagnostics();
  let count = 0;
  for await (const batch of batches) {
    for (const rendered of batch) warnings.add(rendered.warnings);
    count += batch.length;
    yield batch;
  }
  terminal.report(warnings.all);
  terminal.stopIfFailed();
  if (count === 0) onNoCopies();
}
