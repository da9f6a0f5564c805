// The types of a data set's declaration and of its questions. Names and levels follow from the declaration.
import type { Level, PrivateRelease } from "@hushstat/core";
import type { MethodValues } from "./method-values.js";

/** A column, as a plan declares it. */
export interface ColumnDeclaration {
  /** Categorical if there are `levels`, and otherwise numeric. A date is a number of days since 1970. */
  readonly type?: "numeric" | "categorical" | "text" | "date";
  /** The public range to which numbers are clamped. */
  readonly bounds?: readonly number[] | readonly (string | Date)[] | "auto";
  /** What `auto` spends, in each question that needs the bounds. */
  readonly boundsEpsilon?: number;
  /** The public list of categories. */
  readonly levels?: readonly Level[];
  /** What takes the place of a blank. By default, a task leaves the row out. */
  readonly missing?: Level;
  /** The column needs no protection. */
  readonly public?: boolean;
  /** Computes the column from others in its row, such as `ln(1 + amount)`. */
  readonly expression?: string;
}

/** Columns by name. */
export type ColumnDeclarations = Readonly<Record<string, ColumnDeclaration>>;

/** What a column can be compared with. */
type CellOf<Column> = Column extends { readonly levels: readonly (infer Known)[] }
  ? Known | (Known extends `${number}-${number}-${string}` ? Date : never)
  : Column extends { readonly type: "text" }
    ? string
    : Column extends { readonly expression: string }
      ? Level
      : number | Date | `${number}-${number}-${string}`;

type Listed<Cell> = Cell | null | readonly (Cell | null)[];
type Condition<Cell> =
  | Listed<Cell>
  | ({ readonly [Operator in "=" | "!="]?: Listed<Cell> } & { readonly [Operator in "<" | "<=" | ">" | ">="]?: Cell });
type Conditions<Columns> = { readonly [Name in keyof Columns]?: Condition<CellOf<Columns[Name]>> };
type Names<Columns> = (keyof Columns & string) | readonly (keyof Columns & string)[];

/** One analysis, as in a plan. It takes the relation and the unit from its data set. */
export interface Question<Columns = ColumnDeclarations, Method extends string = string> {
  /** A method's id, such as `mean`. */
  readonly method: Method;
  readonly name?: string;
  readonly x?: Names<Columns>;
  readonly y?: Names<Columns>;
  readonly group?: Names<Columns>;
  /** Conditions by column that must all hold, a list of which one must, or an expression. */
  readonly where?: Conditions<Columns> | readonly Conditions<Columns>[] | string;
  readonly epsilon?: number;
  readonly delta?: number;
  readonly neighbours?: never;
  readonly unit?: never;
  /** Any other key is an option of the method. */
  readonly [option: string]: unknown;
}

/** The answer to a question. */
export interface Answer<Method extends string = string> extends PrivateRelease<
  Method extends keyof MethodValues ? MethodValues[Method] : unknown
> {
  readonly name: string;
  /** The method that ran, which a task chooses for itself. */
  readonly method: string;
}
