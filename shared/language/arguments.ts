import type { Markup } from '../core/markup.ts';
import type { Value, ValueMap } from '../core/value.ts';

/**
 * A Go template that the integration renders itself, with a value of its choice as the dot. The result is not trimmed.
 */
export type Template<Output = string> = (dot: Value) => Output;

interface ArgumentTypes {
  string: string;
  number: number;
  integer: number;
  bool: boolean;
  /** Written in Go's notation (`"2m10s"`), received as milliseconds. */
  duration: number;
  list: Value[];
  map: ValueMap;
  /** A list of strings. A single string counts as a list of one. */
  strings: string[];
  string_map: Record<string, string>;
  template: Template;
  any: Value;
}

export const ARGUMENT_TYPES = [
  'string',
  'number',
  'integer',
  'bool',
  'duration',
  'list',
  'map',
  'strings',
  'string_map',
  'template',
  'any',
] as const satisfies (keyof ArgumentTypes)[];

interface ArgumentBase {
  /** Whole sentences in Markdown. The reference docs are made of these. */
  description: string;
  required?: boolean;
  /**
   * The argument is required unless one of these others is given. Only names are checked, so a value may still be null.
   */
  requiredWithout?: readonly string[];
  /** Validates the given value and returns a message such as `must end in .csv`. `lint` calls it for constants. */
  faultOf?(value: Value): string | undefined;
}

export interface ValueArgument extends ArgumentBase {
  type: (typeof ARGUMENT_TYPES)[number];
  /** The value to use when the argument is absent or null, written as a user would write it. */
  default?: Value;
  /** For `string`, `strings` and `string_map`: each string is a Go template, received rendered and trimmed. */
  template?: boolean;
  /** The template produces Markdown. The integration receives it as `Markup`, which keeps text from data separate. */
  markdown?: boolean | undefined;
  /** For `template`: text that comes from a query is also run as template source. */
  runsQueryText?: boolean;
  /** For a `string` that is an output path: a `..` or a leading `/` that comes from data is an error. */
  isPath?: boolean;
  /** A missing value in this template fails the delivery. Use it for recipients and subjects. `isPath` implies it. */
  mustBeComplete?: boolean;
  /** The document's title is used when the argument is absent. The title must then have no missing values either. */
  defaultsToTitle?: boolean;
  /** If the argument needs an environment variable that is not set, a dry run continues without it, as for a secret. */
  mayHoldCredentials?: boolean;
  /** For paths of images, fonts or layouts: `lint` warns if one is a constant and the project has no such file. */
  namesAsset?: boolean;
  /**
   * For a `map` that accepts any key: the keys that have a meaning. `lint` checks their spelling and editors offer
   * them.
   */
  knownKeys?: Readonly<Record<string, ValueArgument>>;
  oneOf?: readonly string[];
  min?: number;
  max?: number;
  /** Other spellings. */
  aliases?: readonly string[];
  /** When it is absent, the result of the block's `query` supplies it. */
  fromQuery?: boolean;
  /** The value is a credential: it is masked wherever it would be shown or stored. */
  secret?: boolean;
  /** For a publisher: as with `secret`, what it reads from `env` is looked up again when the delivery is sent. */
  mayHoldSecret?: boolean;
  /**
   * Validates a `string` that is a statement, such as SQL. Such an argument may not contain text from data. `lint`
   * calls this for a constant, and points at the `span` of a `ProgramError` that it throws.
   */
  checkStatement?(text: string): Promise<void>;
  /** If this is set, using the argument is an error with this message. */
  refused?: string;
}

/** `block` is a nested block such as `basic_auth { }`; `records` is a list of maps with known keys. */
export interface CompositeArgument extends ArgumentBase {
  type: 'block' | 'records';
  fields: Arguments;
  /** For `records`: an unknown key is a warning, not an error. */
  ignoresUnknownKeys?: boolean;
}

export type Argument = ValueArgument | CompositeArgument;
export type Arguments = Readonly<Record<string, Argument>>;

type Received<A extends Argument> = A extends { type: 'block'; fields: infer Fields extends Arguments }
  ? ArgumentValues<Fields>
  : A extends { type: 'records'; fields: infer Fields extends Arguments }
    ? ArgumentValues<Fields>[]
    : A extends { markdown: true }
      ? A['type'] extends 'template'
        ? Template<Markup>
        : Markup
      : A extends { type: 'string'; oneOf: readonly (infer Choice)[] }
        ? Choice
        : A['type'] extends keyof ArgumentTypes
          ? ArgumentTypes[A['type']]
          : unknown;

/** What an integration receives for the arguments that it declares: checked, converted and with defaults. */
export type ArgumentValues<Declared extends Arguments> = {
  readonly [Name in keyof Declared]: Declared[Name] extends { required: true } | { default: unknown }
    ? Received<Declared[Name]>
    : Received<Declared[Name]> | undefined;
};

export function isComposite(argument: Argument): argument is CompositeArgument {
  return 'fields' in argument;
}

export function isTemplate(argument: Argument): boolean {
  return !isComposite(argument) && (argument.template === true || argument.type === 'template');
}

export function spellingsOf(name: string, argument: Argument): string[] {
  return isComposite(argument) ? [name] : [name, ...(argument.aliases ?? [])];
}

/** Like `spellingsOf(…).includes`, but it makes no list. It runs for every argument of every block in a loop. */
export function isSpellingOf(spelling: string, name: string, argument: Argument): boolean {
  return spelling === name || (!isComposite(argument) && argument.aliases?.includes(spelling) === true);
}

/** Returns the declared name of an argument, given that name or one of its aliases. */
export function declaredName(spelling: string, declared: Arguments): string | undefined {
  return Object.entries(declared).find(([name, argument]) => isSpellingOf(spelling, name, argument))?.[0];
}
