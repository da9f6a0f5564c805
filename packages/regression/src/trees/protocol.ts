// What clients and server agree on, and the messages between them. All are plain JSON.
import { InputError, suggest } from "@hushstat/core";
import {
  cellReport,
  laplace,
  option,
  type AdditiveMechanism,
  type CellReport,
  type ColumnOption,
} from "@hushstat/mechanisms";
import * as z from "zod";
import { labelsOf, type Labels } from "../kernel/labels.js";
import { columnOptions, featureNames } from "../model/columns.js";
import { partitionFields, type Published } from "./partition.js";

/** The mark on the protocol and on every message. */
export const ENVELOPE = { format: "hushstat-hist-of-tree", version: 1 } as const;

const envelope = <Type extends string>(
  type: Type,
): { format: z.ZodLiteral<typeof ENVELOPE.format>; version: z.ZodLiteral<1>; type: z.ZodLiteral<Type> } => ({
  format: z.literal(ENVELOPE.format, `must be "${ENVELOPE.format}". Pass the message as it was sent.`),
  version: z.literal(
    ENVELOPE.version,
    `must be ${ENVELOPE.version}. Use one release of @hushstat/regression on both sides.`,
  ),
  type: z.literal(type, `must be "${type}" in this round.`),
});

/** The options that clients need too. */
export const sharedOptions = {
  ...columnOptions,
  epsilon: option.epsilon.min(1e-6),
  labelShare: z
    .number()
    .min(0.01)
    .max(0.99)
    .default(0.5)
    .describe("the share of epsilon for the label; the rest hides the cell."),
  report: z
    .enum(["auto", "rr", "grr", "oue"])
    .default("auto")
    .describe("how a cell is reported: a bit for each, one index, or unary encoding; auto has the least noise."),
};

/** Features by name, or by place from 0. */
export const featureList = z.array(z.union([z.string(), z.int().nonnegative()])).readonly();

/** The schema of {@link HistOfTreeProtocol}. */
export const protocolSchema = z.strictObject({
  ...envelope("protocol"),
  ...sharedOptions,
  hidden: z.array(z.int().nonnegative()).readonly(),
  uncut: z.array(z.int().nonnegative()).readonly(),
});
/** The schema of {@link LabelMessage}. */
export const labelSchema = z.strictObject({
  ...envelope("label"),
  published: z.array(z.number().min(0).max(1).nullable()).readonly(),
  label: z.number(),
});
/** The schema of {@link PartitionMessage}. */
export const partitionSchema = z.strictObject({ ...envelope("partition"), ...partitionFields });
/** The schema of {@link CellMessage}. */
export const cellSchema = z.strictObject({ ...envelope("cell"), marked: z.array(z.int().nonnegative()).readonly() });

/** What the server announces. No client publishes a `hidden` feature, and no partition cuts an `uncut` one. */
export type HistOfTreeProtocol = z.output<typeof protocolSchema>;
/** Round 1, from a client: its public features scaled to [0, 1], and its noisy label on a scale of ±1. */
export type LabelMessage = z.output<typeof labelSchema>;
/** From the server to every client, between the rounds. */
export type PartitionMessage = z.output<typeof partitionSchema>;
/** Round 2, from a client: which of its potential cells it marks. */
export type CellMessage = z.output<typeof cellSchema>;

/** The places of the listed features, ascending. */
export function placesOf(
  features: readonly Pick<ColumnOption, "name">[],
  list: z.output<typeof featureList>,
  path: string,
): number[] {
  const names = featureNames(features);
  const places = list.map((entry) => {
    const place = typeof entry === "number" ? entry : names.indexOf(entry);
    if (place >= 0 && place < names.length) return place;
    throw new InputError(
      path,
      `lists ${JSON.stringify(entry)}, which is not a feature. ${suggest(String(entry), names)}`,
    );
  });
  return [...new Set(places)].sort((first, second) => first - second);
}

/** The mechanisms of a protocol. */
export interface Channels {
  readonly labels: Labels;
  /** A user who hides only uncut features has one potential cell, and spends all of epsilon on the label. */
  sendsLabelOnly(published: Published): boolean;
  labelNoise(published: Published): AdditiveMechanism;
  cellNoise(cells: number): CellReport;
}

/** A label spans 2 on its scale. */
export function channelsOf({ target, epsilon, labelShare, report, uncut }: HistOfTreeProtocol): Channels {
  const [whole, part] = [1, labelShare].map((share) => laplace({ sensitivity: 2, epsilon: share * epsilon }));
  const reports = new Map<number, CellReport>();
  const sendsLabelOnly = (published: Published): boolean =>
    published.every((value, feature) => value !== null || uncut.includes(feature));
  return {
    labels: labelsOf({ target }),
    sendsLabelOnly,
    labelNoise: (published) => (sendsLabelOnly(published) ? whole : part),
    cellNoise(cells) {
      const noise = reports.get(cells) ?? cellReport(report, cells, (1 - labelShare) * epsilon);
      reports.set(cells, noise);
      return noise;
    },
  };
}
