import { formulaMatrix, parseFormula, tableOf, Workspace } from "@hushstat/data/internal";
import { expect, test } from "vitest";

const specs = [
  { name: "age", type: "numeric", bounds: [0, 100] },
  { name: "dose", type: "numeric", bounds: [1, 8] },
  { name: "sex", type: "categorical", levels: ["F", "M"] },
  { name: "home town", type: "categorical", levels: ["a", "b", "c"] },
];
const matrixOf = (text) => formulaMatrix(parseFormula(text), new Map(specs.map((spec) => [spec.name, spec])));

// The columns and their order are those of R's model.matrix.
test.each([
  ["y ~ age * sex", "age sex=M age:sex=M"],
  ["y ~ age:sex", "age:sex=F age:sex=M"],
  ["y ~ sex:age + age", "age sex=M:age"],
  ["y ~ sex / age", "sex=M sex=F:age sex=M:age"],
  ["y ~ age + sex - 1", "age sex=F sex=M"],
  ["y ~ 0 + sex + `home town`", "sex=F sex=M home town=b home town=c"],
  ["y ~ (age + dose + sex)^2 - age:dose", "age dose sex=M age:sex=M dose:sex=M"],
  ["y ~ I(age^2) + I(age ^ 2) + log(dose)", "I(age^2) log(dose)"],
  ['y ~ relevel(`home town`, ref = "b")', "home town=a home town=c"],
  ["y ~ I(age >= 65) + offset(log(dose))", "I(age >= 65)=true"],
])("%s has the coefficients %s", (text, names) => {
  expect(
    matrixOf(text)
      .regressors.map(({ name }) => name)
      .join(" "),
  ).toBe(names);
});

test.each([
  ["I(-age^2 + 1)", [1, -323, -9999]],
  ["log2(dose)", [0, 2, 3]],
  ["pmax(age - 10, 0)", [0, 8, 90]],
  ['I(sex == "M" & age < 50)', [0, 1, 0]],
  ["cut(age, c(0, 18, Inf))", [NaN, 0, 1]],
  ["cut(age, c(0, 18, 100), include.lowest = TRUE)", [0, 0, 1]],
  ["cut(age, c(0, 18, 100), right = FALSE)", [0, 1, NaN]],
])("%s is computed from the clamped columns", (term, values) => {
  const cells = [
    [-5, 18, 1e9],
    [0, 4, 99],
    ["F", "M", "M"],
  ];
  const table = tableOf(
    3,
    cells.map((own, at) => [specs[at], own]),
  );
  const [found] = new Workspace(table).values([matrixOf(`y ~ ${term}`).regressors[0].value], table);
  expect([...found]).toEqual(values.map((value) => (Number.isNaN(value) ? NaN : expect.closeTo(value, 9))));
});

test.each([
  ["y ~ age +", /position 10 \(the end\): a term is missing/],
  ["y ~ log(dose", /position 8 .*never closed/],
  ["y ~ age sex", /position 9 .*operator is missing/],
  ["y = age", /position 3 .*Write ~/],
  ["age + sex", /there is no ~/],
  ["~ age", /position 1 .*outcome is missing/],
  ["y ~ age^2", /position 5 .*write I\(age\^2\)/],
  ["y ~ agee", /position 5 .*Did you mean "age"/],
  ["y ~ log(age)", /position 9 .*log\(age \+ 1\)/],
  ["y ~ I(1 / age)", /position 11 .*divisor can be 0/],
  ["y ~ poly(age, 2)", /age \+ I\(age\^2\)/],
  ["y ~ cut(age, 4)", /position 14 .*rising breaks/],
  ['y ~ relevel(sex, "m")', /Did you mean "M"/],
  ["y ~ sex:`home town`", /add up to the intercept/],
  ["y ~ age + (1 | sex)", /Declare a unit/],
  ["y ~ age + y", /position 11 .*cannot also be a term/],
  [`y ~ ${"(".repeat(500)}age${")".repeat(500)}`, /nested too deeply/],
])("a bad formula is refused with its position and the fix (%#)", (text, message) => {
  expect(() => matrixOf(text)).toThrow(message);
});
