import { simpleParser } from 'mailparser';
import { expect, test } from 'vitest';
import type { AwsCall } from '../../infra/local/aws/call.ts';
import { cloudForFile } from '../support/local-cloud.ts';
import { injectFaults } from '../support/local-cloud-faults.ts';
import {
  alertSubjects,
  answerFirst,
  DAY,
  deploy,
  MONDAY,
  Project,
  recipients,
  watchdogAfter,
} from '../support/pipeline.ts';
import { report, statements, TO_BUCKET, TO_MAIL, TO_WEBHOOK, text } from '../support/pipeline-templates.ts';

const cloud = cloudForFile();

/**
 * Plays the scene again and again, killing the function before its first write, then after its first, after its second
 * and so on to its last. That leaves each state which its death can leave. Returns the number of deaths.
 */
async function killAfterEachWrite(name: string, scene: (take: number, fatal: () => AwsCall) => Promise<void>) {
  for (let take = 0; ; take++) {
    let [writes, fatal] = [0, undefined];
    const stop = injectFaults(cloud(), (call) => {
      if (fatal || call.caller !== name || /^(BatchGet|Get|Head|List|Query)/.test(call.operation) || ++writes < take)
        return;
      fatal = call;
      return take === 0 ? 'kill-before' : 'kill-after';
    });
    await scene(take, () => fatal);
    stop();
    if (!fatal) return take;
  }
}

test.each([
  ['start-run', [TO_MAIL]],
  ['render', [TO_MAIL, TO_BUCKET]],
  ['publish-email', [TO_MAIL]],
  ['publish-s3', [TO_BUCKET]],
])('%s, killed at any point, loses nothing', async (name, publish) => {
  const project = await deploy(cloud(), name, report(text('Day {{ .run.time }}'), ...publish));

  const deaths = await killAfterEachWrite(name, async (take, fatal) => {
    const run = await project.run(MONDAY + take * DAY);
    const point = `after write ${take}, ${fatal()?.operation}`;
    expect(run, point).toMatchObject({ time: MONDAY + take * DAY, status: 'delivered' });
    expect(run.tally, point).toMatchObject({ delivered: publish.length, failed: 0 });

    // The one repeat that the promise allows. It has the same Message-ID, by which a mailbox drops it.
    const mails = await Promise.all(
      cloud()
        .mails.splice(0)
        .map(({ raw }) => simpleParser(raw)),
    );
    if (publish.includes(TO_MAIL)) {
      expect(mails, point).toHaveLength(fatal()?.service === 'ses' ? 2 : 1);
      expect(new Set(mails.map(({ messageId }) => messageId)).size).toBe(1);
    }
    const day = new Date(run.time).toISOString().slice(0, 10);
    if (publish.includes(TO_BUCKET)) expect((await project.reports())['report.md'], point).toContain(day);
  });

  expect(deaths).toBeGreaterThan(7);
  await watchdogAfter(cloud(), 10);
  const told = cloud().events.filter(({ detailType }) => detailType === 'Run Delivered');
  expect(new Set(told.map(({ detail }) => detail.id)).size).toBe(deaths + 1);
  expect(cloud().alerts).toEqual([]);
});

test('ingest, killed at any point, ends with the new template and its schedule alone', async () => {
  const version = (minute: number) => report(text(`Version ${minute}`), TO_BUCKET).replace('"0 7', `"${minute} 7`);
  const project = await deploy(cloud(), 'ingest', version(59));
  let earlier = 59;

  const deaths = await killAfterEachWrite('ingest', async (take, fatal) => {
    await project.upload({ 'main.fabric': version(take) });
    await cloud().settle();
    const point = `after write ${take}, ${fatal()?.operation}`;
    const timers = project.timers().map((timer) => [timer.expression, timer.targets(MONDAY).length]);
    expect(timers, point).toEqual([[`cron(${take} 7 * * ? *)`, 1]]);
    const { live, verdict, lockedUntil } = await project.item();
    expect({ content: live.snapshot, lockedUntil }, point).toEqual({
      content: verdict.content,
      lockedUntil: undefined,
    });
    const snapshots = await cloud().objects(cloud().settings.buckets.artifacts, 'snapshots/');
    // The one before the live version is kept for a rollback.
    const kept = [...snapshots.values()].flatMap((bytes) => /Version (\d+)/.exec(String(bytes))?.[1] ?? []);
    expect(new Set(kept.map(Number)), point).toEqual(new Set([earlier, take]));
    expect(kept, point).toHaveLength(2);
    earlier = take;
  });

  expect(deaths).toBeGreaterThan(7);
});

test('the alert of a failed run outlives the function that was to send it', async () => {
  const project = await deploy(cloud(), 'unannounced', report(text('Hello'), TO_WEBHOOK));
  answerFirst(cloud(), '/webhook', { status: 403 });
  injectFaults(cloud(), ({ caller, service }) =>
    service === 'sns' && caller !== 'watchdog' ? 'kill-before' : undefined,
  );

  expect(await project.run()).toMatchObject({ status: 'failed' });
  await watchdogAfter(cloud(), 5);
  await watchdogAfter(cloud(), 5);
  expect(alertSubjects(cloud())).toEqual(['unannounced/report failed']);
});

test('a copy that kills the function each time fails alone', async () => {
  const toEach = 'publish email {\n to = ["{{ .dynamic.item }}@example.com"]\n}';
  const project = await deploy(cloud(), 'killer', statements('["a", "b", "c"]', text('Hello'), toEach));
  injectFaults(cloud(), ({ input }) => (`${input.Key}`.includes('/copies/1/') ? 'kill-before' : undefined));

  const run = await project.run();
  expect(run).toMatchObject({ status: 'failed', tally: { delivered: 2, failed: 1 } });
  expect(run.tally.cause).toBe('statement[1]: The function died each time that it rendered this copy');
  expect(recipients(cloud())).toEqual(['a@example.com', 'c@example.com']);
});

test.each([
  ['fetched the data', ({ input }) => `${input.Key}`.endsWith('/data.json')],
  ['sent this', ({ service }) => service === 'ses'],
])('a function that dies each time that it %s fails the run, and the next run proceeds', async (doing, isFatal) => {
  const project = await deploy(cloud(), doing, report(text('Hello'), TO_MAIL));
  const stop = injectFaults(cloud(), (call) => (isFatal(call) ? 'kill-before' : undefined));

  expect(await project.run()).toMatchObject({ status: 'failed' });
  expect(cloud().alerts).toMatchObject([{ message: expect.stringContaining(`died each time that it ${doing}`) }]);
  stop();
  expect(await project.run(MONDAY + DAY)).toMatchObject({ status: 'delivered' });
  expect(cloud().mails).toHaveLength(1);
});

test('a project that kills ingest each time is rejected, and does not keep another from going live', async () => {
  const [deadly, other] = [new Project(cloud(), 'deadly'), new Project(cloud(), 'bystander')];
  injectFaults(cloud(), ({ input }) => (input.Key === 'deadly/main.fabric' ? 'kill-before' : undefined));
  cloud().queues.pause('ingest');
  for (const project of [deadly, other]) await project.upload({ 'main.fabric': report(text('Hello'), TO_MAIL) });
  cloud().queues.resume();
  await cloud().settle();
  await watchdogAfter(cloud(), 15);

  expect((await deadly.item()).verdict).toMatchObject({ accepted: false, diagnostics: [{ id: 'function-died' }] });
  expect(other.timers()).toHaveLength(1);
  expect(alertSubjects(cloud())).toEqual(['The upload of deadly was rejected']);
});
