import type { Diagnostic } from '../../core/diagnostic.ts';
import { messageOf, ReportError } from '../../core/errors.ts';
import type { Location } from '../../core/source-file.ts';
import type { PublishCall } from '../../language/integration.ts';
import type { Attempt } from '../claim.ts';
import type { CloudWithCatalog } from '../cloud.ts';
import type { RunHost } from '../host/run-host.ts';
import { deliveryId } from '../ledger/deliveries.ts';
import { isCurrent, type RunItem, runKey, runs } from '../ledger/runs.ts';
import { shorten } from '../storage/diagnostics.ts';
import { destinationOf, withBackoff } from './backoff.ts';
import { cloudOutlets } from './outlets.ts';
import { unsealPlan } from './plan.ts';
import { loadPublisher } from './publisher.ts';
import { isRedirected } from './redirect.ts';
import { recordingSteps } from './steps.ts';
import { readCopy, readFile } from './stored-copy.ts';
import { withTargetLock } from './target-lock.ts';
import type { ClaimedDelivery } from './transitions.ts';

/** What an attempt has found out. It is available whether the attempt succeeds or throws. */
export interface AttemptState {
  location?: Location;
  warnings: Diagnostic[];
  /** Whether this attempt completed a step that earlier attempts had not. */
  advanced: boolean;
}

/** The run was cancelled, or has ended otherwise, while this delivery was being prepared or sent. */
export class RunStoppedError extends Error {
  override readonly name = 'RunStoppedError';
}

/** Calls the publisher with what rendering stored. Returns where the document went. */
export async function publish(
  cloud: CloudWithCatalog,
  { item: runItem, host, run, redactor }: RunHost & { item: RunItem },
  { item: delivery, claim, triedBefore }: ClaimedDelivery,
  attempt: Attempt,
  trace: AttemptState,
): Promise<string> {
  const { document, files, plans } = await readCopy(cloud, delivery);
  const plan = plans.find(({ block }) => block === delivery.block);
  const file = files.find(({ format }) => format === plan?.format);
  if (!plan || !file) throw new ReportError("The delivery is missing from the run's artifacts");
  const { format, location } = plan;
  trace.location = location;
  const { args, config, secrets } = await unsealPlan(plan, {
    env: host.env,
    key: runItem.key,
    evaluateAgain: async () =>
      (await import('./evaluate-again.ts')).evaluatePlanAgain(cloud, runItem, delivery, redactor),
  });
  for (const secret of secrets) redactor.add(secret);
  const outlets = cloudOutlets(cloud, run.project, delivery);
  const output = await readFile(cloud, delivery, file);
  const publisher = await loadPublisher(cloud.catalog, plan.publisher);
  if (isRedirected(cloud.settings, plan.publisher, args)) {
    const { protectedFile } = await import('../../publishers/protected-file.ts');
    return `${await outlets.print(await protectedFile(publisher, { args, file: output }))} in place of ${plan.publisher}`;
  }
  // The run is checked after the claim is taken. So either `cancel` sees the claim and waits, or this sees the cancel.
  const checkRun = async (): Promise<void> => {
    if (!isCurrent(await cloud.ledger.read(runs, runKey(run.id)), delivery.round)) throw new RunStoppedError();
  };
  const steps = {
    triedBefore,
    deadline: attempt.deadline,
    key: runItem.key,
    beforeNext: checkRun,
    onRecorded(): void {
      trace.advanced = true;
    },
  };
  const call: PublishCall = {
    args: args as PublishCall['args'],
    config: config as PublishCall['config'],
    run,
    files: host.files.from(plan.templatePath),
    projectFiles: host.files,
    http: host.http,
    aws: host.aws,
    limits: host.limits,
    log: host.log,
    warn: (message) => trace.warnings.push({ id: 'publish', severity: 'warning', message, location }),
    tree: document,
    format,
    file: output,
    outlets,
    deliveryId: deliveryId(delivery),
    once: await recordingSteps(cloud.ledger, delivery, steps),
  };
  const send = (): Promise<string> => checkRun().then(() => publisher.publish(call));
  const destination = destinationOf(run.project, publisher, { ...config, ...args });
  const describe = (error: unknown): string | undefined =>
    trace.advanced ? undefined : shorten(redactor.text(messageOf(error)));
  return withTargetLock(cloud, runItem, { ...delivery, claim }, () =>
    destination ? withBackoff(cloud, { destination, waitingSince: attempt.sentAt, describe }, send) : send(),
  );
}
