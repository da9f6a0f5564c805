import { plugin as statistics } from "@hushstat/statistics";
import { openDataset as openWithAll } from "hushstat";
import { expect, test, vi } from "vitest";
import { openDataset } from "../src/index.js";

const declaration = () => ({ data: [{ x: 1, y: 2 }], columns: { x: { bounds: [0, 1] } }, budget: { epsilon: 9 } });

test("a plugin given as a function is loaded only for a method that those before it lack", async () => {
  const load = vi.fn(() => import("@hushstat/dependence"));
  const columns = { x: { bounds: [0, 1] }, y: { bounds: [0, 2] } };
  const rows = await openDataset({ ...declaration(), columns, plugins: [statistics, load], onNotes() {} });
  await rows.run({ method: "mean", x: "x", epsilon: 1 });
  expect(load).not.toHaveBeenCalled();
  await rows.run({ method: "correlation", x: "x", y: "y", epsilon: 1 });
  expect(load).toHaveBeenCalledOnce();
});

test("a declaration that is changed just after the call has no say", async () => {
  const options = { ...declaration(), onNotes() {} };
  const opening = openWithAll(options);
  options.columns.x.bounds = [5, 6];
  expect((await (await opening).run({ method: "mean", x: "x", epsilon: 1 })).value).toBeLessThanOrEqual(1);
});
