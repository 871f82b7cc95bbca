import { setKey, type Value } from '../../core/value.ts';
import type { Attribute, Body, Expression } from '../../hcl/ast.ts';
import type { Traced } from '../../hcl/traced.ts';
import { type Argument, type Arguments, isComposite, isSpellingOf, type ValueArgument } from '../arguments.ts';
import { allOrEveryFailure } from '../problems.ts';
import { convertArgument, defaultOf, type Site, type Templating } from './conversion.ts';

export interface BodyConversion extends Templating {
  evaluate(expression: Expression): Promise<Traced>;
  /** The block's query, which supplies an absent argument that is marked `fromQuery`. */
  query?: { result: Value; attribute: Attribute } | undefined;
  /** Is called for each argument that was given, with its value before and after conversion. */
  inspect?(found: { argument: ValueArgument; site: Site; given: Traced; converted: unknown }): void;
}

/** Evaluates a body whose names were checked, and converts each value to its declared type. */
export async function convertBody(
  body: Body,
  declared: Arguments,
  how: BodyConversion,
): Promise<Record<string, unknown>> {
  const values: Record<string, unknown> = {};
  const keep = (name: string, value: unknown): void => {
    if (value !== undefined) setKey(values, name, value);
  };
  const conversions: Promise<void>[] = [];
  for (const name of Object.keys(declared)) {
    const value = convertMember(body, name, declared[name] as Argument, how);
    if (value instanceof Promise) conversions.push(value.then((converted) => keep(name, converted)));
    else keep(name, value);
  }
  await allOrEveryFailure(conversions);
  return values;
}

/** This is not async, because most arguments are absent and their defaults do not need a promise. */
function convertMember(body: Body, name: string, argument: Argument, how: BodyConversion): unknown {
  if (argument.type === 'block') {
    const block = body.blocks.find(({ type }) => type === name);
    return block && convertBody(block.body, argument.fields, how);
  }
  const attribute = attributeFor(body, name, argument);
  const query = !attribute && !isComposite(argument) && argument.fromQuery ? how.query : undefined;
  const expression = (attribute ?? query?.attribute)?.expression;
  if (!expression) return defaultOf(argument, body, how);

  const site = { name: attribute?.name ?? name, expression };
  return (query ? Promise.resolve(query.result) : how.evaluate(expression)).then(async (given) => {
    const converted = await convertArgument(given, argument, site, how);
    if (!isComposite(argument)) how.inspect?.({ argument, site, given, converted });
    return converted;
  });
}

export function attributeFor({ attributes }: Body, name: string, argument: Argument): Attribute | undefined {
  return attributes.find((attribute) => isSpellingOf(attribute.name, name, argument));
}
