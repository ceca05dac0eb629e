qalyx: 1
title: Early breast cancer
description: >-
  A patient-level event model of a new therapy with an add-on drug, against standard therapy, from
  age 50 until death. It is the uncertainty example of the R package WARDEN (Sanchez Alvarez and
  Aponte Ribero). Every input is illustrative, as is the threshold: it is not clinical evidence.

  It keeps that example's quirks, so that its results can be compared.
  (1) Utility and yearly cost are stored before each event's effect, so they lag by one event, and
  remission's utility and zero cost carry on after a recurrence.
  (2) Being disease-free and off therapy has utility 1; being past the disease-free time, but
  neither in remission nor metastatic, has utility 0.
  (3) Stopping the add-on and an adverse event both store the metastatic cost, even without
  metastatic disease, and the add-on stops again after early therapy has ended it.
  (4) After remission, the start of metastatic disease counts the disease-free time twice.
  (5) Events often tie exactly, so their order matters.
  (6) Adverse events come in one burst after a therapy ends, and are counted only since the previous event.
  (7) speedUp is a time ratio, not a hazard ratio, and early death stays in force in every state.
  (8) A recurrence has no cost or utility of its own.

strategies:
  standard: Standard therapy
  new: New therapy with add-on

decision:
  cost: cost
  effect: qalys
  wtp: 150000

psa:
  track: [life_years]

analysis:
  life_years: life_years

cells:
  discount:
    label: Discount rate
    formula: 3%
    source: WARDEN's uncertainty example, illustrative
    section: Settings

  uDiseaseFree:
    label: Utility when disease-free on therapy
    formula: NORMAL(mean=0.75, se=0.02)
    source: WARDEN's uncertainty example, illustrative
    section: Utilities

  uRemission:
    label: Utility in remission
    formula: NORMAL(mean=0.9, se=0.02)
    source: WARDEN's uncertainty example, illustrative
    section: Utilities

  uStable:
    label: Utility with stable metastatic disease
    formula: NORMAL(mean=0.6, se=0.02)
    source: WARDEN's uncertainty example, illustrative
    section: Utilities

  uProgressed:
    label: Utility after progression
    formula: NORMAL(mean=0.5, se=0.02)
    source: WARDEN's uncertainty example, illustrative
    section: Utilities

  cNew:
    label: Yearly cost of the new therapy
    formula: GAMMA(mean=40000, se=8000)
    source: WARDEN's uncertainty example, illustrative
    section: Costs

  cAddOn:
    label: Yearly cost of the add-on drug
    formula: GAMMA(mean=10000, se=2000)
    source: WARDEN's uncertainty example, illustrative
    section: Costs

  cStandard:
    label: Yearly cost of standard therapy
    formula: GAMMA(mean=30000, se=6000)
    source: WARDEN's uncertainty example, illustrative
    section: Costs

  cEarlyCare:
    label: Yearly cost of early-stage care
    formula: GAMMA(mean=10000, se=2000)
    source: WARDEN's uncertainty example, illustrative
    section: Costs

  cMetTherapy:
    label: Yearly cost of first-line metastatic therapy
    formula: GAMMA(mean=3000, se=600)
    source: WARDEN's uncertainty example, illustrative
    section: Costs

  cSecondLine:
    label: Yearly cost of second-line therapy
    formula: GAMMA(mean=20000, se=4000)
    source: WARDEN's uncertainty example, illustrative
    section: Costs

  cStable:
    label: Yearly cost of care before progression
    formula: GAMMA(mean=20000, se=4000)
    source: WARDEN's uncertainty example, illustrative
    section: Costs

  cProgressed:
    label: Yearly cost of care after progression
    formula: GAMMA(mean=30000, se=6000)
    source: WARDEN's uncertainty example, illustrative
    section: Costs

  cAdverse:
    label: Cost of an adverse event
    formula: GAMMA(mean=1000, se=200)
    source: WARDEN's uncertainty example, illustrative
    section: Costs

  mEarly:
    label: Mean log time to early-stage events
    formula: NORMAL(mean=2, se=0.1)
    source: WARDEN's uncertainty example, illustrative
    section: Times

  mEarlyDeath:
    label: Mean log time to death from early disease
    formula: NORMAL(mean=3, se=0.1)
    source: WARDEN's uncertainty example, illustrative
    section: Times

  mOnset:
    label: Mean log time to metastatic onset
    formula: NORMAL(mean=2.3, se=0.1)
    source: WARDEN's uncertainty example, illustrative
    section: Times

  mMetDeath:
    label: Mean log time from metastasis to death
    formula: NORMAL(mean=0.8, se=0.05)
    source: WARDEN's uncertainty example, illustrative
    section: Times

  mMetStep:
    label: Mean log time to progression or the end of first-line therapy
    formula: NORMAL(mean=0.5, se=0.05)
    source: WARDEN's uncertainty example, illustrative
    section: Times

  sigma:
    label: SD of log time between patients
    formula: NORMAL(mean=0.2, se=0.01)
    source: WARDEN's uncertainty example, illustrative
    section: Times

  speedUp:
    label: How much sooner early events come on standard therapy
    formula: LOGNORMAL(meanlog=LN(1.2), sdlog=0.05)
    source: WARDEN's uncertainty example, illustrative
    section: Times

  secondLineRate:
    label: Yearly rate of stopping second-line therapy
    formula: 0.96
    source: WARDEN's uncertainty example, illustrative
    section: Times

  men:
    label: Survival of men from other causes, from birth
    formula: CURVE.GOMPERTZ(shape=0.102, rate=0.000016)
    source: WARDEN's uncertainty example, illustrative
    section: Times

  women:
    label: Survival of women from other causes, from birth
    formula: CURVE.GOMPERTZ(shape=0.115, rate=0.0000041)
    source: WARDEN's uncertainty example, illustrative
    section: Times

  pRemission:
    label: Probability of remission
    formula: 0.8
    source: WARDEN's uncertainty example, illustrative
    section: Patients

  pMale:
    label: Share of patients who are men
    formula: 0.01
    source: WARDEN's uncertainty example, illustrative
    section: Patients

  adverseRate:
    label: Adverse events a year
    formula: 0.25
    source: WARDEN's uncertainty example, illustrative
    section: Patients

  lifeLost:
    label: Years of life lost to each adverse event
    formula: 0.125
    source: WARDEN's uncertainty example, illustrative
    section: Patients

  patients:
    label: Patients, from age 50 until death
    simulation:
      patients: 10000
      patients_per_draw: 1000
      attributes:
        male: DRAW.CHANCE(pMale)
        remits: DRAW.CHANCE(pRemission)
        otherDeath: IF(male, DRAW.TIME(men, 50), DRAW.TIME(women, 50))
      variables:
        pace: IF(strategy = "new", 1, speedUp)
        freeTime: DRAW(LOGNORMAL(meanlog=mEarly, sdlog=sigma)) / pace
        earlyDeath: DRAW(LOGNORMAL(meanlog=mEarlyDeath, sdlog=sigma)) / pace
        recurrenceTime: IF(remits, freeTime + DRAW(LOGNORMAL(meanlog=mEarly, sdlog=sigma)), NEVER())
        onsetTime: IF(remits, NEVER(), DRAW(LOGNORMAL(meanlog=mOnset, sdlog=sigma)))
        origin: IF(recurrenceTime < MIN(earlyDeath, otherDeath), freeTime + recurrenceTime, onsetTime)
        diseaseFree: TRUE
        onEarly: TRUE
        onAddOn: TRUE
        onMet: TRUE
        stable: TRUE
        metastatic: FALSE
        onSecond: FALSE
        inRemission: remits
        adverseLeft: 0
        utility: uDiseaseFree
        yearlyCost: cEarlyCare + IF(strategy = "new", cNew + cAddOn, cStandard)
      events:
        stopMet:
          label: First-line metastatic therapy stops
          first: IF(origin < NEVER(), origin + DRAW(LOGNORMAL(meanlog=mMetStep, sdlog=sigma)), NEVER())
          actions:
            - set: utility
              to: IF(diseaseFree, IF(onEarly, uDiseaseFree, 1), IF(metastatic, IF(stable, uStable, uProgressed), inRemission * uRemission))
            - set: yearlyCost
              to: cMetTherapy * onMet + IF(stable, cStable, cProgressed) + cSecondLine * onSecond
            - { set: onMet, to: FALSE }
        stopAddOn:
          label: The add-on drug stops
          first: IF(strategy = "new", DRAW(LOGNORMAL(meanlog=mEarly, sdlog=sigma)), NEVER())
          actions:
            - set: utility
              to: IF(diseaseFree, IF(onEarly, uDiseaseFree, 1), IF(metastatic, IF(stable, uStable, uProgressed), inRemission * uRemission))
            - set: yearlyCost
              to: cMetTherapy * onMet + IF(stable, cStable, cProgressed) + cSecondLine * onSecond
            - { set: onAddOn, to: FALSE }
        progression:
          label: Metastatic disease progresses
          first: IF(origin < NEVER(), origin + DRAW(LOGNORMAL(meanlog=mMetStep, sdlog=sigma)), NEVER())
          actions:
            - set: utility
              to: IF(diseaseFree, IF(onEarly, uDiseaseFree, 1), IF(metastatic, IF(stable, uStable, uProgressed), inRemission * uRemission))
            - set: yearlyCost
              to: cMetTherapy * onMet + IF(stable, cStable, cProgressed) + cSecondLine * onSecond
            - { set: stable, to: FALSE }
            - { set: onSecond, to: TRUE }
            - schedule: stopSecond
              after: DRAW.TIME(CURVE.EXPONENTIAL(rate=secondLineRate))
        death:
          label: Death
          first: MIN(earlyDeath, otherDeath, IF(origin < NEVER(), origin + DRAW(LOGNORMAL(meanlog=mMetDeath, sdlog=sigma)), NEVER()))
          actions:
            - { end: patient }
        endDiseaseFree:
          label: The disease-free time ends
          first: MIN(freeTime, onsetTime)
          actions:
            - set: utility
              to: IF(diseaseFree, IF(onEarly, uDiseaseFree, 1), IF(metastatic, IF(stable, uStable, uProgressed), inRemission * uRemission))
            - set: yearlyCost
              to: cEarlyCare + IF(strategy = "new", cNew * onEarly + cAddOn * onAddOn, cStandard * onEarly)
            - { set: diseaseFree, to: FALSE }
        stopEarly:
          label: Early therapy stops
          first: MIN(DRAW(LOGNORMAL(meanlog=mEarly, sdlog=sigma)) / pace, TIME_OF(endDiseaseFree))
          actions:
            - set: utility
              to: IF(diseaseFree, IF(onEarly, uDiseaseFree, 1), IF(metastatic, IF(stable, uStable, uProgressed), inRemission * uRemission))
            - set: yearlyCost
              to: cEarlyCare + IF(strategy = "new", cNew * onEarly + cAddOn * onAddOn, cStandard * onEarly)
            - { set: onEarly, to: FALSE }
            - { set: onAddOn, to: FALSE }
            - set: adverseLeft
              to: DRAW.POISSON(adverseRate * (time - PREVIOUS_TIME()))
            - if: adverseLeft > 0
              schedule: adverse
              after: 0.0001
            - set: adverseLeft
              to: MAX(adverseLeft - 1, 0)
        remission:
          label: Remission
          first: IF(remits, freeTime, NEVER())
          actions:
            - set: utility
              to: IF(diseaseFree, IF(onEarly, uDiseaseFree, 1), IF(metastatic, IF(stable, uStable, uProgressed), inRemission * uRemission))
            - { set: yearlyCost, to: 0 }
            - { set: inRemission, to: TRUE }
        recurrence:
          label: Recurrence after remission
          first: recurrenceTime
          actions:
            - set: utility
              to: IF(diseaseFree, IF(onEarly, uDiseaseFree, 1), IF(metastatic, IF(stable, uStable, uProgressed), inRemission * uRemission))
            - { set: yearlyCost, to: 0 }
            - { set: inRemission, to: FALSE }
            - { set: metastatic, to: TRUE }
            - { set: stable, to: TRUE }
        metOnset:
          label: Metastatic disease without remission
          first: onsetTime
          actions:
            - set: utility
              to: IF(diseaseFree, IF(onEarly, uDiseaseFree, 1), IF(metastatic, IF(stable, uStable, uProgressed), inRemission * uRemission))
            - { set: yearlyCost, to: 0 }
            - { set: metastatic, to: TRUE }
            - { set: stable, to: TRUE }
        adverse:
          label: An adverse event
          actions:
            - set: utility
              to: IF(diseaseFree, IF(onEarly, uDiseaseFree, 1), IF(metastatic, IF(stable, uStable, uProgressed), inRemission * uRemission))
            - set: yearlyCost
              to: cMetTherapy * onMet + IF(stable, cStable, cProgressed) + cSecondLine * onSecond
            - if: adverseLeft > 0
              schedule: adverse
              after: 0
            - set: adverseLeft
              to: MAX(adverseLeft - 1, 0)
            - { charge: cost, amount: cAdverse }
            - schedule: death
              at: MAX(TIME_OF(death) - lifeLost, time + 0.0001)
        stopSecond:
          label: Second-line therapy stops
          actions:
            - set: utility
              to: IF(diseaseFree, IF(onEarly, uDiseaseFree, 1), IF(metastatic, IF(stable, uStable, uProgressed), inRemission * uRemission))
            - set: yearlyCost
              to: cMetTherapy * onMet + IF(stable, cStable, cProgressed) + cSecondLine * onSecond
            - { set: onSecond, to: FALSE }
            - set: adverseLeft
              to: DRAW.POISSON(adverseRate * (time - PREVIOUS_TIME()))
            - if: adverseLeft > 0
              schedule: adverse
              after: 0.0001
            - set: adverseLeft
              to: MAX(adverseLeft - 1, 0)
      outcomes:
        cost: { discount: discount, per_year: yearlyCost }
        qalys: { discount: discount, per_year: utility }
        life_years: { discount: discount, per_year: 1 }
    section: Model

  cost:
    label: Discounted cost per patient
    formula: patients.cost
    section: Results

  qalys:
    label: Discounted QALYs per patient
    formula: patients.qalys
    unit: QALYs
    section: Results

  life_years:
    label: Discounted life years per patient
    formula: patients.life_years
    unit: years
    section: Results
