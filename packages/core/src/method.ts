import type { Accountant } from "./cost.js";
import type { Runnable } from "./estimator.js";
import { parseWith, type Schema } from "./schema.js";
import type { Cells, ColumnSpec, Domain } from "./table.js";

/** The keys by which an analysis in a plan names columns. */
export type RoleName = "x" | "y" | "group";

/** The columns that a role takes. */
export interface Role {
  readonly types: readonly Domain["type"][];
  /** It takes a list of columns. */
  readonly many?: boolean;
  /** An analysis may leave it out. */
  readonly optional?: boolean;
  /** The method reveals the column, so the plan must mark it public. */
  readonly public?: boolean;
  /** A numeric column needs no bounds. */
  readonly unbounded?: boolean;
}

/** A column that one of a method's own options names, as a formula or `weights` does. */
export interface NamedColumn {
  /** The option, for messages. */
  readonly option: string;
  readonly name: string;
  /** The role at whose end the column is put. */
  readonly role: RoleName;
  /** What the column must be. Without it, the column counts as one of the role's own, and must be what the role takes. */
  readonly takes?: Role;
}

/** The public facts of one analysis. A role that names no column has an empty list. */
export interface AnalysisSpec extends Readonly<Record<RoleName, readonly ColumnSpec[]>> {
  readonly neighbours: "replace-one" | "add-remove";
  /** A `where` blanks some rows, so the number left is secret. */
  readonly filtered: boolean;
  /** The plan's caps on one person, for a binding that has `capsPeople`. */
  readonly unit?: { readonly maxRows: number; readonly maxGroups: number; readonly maxRowsPerGroup?: number };
  /** The options that the plan gives. */
  readonly options: Readonly<Record<string, unknown>>;
}

/** The cells of one analysis, in the order of its {@link AnalysisSpec}. */
export interface AnalysisData extends Readonly<Record<RoleName, readonly Cells[]>> {
  /** One cell a row: `true`, or `null` where a filter dropped it. */
  readonly rows: Cells;
  /** Whose each row is, where the analysis has a `unit`. */
  readonly unit?: Cells;
}

/** How a plan runs a method. */
export interface PlanBinding<Options, Data> {
  /** The roles that an analysis may fill. */
  readonly roles: Partial<Readonly<Record<RoleName, Role>>>;
  /** The columns that an analysis's options name. The options have not been validated yet. */
  namedColumns?(options: Readonly<Record<string, unknown>>): readonly NamedColumn[];
  /** The method leaves out blank rows, so it can take a `where`. */
  readonly skipsBlanks?: boolean;
  /** The method caps each person's rows itself. Under a plan's `unit`, any other sees one row a person. */
  readonly capsPeople?: boolean;
  /** An analysis with a `share` also gets a share of delta. */
  readonly usesDelta?: boolean | ((analysis: AnalysisSpec) => boolean);
  /** The options that follow from the declared columns. `neighbours` is added if the schema has it. */
  options(analysis: AnalysisSpec): Partial<Options>;
  /** Arranges the cells as the method's input. No cell may make it fail. */
  data(cells: AnalysisData, analysis: AnalysisSpec): Data;
}

/** A small setting in which the auditor tests a method. It has `pairs`, a `table` or both. */
export interface AuditCase<Options, Data> {
  readonly options: Options;
  /** Neighbouring inputs, as far apart as the method allows. */
  readonly pairs?: readonly (readonly [Data, Data])[];
  /** Lets the auditor make its own neighbours, with corners, ties and junk. */
  readonly table?: {
    readonly domains: readonly Domain[];
    readonly rows: number;
    /** Makes the method's input from one list of cells for each domain. */
    data(columns: unknown[][]): Data;
  };
}

/** The input type of a mechanism or an estimator. */
export type DataOf<Product> = Product extends Runnable<infer Data, unknown> ? Data : never;

/** The shapes of result that a report can plot. */
export type ResultKind =
  | "number"
  | "counts"
  | "coefficients"
  | "curve"
  | "band"
  | "matrix"
  | "communities"
  | "rows"
  | "description"
  | "comparison"
  | "survival"
  | "tables"
  | "synthetic-rows"
  | "centres"
  | "components"
  | "trees"
  | "evaluation";

/** Everything that the registry knows of a method. */
export interface MethodInfo<Options = unknown, Data = unknown> {
  /** In kebab case; the export is the same name in camel case. */
  readonly id: string;
  readonly kind: "mechanism" | "estimator" | "accountant";
  /** One sentence, for help and the index of methods. */
  readonly summary: string;
  /** Other names under which users may look for it, such as `t-test`. Asking for one suggests this method. */
  readonly knownAs?: readonly string[];
  /** Author, title and year. */
  readonly citation?: string;
  /** Validates the options, and describes them for help. */
  readonly options: Schema<Options, unknown>;
  /** `false` for a method that adds no noise. Its cost is `null`. */
  readonly private?: false;
  /** Picks the report's plot, where the value's shape does not tell. */
  readonly resultKind?: ResultKind;
  /** For a method that is not private: the id of the private method whose exact form it is. */
  readonly exactFormOf?: string;
  /** Turns a value that was stored as JSON back into what the method gives, such as a model. */
  restore?(stored: unknown): unknown;
  /** Without it, the method can be called only from code. */
  readonly plan?: PlanBinding<Options, Data>;
  /** Settings that claim about `epsilon`. Every mechanism and estimator has at least one. */
  audit?(epsilon: number): readonly AuditCase<Options, Data>[];
}

/** A factory that validates its options, with its registry entry attached. */
export interface Method<Options, Product> extends MethodInfo<Options, DataOf<Product>> {
  (options: Options): Product;
}

/** A method whose types are known only at run time. */
export interface AnyMethod extends MethodInfo {
  (options: never): Runnable<unknown, unknown> | Accountant;
}

/** Declares a method: `create` receives options that `info.options` has validated. */
export function defineMethod<Options, Parsed, Product extends Runnable<unknown, unknown> | Accountant>(
  info: Omit<MethodInfo<Options>, "options" | "plan" | "audit"> & {
    readonly options: Schema<Options, Parsed>;
    create(options: Parsed): Product;
  } & NoInfer<Pick<MethodInfo<Options, DataOf<Product>>, "plan" | "audit">>,
): Method<Options, Product> {
  const { create, ...entry } = info;
  return Object.assign((options: Options) => create(parseWith(info.options, options ?? {})), entry);
}
