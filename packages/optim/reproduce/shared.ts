import { total } from "@hushstat/numeric";
import type { Examples, TrainedModel } from "@hushstat/optim";

export const mean = (values: ArrayLike<number>): number => total(values) / values.length;
export const repeat = <Item>(count: number, make: (index: number) => Item): Item[] =>
  Array.from({ length: count }, (_, index) => make(index));

export function accuracy(trained: TrainedModel, { x, y }: Examples): number {
  return mean(trained.predictAll(x).map((prediction, row) => Number(Math.round(prediction) === y[row])));
}
