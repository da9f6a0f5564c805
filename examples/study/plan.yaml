# Every figure of a trial's paper, under one budget. make-data.js writes the made-up patients.
version: 1
data: trial.csv

# These come from the protocol and from what is known of such patients. None is read from the file.
columns:
  arm: { levels: [placebo, drug] }
  age: { bounds: [45, 85] }
  sex: { levels: [female, male] }
  smoking: { levels: [never, former, current] }
  bmi: { bounds: [15, 55] }
  sbp_before: { bounds: [90, 210] }
  sbp_after: { bounds: [90, 210] }
  dizzy: { levels: ["no", "yes"] }
  admissions: { bounds: [0, 15] }
  years: { bounds: [0.01, 8] }
  died: { levels: ["no", "yes"] }

budget: { epsilon: 3, delta: 1e-6 }

analyses:
  - name: Table 1. Patients at baseline
    method: describe
    x: [age, sex, smoking, bmi, sbp_before]
    group: arm
    share: 3

  - name: Systolic pressure after treatment
    method: compare
    x: sbp_after
    group: arm
    covariate: sbp_before
    share: 2

  - name: Dizziness
    method: compare
    x: dizzy
    group: arm

  - name: Dizziness from age 75
    method: compare
    x: dizzy
    group: arm
    where: age >= 75

  - name: Survival
    method: kaplan-meier
    x: years
    y: died
    group: arm
    at: [1, 2, 3, 4, 5, 6, 7]

  - name: Survival differs by arm
    method: log-rank
    x: years
    y: died
    group: arm

  - name: Hazard of death
    method: cox-regression
    formula: Surv(years, died) ~ arm + age + sex + smoking
    share: 3

  - name: Rate of admissions
    method: poisson-regression
    formula: admissions ~ arm + age + offset(log(years))
    share: 2
