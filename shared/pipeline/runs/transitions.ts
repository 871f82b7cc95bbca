// Every write of a run's ledger item is in this file. docs/operating.md has the diagram of its states.
import { type Diagnostic, hasErrors } from '../../core/diagnostic.ts';
import { DAY_MS, HOUR_MS } from '../../core/time.ts';
import { type Attempt, type Claim, takeClaim } from '../claim.ts';
import { type Cloud, expiry } from '../cloud.ts';
import { hasEnded, isCurrent, type RunItem, runKey, runs } from '../ledger/runs.ts';
import type { RetryMessage } from '../messages.ts';
import { abridge, failure } from '../storage/diagnostics.ts';
import { FORMAT_VERSION } from '../storage/format.ts';
import { countRun, describeCounts } from './counts.ts';
import { noticesDue, notifyStart, notifyStatus } from './notifications.ts';

type Store = Pick<Cloud, 'ledger'>;
type Change = (run: RunItem) => Partial<RunItem> | undefined;

export type NewRun = Omit<
  RunItem,
  'version' | 'expires' | 'round' | 'status' | 'stage' | 'startedAt' | 'deadline' | 'diagnostics'
>;

const APPROVAL_TIMEOUT_MS = 7 * DAY_MS;
const ENDED = { claim: undefined, setback: undefined };
const METRICS = { delivered: 'RunsDelivered', skipped: 'RunsSkipped', failed: 'RunsFailed' } as const;

/** Creates a run as `running`. If another function has created it first, that run is returned. */
export async function createRun(cloud: Cloud, facts: NewRun): Promise<RunItem | undefined> {
  const run = await cloud.ledger.write(runs, {
    ...facts,
    version: FORMAT_VERSION,
    expires: expiry(cloud.settings),
    round: 0,
    status: 'running',
    stage: 'created',
    startedAt: Date.now(),
    deadline: newDeadline(cloud),
    diagnostics: [],
  });
  return afterStart(cloud, facts.id, run);
}

/** Changes `failed` to `running` in the next round. A run that failed before it had copies fetches its data again. */
export async function retryRun(cloud: Cloud, { run: id, round, unknown }: RetryMessage): Promise<RunItem | undefined> {
  const run = await update(cloud, id, (run) => {
    if (run.status !== 'failed' || run.round !== round - 1) return undefined;
    return {
      round,
      resendUnknown: unknown,
      delay: undefined,
      status: 'running',
      stage: run.division ? 'divided' : 'created',
      deadline: newDeadline(cloud),
      diagnostics: run.division ? run.diagnostics.filter(({ severity }) => severity === 'warning') : [],
      endedAt: undefined,
      tally: undefined,
      notices: undefined,
      claim: undefined,
    };
  });
  return afterStart(cloud, id, run);
}

/** Claims the run in order to fetch its data and queue its chunks. Returns `undefined` if that is already done. */
export function claimStart(store: Store, run: RunItem, attempt: Attempt): Promise<RunItem | undefined> {
  return updateRunning(store, run, ({ stage, claim }) =>
    stage === 'dispatched' ? undefined : { claim: takeClaim(claim, attempt) },
  );
}

export function postponeStart(store: Store, run: RunItem, claim: Claim, lastError: Diagnostic[]): Promise<unknown> {
  return updateRunning(store, run, () => ({ claim, setback: lastError }));
}

/** Records the stage that start-run has reached, and any new warnings. */
export function recordStage(
  store: Store,
  run: RunItem,
  reached: Pick<RunItem, 'stage' | 'division' | 'remembers'>,
  warnings: Diagnostic[] = [],
): Promise<RunItem | undefined> {
  return updateRunning(store, run, ({ diagnostics }) => {
    const distinct = new Map(
      [...diagnostics, ...warnings].map((d) => [JSON.stringify([d.message, d.location?.line]), d]),
    );
    const released = reached.stage === 'dispatched' && { claim: undefined, setback: undefined };
    return { ...reached, ...released, diagnostics: abridge([...distinct.values()]) };
  });
}

/** Alerts the first time in a round that a delivery is delayed. The run stays `running`. */
export async function reportDelay(cloud: Cloud, run: RunItem, cause: string): Promise<void> {
  const notices = { alert: true, due: noticesDue() };
  const delayed = await updateRunning(cloud, run, ({ delay }) => (delay ? undefined : { delay: cause, notices }));
  if (delayed) await sendNotices(cloud, delayed);
}

/** Changes `running` to `held`, once everything is rendered. */
export async function holdRun(cloud: Cloud, run: RunItem): Promise<void> {
  const tally = await countRun(cloud.ledger, run, 'held');
  // An unapproved run must fail and alert before its ledger item expires.
  const deadline = Math.min(Date.now() + APPROVAL_TIMEOUT_MS, run.expires * 1000 - HOUR_MS);
  const notices = { alert: true, due: noticesDue() };
  const held = await updateRunning(cloud, run, ({ approved }) =>
    approved?.round === run.round
      ? undefined
      : { status: 'held', stage: 'dispatched', claim: undefined, setback: undefined, tally, deadline, notices },
  );
  if (held) await sendNotices(cloud, held);
}

/** Changes `held` to `running` in the same round. Returns the run if this round is approved, now or earlier. */
export async function approveRun(cloud: Cloud, id: string, round: number): Promise<RunItem | undefined> {
  const approved = { round, at: Date.now() };
  await update(cloud, id, (run) =>
    run.status === 'held' && run.round === round
      ? { status: 'running', approved, deadline: newDeadline(cloud), tally: undefined, notices: undefined }
      : undefined,
  );
  const run = await cloud.ledger.read(runs, runKey(id));
  return run?.approved?.round === round ? run : undefined;
}

/**
 * Changes `running`, `held` or `failed` to `cancelled`, which is final. The CLI writes this directly, so that no queue
 * can delay it. The watchdog sends the event.
 */
export function cancelRun(store: Store, id: string): Promise<RunItem | undefined> {
  const now = Date.now();
  return update(store, id, (run) =>
    hasEnded(run) && run.status !== 'failed'
      ? undefined
      : { status: 'cancelled', ...ENDED, endedAt: now, tally: undefined, notices: { alert: false, due: now } },
  );
}

/** Counts a cancelled run's outcomes. It may be called again, because a send in progress can still finish. */
export async function countCancelledRun(store: Store, run: RunItem): Promise<RunItem> {
  const tally = await countRun(store.ledger, run, 'cancelled');
  return (await update(store, run.id, () => ({ tally }))) ?? run;
}

/**
 * Changes `running` or `held` to `delivered`, `skipped` or `failed`. If several functions call this, only one ends the
 * round. An error in `diagnostics` fails the whole run.
 */
export async function endRun(cloud: Cloud, run: RunItem, diagnostics: Diagnostic[]): Promise<void> {
  const latest = await cloud.ledger.read(runs, runKey(run.id));
  if (!latest || hasEnded(latest) || !isUnchanged(latest, run)) return;
  const tally = await countRun(cloud.ledger, latest);
  const failed = hasErrors(diagnostics) || tally.failed > 0;
  const status = failed ? 'failed' : tally.delivered > 0 ? 'delivered' : 'skipped';
  const end = (current: RunItem): Partial<RunItem> => ({
    status,
    tally,
    ...ENDED,
    endedAt: Date.now(),
    diagnostics: abridge([...diagnostics, ...current.diagnostics]),
    notices: { alert: failed, due: noticesDue() },
  });
  const ended = await update(cloud, run.id, (current) => (isUnchanged(current, run) ? end(current) : undefined));
  if (!ended) return;
  cloud.log(failed ? 'error' : 'info', `The run ended as ${status}: ${describeCounts(tally)}`);
  cloud.count(METRICS[status]);
  await sendNotices(cloud, ended);
}

/** Fails a `running` or `held` run that is past its deadline. */
export function endOverdueRun(cloud: Cloud, run: RunItem): Promise<void> {
  if (run.status === 'held') {
    return endRun(cloud, run, [
      failure('not-approved', 'Nobody approved the run in time', 'A retry holds the run for approval again.'),
    ]);
  }
  const message = `The run had not ended after ${cloud.settings.runTimeoutMinutes} minutes`;
  const hint = 'Retry it to send what is left. If it needs longer, raise "runTimeoutMinutes".';
  return endRun(cloud, run, [failure('run-overdue', message, hint), ...(run.setback ?? [])]);
}

/** For the watchdog: sends the alert and the event that were recorded but not sent. */
export async function sendOverdueNotices(cloud: Cloud, id: string): Promise<void> {
  const taken = await update(cloud, id, ({ notices }) =>
    notices && notices.due <= Date.now() ? { notices: { ...notices, due: noticesDue() } } : undefined,
  );
  if (taken) await sendNotices(cloud, taken.status === 'cancelled' ? await countCancelledRun(cloud, taken) : taken);
}

function sendNotices(cloud: Cloud, run: RunItem): Promise<void> {
  return notifyStatus(cloud, run, (notices) =>
    update(cloud, run.id, (current) => (isUnchanged(current, run) ? { notices } : undefined)),
  );
}

function isUnchanged(current: RunItem, read: RunItem): boolean {
  return current.round === read.round && current.status === read.status;
}

async function afterStart(cloud: Cloud, id: string, started: RunItem | undefined): Promise<RunItem | undefined> {
  if (!started) return cloud.ledger.read(runs, runKey(id));
  await notifyStart(cloud, started);
  return started;
}

function newDeadline({ settings }: Cloud): number {
  return Date.now() + settings.runTimeoutMinutes * 60_000;
}

/** Changes the run, unless it has ended or gone into another round since it was read. */
function updateRunning(store: Store, { id, round }: RunItem, change: Change): Promise<RunItem | undefined> {
  return update(store, id, (run) => (isCurrent(run, round) ? change(run) : undefined));
}

/** Records bounce counts in any state, because SES may report a bounce days after the run has ended. */
export async function recordBounceCounts(store: Store, id: string, byChunk: Record<string, number>): Promise<void> {
  await update(store, id, ({ bounced }) => ({ bounced: { ...bounced, ...byChunk } }));
}

function update({ ledger }: Store, id: string, change: Change): Promise<RunItem | undefined> {
  return ledger.revise(runs, runKey(id), (run) => {
    const fields = run && change(run);
    return fields && { ...run, ...fields };
  });
}
