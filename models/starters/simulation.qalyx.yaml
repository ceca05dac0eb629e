qalyx: 1
title: Patient simulation
description: >-
  Each patient is followed from event to event: falling sick, then death.
  Every number is made up: replace each with your own.
currency: GBP

strategies:
  usual_care: Usual care
  treatment: New treatment

decision:
  cost: cost
  effect: qalys
  wtp: 30000

analysis:
  life_years: patients.life_years

cells:
  discount_rate:
    label: Discount rate
    formula: 3.5%
    section: Settings

  p_frail:
    label: Share of patients who are frail
    formula: BETA(mean=0.30, se=0.04)
    section: Risks

  rate_sick:
    label: Yearly rate of falling sick
    formula: GAMMA(mean=0.10, se=0.015)
    section: Risks

  rate_die_well:
    label: Yearly rate of death when well
    formula: GAMMA(mean=0.02, se=0.003)
    section: Risks

  rate_die_sick:
    label: Yearly rate of death when sick
    formula: GAMMA(mean=0.15, se=0.02)
    section: Risks

  hr_frail:
    label: Hazard ratio for falling sick if frail
    formula: LOGNORMAL(median=2, low=1.6, high=2.5)
    section: Risks

  hr_treatment:
    label: Hazard ratio for falling sick on treatment
    formula: LOGNORMAL(median=0.70, low=0.55, high=0.89)
    section: Risks

  time_to_sickness:
    label: Staying well, for those who are not frail
    formula: CURVE.EXPONENTIAL(rate=rate_sick * IF(strategy = "treatment", hr_treatment, 1))
    section: Risks

  c_treatment:
    label: Yearly cost of the treatment, while well
    formula: GAMMA(mean=3000, se=300)
    unit: GBP
    section: Costs

  c_diagnosis:
    label: Cost of a diagnosis
    formula: GAMMA(mean=2500, se=400)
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

  patients:
    label: Patients, until death
    simulation:
      patients: 10000
      patients_per_draw: 2000
      attributes:
        frail: DRAW.CHANCE(p_frail)
      variables:
        sick: FALSE
      events:
        falls_sick:
          label: Falls sick
          first: DRAW.TIME(APPLY_HR(time_to_sickness, IF(frail, hr_frail, 1)))
          actions:
            - { set: sick, to: TRUE }
            - { charge: cost, amount: c_diagnosis }
            - schedule: death
              after: DRAW.TIME(CURVE.EXPONENTIAL(rate=rate_die_sick))
        death:
          label: Dies
          first: DRAW.TIME(CURVE.EXPONENTIAL(rate=rate_die_well))
          actions:
            - { end: patient }
      outcomes:
        cost:
          discount: discount_rate
          per_year: IF(sick, c_sick, IF(strategy = "treatment", c_treatment, 0))
        qalys:
          discount: discount_rate
          per_year: IF(sick, u_sick, u_well)
        life_years:
          per_year: 1
    section: Model

  cost:
    label: Discounted cost per patient
    formula: patients.cost
    unit: GBP
    section: Results

  qalys:
    label: Discounted QALYs per patient
    formula: patients.qalys
    unit: QALYs
    section: Results
