import { setTimeout as sleep } from 'node:timers/promises';
import { ReportError } from '../../core/errors.ts';
import { joinMarkup, literal, type Markup } from '../../core/markup.ts';
import type { Chart } from '../../document/chart.ts';
import { withNotes } from '../../document/notes.ts';
import type { Document } from '../../document/tree.ts';
import type { Block, ChatMessage } from '../../formats/chat/blocks.ts';
import { type Capacity, splitMessages } from '../../formats/chat/split-messages.ts';
import { toBlocks } from '../../formats/chat/to-blocks.ts';
import type { OutputFile } from '../../language/host.ts';
import { type Delivery, formatOptionsOf } from '../delivery.ts';
import { downloadLink, readableFile } from '../download-link.ts';
import { renamed, safeFileName } from '../file-name.ts';
import { titleOf } from '../plain-text.ts';

// A chat service. In formats/chat/, a document is converted to blocks (to-blocks.ts), which are packed into messages
// (split-messages.ts). Only the serialization of a message differs by service: slack-blocks.ts and teams-card.ts.

export interface Chat {
  name: string;
  capacity: Capacity;
  /** The destination of the messages, as far as it is known before one is posted. */
  destination: string;
  /** The body of the request that posts a message. */
  payload(message: ChatMessage): object;
  /** Returns where the message went. */
  post(message: ChatMessage): Promise<string>;
  /** Shares a file at the destination that `post` returned. It is absent if the service cannot receive files. */
  upload?(file: OutputFile, destination: string): Promise<void>;
  /** The hint to show when a file can be neither uploaded nor linked. */
  fileHint: string;
}

interface ChatArguments {
  message: Markup | undefined;
  filename?: string | undefined;
}

interface Plan {
  messages: Block[][];
  upload?: OutputFile;
  /** The charts to send as images after the messages. */
  charts?: Chart[];
}

/** A report that needs more messages than this is easier to read as one message and a file. */
const PREFERRED_MAX_MESSAGES = 10;
const MAX_MESSAGES = 50;
const PAUSE_MS = 1000;
const CHART_WIDTH = 560;

/** Returns where the report went. */
export async function postReport(delivery: Delivery, args: ChatArguments, chat: Chat): Promise<string> {
  const isFile = delivery.format !== 'md' || Boolean(args.filename);
  const { messages, upload, charts = [] } = await (isFile ? planFile : planMessages)(delivery, args, chat);
  const title = titleOf(delivery.tree);
  const { dryRun } = delivery;
  const isLong = !isFile && messages.length > PREFERRED_MAX_MESSAGES;
  let destination = chat.destination;
  let hasPosted = false;
  for (const [index, blocks] of messages.entries()) {
    const part = messages.length > 1 ? `Part ${index + 1} of ${messages.length}` : undefined;
    if (dryRun) {
      const bytes = Buffer.from(`${JSON.stringify(chat.payload({ title, blocks, part }), null, 2)}\n`);
      dryRun.record({ name: 'message.json', contentType: 'application/json', bytes });
      continue;
    }
    const posted = await delivery.once(`message-${index + 1}`, async () => {
      if (hasPosted) await sleep(PAUSE_MS);
      hasPosted = true;
      const place = await chat.post({ title, blocks, part });
      return isLong ? { place, isLong } : place;
    });
    // If links were enabled after an attempt began to post all of a long report, its steps stand for other messages than
    // this plan's, and the link would be skipped. So the report is finished as it was begun.
    const { link, ...outlets } = delivery.outlets;
    if (typeof posted !== 'string' && !isLong && link) return postReport({ ...delivery, outlets }, args, chat);
    destination = typeof posted === 'string' ? posted : posted.place;
  }
  const send = async (step: string, file: () => OutputFile | Promise<OutputFile>): Promise<unknown> =>
    dryRun
      ? dryRun.record(await file())
      : delivery.once(step, async () => (await chat.upload?.(await file(), destination)) ?? null);
  if (upload) await send('file', () => upload);
  try {
    for (const [index, chart] of charts.entries()) await send(`chart-${index + 1}`, () => chartImage(chart, delivery));
  } catch (error) {
    // The report itself has been delivered, so a token that cannot upload files only causes a warning.
    if (!(error instanceof ReportError) || error.id !== 'missing-scope') throw error;
    delivery.warn('The charts were only named, since the token needs the scope files:write to send them as images');
  }
  return messages.length > 1 ? `${destination} (${messages.length} messages)` : destination;
}

async function planFile(delivery: Delivery, { message, filename }: ChatArguments, chat: Chat): Promise<Plan> {
  const file = renamed(delivery.file, filename);
  const notes = [message || bold(titleOf(delivery.tree))];
  if (!chat.upload) {
    const problem = { message: `The ${chat.name} cannot take the file ${file.name}`, hint: chat.fileHint };
    notes.push(await downloadLink(delivery, file, problem));
  }
  const messages = [...splitMessages(notesAsBlocks(delivery.tree, notes), chat.capacity)];
  return { messages, ...(chat.upload && { upload: file }) };
}

async function planMessages(delivery: Delivery, { message }: ChatArguments, chat: Chat): Promise<Plan> {
  const { tree: document, outlets } = delivery;
  const whole = withNotes(document, message ? [message] : [], 'before');
  const { blocks, charts, omittedPictures } = toBlocks(whole, chat.upload !== undefined);
  if (blocks.length === 0) throw new ReportError('The document is empty, so there is nothing to post');
  const maxMessages = chat.upload || outlets.link ? PREFERRED_MAX_MESSAGES : MAX_MESSAGES;
  const messages = firstOf(splitMessages(blocks, chat.capacity), maxMessages + 1);
  if (messages.length <= maxMessages) {
    if (omittedPictures > 0) {
      delivery.warn(
        `A chat message cannot show charts from a spec or local images, so it only names them. Send "pdf" to keep them`,
      );
    }
    return { messages, charts };
  }

  const file = await readableFile(delivery);
  const problem = {
    message: `The report is too long for ${maxMessages} messages to the ${chat.name}`,
    hint: 'Post less of it.',
  };
  const where = chat.upload ? joinMarkup([bold(file.name), ', below']) : await downloadLink(delivery, file, problem);
  const note = notesAsBlocks(document, [
    joinMarkup(['This is only the start of the report. The whole of it is in ', where, '.']),
  ]);
  return {
    messages: [...splitMessages([...(messages[0] ?? []), ...note], chat.capacity)],
    ...(chat.upload && { upload: file }),
  };
}

function notesAsBlocks(document: Document, notes: Markup[]): Block[] {
  return toBlocks(withNotes(document, notes, 'instead')).blocks;
}

function bold(text: string): Markup {
  return joinMarkup(['**', literal(text), '**']);
}

async function chartImage(chart: Chart, delivery: Delivery): Promise<OutputFile> {
  const { Pictures } = await import('../../formats/pictures.ts');
  const { contentType, bytes } = await new Pictures(delivery.tree, formatOptionsOf(delivery)).chart(chart, CHART_WIDTH);
  return { name: `${safeFileName([...chart.title].slice(0, 100).join('')) || 'chart'}.png`, contentType, bytes };
}

function firstOf<T>(items: Iterable<T>, count: number): T[] {
  const first: T[] = [];
  for (const item of items) if (first.push(item) === count) break;
  return first;
}
