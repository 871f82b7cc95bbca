import type { Diagnostic } from '../../core/diagnostic.ts';
import { Time } from '../../core/time.ts';
import { firingTimes, nextMultiple } from '../../cron/occurrences.ts';
import type { Cloud } from '../cloud.ts';
import { mapConcurrently } from '../concurrency.ts';
import { digest } from '../digest.ts';
import { type RunItem, runKey, runs } from '../ledger/runs.ts';
import { planSchedules } from '../schedules/triggers.ts';
import { isActive, readSnapshot, type SnapshotSchedule } from '../snapshot.ts';
import { failure } from '../storage/diagnostics.ts';
import { findSchedule, type LiveProject } from './create.ts';
import { LATENESS_MS, latestOccurrence, type ScheduleNames, scheduledRunId } from './identity.ts';

type Firing = ScheduleNames & { sentAt: number };
type Refusal = RunItem['refusal'];

/** The reason not to run a trigger, if its schedule was edited around the time that it fired. */
export async function findRefusal(cloud: Cloud, live: LiveProject, firing: Firing, time: number): Promise<Refusal> {
  const schedule = findSchedule(live.snapshot, firing.document, firing.schedule);
  if (!schedule) return removed(cloud, live, firing, time);
  return checkSchedule(cloud, live, schedule, firing, time) ?? checkRenamed(cloud, live, schedule, firing, time);
}

/** Whether the live snapshot replaced another around the trigger's time, or while the trigger waited. */
function wentLiveAround(since: number, { sentAt }: Firing, time: number): boolean {
  return since > sentAt || Math.abs(since - time) <= LATENESS_MS;
}

/** A schedule that is renamed in the minute of an occurrence can fire under both names. */
async function checkRenamed(
  { artifacts, ledger, settings }: Cloud,
  { snapshot, since = 0, previous }: LiveProject,
  { inputs }: SnapshotSchedule,
  firing: Firing,
  time: number,
): Promise<Refusal> {
  if (previous === undefined || !wentLiveAround(since, firing, time)) return undefined;
  const before = await readSnapshot(artifacts, firing.project, previous);
  if (findSchedule(before, firing.document, firing.schedule)) return undefined;
  const oldNames = before.documents.flatMap(({ name: document, schedules }) =>
    schedules
      .filter(({ name }) => !findSchedule(snapshot, document, name))
      .filter(
        (old) =>
          (document === firing.document || old.name === firing.schedule) && digest(old.inputs) === digest(inputs),
      )
      .map(({ name }) => ({ project: firing.project, document, schedule: name })),
  );
  const found = await mapConcurrently(oldNames, (names) =>
    ledger.read(runs, runKey(scheduledRunId(settings.environment, names, time))),
  );
  const earlier = found.find((run) => run && !run.refusal);
  if (!earlier) return undefined;
  const message = `The schedule "${firing.schedule}" looks like a new name for the one that has just started the run ${earlier.id}`;
  // Fail instead of skipping, because it may be a different report and somebody should check.
  return { diagnostics: [failure('schedule-renamed', message)], instead: [{ schedule: firing.schedule, time }] };
}

function removed({ settings }: Cloud, { snapshot }: LiveProject, firing: Firing, time: number): Refusal {
  const { document, schedule } = firing;
  const instead = (snapshot?.documents.find(({ name }) => name === document)?.schedules ?? [])
    .filter((other) => isActive(other, settings.environment))
    .filter(({ recurrence }) => (latestOccurrence(recurrence, time) ?? time) === time)
    .map(({ name }) => ({ schedule: name, time }));
  const message = `The schedule "${schedule}" of ${document} fired, but it or its document has been renamed or removed`;
  return { diagnostics: [failure('schedule-removed', message)], instead };
}

/** Running a moved schedule at its old time would report on the wrong period, such as the hour between the two. */
function checkSchedule(
  { settings }: Cloud,
  { since = 0, changing, installed }: LiveProject,
  schedule: SnapshotSchedule,
  firing: Firing,
  time: number,
): Refusal {
  const { name, recurrence } = schedule;
  if (!isActive(schedule, settings.environment)) {
    return skipped('schedule-disabled', `The schedule "${name}" fired, but it has been turned off`);
  }
  if (!changing && !wentLiveAround(since, firing, time)) return undefined;
  const documents = [{ name: firing.document, dynamic: false, schedules: [schedule] }];
  // A cron schedule has no interval here. Nor has a rate that version 1 created, whose times only AWS knows.
  const intervalMs = planSchedules(settings, firing.project, { documents }, installed)[0]?.triggers[0].intervalMs;
  const previous = intervalMs ? nextMultiple(intervalMs, time) - intervalMs : latestOccurrence(recurrence, time);
  if (previous === undefined || previous === time) return undefined;
  const [next = Infinity] = firingTimes(recurrence, time, 1);
  const nearest = time - previous <= next - time ? previous : next;
  const message = `The schedule "${name}" fired, but it has been moved to ${new Time(nearest, recurrence.timezone).toJSON()}`;
  // An occurrence that is still to come will run by itself.
  if (nearest > Date.now()) return skipped('schedule-moved', message);
  return { diagnostics: [failure('schedule-moved', message)], instead: [{ schedule: name, time: nearest }] };
}

function skipped(id: string, message: string): Refusal {
  const warning: Diagnostic = { id, severity: 'warning', message };
  return { diagnostics: [warning], instead: [] };
}
