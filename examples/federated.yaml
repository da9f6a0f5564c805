# Three sites fit one regression. `pnpm demo:federated` runs this plan on made-up patients.
columns:
  age: { bounds: [20, 80] }
  smoker: { levels: ["no", "yes"] }
  pressure: { bounds: [80, 180] }
  site: { levels: [north, south, west], public: true }
budget: { epsilon: 1, delta: 1.0e-6 }
analyses:
  - { name: blood pressure, method: infembler, x: [age, smoker], y: pressure, group: site }
