// These methods run faster kernels on rows, so their own audits never reach their forms for totals.
import { conformance } from "@hushstat/audit";
import { micrLap, ticrLap } from "@hushstat/dependence";
import { onSource, tableSource } from "@hushstat/mechanisms";
import { fmLinear, fmLogistic } from "@hushstat/regression";
import { distinctCount, sfmSketch } from "@hushstat/sketch";
import { expect, test } from "vitest";

/** The method with its audit's columns served by a source. The last is y if it takes one. */
function throughSource(method) {
  const create = (options) => {
    const estimator = method(options);
    return {
      cost: estimator.cost,
      estimate({ specs, cells }, context) {
        const roles = method.plan.roles.y ? { x: specs.slice(0, -1), y: specs.slice(-1) } : { x: specs };
        const columns = new Map(specs.map((domain, index) => [domain.name, { domain, cells: cells[index] }]));
        return onSource(estimator, roles).estimate(tableSource({ rowCount: cells[0].length, columns }), context);
      },
    };
  };
  const audit = (epsilon) =>
    method.audit(epsilon).flatMap(({ options, table }) => {
      const specs = table?.domains.map((domain, index) => ({ ...domain, name: `column ${index}` }));
      return table ? { options, table: { ...table, data: (cells) => ({ specs, cells }) } } : [];
    });
  return Object.assign(create, method, { audit, plan: undefined });
}

test.each([micrLap, ticrLap, fmLinear, fmLogistic, distinctCount, sfmSketch].map((method) => [method.id, method]))(
  "%s conforms on totals",
  async (_id, method) => {
    const wrapped = throughSource(method);
    expect(wrapped.audit(1)).not.toEqual([]);
    await conformance({ name: "on totals", interfaceVersion: 1, methods: [wrapped] });
  },
);
