export { sumQuery, type SumQuery } from "./distributed/bounded-query.js";
export * from "./distributed/distributed-gaussian.js";
