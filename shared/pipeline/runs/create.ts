import { previousOccurrence } from '../../cron/occurrences.ts';
import type { Cloud } from '../cloud.ts';
import { projectKey, projects } from '../ledger/projects.ts';
import type { RunItem } from '../ledger/runs.ts';
import { readSnapshot, type Snapshot, type SnapshotSchedule } from '../snapshot.ts';
import { newKey } from '../storage/sealing.ts';
import { storeRunSnapshot } from './artifacts.ts';
import { latestOccurrence } from './identity.ts';
import { createRun } from './transitions.ts';

type RunFacts = Pick<RunItem, 'id' | 'project' | 'document' | 'schedule' | 'trigger' | 'time'> &
  Pick<RunItem, 'testRecipient' | 'where' | 'hold' | 'refusal'> & { inputsKey?: string | undefined };

export interface LiveProject {
  snapshot: Snapshot | undefined;
  /** When that snapshot went live. */
  since: number | undefined;
  /** The id of the snapshot that was live before. */
  previous: string | undefined;
  /** Whether ingest is about to replace it. */
  changing: boolean;
  /** The names of its triggers. */
  installed: readonly string[];
}

export async function readLiveProject(cloud: Cloud, project: string): Promise<LiveProject> {
  const item = await cloud.ledger.read(projects, projectKey(project));
  const snapshot = item?.live && (await readSnapshot(cloud.artifacts, project, item.live.snapshot));
  return {
    snapshot,
    since: item?.live?.since,
    previous: item?.previous?.snapshot,
    changing: item?.lockedUntil !== undefined || item?.stale === true,
    installed: item?.installed ?? [],
  };
}

export function findSchedule(
  snapshot: Snapshot | undefined,
  document: string,
  schedule: string | undefined,
): SnapshotSchedule | undefined {
  return snapshot?.documents.find(({ name }) => name === document)?.schedules.find(({ name }) => name === schedule);
}

/** Creates a run with its own copy of the snapshot, and with what its schedule in that snapshot says. */
export async function createFromSnapshot(
  cloud: Cloud,
  snapshot: Snapshot | undefined,
  { inputsKey, ...facts }: RunFacts,
): Promise<RunItem | undefined> {
  const { recurrence, approval } = findSchedule(snapshot, facts.document, facts.schedule) ?? {};
  // A request for a future time must not count as newer than the scheduled runs before that time.
  const time = facts.trigger === 'request' ? Math.min(facts.time, Date.now()) : facts.time;
  if (snapshot) await storeRunSnapshot(cloud, facts, snapshot);
  return createRun(cloud, {
    ...facts,
    // A test run needs no approval, because it reaches only the test address.
    hold: facts.hold || (approval && facts.testRecipient === undefined) || undefined,
    timezone: recurrence?.timezone ?? 'UTC',
    previousTime: recurrence ? previousOccurrence(recurrence, facts.time) : null,
    occurrence: recurrence && latestOccurrence(recurrence, time),
    snapshot: snapshot?.id,
    key: inputsKey ?? newKey(),
    hasInputs: inputsKey !== undefined,
  });
}
