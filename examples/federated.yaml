# Three sites describe their patients and fit one regression. `pnpm demo:federated` runs this plan on made-up ones.
columns:
  age: { bounds: [20, 90] }
  smoker: { levels: ["no", "yes"] }
  pressure: { bounds: [80, 200] }
  stroke: { levels: ["no", "yes"] }
sites: 3
budget: { epsilon: 1, delta: 1.0e-6 }
analyses:
  - { name: Table 1, method: describe, x: [age, pressure, smoker], group: stroke }
  - { name: risk of a stroke, method: logistic-regression, x: [age, smoker], y: stroke }
