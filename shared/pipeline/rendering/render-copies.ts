import { type Limiter, limiter } from '../../core/limiter.ts';
import type { ValueMap } from '../../core/value.ts';
import type { Copy } from '../../language/report.ts';
import { type Attempt, latestStart, mayTryAgain } from '../claim.ts';
import type { CloudWithCatalog } from '../cloud.ts';
import { mapConcurrently } from '../concurrency.ts';
import { storableDiagnostics, storableError } from '../host/run-host.ts';
import type { CopyItem } from '../ledger/copies.ts';
import type { AddLookups } from '../ledger/lookups.ts';
import type { RunItem } from '../ledger/runs.ts';
import { type Recalled, recall, stage } from '../memory/copy-memory.ts';
import type { RunReport } from '../runs/report.ts';
import { failure } from '../storage/diagnostics.ts';
import { prepareDeliveries } from './prepare-deliveries.ts';
import type { PendingCopy } from './resume.ts';
import { saveCopy } from './transitions.ts';

/** What the copies of a chunk share. */
export interface RenderContext extends RunReport {
  cloud: CloudWithCatalog;
  item: RunItem;
  data: ValueMap;
  addLookups: AddLookups;
  /** Bounds how many formatted files are in memory at once. */
  formatting: Limiter;
}

export interface CopyTask extends PendingCopy {
  copy: Copy;
}

/** A function can crash for reasons that are unrelated to the current copy, so each copy gets a second attempt. */
const MAX_CRASHES = 2;

export function formattingSlots(): RenderContext['formatting'] {
  return limiter(8);
}

/** Renders all copies concurrently, which lets the engine batch their jq queries. */
export async function renderTogether(context: RenderContext, tasks: CopyTask[]): Promise<CopyItem[]> {
  const recalled = await mapConcurrently(tasks, (task) => recallFor(context, task));
  const outcomes = tasks.map((task, position) => renderCopy(context, task, recalled[position]));
  return mapConcurrently(outcomes, async (outcome) => saveCopy(context.cloud, await outcome));
}

/**
 * Used after a chunk's function has crashed. Renders one copy at a time and records each in the ledger first, so that
 * the copy that exhausts memory or time is identified and fails alone.
 */
export async function renderAlone(context: RenderContext, tasks: CopyTask[], attempt: Attempt): Promise<CopyItem[]> {
  const lastStart = latestStart(attempt.deadline);
  const items: CopyItem[] = [];
  // A copy that has crashed before goes last, so that it cannot delay the others again.
  for (const task of tasks.toSorted((a, b) => a.item.deaths - b.item.deaths)) {
    const { item } = task;
    if (item.deaths >= MAX_CRASHES) {
      const hint = 'It ran out of memory or time.';
      const diagnostics = [failure('function-died', 'The function died each time that it rendered this copy', hint)];
      items.push(await saveCopy(context.cloud, { ...item, status: 'failed', diagnostics }));
    } else if (Date.now() > lastStart) {
      items.push(item);
    } else {
      const recalled = await recallFor(context, task);
      const { revision } = await saveCopy(context.cloud, { ...item, deaths: item.deaths + 1 });
      items.push(await saveCopy(context.cloud, { ...(await renderCopy(context, task, recalled)), revision }));
    }
  }
  return items;
}

async function recallFor(
  { cloud, item: run, report }: RenderContext,
  { item, copy }: CopyTask,
): Promise<Recalled | undefined> {
  return report.remembers ? recall(cloud, run, item, copy) : undefined;
}

/** Never throws: a failure is recorded in the returned item. */
async function renderCopy(context: RenderContext, task: CopyTask, recalled: Recalled | undefined): Promise<CopyItem> {
  const { report, data, redactor } = context;
  const { item } = task;
  try {
    const rendered = await report.render(data, task.copy, recalled?.last);
    // A copy that has deliveries from an earlier attempt stays `rendered`, or nothing would ever queue or retry them.
    if (!rendered) return { ...item, status: task.deliveries.length > 0 ? 'rendered' : 'skipped', diagnostics: [] };
    if (recalled && rendered.remembered) {
      await stage(context.cloud, context.item, recalled, context.run.time, rendered.remembered);
    }
    await prepareDeliveries(context, task, rendered);
    return { ...item, status: 'rendered', diagnostics: storableDiagnostics(redactor, rendered.warnings) };
  } catch (error) {
    const failures = item.failures + 1;
    const status = mayTryAgain(error, failures) ? 'pending' : 'failed';
    return { ...item, status, failures, diagnostics: storableError(redactor, error) };
  }
}
