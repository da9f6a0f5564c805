// The types of a builder's rows, which follow from the declaration of the tables.
import type { Level } from "@hushstat/core";

/** A date or a time, as ISO text. */
export type DateText = `${number}-${number}-${string}`;

/** What a declared column holds. */
type CellOf<Column> = Column extends { readonly levels: readonly (infer Known)[] }
  ? Known
  : Column extends { readonly type: "text" }
    ? string
    : Column extends { readonly type: "date" } | { readonly bounds: readonly (string | Date)[] }
      ? DateText
      : Column extends { readonly type: "numeric" } | { readonly bounds: unknown }
        ? number
        : Column extends { readonly expression: string }
          ? Level
          : number;

/** A declared table's row. The person's column needs no declaration. */
type RowOf<Table> = (Table extends { readonly columns: infer Columns }
  ? { -readonly [Name in keyof Columns]: CellOf<Columns[Name]> }
  : unknown) &
  (Table extends { readonly person: infer Person extends string } ? Record<Person, string> : unknown);

/** Each table's row, by the table's name. */
export type RowsOf<Tables> = { -readonly [Name in keyof Tables]: RowOf<Tables[Name]> };

/** A column of the tables in scope, with or without its table's name. */
export type Reference<Scope> = {
  [Table in keyof Scope & string]: `${Table}.${keyof Scope[Table] & string}` | (keyof Scope[Table] & string);
}[keyof Scope & string];

/** What such a column holds. */
export type Referenced<Scope, Name> = Name extends `${infer Table extends keyof Scope & string}.${infer Column}`
  ? Scope[Table][Column & keyof Scope[Table]]
  : { [Table in keyof Scope]: Name extends keyof Scope[Table] ? Scope[Table][Name] : never }[keyof Scope];

/** The columns in scope that hold one of these types. */
export type ReferenceTo<Scope, Value> = {
  [Name in Reference<Scope>]: [Extract<NonNullable<Referenced<Scope, Name>>, Value>] extends [never] ? never : Name;
}[Reference<Scope>];

/** What a value of a type can be compared with. A pattern or an id need not be a declared level. */
export type Comparable<Value> = Value extends DateText
  ? DateText | Date
  : string extends Value
    ? string | number
    : Value;

export type Flat<Row> = { [Name in keyof Row]: Row[Name] } & {};
