import { type Diagnostic, hasErrors, toDiagnostics } from '../../core/diagnostic.ts';
import type { Cloud, CloudWithCatalog } from '../cloud.ts';
import { authoredBy, type ProjectItem, projectKey, projects } from '../ledger/projects.ts';
import { addTriggers, removeOtherTriggers } from '../schedules/reconcile.ts';
import { recordSchedules } from '../schedules/records.ts';
import { ScheduleRefusedError } from '../schedules/service.ts';
import { planSchedules } from '../schedules/triggers.ts';
import { deleteOtherSnapshots, readSnapshot } from '../snapshot.ts';
import { abridge } from '../storage/diagnostics.ts';
import { validateFolder } from './bucket-project.ts';
import { storeSnapshot } from './store-snapshot.ts';
import type { Validation } from './validate.ts';

/** A project may be invalid while a sync is uploading it, so a rejection alerts only after it has lasted this long. */
const ALERT_DELAY_MS = 10 * 60_000;
const MAX_INCLUDES = 200;

type Version = Pick<Validation, 'snapshot' | 'pushId'>;

/**
 * Updates the ledger, the live snapshot and the schedules to match the project's folder. The caller must hold its lock.
 */
export async function activateProject(cloud: CloudWithCatalog, item: ProjectItem): Promise<'present' | 'gone'> {
  const validation = await validateFolder(cloud, item);
  if (!validation) {
    await goLive(cloud, item, undefined);
    cloud.log('info', 'The folder holds no templates');
    return 'gone';
  }
  const diagnostics = [...validation.diagnostics];
  if (!hasErrors(diagnostics)) diagnostics.push(...(await tryToGoLive(cloud, item, validation)));
  if (hasErrors(diagnostics)) {
    // Keep the last good snapshot, apply the current settings to its schedules, and remove those of the rejected one.
    // Even a project that was never live may have triggers, left by an ingest that died.
    const lastGood = item.live && (await readSnapshot(cloud.artifacts, item.name, item.live.snapshot));
    const refusals = await tryToGoLive(cloud, item, lastGood && { snapshot: lastGood });
    if (hasErrors(validation.diagnostics)) diagnostics.push(...refusals);
  }
  await recordVerdict(cloud, item, validation, diagnostics);
  return 'present';
}

async function tryToGoLive(cloud: Cloud, item: ProjectItem, version: Version | undefined): Promise<Diagnostic[]> {
  try {
    await goLive(cloud, item, version);
    return [];
  } catch (error) {
    if (error instanceof ScheduleRefusedError) return toDiagnostics(error);
    throw error;
  }
}

/** Creates new schedules before the switch and removes old ones after it, so that no occurrence is missed. */
async function goLive(cloud: Cloud, item: ProjectItem, version: Version | undefined): Promise<void> {
  const { name, live, installed } = item;
  const snapshot = version?.snapshot;
  const replaces = snapshot?.id !== live?.snapshot;
  if (replaces && snapshot) await storeSnapshot(cloud, name, snapshot);
  const schedules = snapshot ? planSchedules(cloud.settings, name, snapshot, installed) : [];
  const triggers = schedules.flatMap((schedule) => schedule.triggers);
  const present = await addTriggers(cloud.settings, name, triggers, installed);

  // A rollback must undo the last push, so a snapshot that only an export has changed does not replace `previous`.
  const authored = version?.pushId && authoredBy(version.pushId, version.snapshot);
  const isNewVersion = replaces && (authored === undefined || authored !== item.authored);
  const previous = isNewVersion ? snapshot && live : item.previous;
  await update(cloud, name, {
    installed: triggers.map((trigger) => trigger.name),
    live: replaces ? snapshot && { snapshot: snapshot.id, since: Date.now() } : live,
    previous,
    authored: replaces ? authored : (authored ?? item.authored),
  });
  await recordSchedules(cloud, name, schedules);
  await removeOtherTriggers(present, triggers);
  const kept = [snapshot, previous && (await readSnapshot(cloud.artifacts, name, previous.snapshot))];
  await deleteOtherSnapshots(
    cloud.artifacts,
    name,
    kept.filter((one) => one !== undefined),
  );
}

async function recordVerdict(
  cloud: Cloud,
  item: ProjectItem,
  { snapshot, includes }: Validation,
  diagnostics: Diagnostic[],
): Promise<void> {
  const accepted = !hasErrors(diagnostics);
  const sameRejection = item.verdict?.accepted === false && item.verdict.content === snapshot.id;
  const alertAt = sameRejection ? item.alertAt : Date.now() + ALERT_DELAY_MS;
  await update(cloud, item.name, {
    verdict: { accepted, content: snapshot.id, at: Date.now(), diagnostics: abridge(diagnostics) },
    includes: includes.length <= MAX_INCLUDES ? includes : undefined,
    alertAt: accepted ? undefined : alertAt,
    deaths: undefined,
  });
  cloud.log('info', accepted ? `Snapshot ${snapshot.id} is live` : 'The upload is rejected');
}

function update({ ledger }: Cloud, name: string, fields: Partial<ProjectItem>): Promise<ProjectItem | undefined> {
  return ledger.revise(projects, projectKey(name), (current) => current && { ...current, ...fields });
}
