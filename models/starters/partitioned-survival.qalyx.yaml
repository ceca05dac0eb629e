qalyx: 1
title: Partitioned survival
description: >-
  Two survival curves divide a cohort into three states.
  Every number is made up: replace each with your own.
currency: GBP

strategies:
  usual_care: Usual care
  treatment: New treatment

timeline:
  horizon: 20
  cycle_length: 1/12

decision:
  cost: cost
  effect: qalys
  wtp: 30000

cells:
  discount_rate:
    label: Discount rate
    formula: 3.5%
    section: Settings

  pfs_usual:
    label: Progression-free survival on usual care
    formula: CURVE.WEIBULL(shape=1.2, scale=1.5)
    section: Survival

  os_usual:
    label: Overall survival on usual care
    formula: CURVE.WEIBULL(shape=1.2, scale=4)
    section: Survival

  hr_pfs:
    label: Hazard ratio for progression or death
    formula: LOGNORMAL(median=0.60, low=0.48, high=0.75)
    section: Survival

  hr_os:
    label: Hazard ratio for death
    formula: LOGNORMAL(median=0.75, low=0.60, high=0.94)
    section: Survival

  c_treatment:
    label: Yearly cost of the treatment
    formula: GAMMA(mean=7000, se=700)
    unit: GBP
    section: Costs

  c_progressed:
    label: Yearly cost of care after progression
    formula: GAMMA(mean=8000, se=1500)
    unit: GBP
    section: Costs

  u_progression_free:
    label: Utility while progression-free
    formula: BETA(mean=0.80, se=0.03)
    section: Utilities

  u_progressed:
    label: Utility after progression
    formula: BETA(mean=0.60, se=0.05)
    section: Utilities

  pfs:
    label: Progression-free survival, by strategy
    section: Model
    by_strategy:
      usual_care: pfs_usual
      treatment: APPLY_HR(pfs_usual, hr_pfs)

  os:
    label: Overall survival, by strategy
    section: Model
    by_strategy:
      usual_care: os_usual
      treatment: APPLY_HR(os_usual, hr_os)

  c_progression_free:
    label: Yearly cost before progression, by strategy
    section: Model
    by_strategy:
      usual_care: 0
      treatment: c_treatment

  patients:
    label: Patients by health state
    section: Model
    partition:
      labels:
        progression_free: Progression-free
        progressed: Progressed
        dead: Dead
      states:
        progression_free: pfs
        progressed: os
        dead: rest

  cost:
    label: Discounted cost per patient
    unit: GBP
    section: Outcomes
    outcome:
      of: patients
      discount: discount_rate
      per_year:
        progression_free: c_progression_free
        progressed: c_progressed

  qalys:
    label: Discounted QALYs per patient
    unit: QALYs
    section: Outcomes
    outcome:
      of: patients
      discount: discount_rate
      per_year:
        progression_free: u_progression_free
        progressed: u_progressed

