// It is compiled against the built package, and never run.
import { openDataset } from "@hushstat/query";

type Same<First, Second> =
  (<Any>() => Any extends First ? 1 : 2) extends <Any>() => Any extends Second ? 1 : 2 ? true : false;
const holds = <Claim extends true>(): Claim | undefined => undefined;
type DateText = `${number}-${number}-${string}`;

const shop = await openDataset({
  tables: {
    users: {
      data: "users.csv",
      person: "id",
      columns: { country: { levels: ["DE", "FR"] }, age: { bounds: [0, 100] } },
    },
    orders: {
      data: [{ user_id: 1 }],
      person: "user_id",
      columns: {
        amount: { bounds: [0, 500] },
        at: { type: "date", bounds: ["2026-01-01", "2026-03-31"] },
        page: { type: "text" },
      },
    },
  },
  budget: { epsilon: 1 },
  plugins: [],
});

const joined = shop.from("orders as o").innerJoin("users as u", "u.id", "o.user_id");
export const answer = await joined
  .where("country", "=", "DE")
  .where("o.at", ">=", new Date())
  .select(({ sum, avg, dateTrunc }) => [
    "u.country",
    "page as path",
    dateTrunc("week", "at").as("week"),
    sum("amount").as("revenue"),
    avg("age").as("age"),
  ])
  .groupBy("country", "path", "week")
  .orderBy("revenue", "desc")
  .run({ epsilon: 1 });
holds<
  Same<
    (typeof answer.value)[number],
    { country: "DE" | "FR" | null; path: string | null; week: DateText | null; revenue: number; age: number | null }
  >
>();
holds<Same<(typeof answer.intervals)[number]["revenue"], readonly [low: number, high: number] | undefined>>();

const firsts = shop
  .from("orders")
  .select(({ min }) => ["user_id", min("at").as("first")])
  .groupBy("user_id")
  .as("f");
export const cohorts = await shop
  .from(firsts)
  .select(({ count }) => ["f.first", count().as("n")])
  .groupBy("first")
  .run({ rho: 1 });
holds<Same<(typeof cohorts.value)[number], { first: DateText | null; n: number }>>();

// @ts-expect-error There is no such table.
shop.from("order");
// @ts-expect-error That table is not in scope.
shop.from("orders").where("users.age", ">", 1);
// @ts-expect-error The alias has taken the table's name.
joined.select(["orders.amount"]);
// @ts-expect-error That is no level.
joined.where("country", "in", ["DE", "US"]);
// @ts-expect-error A number is not compared with a text.
joined.where("amount", ">", "10");
// @ts-expect-error A text has no sum.
joined.select(({ sum }) => [sum("page").as("total")]);
// @ts-expect-error A number has no week.
joined.groupBy(({ dateTrunc }) => dateTrunc("week", "amount"));
// @ts-expect-error That alias has not been selected.
joined.orderBy("revenue");
// @ts-expect-error A subquery has only the columns that it selects.
shop.from(firsts).where("amount", ">", 1);

export const mean = await shop.run({ method: "mean", from: "users", x: "age", where: { country: "DE" }, epsilon: 1 });
holds<Same<typeof mean.value, number>>();
await shop.run({ method: "mean", from: "SELECT age + 1 AS older FROM users", x: "older", epsilon: 1 });
await shop.run({ method: "mean", from: joined.select(["amount"]), x: "amount", epsilon: 1 });
// @ts-expect-error That column is another table's.
await shop.run({ method: "mean", from: "users", x: "amount", epsilon: 1 });

const one = await openDataset({
  data: [],
  columns: { age: { bounds: [0, 100] } },
  budget: { epsilon: 1 },
  plugins: [],
});
one.from("data").where("age", ">", 18);
// @ts-expect-error There is no such column.
await one.run({ method: "mean", x: "agee", epsilon: 1 });
