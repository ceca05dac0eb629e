qalyx: 1
title: Decision tree
description: >-
  One-off events and their pay-offs, over a short time.
  Every number is made up: replace each with your own.
currency: GBP

strategies:
  usual_care: Usual care
  treatment: New treatment

decision:
  cost: cost
  effect: qalys
  wtp: 30000

cells:
  p_response:
    label: Probability of response on usual care
    formula: BETA(mean=0.50, se=0.05)
    section: Probabilities

  p_response_treated:
    label: Probability of response on treatment
    formula: BETA(mean=0.70, se=0.05)
    section: Probabilities

  c_treatment:
    label: Cost of the treatment
    formula: GAMMA(mean=2000, se=200)
    unit: GBP
    section: Costs

  c_failure:
    label: Cost of care without a response
    formula: GAMMA(mean=4000, se=800)
    unit: GBP
    section: Costs

  u_response:
    label: Utility for a year with a response
    formula: BETA(mean=0.85, se=0.03)
    section: Utilities

  u_failure:
    label: Utility for a year without one
    formula: BETA(mean=0.60, se=0.05)
    section: Utilities

  p_responds:
    label: Probability of response, by strategy
    section: Model
    by_strategy:
      usual_care: p_response
      treatment: p_response_treated

  c_upfront:
    label: Up-front cost, by strategy
    section: Model
    by_strategy:
      usual_care: 0
      treatment: c_treatment

  pathway:
    label: What happens to one patient
    section: Model
    tree:
      payoffs:
        cost: c_upfront
      branches:
        response:
          label: Responds
          p: p_responds
          payoffs:
            qalys: u_response
        no_response:
          label: Does not respond
          p: rest
          payoffs:
            cost: c_failure
            qalys: u_failure

  cost:
    label: Expected cost per patient
    formula: pathway.cost
    unit: GBP
    section: Outcomes

  qalys:
    label: Expected QALYs per patient
    formula: pathway.qalys
    unit: QALYs
    section: Outcomes

