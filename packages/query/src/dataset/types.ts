// The types of a data set's declaration and of its questions. Names and levels follow from the declaration.
import type { Level, PrivateRelease, RunOptions } from "@hushstat/core";
import type { ReadOptions } from "@hushstat/io";
import type { WrittenQuery } from "../builder/fragments.js";
import type { CapsReport } from "../caps/measured-caps.js";
import type { Data } from "../data/input.js";
import type { Parameter } from "../plan/schema.js";
import type { SqlEstimate, SqlRow } from "../sql/result.js";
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

/** One of several tables. */
export interface TableDeclaration {
  readonly data: Data;
  readonly columns?: ColumnDeclarations;
  /** The column that says whose each row is. It is read as text, and needs no declaration. */
  readonly person?: string;
  /** A declared column of dates. The unit is then one person's rows of one day. */
  readonly day?: string;
  /** The whole table needs no protection, as a list of countries does. */
  readonly public?: boolean;
  /** How to read a file, where the defaults do not fit. */
  readonly read?: ReadOptions;
}

/** Tables by name. */
export type TableDeclarations = Readonly<Record<string, TableDeclaration>>;

/** The most of one person's data that counts. */
export interface CapsDeclaration {
  /** Their rows over all groups: 1 by default, or `"auto"` to spend a tenth of each question on choosing it. */
  readonly maxRows?: number | "auto";
  /** The groups in which they count; `maxRows` by default. */
  readonly maxGroups?: number;
  /** Their rows in one group; `maxRows` by default. */
  readonly maxRowsPerGroup?: number;
  /** Spends a twentieth on the share of people who are capped. It is the default with tables, SQL, `from` or `"auto"`. */
  readonly measureCapped?: boolean;
}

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
  /** A table's name, a SELECT or a builder, which gives the rows. */
  readonly from?: string | { toSql(): WrittenQuery };
  readonly x?: Names<Columns>;
  readonly y?: Names<Columns>;
  readonly group?: Names<Columns>;
  /** Conditions by column that must all hold, a list of which one must, or an expression. */
  readonly where?: Conditions<Columns> | readonly Conditions<Columns>[] | string;
  readonly epsilon?: number;
  readonly delta?: number;
  readonly neighbours?: never;
  /** Its own caps, in place of the data set's. */
  readonly unit?: CapsDeclaration;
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
  /** The caps on one person and the share of people who met them, where the question paid to learn that. */
  readonly caps?: CapsReport;
}

/** The settings of one query. It needs `epsilon` or `rho`. */
export interface SqlOptions extends RunOptions {
  readonly epsilon?: number;
  /** Needed to find text keys in the data. It also allows Gaussian noise, where that is smaller. */
  readonly delta?: number;
  /** In place of `epsilon`, for Gaussian noise. */
  readonly rho?: number;
  /** The values of `$1`, `$2` and so on. */
  readonly parameters?: readonly Parameter[];
  /** Its own caps, in place of the data set's. */
  readonly unit?: CapsDeclaration;
  /** The bounds or the levels of columns that its subqueries make, by their names. */
  readonly columns?: ColumnDeclarations;
  /** That of each interval; 0.95 by default. */
  readonly confidence?: number;
  readonly name?: string;
  /** Keeps the answer under this id. Asking again gives the same answer, and costs nothing. */
  readonly release?: string;
}

/** The answer to a query. */
export interface SqlAnswer<Row = SqlRow> extends Omit<Answer, keyof SqlEstimate>, SqlEstimate<Row> {}
