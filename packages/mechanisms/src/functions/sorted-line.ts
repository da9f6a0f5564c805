/** A block is split at this length, so that an insertion moves few entries. */
const BLOCK = 512;

/** The last place in an ascending list, whose first entry qualifies, at which `position` is at most `at`. */
function lastUpTo<Entry>(list: readonly Entry[], position: (entry: Entry) => number, at: number): number {
  let [low, high] = [0, list.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (position(list[middle]) <= at) low = middle;
    else high = middle;
  }
  return low;
}

/** Points of a line in ascending order, between two ends that enclose all others. */
export class SortedLine<Point extends { readonly at: number }> {
  readonly #blocks: Point[][];

  constructor(ends: readonly Point[]) {
    this.#blocks = [[...ends]];
  }

  #find(at: number): [block: number, place: number] {
    const block = lastUpTo(this.#blocks, (points) => points[0].at, at);
    return [block, lastUpTo(this.#blocks[block], (point) => point.at, at)];
  }

  /** The last point up to `at`, and the one after it. */
  around(at: number): [left: Point, right: Point] {
    const [block, place] = this.#find(at);
    return [this.#blocks[block][place], this.#blocks[block][place + 1] ?? this.#blocks[block + 1][0]];
  }

  add(point: Point): void {
    const [block, place] = this.#find(point.at);
    const points = this.#blocks[block];
    points.splice(place + 1, 0, point);
    if (points.length === BLOCK) this.#blocks.splice(block + 1, 0, points.splice(BLOCK / 2));
  }
}
