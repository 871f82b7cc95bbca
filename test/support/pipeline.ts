import { DynamoDBClient } from '@aws-sdk/client-dynamodb';
import { SQSClient } from '@aws-sdk/client-sqs';
import { expect, vi } from 'vitest';
import type { HttpReply } from '../../infra/local/loopback.ts';
import { upTo } from '../../shared/pipeline/concurrency.ts';
import { Ledger } from '../../shared/pipeline/ledger/ledger.ts';
import { projectKey, projects } from '../../shared/pipeline/ledger/projects.ts';
import { chunkCount, type RunItem, runKey, runs } from '../../shared/pipeline/ledger/runs.ts';
import type { Message } from '../../shared/pipeline/messages.ts';
import { readChunkItems } from '../../shared/pipeline/runs/chunk-items.ts';
import { projectTriggerPrefix } from '../../shared/pipeline/schedules/triggers.ts';
import { Queue } from '../../shared/pipeline/storage/queue.ts';
import type { QueueName } from '../../shared/pipeline/topology.ts';
import type { LocalCloud } from './local-cloud.ts';

// These tests start dozens of processes, which is slow on a busy machine. No test relies on reaching this timeout.
vi.setConfig({ testTimeout: 900_000, hookTimeout: 900_000 });

export const MINUTE = 60_000;
export const DAY = 24 * 60 * MINUTE;

/** An occurrence of `DAILY`. */
export const MONDAY = Date.parse('2026-03-02T07:00:00Z');
export const DAILY = 'schedule "daily" {\n cron = "0 7 * * *"\n}';

/** An AWS error that the SDK does not retry. */
export const REFUSED = { status: 400, code: 'InvalidRequest' };

export const THROTTLED = { status: 429, code: 'TooManyRequestsException', message: 'Maximum sending rate exceeded.' };

export function ledgerOf(cloud: LocalCloud) {
  return new Ledger(new DynamoDBClient(cloud.clientConfig), cloud.settings.table);
}

export function send(cloud: LocalCloud, queue: QueueName, ...messages: Message[]) {
  return new Queue(async () => new SQSClient(cloud.clientConfig), cloud.settings.queues[queue]).send(messages);
}

/** Moves the clock forward and runs the watchdog once. */
export async function watchdogAfter(cloud: LocalCloud, minutes: number) {
  cloud.clock.advance(minutes * MINUTE);
  expect(await cloud.invoke('watchdog')).toMatchObject({ ok: true });
}

/** A project in the local cloud, as its authors and its recipients see it. */
export class Project {
  readonly cloud: LocalCloud;
  readonly name: string;
  readonly #ledger: Ledger;

  constructor(cloud: LocalCloud, name: string) {
    this.cloud = cloud;
    this.name = name;
    this.#ledger = ledgerOf(cloud);
  }

  /** Uploads files without waiting for ingest. */
  upload(files: Record<string, string | Uint8Array>) {
    const keys = Object.entries(files).map(([path, content]) => [this.key(path), content]);
    return this.cloud.upload(Object.fromEntries(keys));
  }

  /** Sets the project's secret to the receivers' URLs and the given variables. */
  setSecret(env: Record<string, string> = {}) {
    const { receivers } = this.cloud;
    this.cloud.setSecret(this.name, { ...receivers.env, ROWS_URL: `${receivers.url}/rows`, ...env });
  }

  key(path: string) {
    return this.name === 'default' ? path : `${this.name}/${path}`;
  }

  item() {
    return this.#ledger.read(projects, projectKey(this.name));
  }

  timers() {
    const prefix = projectTriggerPrefix(this.cloud.settings.environment, this.name);
    return this.cloud.schedules.list().filter(({ name }) => name.startsWith(prefix));
  }

  /** Fires every schedule, and does not wait. */
  async fire(time = MONDAY) {
    for (const { name } of this.timers()) await this.cloud.schedules.fire(name, time);
  }

  async run(time = MONDAY) {
    await this.fire(time);
    await this.cloud.settle();
    return this.lastRun();
  }

  /** Retries a run, by default the last one, and returns it as it then is. */
  async retry(options: { unknown?: boolean } = {}, run?: RunItem) {
    const { id, round } = run ?? (await this.lastRun());
    await send(this.cloud, 'start-run', { version: 1, kind: 'retry', run: id, round: round + 1, ...options });
    await this.cloud.settle();
    return this.#ledger.read(runs, runKey(id));
  }

  /** Newest first. */
  async runs() {
    const all = await Array.fromAsync(this.#ledger.newestFirst(runs));
    return all.filter(({ project }) => project === this.name);
  }

  async lastRun() {
    const [run] = await this.runs();
    if (!run) throw new Error(`${this.name} has had no run:\n${this.cloud.logs.map(({ line }) => line).join('\n')}`);
    return run;
  }

  async items(run: RunItem) {
    const chunks = await Promise.all(upTo(chunkCount(run)).map((chunk) => readChunkItems(this.#ledger, run.id, chunk)));
    return {
      copies: chunks.flatMap(({ copies }) => copies),
      deliveries: chunks.flatMap(({ deliveries }) => deliveries),
    };
  }

  /** The text of its files in the reports bucket, by path. */
  async reports() {
    const objects = await this.cloud.objects(this.cloud.settings.buckets.reports, `${this.name}/`);
    return Object.fromEntries([...objects].map(([key, bytes]) => [key.slice(this.name.length + 1), String(bytes)]));
  }
}

/** Uploads a project, with the receivers' addresses in its secret, and waits until it is live. */
export async function deploy(cloud: LocalCloud, name: string, files: string | Record<string, string | Uint8Array>) {
  const project = new Project(cloud, name);
  project.setSecret();
  await project.upload(typeof files === 'string' ? { 'main.fabric': files } : files);
  await cloud.settle();
  expect((await project.item())?.verdict).toMatchObject({ accepted: true });
  return project;
}

/** The bodies of the requests that a receiver accepted. */
export function accepted(cloud: LocalCloud, receiver: string) {
  return cloud.receivers.requests
    .filter((request) => request.receiver === receiver && request.status < 300)
    .map(({ body }) => String(body));
}

/** Makes the receivers answer paths that start with `prefix` with these replies in order, and then as usual. */
export function answerFirst(cloud: LocalCloud, prefix: string, ...replies: HttpReply[]) {
  cloud.receivers.respond(({ path }) => (path.startsWith(prefix) ? replies.shift() : undefined));
}

export function json(value: unknown): HttpReply {
  return { status: 200, headers: { 'content-type': 'application/json' }, body: JSON.stringify(value) };
}

export function alertSubjects(cloud: LocalCloud) {
  return cloud.alerts.map(({ subject }) => subject.replace('[Fabricast local] ', ''));
}

export function recipients(cloud: LocalCloud) {
  return cloud.mails.flatMap((mail) => mail.recipients).sort();
}
