// A function dies, or a copy is rendered again, while the run or its settings change.
import { describe, expect, test } from 'vitest';
import { cancelRun } from '../../shared/pipeline/runs/transitions.ts';
import { cloudForFile } from '../support/local-cloud.ts';
import { injectFaults } from '../support/local-cloud-faults.ts';
import {
  accepted,
  answerFirst,
  DAY,
  deploy,
  json,
  ledgerOf,
  MINUTE,
  MONDAY,
  recipients,
  send,
  watchdogAfter,
} from '../support/pipeline.ts';
import { ROWS, report, statements, TO_WEBHOOK, text } from '../support/pipeline-templates.ts';

const cloud = cloudForFile();

describe('a copy whose function dies between recording its delivery and its memory', () => {
  const remember = 'remember {\n n = query_jq(".data.http.rows[0]")\n}';
  const body = text('{{ index .data.http.rows 0 }} after {{ with .last }}{{ .values.n }}{{ else }}none{{ end }}');

  async function deliverAndDie(name: string) {
    const project = await deploy(cloud(), name, report(ROWS, remember, body, TO_WEBHOOK));
    answerFirst(cloud(), '/rows', json([1]), json([2]), json([3]));
    const stop = injectFaults(cloud(), ({ input: { Item } }) =>
      Item?.sk.S.startsWith('delivery#') && Item.status.S === 'delivered' ? 'kill-after' : undefined,
    );
    await project.fire();
    await cloud().settle({ withinMs: 0 });
    stop();
    return { project, run: await project.lastRun() };
  }

  test.each(['cancelled', 'failed'])('is remembered although the run ends as %s meanwhile', async (status) => {
    const { project, run } = await deliverAndDie(status);
    if (status === 'cancelled') await cancelRun({ ledger: ledgerOf(cloud()) }, run.id);
    else cloud().clock.advance(run.deadline - cloud().clock.now() + MINUTE);
    await cloud().settle();
    expect(await project.lastRun()).toMatchObject({ status });

    await project.run(MONDAY + DAY);
    expect(accepted(cloud(), 'webhook')).toEqual(['1 after none', '2 after 1']);
  });

  test('does not replace what a new run for the same time has remembered since it was cancelled', async () => {
    const { project, run } = await deliverAndDie('corrected');
    await cancelRun({ ledger: ledgerOf(cloud()) }, run.id);
    const what = { project: project.name, document: 'report', schedule: 'daily', time: MONDAY };
    await send(cloud(), 'start-run', { version: 2, kind: 'request', run: 'correction', ...what });
    await cloud().settle();

    await project.run(MONDAY + DAY);
    expect(accepted(cloud(), 'webhook')).toEqual(['1 after none', '2 after none', '3 after 2']);
  });
});

test('a retry sends what was prepared, although the copy is left out when it is rendered again', async () => {
  const included = 'condition_query = ".env.FABRIC_PAUSED == null"';
  const unplanned = 'publish email {\n to = ["{{ .env.FABRIC_BOSS }}"]\n}';
  const project = await deploy(cloud(), 'left-out', statements('[1]', included, text('Hello'), TO_WEBHOOK, unplanned));
  answerFirst(cloud(), '/webhook', { status: 403 });
  expect(await project.run()).toMatchObject({ tally: { failed: 2 } });

  project.setSecret({ FABRIC_PAUSED: 'yes' });
  expect(await project.retry()).toMatchObject({ status: 'failed', tally: { delivered: 1, skipped: 0, failed: 1 } });
  project.setSecret({ FABRIC_BOSS: 'boss@example.com' });
  expect(await project.retry()).toMatchObject({ status: 'delivered', tally: { delivered: 2 } });
  expect([accepted(cloud(), 'webhook'), cloud().mails.length]).toEqual([['Hello'], 1]);
});

test('a delivery is not taken to have arrived when only the rendering of its copy died', async () => {
  const project = await deploy(cloud(), 'unsent', report(text('Hello'), TO_WEBHOOK));
  const stop = injectFaults(cloud(), ({ input: { Item } }) =>
    Item?.sk.S.startsWith('copy#') && Item.status.S === 'rendered' ? 'kill-before' : undefined,
  );
  const failed = await project.run();
  stop();
  expect(failed.status).toBe('failed');
  expect(failed.tally?.unknown).toBeUndefined();

  expect(await project.retry()).toMatchObject({ status: 'delivered' });
  expect(accepted(cloud(), 'webhook')).toEqual(['Hello']);
});

test('a batch of recipients that may have the mail is not retried when the run became overdue after it', async () => {
  const to = JSON.stringify(Array.from({ length: 101 }, (_, index) => `reader${index}@example.com`));
  const project = await deploy(cloud(), 'overdue-list', report(text('Hello'), `publish email {\n to = ${to}\n}`));
  cloud().queues.pause('publish-email');
  const { deadline } = await project.run();
  cloud().clock.advance(deadline - cloud().clock.now() - MINUTE / 2);
  let sends = 0;
  injectFaults(cloud(), async ({ service }) => {
    if (service !== 'ses') return undefined;
    if (++sends === 1) return { status: 504, code: 'GatewayTimeout' };
    if (sends === 2) await watchdogAfter(cloud(), 1);
    return undefined;
  });
  cloud().queues.resume();
  await cloud().settle();
  expect(await project.lastRun()).toMatchObject({ status: 'failed', diagnostics: [{ id: 'run-overdue' }] });

  expect(await project.retry()).toMatchObject({ status: 'failed', tally: { unknown: 1 } });
  expect(recipients(cloud())).not.toContain('reader0@example.com');
  expect(await project.retry({ unknown: true })).toMatchObject({ status: 'delivered' });
  expect(recipients(cloud())).toHaveLength(101);
});

describe('after a batch of recipients that may have the mail', () => {
  const to = JSON.stringify(Array.from({ length: 101 }, (_, index) => `reader${index}@example.com`));
  const template = report(text('Hello'), `publish email {\n to = ${to}\n}`);
  const NO_ANSWER = { status: 504, code: 'GatewayTimeout' };

  test('a function that dies does not make the next one send that batch again', async () => {
    const project = await deploy(cloud(), 'died-in-list', template);
    let sends = 0;
    injectFaults(cloud(), ({ service }) => (service === 'ses' ? [NO_ANSWER, 'kill-before'][sends++] : undefined));
    expect(await project.run()).toMatchObject({ status: 'failed', tally: { unknown: 1 } });
    expect(recipients(cloud())).toHaveLength(51);
    expect(recipients(cloud())).not.toContain('reader0@example.com');

    expect(await project.retry({ unknown: true })).toMatchObject({ status: 'delivered' });
    expect(recipients(cloud())).toHaveLength(101);
  });

  test('no further batch is sent once the run is cancelled', async () => {
    const project = await deploy(cloud(), 'cancelled-list', template);
    let sends = 0;
    injectFaults(cloud(), async ({ service }) => {
      if (service !== 'ses' || ++sends > 1) return undefined;
      await cancelRun({ ledger: ledgerOf(cloud()) }, (await project.lastRun()).id);
      return NO_ANSWER;
    });
    expect(await project.run()).toMatchObject({ status: 'cancelled' });
    expect(recipients(cloud())).toEqual([]);
  });
});
