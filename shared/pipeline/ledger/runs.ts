import * as z from 'zod/mini';
import { Claim } from '../claim.ts';
import { RUN_STATUSES } from '../run-status.ts';
import { StoredDiagnostics } from '../storage/diagnostics.ts';
import { expires, itemFields } from './item.ts';
import type { ItemKind, Key } from './ledger.ts';

/** The number of failures or warnings with one diagnostic id, and a one-line example. */
const Cause = z.object({ id: z.string(), count: z.int(), example: z.string() });
export type Cause = z.infer<typeof Cause>;

/** Counts deliveries, and the copies that ended before they had any. An optional count is absent when it is zero. */
export const Counts = z.object({
  delivered: z.int(),
  skipped: z.int(),
  failed: z.int(),
  held: z.optional(z.int()),
  cancelled: z.optional(z.int()),
  /** How many of the failed deliveries may have arrived. */
  unknown: z.optional(z.int()),
  warnings: z.int(),
  /** A one-line description of one of the failures. */
  cause: z.optional(z.string()),
  causes: z.optional(z.array(Cause)),
  /** Only while the run is held, for the person who approves it. */
  warningCauses: z.optional(z.array(Cause)),
});
export type Counts = z.infer<typeof Counts>;

const RunItem = z.object({
  ...itemFields,
  expires,
  id: z.string(),
  project: z.string(),
  document: z.string(),
  schedule: z.optional(z.string()),
  trigger: z.enum(['schedule', 'request']),
  time: z.number(),
  previousTime: z.nullable(z.number()),
  /** The latest occurrence of its cron schedule that had come by `time`. See `compareRuns`. */
  occurrence: z.optional(z.number()),
  timezone: z.string(),
  /** The snapshot's id. Absent only if the project had no live snapshot. */
  snapshot: z.optional(z.string()),
  /** The encryption key for the secrets in the run's artifacts. */
  key: z.string(),
  hasInputs: z.boolean(),
  testRecipient: z.optional(z.string()),
  /** A jq condition on the item, which chooses the copies. */
  where: z.optional(z.string()),
  /** Set if the trigger matches no live schedule: why it is not run, and which runs could be started instead. */
  refusal: z.optional(
    z.object({
      diagnostics: StoredDiagnostics,
      instead: z.array(z.object({ schedule: z.string(), time: z.number() })),
    }),
  ),
  /** Nothing is sent before somebody has approved it. */
  hold: z.optional(z.boolean()),
  /** The latest approval. It covers what was rendered in that round or earlier. */
  approved: z.optional(z.object({ round: z.int(), at: z.number() })),
  /** 0 for the first attempt at the run. Each `fabricast retry` adds one. */
  round: z.int(),
  /** Whether this round also sends what may have arrived in an earlier one. */
  resendUnknown: z.optional(z.boolean()),
  /** Why a delivery is delayed. It is set at most once in a round, and raises an alert. */
  delay: z.optional(z.string()),
  status: z.enum(RUN_STATUSES),
  /** The last stage that start-run has completed. */
  stage: z.enum(['created', 'fetched', 'divided', 'dispatched']),
  claim: z.optional(Claim),
  /** The last error of start-run, while it waits to try again. */
  setback: z.optional(StoredDiagnostics),
  /** How the copies are divided into chunks. Absent until the copies are known. */
  division: z.optional(z.object({ copies: z.int(), chunkSize: z.int(), queue: z.enum(['render', 'render-pdf']) })),
  /** Whether the document has `remember`. It is known once the copies are. */
  remembers: z.optional(z.boolean()),
  startedAt: z.number(),
  deadline: z.number(),
  endedAt: z.optional(z.number()),
  /** The counts of the run's outcomes. Set when it is held or has ended. */
  tally: z.optional(Counts),
  /** For each chunk that has any, how many deliveries have bounced. It may grow after the run has ended. */
  bounced: z.optional(z.record(z.string(), z.int())),
  /** The diagnostics that belong to the run and not to a copy. */
  diagnostics: StoredDiagnostics,
  /** Set until the alert and the event for this status are sent. At `due` the watchdog sends them. */
  notices: z.optional(z.object({ alert: z.boolean(), due: z.number() })),
});
export type RunItem = z.infer<typeof RunItem>;

export function runKey(id: string): Key {
  return { pk: `run#${id}`, sk: 'run' };
}

export const runs: ItemKind<RunItem> = {
  name: 'run',
  schema: RunItem,
  keys({ id, status, deadline, notices }) {
    const due = Math.min(hasEnded({ status }) ? Infinity : deadline, notices?.due ?? Infinity);
    return { ...runKey(id), listing: 'run', ...(due !== Infinity && { watch: 'run', due }) };
  },
};

export function chunkCount({ division }: RunItem): number {
  return division ? Math.ceil(division.copies / division.chunkSize) : 0;
}

/** Whether the run is still running in this round, so that the round's queued work should be done. */
export function isCurrent(run: RunItem | undefined, round: number): run is RunItem {
  return run?.status === 'running' && run.round === round;
}

export function hasEnded({ status }: Pick<RunItem, 'status'>): boolean {
  return status !== 'running' && status !== 'held';
}

export type RunAge = Pick<RunItem, 'occurrence' | 'time' | 'startedAt'>;

/**
 * Positive if `a` has the newer report: it is for a later occurrence, or for the same one and was started later. A run
 * between two occurrences counts as the earlier one, so that a correct run for that occurrence can still replace it.
 */
export function compareRuns(a: RunAge, b: RunAge): number {
  const period = ({ occurrence, time, startedAt }: RunAge): number => occurrence ?? Math.min(time, startedAt);
  return period(a) - period(b) || a.startedAt - b.startedAt;
}

export function bouncedCount({ bounced = {} }: RunItem): number {
  return Object.values(bounced).reduce((sum, count) => sum + count, 0);
}
