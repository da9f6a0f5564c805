import { insecureSeededRandom, RandomSource, secureRandom } from "@hushstat/core";
import { normalCdf, polarKernel } from "@hushstat/numeric";
import { average, expectCdf, expectMean, repeat } from "#support";
import { expect, test } from "vitest";
import { addGaussian, exactPolarPair, PointsAhead } from "../src/exact/rounded-gaussian.js";

const FACTOR = 1.5 * 2 ** 20;
const kernel = polarKernel();

/** In steps, the image of the point that lies these shares of the way across a cell. */
function imageOf([first, second], shares = [0.5, 0.5]) {
  const [u, v] = [(first + shares[0]) / 2 ** 31, (second + shares[1]) / 2 ** 31];
  const s = u * u + v * v;
  return [u, v].map((axis) => FACTOR * axis * Math.sqrt((-2 * Math.log(s)) / s));
}

/** Cells at all radii, many of them near the centre or the rim, where the map is steep. */
function someCells(count, random) {
  return repeat(count, (at) => {
    const near = 2 ** (-24 * random.uniform());
    const [radius, angle] = [[random.uniform(), Math.sqrt(near), 1 - near][at % 3], 2 * Math.PI * random.uniform()];
    return [Math.cos(angle), Math.sin(angle)].map((axis) => Math.trunc(radius * axis * (2 ** 31 - 2)));
  });
}

/** Each cell's two results for its two values, or nothing if the kernel leaves it undecided. */
function decide(cells, pairs) {
  kernel.cells.set(cells.flat());
  const results = new Float64Array(2 * cells.length);
  const values = Float64Array.from([0, 1].flatMap((axis) => pairs.map((pair) => pair[axis])));
  kernel.map(cells.length, FACTOR);
  const unsure = new Set(kernel.addRounded(results, values, 1));
  return cells.map((_, at) => (unsure.has(at) ? undefined : [results[at], results[cells.length + at]]));
}

const CORNERS = [0, 1].flatMap((first) => [0, 1].map((second) => [first, second]));

test("what the kernel decides from 32 bits is what exact arithmetic gives at every corner of the cell", () => {
  const random = insecureSeededRandom(1);
  const cells = someCells(600, random);
  const offsets = cells.map(() => repeat(2, () => 2 * random.uniform() - 1));
  const decided = decide(cells, offsets);
  expect(decided.filter(Boolean).length).toBeGreaterThan(250);
  decided.forEach((results, at) => {
    for (const corner of results ? CORNERS : []) {
      const prefixes = cells[at].map((word, axis) => (word + 2 ** 31 + corner[axis] * (1 - 2 ** -21)) / 2 ** 32);
      expect(results).toEqual(exactPolarPair(offsets[at], FACTOR, prefixes, random));
    }
  });
});

test("the kernel never decides a cell that a rounding boundary only just crosses", () => {
  const cells = someCells(3000, insecureSeededRandom(2));
  for (const corner of CORNERS) {
    for (const crossed of [0, 1]) {
      const values = cells.map((cell) => {
        const [centre, far] = [imageOf(cell), imageOf(cell, corner)];
        return centre.map((image, axis) => (axis === crossed ? 0.5 - (0.001 * image + 0.999 * far[axis]) : -image));
      });
      expect(decide(cells, values).filter(Boolean)).toEqual([]);
    }
  }
});

test("a cell is dropped only if all of it lies outside the disc", () => {
  const rim = repeat(2000, (at) => [Math.cos(at), Math.sin(at)].map((axis) => Math.floor(axis * (2 ** 31 - 1e-3))));
  const outside = rim.filter((cell) => cell.every((word) => Math.abs(word) < 2e9));
  kernel.cells.set([...outside.flat().map((word) => word * (1 + 1e-8)), -(2 ** 31), -(2 ** 31), ...rim.flat()]);
  expect(kernel.keepNearDisc(outside.length + 1 + rim.length)).toBe(rim.length);
  expect([...kernel.cells.subarray(0, 4000)]).toEqual(rim.flat());
});

test("an undecided point keeps its bits, and is settled by the next ones", () => {
  const replay = insecureSeededRandom(3);
  const cells = repeat(8192, () => [replay.uint32() | 0, replay.uint32() | 0]).filter(
    (cell) => Math.hypot(...cell) < 2 ** 31,
  );
  cells.length &= ~1;
  const values = repeat(20_000, Math.sin);
  const offsets = cells.map((_, at) => [values[at], values[cells.length + at]]);
  const decided = decide(cells, offsets);
  const undecided = decided.filter((results) => !results).length;
  expect(undecided).toBeGreaterThan(50);
  expect(undecided).toBeLessThan(0.03 * cells.length);
  const noisy = addGaussian(values, FACTOR, insecureSeededRandom(3));
  cells.forEach((cell, at) => {
    const shares = decided[at] ? undefined : repeat(2, () => (replay.uint32() >>> 11) / 2 ** 21);
    const expected = imageOf(cell, shares).map((image, axis) => Math.round(offsets[at][axis] + image) + 0);
    expect([noisy[at], noisy[cells.length + at]]).toEqual(expected);
  });
});

test("the tails of a long vector go on beyond the reach of 32 bits", () => {
  const rest = insecureSeededRandom(4);
  let drawn = 0;
  // The first point is the centre of the disc, and so are its next bits, which follow those of the 8,192 points.
  const isZero = (word) => word < 2 || (word >= 16_384 && word < 16_388);
  const random = new RandomSource((words) => (words[0] = isZero(drawn++) ? 0 : rest.uint32()), 1);
  const noisy = addGaussian(new Float64Array(20_000), 1, random);
  expect(Math.hypot(...noisy.filter((entry) => Math.abs(entry) > 6))).toBeGreaterThan(14);
});

test.each([512, 513, 1001, 13_001])("each of %d entries gets noise, whatever its value", (length) => {
  const junk = [NaN, Infinity, -Infinity, 1e308, -1e301, 5e-324, 2 ** 32 + 0.5, -(2 ** 40), -0];
  const meant = [0, 1e300, -1e300, 1e300, -1e300, 0, 2 ** 32 + 0.5, -(2 ** 40), 0];
  const values = Float64Array.from({ length }, (_, at) => junk[at % junk.length]);
  for (const deviation of [1e-250, 1, 1e150, 1e290]) {
    const noisy = addGaussian(values, deviation, insecureSeededRandom(length));
    expect(noisy.every((entry, at) => Math.abs(entry - meant[at % junk.length]) < 7 * deviation)).toBe(true);
  }
  const [zeros, into] = repeat(2, () => new Float64Array(length));
  expect(addGaussian(zeros, 1, insecureSeededRandom(5), { into })).toBe(into);
  expect(into).not.toContain(0);
  expect(addGaussian(zeros, 1, insecureSeededRandom(5), { into: zeros })).toEqual(into);
});

test("secure bits give fresh noise of the right size, and leave nothing in the kernel's memory", () => {
  kernel.wipe(8192);
  const [first, second] = repeat(2, () => addGaussian(new Float64Array(50_000).fill(3), 1, secureRandom()));
  // The mean has a standard deviation of 0.013, so this cannot fail by chance.
  expect(Math.abs(average(first.map((entry, at) => (entry - second[at]) ** 2)) - 2)).toBeLessThan(0.15);
  expect(new Int32Array(kernel.cells.buffer).some(Boolean)).toBe(false);
});

test("points that are drawn ahead are those of the same bits on the spot, and follow the law", () => {
  const values = Float64Array.from({ length: 60_001 }, (_, at) => Math.sin(at));
  const [ahead, random] = [new PointsAhead(), insecureSeededRandom(6)];
  const [first, second] = repeat(2, () => {
    ahead.draw(values.length, 3, random);
    return addGaussian(values, 3, random, { ahead }).map((entry, at) => (entry - values[at]) / 3);
  });
  // The bits that settle an undecided point come later in the stream, and move its result by a step or so.
  const onTheSpot = addGaussian(values, 3, insecureSeededRandom(6)).subarray(0, 12_000);
  expect(onTheSpot.every((entry, at) => Math.abs(entry - values[at] - 3 * first[at]) < 1e-3)).toBe(true);
  expectCdf([...first, ...second], normalCdf, [-3, -2, -1, 0, 0.5, 1.5, 3]);
  expectMean([...first.map((entry, at) => entry * second[at])], 0);
  // Kernels that shared their points would repeat them within a release.
  expect(new Set(first.map((entry) => Math.round(1e6 * entry))).size).toBeGreaterThan(58_000);
});

test("points that are drawn ahead serve one release, of their own length and scale and from their own bits", () => {
  const [zeros, ahead, random] = [new Float64Array(2000), new PointsAhead(), insecureSeededRandom(7)];
  const isLeft = (...release) => {
    ahead.draw(2000, 1, random);
    return ahead.take(...release).length > 0;
  };
  expect([isLeft(2000, 1, random), isLeft(2002, 1, random), isLeft(2000, 1.5, random)]).toEqual([true, false, false]);
  expect(isLeft(2000, 1, insecureSeededRandom(7))).toBe(false);
  ahead.draw(2000, 1, random);
  const [first, second] = repeat(2, () => addGaussian(zeros, 1, random, { ahead }));
  expectMean([...first.map((entry, at) => (entry - second[at]) ** 2)], 2);
});
