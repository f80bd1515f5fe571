# The equipment of the ring example, with a cross-tie between each pair of facing sections: two more
# breakers. Power is in kW, times are in hours. Compare the two: lineup report ring ladder
format: 1
name: ladder
label: Ladder switchboard
defaults:
  elements: {mttf: 500000, mttr: 24}
  links: {resource: power, switch: breaker, mttf: 50000, mttr: 8}

elements:
  G1: {label: Generator 1, source: power, capacity: 1000, mttf: 20000, mttr: 48, at: [0, 0]}
  G2: {label: Generator 2, source: power, capacity: 1000, mttf: 20000, mttr: 48, at: [3, 3]}
  G3: {label: Standby generator, source: power, capacity: 1000, switch: starter, normally: off,
       mttf: 20000, mttr: 48, at: [0, 3]}
  A1: {label: Section A1, at: [0, 1]}
  A2: {label: Section A2, at: [1, 1]}
  A3: {label: Section A3, at: [2, 1]}
  A4: {label: Section A4, at: [3, 1]}
  B1: {label: Section B1, at: [0, 2]}
  B2: {label: Section B2, at: [1, 2]}
  B3: {label: Section B3, at: [2, 2]}
  B4: {label: Section B4, at: [3, 2]}
  # The loads are ideal and their feeders are part of them, so that the figures judge the supply alone.
  COOLING: {label: Cooling pumps, demand: {power: 250}, ideal: true, at: [1, 0]}
  CONTROL: {label: Control room, demand: {power: 100}, ideal: true, at: [2, 0]}
  OFFICES: {label: Offices, demand: {power: 150}, ideal: true, at: [3, 0]}
  FIRE: {label: Fire pumps, demand: {power: 200}, ideal: true, at: [1, 3]}
  PROCESS: {label: Process line, demand: {power: 400}, ideal: true, at: [2, 3]}

links:
  Q1: {label: Generator 1 incomer, from: G1, to: A1}
  Q2: {label: Generator 2 incomer, from: G2, to: B4}
  Q3: {label: Standby incomer, from: G3, to: B1, normally: off}
  TA12: {label: Tie A1-A2, from: A1, to: A2, two_way: true}
  TA23: {label: Tie A2-A3, from: A2, to: A3, two_way: true}
  TA34: {label: Tie A3-A4, from: A3, to: A4, two_way: true}
  TB12: {label: Tie B1-B2, from: B1, to: B2, two_way: true}
  TB23: {label: Tie B2-B3, from: B2, to: B3, two_way: true}
  TB34: {label: Tie B3-B4, from: B3, to: B4, two_way: true}
  X1: {label: Cross-tie 1, from: A1, to: B1, two_way: true, normally: off}
  X2: {label: Cross-tie 2, from: A2, to: B2, two_way: true, normally: off}
  X3: {label: Cross-tie 3, from: A3, to: B3, two_way: true, normally: off}
  X4: {label: Cross-tie 4, from: A4, to: B4, two_way: true, normally: off}
  F1: {label: Cooling feeder, from: A2, to: COOLING, ideal: true}
  F2: {label: Control room feeder, from: A3, to: CONTROL, ideal: true}
  F3: {label: Office feeder, from: A4, to: OFFICES, ideal: true}
  F4: {label: Fire pump feeder, from: B2, to: FIRE, ideal: true}
  F5: {label: Process feeder, from: B3, to: PROCESS, ideal: true}

radial: [power]

goals:
  essential: CONTROL and COOLING and FIRE
  production: essential and PROCESS

priorities:
  - [CONTROL, COOLING, FIRE]
  - [PROCESS]
  - [OFFICES]

requirements:
  - {goal: essential, reliability: 0.6, time: 8760, availability: 0.9998}
