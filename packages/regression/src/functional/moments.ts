import { InputError } from "@hushstat/core";
import { CrossProducts, type ColumnOption, type Encoder } from "@hushstat/mechanisms";
import { featureCells, requireRows, type RegressionData } from "../model/columns.js";

/** Rows that arrive in chunks. Only one chunk is held at a time. */
export interface ChunkedData {
  readonly chunks: Iterable<RegressionData> | AsyncIterable<RegressionData>;
}

/** How rows become z = (1, x, t) in [-1, 1]^m. */
export interface RowLayout {
  readonly features: readonly ColumnOption[];
  readonly encoder: Encoder;
  readonly intercept: boolean;
  encodeResponse(data: RegressionData): Float64Array;
}

const CHUNK_ROWS = 8192;

const isChunked = (data: RegressionData | ChunkedData): data is ChunkedData => "chunks" in Object(data);

/** Refuses data of the wrong shape. Chunks are checked as they arrive. */
export function checkData(data: RegressionData | ChunkedData, features: readonly ColumnOption[]): void {
  if (!isChunked(data)) return void requireRows(data, features);
  const chunks = Object(data.chunks);
  if (typeof data.chunks === "string" || !(Symbol.iterator in chunks || Symbol.asyncIterator in chunks)) {
    throw new InputError("chunks", "must be a list, a generator or a stream of { x, y }.");
  }
}

/** The upper triangle of the sum of z zᵀ, without its last entry: the sum of t² is never released. */
export async function sumMoments(
  data: RegressionData | ChunkedData,
  { features, encoder, intercept, encodeResponse }: RowLayout,
  signal?: AbortSignal,
): Promise<Float64Array> {
  const products = new CrossProducts(Number(intercept) + encoder.features.length + 1);
  for await (const chunk of isChunked(data) ? data.chunks : [data]) {
    const rows = requireRows(chunk, features, 0);
    const [cells, responses] = [featureCells(chunk.x, features), encodeResponse(chunk)];
    const ones = new Float64Array(Math.min(rows, CHUNK_ROWS)).fill(1);
    for (let start = 0; start < rows; start += CHUNK_ROWS) {
      signal?.throwIfAborted();
      const end = Math.min(rows, start + CHUNK_ROWS);
      const lead = intercept ? [ones.subarray(0, end - start)] : [];
      products.add([...lead, ...encoder.encodeForProducts(cells, start, end), responses.subarray(start, end)]);
    }
  }
  return products.read().subarray(0, -1);
}
