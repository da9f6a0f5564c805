// The questions of TPC-H, with the customer as the person. Each private join also names the customer's key.
import { expect, test } from "vitest";
import { differences, noiseless, openPlain } from "./plain-answers.js";
import { placed } from "./shop.js";
import { ROWS, TABLES } from "./tpch.js";

const [tables, ask] = [placed(TABLES, (name) => ROWS[name]), await openPlain(ROWS)];

const NET = "l_extendedprice * (1 - l_discount)";
const OF_ORDER = "l_orderkey = o_orderkey AND l_custkey = o_custkey";
const SALE = `c_custkey = o_custkey AND ${OF_ORDER}`;
const within = (column, first, length) =>
  `${column} >= DATE '${first}' AND ${column} < DATE '${first}' + INTERVAL ${length}`;

test.each([
  [
    1,
    ["l_returnflag", "l_linestatus"],
    `SELECT l_returnflag, l_linestatus, SUM(l_quantity) AS quantity, SUM(l_extendedprice) AS price, SUM(${NET}) AS net,
    SUM(${NET} * (1 + l_tax)) AS charge, AVG(l_quantity) AS mean_quantity, AVG(l_extendedprice) AS mean_price, AVG(l_discount) AS discount, COUNT(*) AS n
    FROM lineitem WHERE l_shipdate <= DATE '1998-12-01' - INTERVAL '90' DAY GROUP BY l_returnflag, l_linestatus ORDER BY l_returnflag, l_linestatus`,
  ],
  [
    4,
    ["o_orderpriority"],
    `SELECT o_orderpriority, COUNT(*) AS n FROM orders WHERE ${within("o_orderdate", "1993-07-01", "'3' MONTH")}
    AND EXISTS (SELECT * FROM lineitem WHERE ${OF_ORDER} AND l_commitdate < l_receiptdate) GROUP BY o_orderpriority ORDER BY o_orderpriority`,
  ],
  [
    5,
    ["n_name"],
    `SELECT n_name, SUM(${NET}) AS revenue FROM customer, orders, lineitem, supplier, nation, region
    WHERE ${SALE} AND l_suppkey = s_suppkey AND c_nationkey = s_nationkey AND s_nationkey = n_nationkey AND n_regionkey = r_regionkey
    AND r_name = 'ASIA' AND ${within("o_orderdate", "1994-01-01", "'1' YEAR")} GROUP BY n_name ORDER BY revenue DESC`,
  ],
  [
    6,
    [],
    `SELECT SUM(l_extendedprice * l_discount) AS revenue FROM lineitem
    WHERE ${within("l_shipdate", "1994-01-01", "'1' YEAR")} AND l_discount BETWEEN 0.06 - 0.01 AND 0.06 + 0.01 AND l_quantity < 24`,
  ],
  [
    7,
    ["seller", "buyer", "l_year"],
    `SELECT seller, buyer, l_year, SUM(volume) AS revenue FROM (
    SELECT n1.n_name AS seller, n2.n_name AS buyer, extract(year FROM l_shipdate) AS l_year, ${NET} AS volume
    FROM supplier, lineitem, orders, customer, nation n1, nation n2
    WHERE s_suppkey = l_suppkey AND ${SALE} AND s_nationkey = n1.n_nationkey AND c_nationkey = n2.n_nationkey
    AND ((n1.n_name = 'FRANCE' AND n2.n_name = 'GERMANY') OR (n1.n_name = 'GERMANY' AND n2.n_name = 'FRANCE'))
    AND l_shipdate BETWEEN DATE '1995-01-01' AND DATE '1996-12-31') AS shipping GROUP BY seller, buyer, l_year`,
  ],
  [
    8,
    ["o_year"],
    `SELECT o_year, SUM(CASE WHEN nation = 'BRAZIL' THEN volume ELSE 0 END) / SUM(volume) AS share FROM (
    SELECT extract(year FROM o_orderdate) AS o_year, ${NET} AS volume, n2.n_name AS nation
    FROM part, supplier, lineitem, orders, customer, nation n1, nation n2, region
    WHERE p_partkey = l_partkey AND s_suppkey = l_suppkey AND ${SALE} AND c_nationkey = n1.n_nationkey AND n1.n_regionkey = r_regionkey
    AND r_name = 'AMERICA' AND s_nationkey = n2.n_nationkey AND o_orderdate BETWEEN DATE '1995-01-01' AND DATE '1996-12-31'
    AND p_type = 'ECONOMY ANODIZED STEEL') AS all_nations GROUP BY o_year`,
  ],
  [
    9,
    ["nation", "o_year"],
    `SELECT nation, o_year, SUM(amount) AS profit FROM (
    SELECT n_name AS nation, extract(year FROM o_orderdate) AS o_year, ${NET} - ps_supplycost * l_quantity AS amount
    FROM part, supplier, lineitem, partsupp, orders, nation
    WHERE s_suppkey = l_suppkey AND ps_suppkey = l_suppkey AND ps_partkey = l_partkey AND p_partkey = l_partkey AND ${OF_ORDER}
    AND s_nationkey = n_nationkey AND p_name LIKE '%green%') AS profit GROUP BY nation, o_year ORDER BY nation, o_year DESC`,
  ],
  [
    12,
    ["l_shipmode"],
    `SELECT l_shipmode, SUM(CASE WHEN o_orderpriority = '1-URGENT' OR o_orderpriority = '2-HIGH' THEN 1 ELSE 0 END) AS high,
    SUM(CASE WHEN o_orderpriority <> '1-URGENT' AND o_orderpriority <> '2-HIGH' THEN 1 ELSE 0 END) AS low FROM orders, lineitem
    WHERE ${OF_ORDER} AND l_shipmode IN ('MAIL', 'SHIP') AND l_commitdate < l_receiptdate AND l_shipdate < l_commitdate
    AND ${within("l_receiptdate", "1994-01-01", "'1' YEAR")} GROUP BY l_shipmode ORDER BY l_shipmode`,
  ],
  [
    13,
    ["c_count"],
    `SELECT c_count, COUNT(*) AS n FROM (SELECT c_custkey, COUNT(o_orderkey) FROM customer
    LEFT OUTER JOIN orders ON c_custkey = o_custkey AND o_comment NOT LIKE '%special%requests%' GROUP BY c_custkey) AS own (c_custkey, c_count)
    GROUP BY c_count ORDER BY n DESC, c_count DESC`,
  ],
  [
    14,
    [],
    `SELECT 100.00 * SUM(CASE WHEN p_type LIKE 'PROMO%' THEN ${NET} ELSE 0 END) / SUM(${NET}) AS promoted FROM lineitem, part
    WHERE l_partkey = p_partkey AND ${within("l_shipdate", "1995-09-01", "'1' MONTH")}`,
  ],
  [
    19,
    [],
    `SELECT SUM(${NET}) AS revenue FROM lineitem, part WHERE p_partkey = l_partkey AND l_shipmode IN ('AIR') AND (
    (p_brand = 'Brand#12' AND l_quantity BETWEEN 1 AND 11 AND p_size BETWEEN 1 AND 5) OR
    (p_brand = 'Brand#23' AND l_quantity BETWEEN 10 AND 20 AND p_size BETWEEN 1 AND 10))`,
  ],
  [
    21,
    ["s_name"],
    `SELECT s_name, COUNT(*) AS waits FROM supplier, lineitem l1, orders, nation
    WHERE s_suppkey = l1.l_suppkey AND ${OF_ORDER} AND o_orderstatus = 'F' AND l1.l_receiptdate > l1.l_commitdate
    AND EXISTS (SELECT * FROM lineitem l2 WHERE l2.l_custkey = l1.l_custkey AND l2.l_orderkey = l1.l_orderkey AND l2.l_suppkey <> l1.l_suppkey)
    AND NOT EXISTS (SELECT * FROM lineitem l3 WHERE l3.l_custkey = l1.l_custkey AND l3.l_orderkey = l1.l_orderkey
      AND l3.l_suppkey <> l1.l_suppkey AND l3.l_receiptdate > l3.l_commitdate)
    AND s_nationkey = n_nationkey AND n_name = 'PERU' GROUP BY s_name ORDER BY waits DESC, s_name LIMIT 100`,
  ],
])("Q%i gives DuckDB's answer", async (_, keys, sql) => {
  expect(Object.values((await ask(sql))[0])).not.toContain(null);
  expect(await differences({ sql, keys }, await noiseless(tables, sql), ask)).toEqual([]);
});

/** Each is cut down to the part that stops it. */
test.each([
  [
    "Q2, Q11 and Q16",
    "SELECT p_brand, COUNT(*) FROM partsupp, part WHERE p_partkey = ps_partkey GROUP BY p_brand",
    /only public tables/,
  ],
  [
    "Q3",
    `SELECT l_orderkey, SUM(${NET}) FROM customer, orders, lineitem WHERE ${SALE} GROUP BY l_orderkey`,
    /keys of this expression cannot be listed/,
  ],
  [
    "Q10 and Q18",
    `SELECT c_custkey, SUM(${NET}) FROM customer, orders, lineitem WHERE ${SALE} GROUP BY c_custkey`,
    /a row for each person/,
  ],
  [
    "Q15",
    `WITH sold AS (SELECT l_suppkey, SUM(${NET}) AS total FROM lineitem GROUP BY l_suppkey) SELECT MAX(total) FROM sold`,
    /merge the rows of different people/,
  ],
  [
    "Q17",
    `SELECT SUM(l_extendedprice) / 7.0 FROM lineitem, part WHERE p_partkey = l_partkey
    AND l_quantity < (SELECT 0.2 * AVG(l_quantity) FROM lineitem WHERE l_partkey = p_partkey)`,
    /depend on other people's/,
  ],
  [
    "Q20",
    `SELECT s_name FROM supplier WHERE s_suppkey IN (SELECT ps_suppkey FROM partsupp
    WHERE ps_supplycost > (SELECT 0.5 * SUM(l_quantity) FROM lineitem WHERE l_suppkey = ps_suppkey))`,
    /depend on other people's/,
  ],
  [
    "Q22",
    "SELECT COUNT(*) FROM customer WHERE c_acctbal > (SELECT AVG(c_acctbal) FROM customer)",
    /pass it as a parameter/,
  ],
])("%s cannot run", (_, sql, reason) => expect(noiseless(tables, sql)).rejects.toThrow(reason));
