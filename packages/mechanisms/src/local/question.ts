// A protocol of either kind, with the id by which its reports name it.
import { InputError, type RandomSource } from "@hushstat/core";
import { numberChannel, type LocalNumberProtocol } from "./number.js";
import { localChannel, type LocalChannel, type LocalProtocol, type LocalReport } from "./protocol.js";

/** A report that says which protocol made it, so that a server can set aside one of another. It is plain JSON. */
export interface NamedReport {
  readonly version: 1;
  /** The protocol's id: its name if it has one, its mechanism, its epsilon, and a hash of its levels or bounds. */
  readonly protocol: string;
  readonly value: LocalReport;
}

/** A protocol that has been checked. */
export interface Question {
  readonly id: string;
  readonly epsilon: number;
  /** The law of its reports. For a number, the categories are its points. */
  readonly channel: LocalChannel;
  randomize(value: unknown, random: RandomSource): LocalReport;
}

/** The FNV-1a hash of a text's code units. It tells protocols apart that differ by mistake, and no privacy rests on it. */
function hashOf(text: string): string {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, "0");
}

export const isOfNumber = (protocol: LocalProtocol | LocalNumberProtocol): protocol is LocalNumberProtocol =>
  (protocol as LocalNumberProtocol).bounds !== undefined && (protocol as LocalProtocol).levels === undefined;

/** Stored answers and tallies hold these ids, so the way that they are made must never change. */
function idOf(
  { name, epsilon }: LocalProtocol | LocalNumberProtocol,
  mechanism: string,
  domain: readonly unknown[],
): string {
  const parts = [mechanism, epsilon, hashOf(JSON.stringify(domain.map(String)))];
  return [name ?? [], parts].flat().join("/");
}

export function questionOf(protocol: LocalProtocol | LocalNumberProtocol): Question {
  if (typeof protocol !== "object" || protocol === null)
    throw new InputError(
      "protocol",
      "must be { levels, epsilon } for a category, or { bounds, epsilon } for a number.",
    );
  const { epsilon } = protocol;
  if (isOfNumber(protocol)) {
    if ((protocol as { mechanism?: unknown }).mechanism !== undefined)
      throw new InputError("mechanism", "applies only to a category. Leave it out for a number.");
    const { points, positionOf, randomize } = numberChannel(protocol);
    const id = idOf(protocol, "ldp-number", protocol.bounds);
    return { id, epsilon, channel: points, randomize: (value, random) => randomize(positionOf(value), random) };
  }
  const channel = localChannel(protocol);
  const id = idOf(protocol, channel.mechanism, channel.levels);
  return { id, epsilon, channel, randomize: (value, random) => channel.randomize(channel.placeOf(value), random) };
}

export const named = (id: string, value: LocalReport): NamedReport => ({ version: 1, protocol: id, value });
