// Small made-up tables in the shape of TPC-H's, with the customer as the person and their key on each line item.
import { insecureSeededRandom } from "@hushstat/core";

const random = insecureSeededRandom(22);
const pick = (values) => values[random.below(values.length)];
const times = (count, make) => Array.from({ length: count }, (_, place) => make(place));
const dateOf = (day) => new Date(Date.UTC(1992, 0, 1 + day)).toISOString().slice(0, 10);

const PRIORITIES = ["1-URGENT", "2-HIGH", "3-MEDIUM", "4-NOT SPECIFIED", "5-LOW"];
const MODES = ["AIR", "MAIL", "SHIP", "RAIL"];
const NATIONS = ["FRANCE", "GERMANY", "BRAZIL", "PERU", "JAPAN", "INDIA"];

const orders = times(500, (key) => ({ key, customer: random.below(70), day: random.below(2400) }));

export const ROWS = {
  region: ["EUROPE", "AMERICA", "ASIA"].map((r_name, r_regionkey) => ({ r_regionkey, r_name })),
  nation: NATIONS.map((n_name, n_nationkey) => ({ n_nationkey, n_name, n_regionkey: n_nationkey >> 1 })),
  supplier: times(12, (s_suppkey) => ({ s_suppkey, s_name: `Supplier ${s_suppkey}`, s_nationkey: s_suppkey % 6 })),
  part: times(10, (p_partkey) => ({
    p_partkey,
    p_name: pick(["green lace", "red peru"]),
    p_type: pick(["PROMO PLATED TIN", "ECONOMY ANODIZED STEEL"]),
    p_brand: pick(["Brand#12", "Brand#23"]),
    p_size: 1 + random.below(10),
  })),
  partsupp: times(120, (pair) => ({
    ps_partkey: pair % 10,
    ps_suppkey: Math.floor(pair / 10),
    ps_supplycost: 1 + random.below(999),
  })),
  customer: times(100, (c_custkey) => ({
    c_custkey,
    c_nationkey: random.below(6),
    c_phone: `${pick([13, 31, 23, 10])}-555`,
    c_acctbal: random.below(10_000) - 999,
  })),
  orders: orders.map(({ key, customer, day }) => ({
    o_orderkey: key,
    o_custkey: customer,
    o_orderdate: dateOf(day),
    o_orderpriority: pick(PRIORITIES),
    o_orderstatus: pick(["F", "O"]),
    o_comment: pick(["special pending requests", "quick deposits", "even foxes"]),
  })),
  lineitem: orders.flatMap(({ key, customer, day }) =>
    times(1 + random.below(4), () => ({
      l_orderkey: key,
      l_custkey: customer,
      l_partkey: random.below(10),
      l_suppkey: random.below(12),
      l_quantity: 1 + random.below(50),
      l_extendedprice: 900 + random.below(100_000),
      l_discount: random.below(11) / 100,
      l_tax: random.below(9) / 100,
      l_returnflag: pick(["A", "N", "R"]),
      l_linestatus: pick(["F", "O"]),
      l_shipmode: pick(MODES),
      l_shipdate: dateOf(day + 1 + random.below(60)),
      l_commitdate: dateOf(day + 30 + random.below(60)),
      l_receiptdate: dateOf(day + 61 + random.below(30)),
    })),
  ),
};

const [key, text, date] = [{}, { type: "text" }, { type: "date", bounds: ["1992-01-01", "1998-12-31"] }];
const shared = (columns) => ({ public: true, columns });

export const TABLES = {
  region: shared({ r_regionkey: key, r_name: text }),
  nation: shared({ n_nationkey: key, n_name: text, n_regionkey: key }),
  supplier: shared({ s_suppkey: key, s_name: text, s_nationkey: key }),
  part: shared({ p_partkey: key, p_name: text, p_type: text, p_brand: text, p_size: key }),
  partsupp: shared({ ps_partkey: key, ps_suppkey: key, ps_supplycost: { bounds: [1, 1000] } }),
  customer: {
    person: "c_custkey",
    columns: { c_nationkey: key, c_phone: text, c_acctbal: { bounds: [-1000, 10_000] } },
  },
  orders: {
    person: "o_custkey",
    columns: {
      o_orderkey: key,
      o_orderdate: date,
      o_orderpriority: { levels: PRIORITIES },
      o_orderstatus: { levels: ["F", "O"] },
      o_comment: text,
    },
  },
  lineitem: {
    person: "l_custkey",
    columns: {
      ...{ l_orderkey: key, l_partkey: key, l_suppkey: key, l_shipdate: date, l_commitdate: date, l_receiptdate: date },
      ...{ l_quantity: { bounds: [1, 50] }, l_extendedprice: { bounds: [0, 105_000] } },
      ...{ l_discount: { bounds: [0, 0.1] }, l_tax: { bounds: [0, 0.08] }, l_shipmode: { levels: MODES } },
      ...{ l_returnflag: { levels: ["A", "N", "R"] }, l_linestatus: { levels: ["F", "O"] } },
    },
  },
};
