import { InputError, parseWith, secureRandom } from "@hushstat/core";
import { localChannel, reportVector } from "@hushstat/mechanisms";
import * as z from "zod";
import {
  analyseAnswers,
  checkSettings,
  dealScales,
  requireReportRoom,
  serverOptions,
  type LocalTestResult,
} from "./analysis.js";
import { scalesOf, splitsUsers, type LocalTestProtocol, type LocalTestReport } from "./protocol.js";
import { openProtocol } from "./stored-protocol.js";

/** The server half of a local test. It never sees a raw value, so nothing that it does costs privacy. */
export interface LocalTestServer {
  /** A scale for each user of one group, in equal shares. It matters only where users are split over scales. */
  assignScales(users: number): number[];
  /** Refuses a report that this protocol cannot have produced, so that it can be dropped on arrival. */
  check(report: LocalTestReport): void;
  /** Tests whether the users behind the two lists of reports share a distribution. */
  analyze(reports: { readonly x: readonly LocalTestReport[]; readonly y: readonly LocalTestReport[] }): LocalTestResult;
}

/** Makes the server for a protocol that one of the `ldp-` tests has issued. */
export function localTestServer(
  protocol: LocalTestProtocol,
  options: { alpha?: number; permutations?: number; reference?: "permutation" | "chi-square" } = {},
): LocalTestServer {
  const [terms, ownId] = [openProtocol(protocol), protocol.id];
  const settings = parseWith(serverOptions, options);
  checkSettings(terms, settings);
  const channels = scalesOf(terms).map(({ randomizer }) => localChannel(randomizer));
  const asked = splitsUsers(terms) ? 1 : channels.length;

  const answersOf = (report: LocalTestReport, path: string): LocalTestReport["answers"] => {
    const { format, version, protocol: id, answers } = report ?? {};
    if (format === "hushstat-local-report" && version !== 1) {
      throw new InputError(path, `has the unknown version ${version}. Upgrade Hushstat.`);
    }
    if (format !== "hushstat-local-report" || !Array.isArray(answers)) {
      throw new InputError(path, "is not a local test's report. Drop it.");
    }
    if (id !== ownId) throw new InputError(path, "was made under another protocol. Drop it, or use that one.");
    if (answers.length !== channels.length || answers.filter((answer) => answer !== null).length !== asked) {
      throw new InputError(path, `must answer ${asked} of ${channels.length} scales. Drop it.`);
    }
    channels.forEach((channel, index) => {
      const entries = answers[index] === null ? [] : reportVector(channel, answers[index], path);
      if (channel.noiseVariance !== undefined && entries.some((entry) => Math.abs(entry) > 1e30)) {
        throw new InputError(path, "is beyond any noise. Drop it.");
      }
    });
    return answers;
  };
  return {
    assignScales(users) {
      parseWith(z.object({ users: z.int().nonnegative() }), { users });
      return dealScales(users, channels.length, secureRandom());
    },
    check: (report) => void answersOf(report, "report"),
    analyze(reports) {
      const groups = (["x", "y"] as const).map((group) => {
        const list = reports?.[group];
        if (!Array.isArray(list) || list.length < 2) throw new InputError(group, "must list at least 2 reports.");
        return Array.from(list, (report, index) => answersOf(report, `${group}[${index}]`));
      });
      requireReportRoom(terms, groups[0].length + groups[1].length, settings.permutations);
      return analyseAnswers(terms, groups, settings, secureRandom());
    },
  };
}
