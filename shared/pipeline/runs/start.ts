import { ReportError } from '../../core/errors.ts';
import { Redactor } from '../../core/redaction.ts';
import { FORMATS } from '../../formats/formats.ts';
import { type Attempt, afterFailure, crashedTooOften, Postponed } from '../claim.ts';
import type { CloudWithCatalog } from '../cloud.ts';
import { inGroupsOf, mapConcurrently, upTo } from '../concurrency.ts';
import { storableDiagnostics, storableError } from '../host/run-host.ts';
import { chunkCount, type RunItem } from '../ledger/runs.ts';
import type { StartMessage } from '../messages.ts';
import { releaseDeliveries } from '../rendering/release.ts';
import { failure } from '../storage/diagnostics.ts';
import { FORMAT_VERSION } from '../storage/format.ts';
import { readData, storeChunk, storeData } from './artifacts.ts';
import { chooseCopies } from './choose-copies.ts';
import { openRun } from './open.ts';
import { openRunReport } from './report.ts';
import { claimStart, endRun, postponeStart, recordStage } from './transitions.ts';

/** Small enough to finish well within a function's time, and large enough to batch jq and share the reading of data. */
const CHUNK_SIZE = { render: 50, 'render-pdf': 25 };

/** Fetches a run's data, divides its copies into chunks and queues those. Each stage is recorded, and not repeated. */
export async function startRun(cloud: CloudWithCatalog, message: StartMessage, attempt: Attempt): Promise<void> {
  const opened = await openRun(cloud, message, attempt.sentAt);
  if (!opened) return;
  if (opened.refusal) return endRun(cloud, opened, opened.refusal.diagnostics);
  if (message.kind === 'approve') return releaseDeliveries(cloud, opened, upTo(chunkCount(opened)));
  const run = await claimStart(cloud, opened, attempt);
  if (!run?.claim) return;
  if (crashedTooOften(run.claim)) {
    const hint = 'It ran out of memory or time. Fetch less data, or look for the run id in the logs of start-run.';
    return endRun(cloud, run, [failure('function-died', 'The function died each time that it fetched the data', hint)]);
  }
  const redactor = new Redactor();
  try {
    const divided = run.division ? run : await divide(cloud, run, redactor);
    if (divided) await dispatch(cloud, divided);
  } catch (error) {
    const diagnostics = storableError(redactor, error);
    const claim = afterFailure(run.claim, error, attempt);
    if (!claim) return endRun(cloud, run, diagnostics);
    await postponeStart(cloud, run, claim, diagnostics);
    throw new Postponed(diagnostics[0]?.message ?? '', claim.until - Date.now());
  }
}

async function divide(cloud: CloudWithCatalog, run: RunItem, redactor: Redactor): Promise<RunItem | undefined> {
  const { report, host, warnings } = await openRunReport(cloud, run, redactor);
  if (report.formats.length === 0 && !run.testRecipient) {
    throw new ReportError(`The document ${run.document} has no publish block, so it would reach nobody`, {
      id: 'nothing-to-publish',
      hint: 'Add a publish block.',
    });
  }
  const data = run.stage === 'created' ? await report.fetchData() : await readData(cloud, run);
  if (run.stage === 'created') {
    await storeData(cloud, run, data);
    await recordStage(cloud, run, { stage: 'fetched' }, storableDiagnostics(redactor, warnings));
  }
  const copies = await chooseCopies(run, await report.listCopies(data), {
    limits: host.limits,
    warn: (warning) => warnings.push(warning),
  });
  const queue = report.formats.some((format) => FORMATS[format].needsBrowser) ? 'render-pdf' : 'render';
  const chunkSize = CHUNK_SIZE[queue];
  await mapConcurrently([...inGroupsOf(chunkSize, copies).entries()], ([index, chunk]) =>
    storeChunk(cloud, run, index, chunk),
  );
  const division = { copies: copies.length, chunkSize, queue } as const;
  const reached = { stage: 'divided', division, remembers: report.remembers } as const;
  return recordStage(cloud, run, reached, storableDiagnostics(redactor, warnings));
}

async function dispatch(cloud: CloudWithCatalog, run: RunItem): Promise<void> {
  if (!run.division?.copies) return endRun(cloud, run, []);
  const { id, round } = run;
  await cloud.queue(run.division.queue).send(
    upTo(chunkCount(run)).map((chunk) => ({ version: FORMAT_VERSION, kind: 'render', run: id, round, chunk })),
    run.project,
  );
  await recordStage(cloud, run, { stage: 'dispatched' });
}
