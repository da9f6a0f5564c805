// The types of a data set's declaration and of its questions. Names and levels follow from the declaration.
import type { Coefficient, Interval, Level, PrivateRelease } from "@hushstat/core";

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

interface Counted {
  readonly key: Level;
  readonly count: number;
  readonly interval: Interval;
}

interface Grouped extends Counted {
  readonly keys?: readonly Level[];
  readonly sum?: number;
  readonly sumInterval?: Interval;
  readonly mean?: number;
  readonly meanInterval?: Interval;
  readonly quantiles?: readonly number[];
}

interface Regression {
  readonly coefficients: readonly Coefficient[];
  predict(row: object): number;
  summary(): string;
}

/** The value of each task, by its id. A plugin can add its own methods to this interface. */
export interface MethodValues {
  count: number;
  sum: number;
  mean: number;
  variance: number;
  correlation: number;
  quantile: number | number[];
  covariance: number | number[][];
  bounds: Interval | null;
  histogram: Counted[];
  "one-way-margins": Counted[];
  "group-by": Grouped[];
  "select-partitions": string[];
  cdf: { readonly at: number; readonly share: number; readonly interval: Interval }[];
  "contingency-table": { readonly key: readonly Level[]; readonly count: number }[];
  "gdp-gof-test": { readonly reject: boolean; readonly pValue: number };
  "gdp-homogeneity-test": MethodValues["gdp-gof-test"];
  "linear-regression": Regression;
  "logistic-regression": Regression;
}

/** The answer to a question. */
export interface Answer<Method extends string = string> extends PrivateRelease<
  Method extends keyof MethodValues ? MethodValues[Method] : unknown
> {
  readonly name: string;
  /** The method that ran, which a task chooses for itself. */
  readonly method: string;
}
