import { type Diagnostic, DiagnosticsError, toDiagnostics } from '../../core/diagnostic.ts';
import type { Value, ValueMap } from '../../core/value.ts';
import { copyLabel } from '../../language/copy.ts';
import type { Outlets, Run } from '../../language/host.ts';
import type { Copy, RenderedCopy } from '../../language/report.ts';
import { type PackedValue, pack, unpack } from '../storage/values.ts';
import { findCollisions } from './collisions.ts';
import { DistinctDiagnostics } from './distinct.ts';
import { failureOf, formatter, type Job, publishCall, toJob } from './jobs.ts';
import { deliverWithRetries } from './retry.ts';
import { Spool } from './spool.ts';
import type { Workspace } from './workspace.ts';

export interface Publishing {
  workspace: Workspace;
  run: Run;
  outlets: Outlets;
  /** Stores the `remember` values of each delivered copy. */
  remember?(copy: Copy, values: ValueMap): Promise<void>;
  /** With `--strict`, a missing value in one delivery stops all of them, as it does anywhere in the document. */
  strict?: boolean | undefined;
  warn(diagnostic: Diagnostic): void;
  /** Called before anything is sent. It throws if an earlier warning should stop the sending. */
  checkWarnings(): void;
}

type Content = Pick<RenderedCopy, 'document'> & { remembered: ValueMap | null };

/** A copy whose publish blocks are evaluated. Its content is in the spool. */
interface PlannedCopy {
  copy: Copy;
  jobs: Job[];
  skipped: string[];
  warnings: Diagnostic[];
  failures: Diagnostic[];
  content(): PackedValue;
}

/**
 * Runs the publish blocks of each copy in source order, after all batches are rendered. A failed delivery does not stop
 * the others, and all failures are thrown at the end.
 */
export async function publishCopies(
  batches: AsyncIterable<RenderedCopy[]> | Iterable<RenderedCopy[]>,
  publishing: Publishing,
): Promise<void> {
  const { workspace, warn } = publishing;
  const spool = new Spool();
  try {
    const planned: PlannedCopy[] = [];
    for await (const batch of batches) {
      planned.push(...(await Promise.all(batch.map((rendered) => planCopy(rendered, workspace, spool)))));
    }
    const failures = new DistinctDiagnostics();
    for (const { copy, warnings, skipped, failures: own } of planned) {
      warnings.forEach(warn);
      failures.add(own);
      for (const label of skipped) workspace.host.log('info', `Skipped ${label} for ${copyLabel(copy)}`);
    }
    publishing.checkWarnings();
    if (publishing.strict && failures.all.some(({ id }) => id === 'missing-value'))
      throw new DiagnosticsError(failures.all);

    const collisions = findCollisions(planned.flatMap(({ jobs }) => jobs));
    failures.add([...collisions.values()]);
    for (const copy of planned) failures.add(await deliverCopy(copy, collisions, publishing));
    if (failures.all.length > 0) throw new DiagnosticsError(failures.all);
  } finally {
    spool.close();
  }
}

async function planCopy(rendered: RenderedCopy, { catalog }: Workspace, spool: Spool): Promise<PlannedCopy> {
  const { copy, document, remembered = null } = rendered;
  const deliveries = await rendered.planDeliveries();
  const ready = deliveries.filter((delivery) => delivery.status === 'ready');
  return {
    copy,
    jobs: await Promise.all(ready.map((delivery) => toJob(copyLabel(copy), delivery, catalog))),
    skipped: deliveries.flatMap(({ status, label }) => (status === 'skipped' ? label : [])),
    warnings: deliveries.flatMap(({ warnings }) => warnings),
    failures: deliveries.flatMap((delivery) => (delivery.status === 'failed' ? delivery.diagnostics : [])),
    content: spool.keep(pack({ document, remembered } satisfies Content as unknown as Value)),
  };
}

/** Returns the failures. */
async function deliverCopy(
  planned: PlannedCopy,
  collisions: ReadonlyMap<Job, Diagnostic>,
  publishing: Publishing,
): Promise<Diagnostic[]> {
  const { workspace, remember, warn } = publishing;
  const { host } = workspace;
  const jobs = planned.jobs.filter((job) => !collisions.has(job));
  if (jobs.length === 0) return [];
  const { document, remembered } = unpack(planned.content()) as unknown as Content;
  const fileFor = formatter(document, host, warn);
  const failures: Diagnostic[] = [];
  for (const job of jobs) {
    try {
      const call = publishCall(job, document, await fileFor(job.delivery.format), { ...publishing, host });
      publishing.checkWarnings();
      const place = await deliverWithRetries((once) => job.publisher.publish({ ...call, once }), host.log);
      host.log('info', `Published ${job.label} to ${place}`);
    } catch (error) {
      failures.push(...failureOf(job, error));
    }
  }
  const isDelivered = failures.length === 0 && planned.failures.length === 0 && jobs.length === planned.jobs.length;
  if (isDelivered && remembered) {
    await remember?.(planned.copy, remembered).catch((error) => failures.push(...toDiagnostics(error)));
  }
  return failures;
}
