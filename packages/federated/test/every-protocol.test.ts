// What holds for every method between separate parties, each made as a plan would make it.
import { sensitivitySearch } from "@hushstat/audit";
import { createContext, describeSchema, insecureSeededRandom, runSeededForTests } from "@hushstat/core";
import { inProcess, plugin, runProtocol } from "@hushstat/federated";
import { repeat } from "#support";
import { describe, expect, test } from "vitest";

const PARTIES = ["north", "south", "west"];
const ROWS = 4;
const domain = { type: "numeric", bounds: [-2, 2] };
const validation = { x: [1, -1], y: [1, -1] };
/** Short runs with tight clipping, for the methods that have these options. */
const SMALL = {
  rounds: 3,
  epochs: 2,
  batches: 2,
  localSteps: 3,
  period: 2,
  samplingRate: 0.5,
  clip: 0.05,
  threshold: 0.05,
  validation,
};
const VARIANTS = {
  "dca-secure-sum": [{}, { clip: undefined }],
  "local-global-sgd": [{}, { driftClip: 0.1 }],
  "dp-norm": [{}, { mode: "anchored" }, { mode: "smooth" }],
  pdsl: [{}, { clipping: "batch" }],
};

const keysOf = (method) => Object.keys(describeSchema(method.options).properties);
const methods = plugin.methods.filter((method) => keysOf(method).includes("parties"));
const cases = methods.flatMap((method) =>
  ["replace-one", ...(keysOf(method).includes("neighbours") ? ["add-remove"] : [])].flatMap((neighbours) =>
    (VARIANTS[method.id] ?? [{}]).map((variant) => [method.id, neighbours, variant, method]),
  ),
);

test("every method but a lone site's release has a protocol", () => {
  expect(plugin.methods.filter((method) => !methods.includes(method)).map(({ id }) => id)).toEqual([
    "infembler-site-release",
  ]);
});

describe.each(cases)("%s under %s %j", (_id, neighbours, variant, method) => {
  const known = keysOf(method);
  const wanted = Object.entries({ ...SMALL, neighbours, rows: 3 * ROWS, ...variant });
  const options = Object.fromEntries(wanted.filter(([key]) => known.includes(key)));
  const y = method.plan.roles.y ? [{ ...domain, name: "y" }] : [];
  const spec = { x: [{ ...domain, name: "x" }], y, group: [], neighbours, filtered: false, options };
  const estimator = method({ ...method.plan.options(spec), ...options, parties: PARTIES, epsilon: 1, delta: 1e-3 });
  const sizes = neighbours === "replace-one" ? PARTIES.map(() => ROWS) : undefined;
  const protocolOf = () => estimator.protocol({ id: "run", sizes });

  const tableOf = ([x, y]) => method.plan.data({ x: [x], y: [y], group: [] }, spec);
  const rowsFrom = (start, count) =>
    tableOf([Math.sin, Math.cos].map((wave) => repeat(count, (row) => wave(start + row))));
  const data = new Map(PARTIES.map((id, place) => [id, rowsFrom(place * ROWS, ROWS)]));
  const run = (transport = inProcess()) =>
    runProtocol(protocolOf(), { data, context: createContext(insecureSeededRandom(1)), transport });

  /** One party alone, which hears these messages whatever it says. Its value is all that leaves it. */
  const listening = (id, messages) => ({
    cost: estimator.cost,
    async estimate(table, context) {
      const protocol = protocolOf();
      const node = protocol.createNode(id, table, context);
      const said = [];
      let inbox = [];
      for (let round = 0; round < protocol.rounds; round++) {
        for (const phase of protocol.phases.keys()) {
          said.push(await node.step(round, phase, inbox));
          inbox = messages.filter((message) => message.to === id && message.round === round && message.phase === phase);
        }
      }
      return { value: { said, result: JSON.stringify(node.finish(inbox)) } };
    },
  });

  async function transcript() {
    const messages = [];
    await run(inProcess((message) => void messages.push(message)));
    return messages;
  }
  const table = { domains: [domain, domain], rows: ROWS, data: tableOf };
  const replay = (party) => sensitivitySearch(party, { table }, { trials: 20 });

  test.each(["honest", "as large as their slots allow"])(
    "a party keeps its sensitivities when messages are %s",
    async (kind) => {
      const { slots } = protocolOf();
      const heard = (await transcript()).map((message) => {
        const { round, phase, from, to, payload } = message;
        const { bytes, limit = 1e300 } = slots(round, phase).find((slot) => slot.from === from && slot.to === to);
        return kind === "honest" || bytes
          ? message
          : { ...message, payload: payload.map((entry) => (entry < 0 ? -limit : limit)) };
      });
      const { finding, worstShare } = await replay(listening("south", heard));
      expect(finding).toBeUndefined();
      if (kind === "honest") expect(worstShare).toBeGreaterThan(0.2);
    },
  );

  test("the replay catches a party that declares too little, or whose noise is known", async () => {
    const { cost, estimate } = listening("south", await transcript());
    const cheating = (release) => ({
      cost,
      estimate: (own, context) =>
        estimate(own, { ...context, release: (mechanism, value) => release(context, mechanism, value) }),
    });
    const understating = cheating((context, mechanism, value) =>
      context.release({ ...mechanism, sensitivity: mechanism.sensitivity / 5 }, value),
    );
    const ownNoise = cheating((_context, mechanism, value) => mechanism.sample(value, insecureSeededRandom(1)));
    expect((await replay(understating)).finding?.kind).toBe("sensitivity");
    expect((await replay(ownNoise)).finding?.kind).toBe("leak");
  });

  test("a party pays the method's cost, and takes no step twice, out of order or past the end", async () => {
    const protocol = protocolOf();
    expect(protocol.nodes.filter((id) => protocol.cost(id))).toEqual(PARTIES);
    expect(protocol.cost("west")).toEqual(estimator.cost);
    const node = protocol.createNode("west", data.get("west"), createContext(insecureSeededRandom(1)));
    await node.step(0, 0, []);
    for (const round of [0, 2, protocol.rounds]) expect(() => node.step(round, 0, [])).toThrow(/once and in order/);
  });

  test("sizes are checked under replace-one, and refused under add-remove", () => {
    const longer = () => protocolOf().check("west", rowsFrom(0, ROWS + 1));
    if (sizes) expect(longer).toThrow(/gives "west" 4 rows, and it has 5/);
    else expect(longer).not.toThrow();
    expect(() => estimator.protocol({ id: "run", sizes: sizes ? undefined : [4, 4, 4] })).toThrow(/^sizes: /);
    expect(() => protocolOf().check("east", data.get("west"))).toThrow(/no party "east"/);
  });

  test("a silent party is named", async () => {
    await expect(run(inProcess(({ from }) => from === "south"))).rejects.toThrow(/came from south in/);
  });

  // Under add-remove a simulation deals its rows at random.
  if (sizes) {
    test("the nodes' results are the simulation's", async () => {
      const { value } = await runSeededForTests(estimator, rowsFrom(0, 3 * ROWS), 1);
      const results = [...(await run()).values()].filter(Boolean);
      expect(results.length).toBeGreaterThan(0);
      if (value.parties)
        expect(results.map((own) => own.parameters)).toEqual(value.parties.map((own) => own.parameters));
      else for (const result of results) expect(JSON.stringify(result)).toBe(JSON.stringify(value));
    });
  }
});
