qalyx: 1
title: Clot removal after a stroke
description: >-
  A decision tree for the acute phase feeds a lifetime Markov model, with background mortality from
  a life table and tunnels for the time since a second stroke. Every input, the life table
  included, is illustrative and describes no real population or treatment.
currency: GBP
locale: en-GB

strategies:
  medical: Medical care
  removal: Clot removal

timeline:
  horizon: 35
  cycle_length: 0.25

decision:
  cost: acute.cost + later_cost
  effect: qalys
  wtp: 20000

psa:
  draws: 1000
  seed: 1
  track: [life_years]

scenarios:
  older:
    label: Patients aged 85
    cells:
      start_age: 85
  no_excess:
    label: No excess mortality in survivors
    cells:
      hr_independent: 1
      hr_dependent: 1

cells:
  start_age:
    label: Age at the first stroke
    formula: 70
    unit: years
    section: Settings
    source: Illustrative

  discount_rate:
    label: Discount rate
    formula: 3.5%
    section: Settings
    source: Illustrative

  p_death:
    label: Death in the acute phase
    formula: BETA(events=90, n=600)
    section: Acute phase
    source: Illustrative

  p_independent:
    label: Independence among survivors, with medical care
    formula: BETA(events=160, n=510)
    section: Acute phase
    source: Illustrative

  or_independent:
    label: Odds ratio of independence with clot removal
    formula: LOGNORMAL(median=1.6, low=1.1, high=2.33)
    section: Acute phase
    source: Illustrative

  life:
    label: Life table (illustrative)
    section: Later years
    source: Illustrative. A death rate of 0.006 × exp(0.1 × (age − 60)), closed at 105
    note: Replace it with your own country's table.
    table:
      columns: [age, q]
      rows:
        - [60, 0.00598]
        - [61, 0.00661]
        - [62, 0.0073]
        - [63, 0.00807]
        - [64, 0.00891]
        - [65, 0.00984]
        - [66, 0.0109]
        - [67, 0.012]
        - [68, 0.0133]
        - [69, 0.0146]
        - [70, 0.0162]
        - [71, 0.0179]
        - [72, 0.0197]
        - [73, 0.0218]
        - [74, 0.024]
        - [75, 0.0265]
        - [76, 0.0293]
        - [77, 0.0323]
        - [78, 0.0356]
        - [79, 0.0393]
        - [80, 0.0434]
        - [81, 0.0478]
        - [82, 0.0527]
        - [83, 0.0581]
        - [84, 0.064]
        - [85, 0.0705]
        - [86, 0.0776]
        - [87, 0.0854]
        - [88, 0.094]
        - [89, 0.103]
        - [90, 0.114]
        - [91, 0.125]
        - [92, 0.137]
        - [93, 0.15]
        - [94, 0.165]
        - [95, 0.18]
        - [96, 0.197]
        - [97, 0.215]
        - [98, 0.235]
        - [99, 0.257]
        - [100, 0.279]
        - [101, 0.304]
        - [102, 0.33]
        - [103, 0.357]
        - [104, 0.387]
        - [105, 1]

  background:
    label: Survival in the general population
    formula: CURVE.LIFE_TABLE(ages=life.age, probabilities=life.q, age=start_age)
    section: Later years

  hr_independent:
    label: Hazard ratio of death when independent
    formula: LOGNORMAL(median=1.3, low=1.1, high=1.54)
    section: Later years
    source: Illustrative

  hr_dependent:
    label: Hazard ratio of death when dependent
    formula: LOGNORMAL(median=2.5, low=2, high=3.13)
    section: Later years
    source: Illustrative

  free_at_five:
    label: Free of a second stroke at five years
    formula: BETA(mean=0.8, se=0.02)
    section: Later years
    source: Illustrative

  recurrence:
    label: Time to a second stroke
    formula: CURVE.WEIBULL(shape=0.8, survival=free_at_five, at=5)
    section: Later years
    source: Illustrative

  excess:
    label: Extra deaths a year, by years since a second stroke
    section: Later years
    source: Illustrative
    table:
      columns: [from, rate]
      rows:
        - [0, 0.9]
        - [0.25, 0.2]
        - [1, 0.05]

  after_second:
    label: Survival of a second stroke's own risk
    formula: CURVE.PIECEWISE(from=excess.from, rates=excess.rate)
    section: Later years

  c_acute:
    label: Acute care
    formula: GAMMA(mean=9000, se=900)
    unit: GBP
    section: Costs
    source: Illustrative

  c_removal:
    label: Clot removal
    formula: GAMMA(mean=11000, se=1100)
    unit: GBP
    section: Costs
    source: Illustrative

  c_second:
    label: Acute care for a second stroke
    formula: GAMMA(mean=10000, se=1000)
    unit: GBP
    section: Costs
    source: Illustrative

  c_independent:
    label: Care when independent
    formula: GAMMA(mean=1500, se=150)
    unit: GBP a year
    section: Costs
    source: Illustrative

  c_dependent:
    label: Care when dependent
    formula: GAMMA(mean=12000, se=1200)
    unit: GBP a year
    section: Costs
    source: Illustrative

  c_rehabilitation:
    label: Rehabilitation in the year after a second stroke
    formula: GAMMA(mean=6000, se=600)
    unit: GBP a year
    section: Costs
    source: Illustrative

  u_independent:
    label: Utility when independent
    formula: BETA(mean=0.76, se=0.03)
    section: Utilities
    source: Illustrative

  u_dependent:
    label: Utility when dependent or after a second stroke
    formula: BETA(mean=0.38, se=0.04)
    section: Utilities
    source: Illustrative

  acute:
    label: The acute phase, taken as time 0
    section: Model
    tree:
      payoffs:
        cost: c_acute + IF(strategy = "removal", c_removal, 0)
      branches:
        dies:
          p: p_death
          payoffs:
            dead: 1
        survives:
          p: rest
          branches:
            independent:
              p: APPLY_OR(p_independent, IF(strategy = "removal", or_independent, 1))
              payoffs:
                independent: 1
            dependent:
              p: rest
              payoffs:
                dependent: 1

  p_die_independent:
    label: Death in a cycle when independent
    formula: CYCLE_PROB(APPLY_HR(background, hr_independent), time)
    section: Model

  p_die_dependent:
    label: Death in a cycle when dependent
    formula: CYCLE_PROB(APPLY_HR(background, hr_dependent), time)
    section: Model

  p_second:
    label: A second stroke in a cycle, among its survivors
    formula: CYCLE_PROB(recurrence, time)
    section: Model

  patients:
    label: The years after the stroke
    section: Model
    note: Age follows the model's time, and the risk after a second stroke follows the time in that state.
    markov:
      labels:
        independent: Independent
        dependent: Dependent
        second: After a second stroke
        dead: Dead
      start:
        independent: acute.independent
        dependent: acute.dependent
        dead: acute.dead
      transitions:
        independent:
          independent: rest
          second: (1 - p_die_independent) * p_second
          dead: p_die_independent
        dependent:
          dependent: rest
          second: (1 - p_die_dependent) * p_second
          dead: p_die_dependent
        second:
          second: (1 - p_die_dependent) * (1 - CYCLE_PROB(after_second, state_time))
          dead: rest
        dead:
          dead: 1

  later_cost:
    label: Costs after the acute phase
    unit: GBP
    section: Results
    outcome:
      of: patients
      discount: discount_rate
      per_year:
        independent: c_independent
        dependent: c_dependent
        second: c_dependent + IF(state_time < 1, c_rehabilitation, 0)
      on_entry:
        second: c_second

  qalys:
    label: QALYs
    section: Results
    outcome:
      of: patients
      discount: discount_rate
      per_year:
        independent: u_independent
        dependent: u_dependent
        second: u_dependent

  life_years:
    label: Life years, undiscounted
    section: Results
    outcome:
      of: patients
      per_year:
        independent: 1
        dependent: 1
        second: 1
