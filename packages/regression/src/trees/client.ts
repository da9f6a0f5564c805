import { createContext, InputError, parseWith, secureRandom, type Context } from "@hushstat/core";
import { isList, option, requireAllowedEpsilon } from "@hushstat/mechanisms";
import * as z from "zod";
import { featureCells } from "../model/columns.js";
import { coordinateOf, isPartition, potentialCells, type PotentialCells, type Published } from "./partition.js";
import {
  channelsOf,
  ENVELOPE,
  featureList,
  partitionSchema,
  placesOf,
  protocolSchema,
  type CellMessage,
  type Channels,
  type HistOfTreeProtocol,
  type LabelMessage,
  type PartitionMessage,
} from "./protocol.js";

/** All that one user holds. Only `published` may leave as it is. */
export interface User {
  readonly coordinates: readonly number[];
  readonly published: Published;
  readonly label: number;
}

/** Round 1. */
export function labelMessage({ published, label }: User, channels: Channels, context: Context): LabelMessage {
  return { ...ENVELOPE, type: "label", published, label: context.release(channels.labelNoise(published), label) };
}

/**
 * Round 2. The potential cells follow from public values and the partition, and exactly one is the true cell, so the
 * report costs its share of epsilon whatever the tree.
 */
export function cellMessage(
  { published, coordinates }: User,
  cellsOf: (published: Published) => PotentialCells,
  channels: Channels,
  context: Context,
): CellMessage | null {
  const { leaves, bins, size } = cellsOf(published);
  if (size === 1 || channels.sendsLabelOnly(published)) return null;
  const own = cellsOf(coordinates);
  const place = leaves.indexOf(own.leaves[0]) * bins.length + bins.indexOf(own.bins[0]);
  return { ...ENVELOPE, type: "cell", marked: context.release(channels.cellNoise(size), place) };
}

const consentOptions = z.strictObject({
  maxEpsilon: option.epsilon.describe("the most that this user will spend."),
  publish: featureList.describe("the features that this user agrees to send in the clear; [] for none."),
});

/**
 * The server says which name has which place. Consent in other terms than the record's would let it choose the value
 * that is published, by listing the features in another order.
 */
function requireOwnTerms(publish: z.output<typeof featureList>, x: unknown): void {
  if (x === null || x === undefined) return;
  const isByName = typeof x === "object" && !isList(x);
  if (publish.every((entry) => (typeof entry === "string") === isByName)) return;
  const [form, terms] = isByName ? ["an object", "names"] : ["a list", "places from 0"];
  throw new InputError("publish", `must list ${terms} if x is ${form}, or the server could choose what is published.`);
}

/** One user's side of HistOfTree. It answers each round once, and repeats that answer if it is asked again. */
export interface HistOfTreeClient {
  /** The message of round 1. */
  label(): LabelMessage;
  /** The message of round 2, or `null` if this user has nothing to add. It refuses a second, different partition. */
  cell(partition: PartitionMessage): CellMessage | null;
}

/**
 * Encodes one record. Both messages together are epsilon-locally private for the label and every feature outside
 * `publish`; which features those are is visible. A new client spends epsilon again, so make one for each record.
 * `publish` lists names if `x` is an object, and places if it is a list. Refusals depend on that form, the protocol, the
 * consent and the partition, and never on the record's values.
 */
export function histOfTreeClient(
  protocol: HistOfTreeProtocol,
  consent: z.input<typeof consentOptions>,
  record: { readonly x: unknown; readonly y: unknown },
): HistOfTreeClient {
  const agreed = parseWith(protocolSchema, protocol);
  const { maxEpsilon, publish } = parseWith(consentOptions, consent ?? {});
  requireAllowedEpsilon(agreed.epsilon, { maxEpsilon });
  const shown = placesOf(agreed.features, publish, "publish").filter((place) => !agreed.hidden.includes(place));
  requireOwnTerms(publish, record?.x);
  const channels = channelsOf(agreed);
  const coordinates = featureCells([record?.x], agreed.features).map((cells, axis) =>
    coordinateOf(agreed.features[axis])(cells[0]),
  );
  const user = {
    coordinates,
    published: coordinates.map((value, axis) => (shown.includes(axis) ? value : null)),
    label: channels.labels.read([record?.y])[0],
  };
  const context = createContext(secureRandom());
  const first = labelMessage(user, channels, context);
  let second: { partition: string; message: CellMessage | null } | undefined;
  return {
    label: () => structuredClone(first),
    cell(message) {
      const partition = parseWith(partitionSchema, message);
      if (!isPartition(partition, coordinates.length)) {
        throw new InputError(
          "partition",
          "does not divide this protocol's features. Pass the server's message unchanged.",
        );
      }
      const text = JSON.stringify(partition);
      second ??= { partition: text, message: cellMessage(user, potentialCells(partition), channels, context) };
      if (second.partition !== text) {
        throw new InputError(
          "partition",
          "differs from the one already answered, and the budget is spent. Send nothing.",
        );
      }
      return structuredClone(second.message);
    },
  };
}
