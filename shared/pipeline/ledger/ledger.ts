import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  type AttributeValue,
  BatchGetItemCommand,
  BatchWriteItemCommand,
  DeleteItemCommand,
  type DynamoDBClient,
  GetItemCommand,
  PutItemCommand,
  QueryCommand,
  type QueryCommandInput,
  UpdateItemCommand,
  type WriteRequest,
} from '@aws-sdk/client-dynamodb';
import { marshall, unmarshall } from '@aws-sdk/util-dynamodb';
import type * as z from 'zod/mini';
import { TransientError } from '../../core/errors.ts';
import { inGroupsOf, mapConcurrently } from '../concurrency.ts';
import { ownAws, ownAwsUnless } from '../own-aws.ts';
import { checkFormat, FORMAT_VERSION } from '../storage/format.ts';

export interface Key {
  pk: string;
  sk: string;
}

/**
 * `revision` identifies the last write of an item. A write succeeds only if the item still has the revision that was
 * read.
 */
export interface Revised {
  revision?: string | undefined;
}

export interface ItemKind<T extends Revised> {
  name: string;
  schema: z.ZodMiniType<T>;
  /** Its key, and the keys of the indexes that it should now be in. */
  keys(item: T): Key & { listing?: string; watch?: string; due?: number };
}

const CONFLICT = 'ConditionalCheckFailedException';
const MAX_BATCH_ITEMS = 25;
const MAX_BATCH_TRIES = 6;

type Attributes = Record<string, AttributeValue>;

/** The DynamoDB table. Reads are consistent and validated; writes are compare-and-swap, one item at a time. */
export class Ledger {
  private readonly client: DynamoDBClient;
  private readonly table: string;

  constructor(client: DynamoDBClient, table: string) {
    this.client = client;
    this.table = table;
  }

  async read<T extends Revised>(kind: ItemKind<T>, { pk, sk }: Key): Promise<T | undefined> {
    const command = new GetItemCommand({ TableName: this.table, Key: toAttributes({ pk, sk }), ConsistentRead: true });
    const { Item } = await ownAws('reading the ledger', this.client.send(command));
    return Item && check(kind, Item);
  }

  /** Reads up to 100 different items in one request. DynamoDB may leave some out when it throttles. */
  async readSome<T extends Revised>(kind: ItemKind<T>, keys: readonly Key[]): Promise<T[]> {
    const Keys = keys.map(({ pk, sk }) => toAttributes({ pk, sk }));
    const command = new BatchGetItemCommand({ RequestItems: { [this.table]: { Keys, ConsistentRead: true } } });
    const { Responses } = await ownAws('reading the ledger', this.client.send(command));
    return (Responses?.[this.table] ?? []).map((item) => check(kind, item));
  }

  /** Creates the item, or replaces the revision that it carries. Returns `undefined` if another write came first. */
  async write<T extends Revised>(kind: ItemKind<T>, item: T): Promise<T | undefined> {
    const next = { ...item, revision: randomUUID() };
    const command = new PutItemCommand({
      TableName: this.table,
      Item: toAttributes({ ...next, ...kind.keys(item), version: FORMAT_VERSION }),
      // `revision = :next` lets the SDK repeat a write whose response was lost without seeing it as a conflict.
      ConditionExpression: `${item.revision ? 'revision = :read' : 'attribute_not_exists(pk)'} OR revision = :next`,
      ExpressionAttributeValues: toAttributes({
        ':next': next.revision,
        ...(item.revision && { ':read': item.revision }),
      }),
    });
    return (await ownAwsUnless(CONFLICT, 'writing the ledger', this.client.send(command))) && next;
  }

  /**
   * Reads an item, applies `change` and writes the result, and starts again if another write came first. If `change`
   * returns `undefined`, nothing is written and `undefined` is returned. `known` is a recent state of the item, which
   * saves the first read.
   */
  async revise<T extends Revised>(
    kind: ItemKind<T>,
    key: Key,
    change: (current: T | undefined) => T | undefined,
    known?: T,
  ): Promise<T | undefined> {
    for (let current = known ?? (await this.read(kind, key)); ; current = await this.read(kind, key)) {
      const next = change(current);
      if (!next) return undefined;
      const written = await this.write(kind, { ...next, revision: current?.revision });
      if (written) return written;
    }
  }

  /** Writes items that never change, and so need no condition. No two may have the same key. */
  async putAll<T extends Revised>(kind: ItemKind<T>, items: readonly T[]): Promise<void> {
    await mapConcurrently(inGroupsOf(MAX_BATCH_ITEMS, items), async (batch) => {
      let requests: WriteRequest[] = batch.map((item) => ({
        PutRequest: { Item: toAttributes({ ...item, ...kind.keys(item) }) },
      }));
      for (let tries = 0; requests.length > 0; tries++) {
        if (tries === MAX_BATCH_TRIES) throw new TransientError('Writing the ledger failed: it is throttled');
        if (tries > 0) await sleep(50 * 2 ** tries);
        const command: BatchWriteItemCommand = new BatchWriteItemCommand({ RequestItems: { [this.table]: requests } });
        const { UnprocessedItems } = await ownAws('writing the ledger', this.client.send(command));
        requests = UnprocessedItems?.[this.table] ?? [];
      }
    });
  }

  /** False if the item has changed since it was read. */
  async delete<T extends Revised>(kind: ItemKind<T>, item: T): Promise<boolean> {
    const { pk, sk } = kind.keys(item);
    const command = new DeleteItemCommand({
      TableName: this.table,
      Key: toAttributes({ pk, sk }),
      ConditionExpression: 'revision = :read OR attribute_not_exists(pk)',
      ExpressionAttributeValues: toAttributes({ ':read': item.revision }),
    });
    return (await ownAwsUnless(CONFLICT, 'deleting from the ledger', this.client.send(command))) !== undefined;
  }

  /** Adds a number to sets in one item, and returns the item. It is safe to call concurrently and to repeat. */
  async addToSets<T extends Revised>(
    kind: ItemKind<T>,
    key: Key,
    { sets, member, expires }: { sets: readonly (keyof T & string)[]; member: number; expires: number },
  ): Promise<T> {
    const command = new UpdateItemCommand({
      TableName: this.table,
      Key: toAttributes(key),
      UpdateExpression: `SET version = :version, expires = :expires ADD ${sets.map((set) => `${set} :member`).join(', ')}`,
      ExpressionAttributeValues: toAttributes({
        ':version': FORMAT_VERSION,
        ':expires': expires,
        ':member': new Set([member]),
      }),
      ReturnValues: 'ALL_NEW',
    });
    const { Attributes = {} } = await ownAws('writing the ledger', this.client.send(command));
    return check(kind, Attributes);
  }

  /** The items of a partition whose sort key starts with `sk`, in order. */
  async list<T extends Revised>(kind: ItemKind<T>, { pk, sk }: Key): Promise<T[]> {
    const items: T[] = [];
    const matches = this.query(kind, {
      KeyConditionExpression: 'pk = :pk AND begins_with(sk, :sk)',
      ExpressionAttributeValues: { ':pk': pk, ':sk': sk },
      ConsistentRead: true,
    });
    for await (const item of matches) items.push(item);
    return items;
  }

  /** Like `list`, but in reverse order and read one page at a time. */
  lastFirst<T extends Revised>(kind: ItemKind<T>, { pk, sk }: Key): AsyncGenerator<T> {
    return this.query(kind, {
      KeyConditionExpression: 'pk = :pk AND begins_with(sk, :sk)',
      ExpressionAttributeValues: { ':pk': pk, ':sk': sk },
      ConsistentRead: true,
      ScanIndexForward: false,
      Limit: 100,
    });
  }

  /** Whether an item that `list` would return has this status. Only the first megabyte of items is checked. */
  async hasStatus({ pk, sk }: Key, status: string): Promise<boolean> {
    const command = new QueryCommand({
      TableName: this.table,
      KeyConditionExpression: 'pk = :pk AND begins_with(sk, :sk)',
      FilterExpression: '#status = :status',
      ExpressionAttributeNames: { '#status': 'status' },
      ExpressionAttributeValues: toAttributes({ ':pk': pk, ':sk': sk, ':status': status }),
      ConsistentRead: true,
      Select: 'COUNT',
    });
    const { Count = 0 } = await ownAws('reading the ledger', this.client.send(command));
    return Count > 0;
  }

  /** The items that are due for the watchdog. The index may lag behind the table. */
  due<T extends Revised>(kind: ItemKind<T>, now: number): AsyncGenerator<T> {
    return this.query(kind, {
      IndexName: 'due',
      KeyConditionExpression: 'watch = :kind AND due <= :now',
      ExpressionAttributeValues: { ':kind': kind.name, ':now': now },
    });
  }

  newestFirst<T extends Revised>(kind: ItemKind<T>): AsyncGenerator<T> {
    return this.query(kind, {
      IndexName: 'recent',
      KeyConditionExpression: 'listing = :kind',
      ExpressionAttributeValues: { ':kind': kind.name },
      ScanIndexForward: false,
      Limit: 100,
    });
  }

  private async *query<T extends Revised>(
    kind: ItemKind<T>,
    request: Omit<QueryCommandInput, 'TableName' | 'ExpressionAttributeValues'> & { ExpressionAttributeValues: object },
  ): AsyncGenerator<T> {
    const ExpressionAttributeValues = toAttributes(request.ExpressionAttributeValues);
    let ExclusiveStartKey: QueryCommandInput['ExclusiveStartKey'];
    do {
      const command = new QueryCommand({
        ...request,
        TableName: this.table,
        ExpressionAttributeValues,
        ExclusiveStartKey,
      });
      const page = await ownAws('reading the ledger', this.client.send(command));
      for (const item of page.Items ?? []) yield check(kind, item);
      ExclusiveStartKey = page.LastEvaluatedKey;
    } while (ExclusiveStartKey);
  }
}

/** The SDK's document client would do this too, but it refuses `cacheMiddleware`. */
function toAttributes(values: object): Attributes {
  return marshall(values, { removeUndefinedValues: true });
}

function check<T extends Revised>(kind: ItemKind<T>, attributes: Attributes): T {
  const item = unmarshall(attributes);
  return checkFormat(kind.schema, item, `The ledger's ${kind.name} item ${item.pk} ${item.sk}`);
}
