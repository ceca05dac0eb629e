qalyx: 1
title: From trial data to a lifetime model
description: >-
  Curves fitted to a two-arm cancer trial feed a partitioned survival model, with a treatment
  effect that wanes and a floor of background mortality. The patients are synthetic and every
  other number is made up.
currency: GBP

strategies:
  usual_care: Usual care
  treatment: New treatment

timeline:
  horizon: 30
  cycle_length: 1/12

decision:
  cost: cost
  effect: qalys
  wtp: 30000

scenarios:
  gompertz:
    label: Gompertz overall survival
    cells:
      os_family: Gompertz
  lognormal:
    label: Log-normal overall survival
    cells:
      os_family: Log-normal
  loglogistic:
    label: Log-logistic overall survival
    cells:
      os_family: Log-logistic
  lasting_effect:
    label: The effect never wanes
    cells:
      os_treated: os_trial.treatment

cells:
  os_trial:
    label: Overall survival in the trial
    source: Synthetic patients
    section: Trial
    fit:
      family: os_family
      time_unit: months
      fitted: jointly
      arms:
        usual_care:
          times: >-
            0.6+ 1 1.1 1.5 1.5 1.6 1.6+ 2.2 2.8 3 3.2 3.8 4 4.2+ 5.6 6 6.1 6.3 6.6 6.6 6.6+ 6.9 8
            8 8.7 8.9+ 9.1 9.4 9.9 10.7 10.7 10.9 10.9 10.9 11.2 11.6 11.7 12.1 12.1 12.6 12.6+
            12.7 13 13.1 13.1 13.2 13.4 13.5+ 13.7+ 13.8 14.1 14.7 14.8 15.1 15.3 15.5 15.5 15.5+
            15.6 16.2 16.3 16.3 16.3 16.5 16.6 16.6 16.8 16.8+ 17.6 17.8 17.9 18 18.1 18.3 18.5
            18.6 18.7 18.8 19 19.2 19.5 20.8 21 21.1 21.2 21.3 21.3 22 22.1 22.2 22.3 22.3 22.6
            22.6 22.7 23.1 23.6 24.1 24.3 25.8 26.1 26.2 26.5+ 26.7 26.9 26.9 27 27 27.2 27.3 27.5
            27.5 27.6 27.7 27.8 28.1 29 29.3 29.7 30+ 30.1+ 30.2+ 30.2+ 30.2+ 30.4+ 30.6+ 30.8
            31.2+ 31.3 31.5+ 31.5+ 31.8 31.9+ 32.1+ 32.3 32.3+ 32.5 32.6+ 32.7 32.8 32.9 33.4+
            33.5+ 33.8 33.9+ 34.3 34.5+ 35.2+ 35.3 35.4+ 36 36+ 36+ 36.9 37.1+ 37.2+ 37.3 37.3+
            37.6+ 37.6+ 38.4+ 38.8 39 39.1 39.1+ 39.3 39.3+ 40.7+ 41.3+ 42.6+ 42.7+ 43.3+ 43.6+
            44+ 45+ 45+ 45.2+ 45.4+ 46.5+ 47.1+
        treatment:
          times: >-
            0.5+ 0.6 0.9 1+ 1.3 1.5 1.6 1.8 2.4+ 2.9+ 3 3+ 3.3 3.3 3.5 3.6 4 4.2+ 4.3 4.9 5+ 5.5
            5.5 5.6 5.6+ 5.7 6.1 6.5 7.7 7.8 9.3 10.1 10.3 10.6 10.6 11.1 11.7 12.4 12.8 12.8+
            12.9 12.9+ 13 14.2+ 14.7 15.1 15.1+ 15.3 15.6 15.7 16 16 16.7 17.3 17.3+ 17.5 17.5
            17.6 17.9 18.1 18.1 18.5 18.8 19+ 19.4 19.5 19.6+ 20.2+ 20.3 20.7 20.8 21.3 21.5 21.8
            22.5 22.6 22.7 23.2 23.5 23.6 24.1 24.3 25 25.6+ 26.2 26.2 26.6 27.6 27.6 27.8 27.8+
            28 28.1 28.2+ 28.5 28.5 28.6 28.7 29.1 29.3 29.6+ 29.8 30 30.2 30.3 30.7+ 30.8+ 30.9
            31.1+ 31.5 31.7+ 31.8 31.8 32+ 32.1+ 32.2+ 32.5+ 32.6+ 33+ 33.3 33.6 33.7+ 33.8 34.3+
            34.3+ 34.4 34.4+ 34.6 34.7+ 34.9 35.4 35.5 35.6+ 35.7+ 36.3 36.5+ 36.8+ 37.1+ 37.3
            37.3+ 37.4+ 37.7+ 38.4 38.7 39+ 39.2 39.4+ 39.6 39.6+ 40.1+ 40.4+ 40.5+ 40.7+ 41 41.1+
            41.8+ 41.8+ 42.5+ 42.6+ 42.9+ 42.9+ 43+ 43.2 43.2+ 43.6+ 43.7+ 44+ 44.1+ 44.3+ 44.5+
            44.7+ 44.8+ 45.8+ 46.2+ 46.7+ 47.1+ 47.4 47.4+ 47.8+ 47.9+

  pfs_trial:
    label: Progression-free survival in the trial
    source: Synthetic patients
    section: Trial
    fit:
      family: pfs_family
      time_unit: months
      arms:
        usual_care:
          times: >-
            0.3 0.3 0.6+ 0.7 0.8 0.8 0.9 1 1 1 1.1 1.1 1.3 1.4 1.5 1.5 1.6 1.6 1.6+ 1.8 1.9 1.9
            1.9 2 2.1 2.2 2.2 2.3 2.3 2.5 2.5 2.5 2.6 2.7 2.7 3 3 3 3.2 3.3 3.4 3.5 3.6 3.6 3.9
            3.9 4 4 4.1 4.2 4.2 4.2+ 4.3 4.4 4.4 4.4 4.6 4.6 4.7 4.8 4.8 4.9 5 5.1 5.3 5.3 5.5 5.9
            6.1 6.2 6.4 6.4 6.5 6.6 6.7 6.8 7.2 7.3 7.3 7.4 7.5 7.5 7.6 7.7 7.8 8.1 8.3 8.5 8.6
            8.7 8.7 8.7 8.8 8.9 9 9.1 9.1 9.3 9.3 9.6 9.7 10 10.2 10.2 10.3 10.3 10.4 10.5 10.5
            10.5 10.8 11.1 11.4 11.6 11.7 11.7 11.7 12.3 12.4 12.6+ 12.7 13.1 13.2 13.2 13.4 13.5+
            13.6 13.6 13.6 14.3 14.3 14.4 14.6 14.6 14.7 14.8 14.8 15.3 15.4 15.6 16.1 16.4 16.5
            16.6 16.7 17.1 17.2 17.3 17.3 17.4 17.8 17.9 18.2 19.8 20 20.7 21.3 21.6 21.8 22.6
            22.8 22.9 23 23.6 23.7 24.4 24.9 25.2 25.8 26.1 26.3 27.1 28.3 29.5 31.3 32.6+ 33.7
            37.1 37.6 44.5
        treatment:
          times: >-
            0.5 0.5+ 0.6 0.7 0.7 0.9 0.9 0.9 1+ 1.1 1.1 1.3 1.3 1.6 1.8 2 2.3 2.3 2.4 2.4+ 2.5 2.7
            2.8 2.9+ 3 3.2 3.3 3.3 3.3 3.4 3.4 3.5 3.5 3.6 3.6 3.6 3.7 3.9 3.9 4 4.2+ 4.3 4.3 4.4
            4.7 5+ 5.1 5.4 5.5 5.5 5.6 5.6+ 5.8 6.2 6.2 6.5 6.5 6.7 6.8 6.9 6.9 7 7 7.1 7.5 7.7
            7.7 7.7 7.8 8 8.3 8.4 8.5 8.9 9.1 9.2 9.6 10.1 10.5 10.8 10.8 10.8 10.9 11.1 11.1 11.3
            11.3 11.5 12.1 12.2 12.8+ 13 13 13.1 13.3 13.4 13.5 13.6 13.8 14.2+ 14.7 14.9 15.3
            15.4 15.5 15.5 15.9 16.1 16.5 16.6 16.8 16.9 17 17.1 17.3 17.3 17.3 17.3+ 17.4 17.4
            17.5 17.5 17.5 18 18 18.1 18.4 18.8 19.5 19.6 20 20.2+ 20.4 20.7 20.8 20.8 20.9 22
            22.4 22.5 22.7 23 23.6 24 24.1 24.4 24.4 24.9 25 25.2 25.8 25.8 26.3 27.1 27.5 27.7
            27.8 28.2+ 30.7 30.8+ 31.7+ 32.1+ 32.3 32.6+ 33.1 33.9 34.3+ 35.6+ 36.2 36.8+ 37.2
            40.1+ 41.1+ 42.5+ 42.9+ 43+ 44.7+ 44.8+ 44.9 47.9+

  os_family:
    label: Family for overall survival
    formula: Weibull
    options: [Exponential, Weibull, Gompertz, Log-normal, Log-logistic, Gamma, Generalised gamma]
    source: Chosen for this example
    section: Trial

  pfs_family:
    label: Family for progression-free survival
    formula: Weibull
    options: [Exponential, Weibull, Gompertz, Log-normal, Log-logistic, Gamma, Generalised gamma]
    source: Chosen for this example
    section: Trial

  wane_from:
    label: When the effect starts to wane
    formula: 4
    unit: years
    low: 2
    high: 6
    source: Made up for this example
    section: Beyond the trial

  wane_over:
    label: How long it takes to go
    formula: 3
    unit: years
    low: 1
    high: 10
    source: Made up for this example
    section: Beyond the trial

  start_age:
    label: Age at the start
    formula: 64
    unit: years
    low: 60
    high: 75
    source: Made up for this example
    section: Beyond the trial

  life_table:
    label: Illustrative yearly risk of death
    source: Illustrative only, and of no real population. Replace it with your national life table.
    section: Beyond the trial
    table:
      columns: [age, risk]
      rows:
        - [60, 0.0070]
        - [65, 0.0109]
        - [70, 0.0173]
        - [75, 0.0274]
        - [80, 0.0434]
        - [85, 0.0686]
        - [90, 0.1078]
        - [95, 0.1674]
        - [100, 0.2550]

  background:
    label: Survival in the general population
    formula: CURVE.LIFE_TABLE(ages=life_table.age, probabilities=life_table.risk, age=start_age)
    section: Beyond the trial

  hr_before_waning:
    label: Fitted hazard ratio as waning starts
    formula: HAZARD(os_trial.treatment, wane_from) / HAZARD(os_trial.usual_care, wane_from)
    section: Beyond the trial

  os_waning:
    label: Usual care's hazard, with the waning effect
    formula: WANE_HR(os_trial.usual_care, hr_before_waning, wane_from, wane_from + wane_over)
    section: Beyond the trial

  os_treated:
    label: Overall survival on treatment
    formula: JOIN_CURVES(os_trial.treatment, os_waning, wane_from)
    section: Beyond the trial

  discount_rate:
    label: Discount rate
    formula: 3.5%
    source: Made up for this example
    section: Costs and utilities

  c_treatment:
    label: Yearly cost of the treatment
    formula: GAMMA(mean=9000, se=900)
    unit: GBP
    source: Made up for this example
    section: Costs and utilities

  c_progressed:
    label: Yearly cost of care after progression
    formula: GAMMA(mean=8000, se=1500)
    unit: GBP
    source: Made up for this example
    section: Costs and utilities

  u_progression_free:
    label: Utility while progression-free
    formula: BETA(mean=0.80, se=0.03)
    source: Made up for this example
    section: Costs and utilities

  u_progressed:
    label: Utility after progression
    formula: BETA(mean=0.60, se=0.05)
    source: Made up for this example
    section: Costs and utilities

  pfs:
    label: Progression-free survival, by strategy
    section: Model
    by_strategy:
      usual_care: pfs_trial.usual_care
      treatment: pfs_trial.treatment

  os:
    label: Overall survival, by strategy
    section: Model
    by_strategy:
      usual_care: FLOOR_HAZARD(os_trial.usual_care, background)
      treatment: FLOOR_HAZARD(os_treated, background)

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
