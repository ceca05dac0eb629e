qalyx: 1
title: Markov model
description: >-
  A cohort moves between well, sick and dead each year.
  Every number is made up: replace each with your own.
currency: GBP

strategies:
  usual_care: Usual care
  treatment: New treatment

timeline:
  horizon: 30

decision:
  cost: cost
  effect: qalys
  wtp: 30000

cells:
  discount_rate:
    label: Discount rate
    formula: 3.5%
    section: Settings

  p_sick:
    label: Yearly probability of falling sick
    formula: BETA(mean=0.10, se=0.015)
    section: Probabilities

  p_die_well:
    label: Yearly probability of death when well
    formula: BETA(mean=0.02, se=0.003)
    section: Probabilities

  p_die_sick:
    label: Yearly probability of death when sick
    formula: BETA(mean=0.15, se=0.02)
    section: Probabilities

  hr_sick:
    label: Hazard ratio for falling sick on treatment
    formula: LOGNORMAL(median=0.70, low=0.55, high=0.89)
    section: Probabilities

  c_treatment:
    label: Yearly cost of the treatment
    formula: GAMMA(mean=4000, se=400)
    unit: GBP
    section: Costs

  c_sick:
    label: Yearly cost of care when sick
    formula: GAMMA(mean=6000, se=1000)
    unit: GBP
    section: Costs

  u_well:
    label: Utility when well
    formula: BETA(mean=0.85, se=0.03)
    section: Utilities

  u_sick:
    label: Utility when sick
    formula: BETA(mean=0.60, se=0.05)
    section: Utilities

  p_falls_sick:
    label: Probability of falling sick, by strategy
    section: Model
    by_strategy:
      usual_care: p_sick
      treatment: APPLY_HR(p_sick, hr_sick)

  c_well:
    label: Yearly cost when well, by strategy
    section: Model
    by_strategy:
      usual_care: 0
      treatment: c_treatment

  patients:
    label: Patients by health state
    section: Model
    markov:
      labels:
        well: Well
        sick: Sick
        dead: Dead
      start:
        well: 1
      transitions:
        well:
          well: rest
          sick: p_falls_sick
          dead: p_die_well
        sick:
          sick: rest
          dead: p_die_sick
        dead:
          dead: 1

  cost:
    label: Discounted cost per patient
    unit: GBP
    section: Outcomes
    outcome:
      of: patients
      discount: discount_rate
      per_year:
        well: c_well
        sick: c_sick

  qalys:
    label: Discounted QALYs per patient
    unit: QALYs
    section: Outcomes
    outcome:
      of: patients
      discount: discount_rate
      per_year:
        well: u_well
        sick: u_sick

