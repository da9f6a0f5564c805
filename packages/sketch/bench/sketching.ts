import { runWithoutBudget } from "@hushstat/accounting";
import { sfmSketch } from "@hushstat/sketch";
import xxhash from "xxhash-wasm";
import { seconds, type Cases, type Comparison } from "../../../bench/cases.js";

const ITEMS = 2_000_000;
const sketching = (items: ArrayLike<unknown>): Promise<number> =>
  seconds(() => runWithoutBudget(sfmSketch({ epsilon: 1 }), items), 3);

// We hash, set bits and add noise. The baseline only hashes.
export default {
  async *"typed-array"() {
    const { h64Raw } = await xxhash();
    const items = new BigInt64Array(ITEMS).map((_, index) => BigInt(index));
    const item = new BigInt64Array(1);
    const bytes = new Uint8Array(item.buffer);
    const baseline = await seconds(() => {
      for (let index = 0; index < ITEMS; index++) {
        item[0] = items[index];
        h64Raw(bytes);
      }
    }, 3);
    const beside = "xxhash-wasm on each item";
    yield { name: "2 million 64-bit integers", beside, ours: await sketching(items), baseline, target: 5 };
    const doubles = new Float64Array(ITEMS).map((_, index) => index);
    yield { name: "the same as doubles", beside, ours: await sketching(doubles), baseline, target: 5 };
  },
  async *text() {
    const { h64 } = await xxhash();
    const items = Array.from({ length: ITEMS / 2 }, (_, index) => `user-${index}`);
    const baseline = await seconds(() => items.forEach((item) => h64(item)), 3);
    yield { name: "1 million ids", beside: "xxhash-wasm on each item", ours: await sketching(items), baseline };
  },
} satisfies Cases<Comparison>;
