import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { DynamoDBClient, PutItemCommand, paginateScan } from '@aws-sdk/client-dynamodb';
import { marshall, unmarshall } from '@aws-sdk/util-dynamodb';
import { expect } from 'vitest';
import type { LocalCloud } from './local-cloud.ts';

const FIXTURES = new URL('../pipeline/fixtures/', import.meta.url);
const LEDGER = new URL('../../shared/pipeline/ledger/', import.meta.url);

export function readFixture(name: string) {
  return JSON.parse(readFileSync(new URL(name, FIXTURES), 'utf8'), (_, value) =>
    value?.set ? new Set(value.set) : value,
  );
}

/** Writes all that the ledger and the artifacts bucket hold, with the further fields given. */
export async function writeFixture(cloud: LocalCloud, name: string, fields: object) {
  const { table, buckets } = cloud.settings;
  const client = new DynamoDBClient(cloud.clientConfig);
  const pages = await Array.fromAsync(paginateScan({ client }, { TableName: table }));
  const ledger = pages
    .flatMap(({ Items }) => Items.map((item) => unmarshall(item)))
    .sort((a, b) => (a.pk + a.sk).localeCompare(b.pk + b.sk));
  const objects = [...(await cloud.objects(buckets.artifacts))].map(([key, bytes]) => [
    key,
    key.endsWith('.json') ? JSON.parse(String(bytes)) : String(bytes),
  ]);
  const stored = { takenAt: cloud.clock.now(), ...fields, ledger, artifacts: Object.fromEntries(objects) };
  const json = JSON.stringify(stored, (_, value) => (value instanceof Set ? { set: [...value] } : value), 2);
  writeFileSync(new URL(name, FIXTURES), `${json}\n`);
}

/** Puts a fixture's ledger items and artifacts into a cloud. */
export async function restore(cloud: LocalCloud, stored) {
  const { table, buckets } = cloud.settings;
  const dynamodb = new DynamoDBClient(cloud.clientConfig);
  // Extend the expiry times, because the CLI uses the real clock and would treat the runs as expired.
  const age = Math.ceil((Date.now() - stored.takenAt) / 1000);
  for (const item of stored.ledger) {
    const Item = item.expires ? { ...item, expires: item.expires + age } : item;
    await dynamodb.send(new PutItemCommand({ TableName: table, Item: marshall(Item) }));
  }
  for (const [key, content] of Object.entries(stored.artifacts)) {
    await cloud.buckets.put(buckets.artifacts, { [key]: key.endsWith('.json') ? JSON.stringify(content) : content });
  }
}

/** Checks that every item is read without loss by some ledger schema, which also computes the same keys for it. */
export async function expectReadWhole(items) {
  const modules = await Promise.all(readdirSync(LEDGER).map((file) => import(new URL(file, LEDGER).href)));
  const kinds = modules.flatMap(Object.values).filter((kind) => kind.schema && kind.keys);
  for (const item of items) {
    const readings = kinds.flatMap(({ schema, keys }) => {
      const { data } = schema.safeParse(item);
      return data ? { ...data, ...keys(data) } : [];
    });
    expect(readings).toContainEqual(item);
  }
}
