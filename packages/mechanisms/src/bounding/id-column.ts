import { attempt } from "@hushstat/data/internal";

/** The properties that a function reads from a row, such as `patient`, found by calling it on a row that holds no data. */
export function propertiesRead(accessor: ((row: never) => unknown) | undefined): string | undefined {
  const names = new Set<string>();
  const probe = (path: readonly string[]): object =>
    new Proxy(
      {},
      {
        get(_, key) {
          if (typeof key === "symbol" || key in Object.prototype) return () => "";
          names.delete(path.join("."));
          names.add([...path, key].join("."));
          return probe([...path, key]);
        },
      },
    );
  // A method that is called on the id, such as `trim`, ends the probe with an error and is no part of the name.
  const isWhole = attempt(() => [accessor?.(probe([]) as never)]) !== undefined;
  const read = [...names].map((name, at) => (isWhole || at < names.size - 1 ? name : name.replace(/\.[^.]*$/, "")));
  return read.sort().join(", ") || undefined;
}
