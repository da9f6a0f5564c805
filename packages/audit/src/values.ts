// Inputs and outputs can be any mix of numbers, text, lists and objects.

const isList = (value: unknown): value is ArrayLike<unknown> => Array.isArray(value) || ArrayBuffer.isView(value);

/** A deep copy, so that a method cannot change what was recorded. Functions and class instances are shared. */
export function snapshot<Value>(value: Value): Value {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map(snapshot) as Value;
  if (ArrayBuffer.isView(value)) return (value as unknown as Float64Array).slice() as Value;
  if (value instanceof Map) return new Map(snapshot([...value])) as Value;
  if (value instanceof Set) return new Set(snapshot([...value])) as Value;
  if (Object.getPrototypeOf(value) !== Object.prototype) return value;
  return Object.fromEntries(Object.entries(value).map(([key, entry]) => [key, snapshot(entry)])) as Value;
}

/** An output as its numbers, in order, and a text that holds all the rest. */
export interface Flattened {
  readonly numbers: number[];
  readonly shape: string;
}

/** Takes in both what an object shows and what it serialises to. */
export function flatten(value: unknown): Flattened {
  const numbers: number[] = [];
  const visit = (node: unknown): string => {
    if (typeof node === "number" || typeof node === "boolean" || typeof node === "bigint") {
      numbers.push(Number(node));
      return "#";
    }
    if (typeof node !== "object" || node === null) return typeof node === "function" ? "()" : String(node);
    if (isList(node)) return `[${Array.from(node, visit)}]`;
    if (node instanceof Map || node instanceof Set) return visit([...node]);
    const stored = "toJSON" in node && typeof node.toJSON === "function" ? visit(node.toJSON()) : "";
    return `{${Object.entries(node).map(([key, entry]) => `${key}:${visit(entry)}`)}}${stored}`;
  };
  const shape = visit(value);
  return { numbers, shape };
}

export function isSame(first: unknown, second: unknown): boolean {
  const [one, other] = [flatten(first), flatten(second)];
  return (
    one.shape === other.shape &&
    one.numbers.length === other.numbers.length &&
    one.numbers.every((number, index) => Object.is(number, other.numbers[index]))
  );
}
