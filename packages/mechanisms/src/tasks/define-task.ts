// A whole method from the few lines that say what to measure.
import {
  defineMethod,
  InputError,
  type AnalysisData,
  type AuditCase,
  type Cells,
  type ColumnSpec,
  type Domain,
  type Estimate,
  type Estimator,
  type Method,
  type MethodInfo,
  type PlanBinding,
  type RoleName,
} from "@hushstat/core";
import { isList, tableOf } from "@hushstat/data/internal";
import * as z from "zod";
import { withLeastNoise, type Needs } from "../measure/least-noise.js";
import { runOnTable } from "../measure/on-table.js";
import type { Steps } from "../measure/request.js";
import { startTask, trialContext, type TaskView } from "../measure/task.js";
import { option } from "../option.js";
import { ROLE_NAMES } from "../plans/analysis-cells.js";
import { capOptions } from "./cap-options.js";
import { capsNote, taskCost } from "./task-cost.js";

type Roles = PlanBinding<unknown, unknown>["roles"];

/** A task's cells when it is called from code: one list for each column of each role, and the ids under a unit. */
export type TaskData = Partial<Pick<AnalysisData, RoleName | "unit">>;

const isColumn = (value: unknown): boolean =>
  typeof (value as ColumnSpec | null)?.name === "string" && "type" in (value as object);
const columnList = z
  .array(z.custom<ColumnSpec>(isColumn, "must be a column, with a name and a type."))
  .readonly()
  .default([]);

const sharedOptions = {
  epsilon: option.epsilon.optional(),
  delta: option.optionalDelta,
  rho: option.rho.optional(),
  neighbours: option.neighbours,
  unit: z.strictObject(capOptions).optional().describe("protects a person's rows together."),
  confidence: option.confidence,
  columns: z
    .strictObject({ x: columnList, y: columnList, group: columnList })
    .describe("each role's columns; a plan gives them."),
};
type Shared = z.output<z.ZodObject<typeof sharedOptions>>;
type OptionsOf<Shape extends z.ZodRawShape> = z.ZodObject<typeof sharedOptions & Shape>;

type Use = "rounds" | "select" | "unknown keys";

/** What {@link defineTask} needs. */
export interface TaskDefinition<Shape extends z.ZodRawShape, Value> extends Pick<
  MethodInfo,
  "id" | "summary" | "citation" | "resultKind" | "knownAs" | "restore"
> {
  /** The columns that it takes. */
  readonly roles: Roles;
  /** Zod schemas for any options of its own. Each needs a default, or a value in `example`. */
  readonly options?: Shape;
  /** Values of those options for the auditor. */
  readonly example?: Partial<z.input<z.ZodObject<Shape>>>;
  /** The columns that its own options name. */
  readonly namedColumns?: PlanBinding<unknown, unknown>["namedColumns"];
  /** What its guarantee says of how it reads rows; "blanks are skipped" by default. */
  readonly notes?: readonly string[];
  /** What it does besides measuring once, which may depend on its options. Its allowance covers only what is named here. */
  readonly uses?: readonly Use[] | ((options: z.output<OptionsOf<Shape>>) => readonly Use[]);
  /**
   * Its noise when it has a delta. `"least"` is the smaller of Laplace and Gaussian noise in its first round, and is the
   * default for a task of one round. One with rounds gets Gaussian noise by default.
   */
  readonly noise?: "least" | "gaussian";
  /** A stand-in for its main measurement, by which `"least"` judges. Small side requests would otherwise outvote that one. */
  judgedBy?(view: TaskView): Steps<unknown>;
  run(view: TaskView & z.output<OptionsOf<Shape>>): Steps<Estimate<Value>>;
}

const IDS: ColumnSpec = { name: "\u0001person", type: "text" };

function requireData(data: TaskData, { columns, unit }: Shared): void {
  const lists = [
    ...ROLE_NAMES.flatMap((role) => columns[role].map((_, place) => data?.[role]?.[place])),
    ...(unit ? [data?.unit] : []),
  ];
  if (lists.length > 0 && lists.every((cells) => isList(cells) && cells.length === lists[0]?.length)) return;
  throw new InputError(
    "data",
    `must have one list of cells for each column, all of one length, as in { x: [cells]${unit ? ", unit: ids" : ""} }.`,
  );
}

const AUDIT_DOMAINS: Record<Domain["type"], Domain> = {
  numeric: { type: "numeric", bounds: [-1, 3] },
  categorical: { type: "categorical", levels: ["a", "b"] },
  text: { type: "text" },
};

function auditCases(roles: Roles, options: object): AuditCase<object, TaskData>[] {
  const named = ROLE_NAMES.filter((role) => roles[role]);
  const domains = named.map((role) => AUDIT_DOMAINS[roles[role]?.types[0] ?? "text"]);
  const byRole = <Entry>(entries: readonly Entry[]): object =>
    Object.fromEntries(named.map((role, at) => [role, [entries[at]]]));
  const columns = byRole(domains.map((domain, at) => ({ ...domain, name: named[at] })));
  return ["replace-one", "add-remove"].map((neighbours) => ({
    options: { ...options, neighbours, columns },
    table: { domains, rows: 5, data: byRole },
  }));
}

/**
 * Declares a method that only measures. It then takes filters, people, blanks, either relation and every source, and its
 * `run` sees nothing of the data but noisy answers.
 */
export function defineTask<Value, Shape extends z.ZodRawShape = Record<never, never>>(
  definition: TaskDefinition<Shape, Value>,
): Method<z.input<OptionsOf<Shape>>, Estimator<TaskData, Value>> {
  const { roles, options: own, example, namedColumns, notes, uses = [], noise, judgedBy, run, ...info } = definition;
  const schema = z.strictObject({ ...sharedOptions, ...own });
  const needsOf = (options: unknown): Needs & { hasOneRound: boolean } => {
    const used = typeof uses === "function" ? uses(options as never) : uses;
    const hasOneRound = !used.includes("rounds");
    return {
      hasOneRound,
      selects: used.includes("select"),
      findsKeys: used.includes("unknown keys"),
      prefersGaussian: noise ? noise === "gaussian" : !hasOneRound,
      judgedBy: judgedBy as Needs["judgedBy"],
    };
  };
  // Options that are not valid are refused later, with their own message.
  const usesDelta = (options: object): boolean => {
    const { success, data } = schema.safeParse(options);
    const needs = success || typeof uses !== "function" ? needsOf(data) : undefined;
    return Boolean(needs?.findsKeys || needs?.prefersGaussian);
  };
  const create = (options: Shared): Estimator<TaskData, Value> => {
    const { neighbours, unit: caps, columns } = options;
    const input = { ...columns, rows: { type: "scan", owner: caps && IDS } } as const;
    const { hasOneRound, ...needs } = needsOf(options);
    const bare = { neighbours, caps, hasOneRound, run: (view: TaskView) => run({ ...options, ...view } as never) };
    const { task, form } = withLeastNoise(bare, input, options, needs);
    return {
      cost: taskCost(task, { notes: [...(notes ?? ["blanks are skipped"]), ...(caps ? [capsNote(caps)] : [])] }),
      check(data) {
        requireData(data, options);
        startTask(task, input, trialContext()).next();
      },
      estimate(data, context) {
        const entries = ROLE_NAMES.flatMap((role) =>
          columns[role].map((column, place) => [column, data[role]?.[place] ?? []] as const),
        );
        const all: (readonly [ColumnSpec, Cells])[] = [...entries, ...(data.unit ? [[IDS, data.unit] as const] : [])];
        return runOnTable(task, input, tableOf(all[0][1].length, all), context);
      },
      fromTotals: form,
    };
  };
  return defineMethod({
    ...info,
    kind: "estimator",
    options: schema,
    create: create as never,
    plan: {
      roles,
      skipsBlanks: true,
      capsPeople: true,
      namedColumns,
      usesDelta: ({ x, y, group, options }) => usesDelta({ ...options, columns: { x, y, group } }),
      options: ({ x, y, group }) => ({ columns: { x, y, group } }) as never,
      data: (cells) => cells as never,
    },
    audit: (epsilon) =>
      auditCases(roles, { ...example, epsilon }).map(({ options, ...setting }) => ({
        ...setting,
        options: { ...options, ...(usesDelta(options) && { delta: 1e-3 }) },
      })) as never,
  }) as never;
}
