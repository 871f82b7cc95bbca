import { SendMessageCommand, SQSClient } from '@aws-sdk/client-sqs';
import { expect, test } from 'vitest';
import { Queue } from '../../shared/pipeline/storage/queue.ts';
import { DEAD_LETTER_SUFFIX } from '../../shared/pipeline/topology.ts';
import { cloudForFile } from '../support/local-cloud.ts';
import { holdCall, injectFaults } from '../support/local-cloud-faults.ts';
import {
  accepted,
  alertSubjects,
  answerFirst,
  DAY,
  deploy,
  json,
  MONDAY,
  REFUSED,
  send,
  watchdogAfter,
} from '../support/pipeline.ts';
import { ROWS, report, statements, TO_MAIL, TO_WEBHOOK, text } from '../support/pipeline-templates.ts';

const cloud = cloudForFile();

function events() {
  return cloud().events.map(({ detailType }) => detailType);
}

test.each([
  ['no copies', statements('.data.http.rows', ROWS, text('Hello'), TO_MAIL), 0],
  [
    'nothing to say',
    report(ROWS, text('Hello'), TO_MAIL.replace('{', '{\n is_included = query_jq(".data.http.rows")')),
    1,
  ],
])('no rows records "skipped" (%s)', async (name, template, skipped) => {
  const project = await deploy(cloud(), name, template);
  answerFirst(cloud(), '/rows', json([]));

  expect(await project.run()).toMatchObject({ status: 'skipped', tally: { delivered: 0, skipped, failed: 0 } });
  expect([...cloud().mails, ...cloud().alerts]).toEqual([]);
  expect(events()).toEqual(['Run Started', 'Run Skipped']);
});

test('a failing source records "failed" and sends nothing; a retry fetches again', async () => {
  const project = await deploy(cloud(), 'source', report(ROWS, text('{{ len .data.http.rows }} rows'), TO_WEBHOOK));
  answerFirst(cloud(), '/rows', { status: 401 }, json([1, 2]));

  const run = await project.run();
  expect(run).toMatchObject({ status: 'failed', diagnostics: [{ location: { file: 'main.fabric', line: 5 } }] });
  expect(accepted(cloud(), 'webhook')).toEqual([]);
  expect(cloud().alerts).toMatchObject([{ message: expect.stringContaining('401 Unauthorized') }]);

  expect(await project.retry()).toMatchObject({ status: 'delivered', diagnostics: [] });
  expect(accepted(cloud(), 'webhook')).toEqual(['2 rows']);
  expect(events()).toEqual(['Run Started', 'Run Failed', 'Run Started', 'Run Delivered']);
  expect(cloud().events[3].source).toBe('fabricast');
  expect(cloud().events[3].detail).toEqual({
    version: 1,
    environment: 'local',
    id: run.id,
    project: 'source',
    document: 'report',
    schedule: 'daily',
    time: '2026-03-02T07:00:00Z',
    status: 'delivered',
    round: 1,
    test: false,
    tally: { delivered: 1, skipped: 0, failed: 0, warnings: 0 },
  });
});

test('a source that is briefly away is asked again, without an alert', async () => {
  const project = await deploy(cloud(), 'away', report(ROWS, text('Hello'), TO_MAIL));
  answerFirst(cloud(), '/rows', { status: 503, headers: { 'retry-after': '60' } }, json([1]));

  expect(await project.run()).toMatchObject({ status: 'delivered', diagnostics: [] });
  expect(cloud().mails).toHaveLength(1);
  expect(cloud().alerts).toEqual([]);
});

test('a run that can never finish ends as failed and sends nothing late, and the next one proceeds', async () => {
  const project = await deploy(cloud(), 'stuck', report(text('{{ .run.time }}'), TO_WEBHOOK));
  cloud().queues.pause('publish-web');
  await project.run();
  await watchdogAfter(cloud(), 300);
  expect(await project.lastRun()).toMatchObject({ status: 'running' });

  await watchdogAfter(cloud(), 61);
  await watchdogAfter(cloud(), 5);
  expect(await project.lastRun()).toMatchObject({
    status: 'failed',
    tally: { failed: 1 },
    diagnostics: [{ id: 'run-overdue' }],
  });
  expect(alertSubjects(cloud())).toEqual(['stuck/report failed']);

  cloud().queues.resume();
  expect(await project.run(MONDAY + DAY)).toMatchObject({ status: 'delivered' });
  expect(accepted(cloud(), 'webhook')).toEqual(['2026-03-03T07:00:00Z']);
});

test('a send that is under way when its run is given up is not repeated by the retry', async () => {
  const project = await deploy(cloud(), 'overtaken', report(text('Hello'), TO_MAIL));
  cloud().queues.pause('publish-email');
  const { id, deadline } = await project.run();
  cloud().clock.advance(deadline - cloud().clock.now() - 60_000);
  const sending = holdCall(cloud(), ({ service }) => service === 'ses');
  cloud().queues.resume();
  await sending.reached;
  await watchdogAfter(cloud(), 1);
  expect(await project.lastRun()).toMatchObject({ status: 'failed' });

  const queued = holdCall(cloud(), ({ caller, service }) => caller === 'render' && service === 'sqs');
  await send(cloud(), 'start-run', { version: 1, kind: 'retry', run: id, round: 1 });
  await queued.reached;
  queued.release();
  sending.release();
  await cloud().settle();
  expect(await project.lastRun()).toMatchObject({ status: 'delivered', round: 1 });
  expect(cloud().mails).toHaveLength(1);
});

test('a trigger that start-run can never take becomes a dead letter, and a failed run that can be retried', async () => {
  const project = await deploy(cloud(), 'untaken', report(text('Hello'), TO_MAIL));
  const stop = injectFaults(cloud(), ({ caller }) => (caller === 'start-run' ? REFUSED : undefined));
  await project.fire();
  await cloud().settle();
  await watchdogAfter(cloud(), 0);
  await watchdogAfter(cloud(), 5);

  expect(await project.lastRun()).toMatchObject({ status: 'failed', diagnostics: [{ id: 'dead-letter' }] });
  expect(alertSubjects(cloud())).toEqual(['untaken/report failed', '1 dead letter from start-run']);
  stop();
  expect(await project.retry()).toMatchObject({ status: 'delivered' });
  expect(cloud().mails).toHaveLength(1);
});

test('a trigger that EventBridge could not deliver becomes a failed run', async () => {
  const project = await deploy(cloud(), 'undelivered', report(text('Hello'), TO_MAIL));
  const [target] = cloud().calls.find(({ operation }) => operation === 'PutTargets').input.Targets;
  const QueueUrl = cloud().settings.queues['start-run'] + DEAD_LETTER_SUFFIX;
  expect(target.DeadLetterConfig.Arn.split(':').at(-1)).toBe(QueueUrl.split('/').at(-1));
  const MessageBody = project.timers()[0].targets(MONDAY)[0].payload;
  const MessageAttributes = { ERROR_MESSAGE: { DataType: 'String', StringValue: 'Access denied' } };
  await new SQSClient(cloud().clientConfig).send(new SendMessageCommand({ QueueUrl, MessageBody, MessageAttributes }));
  await watchdogAfter(cloud(), 0);

  expect(await project.lastRun()).toMatchObject({ status: 'failed', time: MONDAY });
  expect(cloud().alerts[0].message).toContain('EventBridge could not start the run: Access denied');
});

test.each([
  ['render', { kind: 'render' }],
  ['publish-email', { kind: 'deliver', copy: 0, block: 0 }],
])('a dead letter of %s ends its run at once, as failed', async (queue, message) => {
  const project = await deploy(cloud(), queue, report(text('Hello'), TO_MAIL));
  cloud().queues.pause(queue);
  const { id } = await project.run();
  const deadLetters = new Queue(
    async () => new SQSClient(cloud().clientConfig),
    cloud().settings.queues[queue] + DEAD_LETTER_SUFFIX,
  );
  await deadLetters.send([{ version: 1, run: id, round: 0, chunk: 0, ...message }]);
  await watchdogAfter(cloud(), 0);

  expect((await project.lastRun()).tally.cause).toContain(`The function ${queue} did not finish this`);
  expect(alertSubjects(cloud())).toEqual([`${queue}/report failed`, `1 dead letter from ${queue}`]);
  cloud().queues.resume();
  expect(await project.retry()).toMatchObject({ status: 'delivered' });
  expect(cloud().mails).toHaveLength(1);
});

test('messages that cannot be read end in one alert, even if the watchdog dies before it deletes them', async () => {
  await send(cloud(), 'start-run', { version: 3, kind: 'schedule' }, { kind: 'unheard-of' });
  await cloud().settle();
  const stop = injectFaults(cloud(), ({ operation }) => (operation === 'DeleteMessage' ? 'kill-before' : undefined));
  expect(await cloud().invoke('watchdog')).toMatchObject({ ok: false });
  stop();
  await watchdogAfter(cloud(), 5);

  expect(alertSubjects(cloud())).toEqual(['2 dead letters from start-run']);
  expect(
    cloud()
      .logs.map(({ line }) => line)
      .join(),
  ).toContain('has format version 3, and this Fabricast reads 2');
});

test('a template that is replaced, and then deleted, during a run does not affect it', async () => {
  const template = report('content text {\n value = from_file("greeting.txt")\n}', TO_WEBHOOK);
  const project = await deploy(cloud(), 'replaced', { 'main.fabric': template, 'greeting.txt': 'Old' });
  cloud().queues.pause('render');
  await project.run();
  await project.upload({ 'greeting.txt': 'New', 'main.fabric': template.replace(TO_WEBHOOK, TO_MAIL) });
  await cloud().settle();
  await project.run(MONDAY + DAY);
  await cloud().remove(['replaced/main.fabric', 'replaced/greeting.txt']);
  await cloud().settle();
  cloud().queues.resume();
  await cloud().settle();

  expect(await project.runs()).toMatchObject([{ status: 'delivered' }, { status: 'delivered' }]);
  expect(accepted(cloud(), 'webhook')).toEqual(['Old']);
  expect(cloud().mails.map(({ raw }) => String(raw))).toEqual([expect.stringContaining('New')]);
});

test.each(
  [
    // zone, cron, what AWS is given, when it fires, then .run.time and .run.previous_time
    [
      'Asia/Kolkata',
      '0 0 1 * *',
      '0 0 1 * ? *',
      '2026-02-28T18:30:00Z',
      '2026-03-01T00:00:00+05:30',
      '2026-02-01T00:00:00+05:30',
    ],
    [
      'Australia/Perth',
      '0 7 * * 1',
      '0 7 ? * MON *',
      '2026-03-01T23:00:00Z',
      '2026-03-02T07:00:00+08:00',
      '2026-02-23T07:00:00+08:00',
    ],
    [
      'America/New_York',
      '0 9 * * *',
      '0 9 * * ? *',
      '2026-03-08T13:00:00Z',
      '2026-03-08T09:00:00-04:00',
      '2026-03-07T09:00:00-05:00',
    ],
    [
      'America/New_York',
      '0 9 * * *',
      '0 9 * * ? *',
      '2026-11-01T14:00:00Z',
      '2026-11-01T09:00:00-05:00',
      '2026-10-31T09:00:00-04:00',
    ],
    // 02:30 is lost on 8 March, so the next report covers two days. 01:30 comes twice on 1 November, and runs once.
    [
      'America/New_York',
      '30 2 * * *',
      '30 2 * * ? *',
      '2026-03-09T06:30:00Z',
      '2026-03-09T02:30:00-04:00',
      '2026-03-07T02:30:00-05:00',
    ],
    [
      'America/New_York',
      '30 1 * * *',
      '30 1 * * ? *',
      '2026-11-02T06:30:00Z',
      '2026-11-02T01:30:00-05:00',
      '2026-11-01T01:30:00-04:00',
    ],
  ].map((row) => ({ row, name: `${row[0]} at ${row[4]}` })),
)('the schedule and its times are right for $name', async ({ row }) => {
  const [timezone, cron, aws, fired, time, previous] = row;
  const template = report(text('{{ .run.time }} {{ .run.previous_time }} {{ now | date "15:04" }}'), TO_WEBHOOK);
  const project = await deploy(
    cloud(),
    'zones',
    template.replace('"0 7 * * *"', `"${cron}"\n timezone = "${timezone}"`),
  );

  expect(project.timers()).toMatchObject([{ kind: 'scheduler', expression: `cron(${aws})`, timezone }]);
  await project.run(Date.parse(fired));
  expect(accepted(cloud(), 'webhook')).toEqual([`${time} ${previous} ${time.slice(11, 16)}`]);
});
