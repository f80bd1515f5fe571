# Two cooled generating sets of 100 kW, one running, and 90 kW of load: machines, ratings and measured loads.
resources: {power: {unit: kW}}
defaults: {links: {resource: power, switch: breaker}}
elements:
  SEA: {source: water}
  G1: {source: power, switch: starter, capacity: 100}
  G2: {source: power, switch: starter, capacity: 100, normally: off}
  BUS:
  A: {demand: {power: 60}}
  B: {demand: {power: 30}}
  C: {demand: {power: 50}, min_demand: {power: 5}}
  LAMP:
links:
  V1: {from: SEA, to: G1, resource: water, switch: valve}
  V2: {from: SEA, to: G2, resource: water, switch: valve}
  Q1: {from: G1, to: BUS}
  Q2: {from: G2, to: BUS, normally: off}
  QA: {from: BUS, to: A}
  QB: {from: BUS, to: B}
  QC: {from: BUS, to: C, normally: off}
  QL: {from: BUS, to: LAMP}
priorities: [[A], [B]]

x-orders:
  - {name: on line, steps: "start G2, close Q2", checks: {1: "", 2: synchronise first}}
  - {name: off line, steps: "start G2, close Q2, open Q1, stop G1", lost: []}
  - {name: the breaker before the start, steps: "open Q1, close Q2", refused: {2: outgoing breakers}, says: before G2 runs}
  - {name: a start with the breaker closed, steps: "stop G1, start G1", refused: {2: outgoing breakers}, says: with its breaker Q1 closed}
  - {name: a stop with the breaker closed, steps: "start G2, close Q2, stop G1", refused: {3: dead equipment}}
  - {name: a start without cooling, steps: "close V2, start G2", refused: {2: machines}, says: leave G2 without water, names: [G2]}
  - {name: cooling shut on a running set, steps: close V1, refused: {1: valves + machines}}
  - {name: an inhibited set, inhibited: G2, steps: start G2, refused: {1: shutdowns}}
  - name: the breaker of an inhibited set
    inhibited: G2
    state: {G2: {position: on}}
    steps: close Q2
    refused: {1: shutdowns}
  - name: a set that stopped stays stopped
    state: {G1: {running: false}}
    steps: open Q1, start G1, close Q1, open Q1
    checks: {1: "", 2: stopped by itself, 3: ""}
    lost: [A, B]
  - {name: a load that is reported stopped has failed, state: {B: {running: false}}, steps: "open QB, close QB", lost: [B]}
  - name: start air is needed to start
    with: &air {G1: {to_start: [water]}, G2: {to_start: [water]}}
    steps: close V2, start G2
    refused: {2: machines}
    says: without water
  - {name: but not to run, with: *air, steps: close V1, lost: []}
  - name: a start on borrowed time
    with: &riding {G2: {ride_through: {water: 25}}}
    steps: close V2, start G2, open V2
    checks: {2: "without water, which must be back within 25 s"}
  - name: a step that outlasts it
    with: {<<: *riding, QL: {seconds: 30}}
    steps: close V2, start G2, open QL
    refused: {3: machines}
    says: longer than G2 can ride through
  - {name: a step that ends just in time, with: {<<: *riding, V2: {seconds: 25}}, steps: "close V2, start G2, open V2"}
  - name: there was just time to stop it
    with: {G2: {ride_through: {water: 10}}, QL: {seconds: 30}}
    steps: close V2, start G2, open QL
    refused: {3: machines}
  - name: there was no time left to stop it
    with: {G2: {ride_through: {water: 15}}, QL: {seconds: 30}}
    steps: close V2, start G2, open QB, open QL
    stops: {4: [G2, LAMP]}
  - name: nor to open its breaker and stop it
    with: {G1: {ride_through: {water: 15}}, QL: {seconds: 30}}
    failed: SEA
    steps: open QL
    lost: [A, B]
  - {name: ride-through runs down, with: {G1: {ride_through: {water: 100}}}, failed: SEA, steps: "open QL, close QL", borrowed: {A: 80, B: 80}}
  - name: the last set loses its own pump
    with: {SEA: {switch: null}, QS: {from: BUS, to: SEA}}
    steps: open Q1
    lost: [A, B]
  - name: a set loses its pump to another switch
    with: {QS: {from: BUS, to: SEA}}
    steps: open QS
    refused: {1: machines}

  - {name: a load too many, steps: close QC, refused: {1: ratings}, says: overload G1 by 40 kW, names: [G1], danger: 40 kW too high}
  - {name: a load up to the rating, steps: "limit C to 10, close QC", limits: {C: 10}}
  - {name: a load just past it, steps: "limit C to 10.5, close QC", refused: {2: ratings}, says: by 0.5 kW}
  - {name: a limit raised too far, steps: "limit C to 5, close QC, limit C to 15", refused: {3: ratings}}
  - {name: a limit lifted too soon, steps: "limit C to 5, close QC, lift the limit on C", refused: {3: ratings}}
  - {name: a limit raised within the rating, steps: "limit C to 5, close QC, limit C to 10"}
  - {name: a limit lowered in an overload, state: &heavy {QC: {position: on}}, steps: limit C to 30, danger: 20 kW too high}
  - {name: a needed supply taken away, steps: "start G2, close Q2, close QC, open Q1", refused: {4: ratings}}
  - {name: a needed set stopped, with: {Q1: {non_return: true}}, steps: "start G2, close Q2, close QC, stop G1", refused: {4: ratings}}
  - {name: a standby in a mild overload, state: &mild {A: {load: 80}}, steps: "open QL, close QL, start G2, close Q2"}
  - {name: a load in a mild overload, state: *mild, steps: "limit C to 5, close QC", refused: {2: ratings}}
  - name: a load that needs the doubtful set
    unknown: G2
    steps: start G2, close Q2, close QC
    checks: {3: should what is in doubt not work}
  - {name: a load that does not, unknown: G2, steps: "start G2, close Q2, open QA, close QC", checks: {4: ""}}

  - {name: past 110 percent a standby waits, state: &severe {A: {load: 81}}, steps: start G2, refused: {1: short time ratings}, names: [G1]}
  - {name: shedding first, state: *severe, steps: "open QB, start G2, close Q2, close QB"}
  - {name: shedding that is not yet enough, state: *heavy, steps: "limit C to 40, open QB"}
  - {name: opening what draws nothing, state: *severe, steps: open QL, refused: {1: short time ratings}}
  - {name: stopping the source is not shedding, state: *severe, steps: stop G1, refused: {1: short time ratings}}
  - {name: a stated short-time rating, with: {G1: {short_time_capacity: 120}}, state: *severe, steps: "start G2, close Q2"}
  - {name: nothing can be shed, state: *severe, locked: "QA,QB", steps: "start G2, close Q2"}
  - {name: only a limit can shed, state: *heavy, locked: "QA,QB,QC", steps: start G2, refused: {1: short time ratings}}
  - {name: an automatic standby does not wait, with: {G2: {operated: automatic}, Q2: {operated: automatic}}, state: *severe, steps: "start G2, close Q2"}
  - {name: a wrong opening undone, steps: "start G2, close Q2, close QC, open Q1, close Q1", refused: {4: ratings}}
  - {name: a load undone that ends nothing, state: *heavy, steps: "open QB, close QB", refused: {2: ratings}}
  - name: a fed fault does not wait
    with: &other {G3: {source: power}, X: {}, QX: {from: G3, to: X}}
    faulted: X
    state: *severe
    steps: open QX, open QB
  - {name: what is clear of the fault does, with: *other, faulted: X, state: *severe, steps: open QL, refused: {1: short time ratings}}

  - {name: a low measured draw leaves room, state: &light {A: {load: 10}}, steps: close QC}
  - {name: a restarted load draws its stated demand, state: *light, steps: "open QA, close QC, close QA", refused: {3: ratings}, says: by 40 kW}
  - name: a stopped load's reading is ignored
    state: {C: {load: 0}}
    steps: close QC
    refused: {1: ratings}
  - name: a load near its limit wants its demand
    state: {QC: {position: on}, C: {limit: 10, load: 9}}
    steps: lift the limit on C
    refused: {1: ratings}
    says: by 40 kW
  - {name: a load well under its limit does not, state: {QC: {position: on}, C: {limit: 10, load: 8.9}}, steps: lift the limit on C}
  - {name: a load well over its limit is unlimited, state: {QC: {position: on}, C: {limit: 10, load: 11.5}}, steps: "", danger: 1.5 kW too high, limits: {}}
  - {name: a load a little over it is limited, state: {QC: {position: on}, C: {limit: 10, load: 11}}, steps: "", limits: {C: 10}}
  - {name: a load above its demand may be limited to that, state: {QA: {position: off}, QC: {position: on}, C: {load: 75}}, steps: limit C to 50, limits: {C: 50}}
  - {name: a high reading of a source counts, state: {G1: {load: 99}}, steps: "limit C to 5, close QC", refused: {2: ratings}, says: by 4 kW}
  - {name: a low one does not, state: {G1: {load: 20}}, steps: close QC, refused: {1: ratings}, says: by 40 kW}
  - {name: a step undone that does not end it, steps: "open QL, close QC, close QL", refused: {2: ratings, 3: short time ratings}}
  - {name: a set that is running waits too, state: {<<: *severe, G2: {position: on}}, steps: close Q2, refused: {1: short time ratings}}
  - {name: each feeder of a load sheds it, with: {QB2: {from: BUS, to: B}}, state: *severe, steps: "open QB, open QB2"}
  - {name: a limit raised is not shedding, state: *heavy, steps: "limit C to 40, limit C to 45", refused: {2: ratings + short time ratings}}
  - {name: a whole board is shed, with: {SUB: {}, QS: {from: BUS, to: SUB}, QB: {from: SUB}}, state: *severe, steps: open QS}
  - name: a limit that does not bind adds nothing
    state: {A: {load: 75}, QC: {position: on}, C: {load: 2}}
    steps: limit C to 20
    danger: 7 kW too high
  - {name: a limit at the demand is none, steps: "limit C to 10, limit C to 50", limits: {}}
  - name: a limit outlasts the reading from before it
    state: {QA: {position: off}, QC: {position: on}, C: {load: 40}}
    steps: limit C to 10, Way back, close QA
  - name: the shortest ride-through leaves no time to stop it
    with: {G2: {ride_through: {water: 5, oil: 100}}, SUMP: {source: oil}, VO: {from: SUMP, to: G2, resource: oil, switch: valve}}
    steps: close V2, close VO, start G2, open QL
    stops: {4: [G2, LAMP]}
  - {name: a dead feeder of a load sheds nothing, with: {SPARE: {source: power, switch: breaker, normally: off}, QS: {from: SPARE, to: B, non_return: true}}, state: *severe, steps: open QS, refused: {1: short time ratings}}
  - {name: an automatic breaker may not overload a set, with: {QC: {operated: automatic}}, steps: close QC, refused: {1: ratings}}
  - {name: a quick set waits for slow shedding, with: {QA: {seconds: 60}, QB: {seconds: 60}}, state: {<<: *severe, G2: {position: on}}, steps: close Q2, refused: {1: short time ratings}}
  - {name: taking the set off line is not shedding, state: *severe, steps: open Q1, refused: {1: short time ratings}}
  - {name: each feeder of a board sheds it, with: {SUB: {}, QS: {from: BUS, to: SUB}, QS2: {from: BUS, to: SUB}, QB: {from: SUB, switch: null}}, state: *severe, steps: "open QS, open QS2"}
  - name: a start does not feed a leak that it rides through
    with: {G2: {ride_through: {water: 60}}, TAP: {}, VT: {from: SEA, to: TAP, resource: water, switch: valve}}
    leak: TAP
    steps: open Q1, start G2, close VT
  - name: a second start has only the time that is left
    with: {G2: {ride_through: {water: 45}}}
    steps: close V2, start G2, stop G2, start G2
    checks: {4: within 35 s}
  - name: a limit behind a fault waits too
    with: {<<: *other, Y: {demand: {power: 10}, min_demand: {power: 1}}, QY: {from: X, to: Y}}
    faulted: X
    state: *severe
    steps: limit Y to 5
    refused: {1: short time ratings}

x-cases:
  - {name: an overload that stays, state: *mild, locked: "QA,QB,QC,QL,Q1,G1,G2", safe: false, warns: The overload of G1 by 10 kW remains, never_warns: Overloaded now}
  - {name: a mild overload, state: *mild, only: [+G2, +Q2], warns: "Overloaded now: G1 by 10 kW", never_warns: short-time}
  - {name: a severe overload, state: *severe, order: [[-QB, +G2, +Q2, +QB]], warns: "short-time rating now: G1. Shed or limit load at once"}
  - {name: a severe one with nothing to shed, state: *severe, locked: "QA,QB", only: [+G2, +Q2], warns: "short-time rating now: G1.", never_warns: Shed or limit}
  - {name: a set joined to a fault, with: {Q1: {switch: null}, G1: {restarts: false}}, short: BUS, lost: [A, B], warns: G1 has stopped and is still joined}
  - {name: a set that stopped clear of any fault, with: *other, faulted: X, failed: SEA, lost: [A, B], never_warns: still joined}

x-questions:
  - name: must it be started
    with: {G3: {source: power}, V3: {from: SEA, to: G3, resource: water, switch: valve}, Q3: {from: G3, to: BUS}}
    of: G3
    ended_by: [{G3: {switch: starter}}, {G3: {switch: null}}, {G3: {endurance: 60}}]
  - {name: a breaker that is open while it stands by, with: {Q2: {normally: on}}, of: G2, ended_by: [{Q2: {normally: off}}]}
  - name: how long does it run
    with: {G1: {ride_through: {water: 5}}}
    of: G2
    ended_by: [{G2: {ride_through: {water: 5}}}, {G2: {ride_through: {}}}, {G2: {to_start: [water]}}]
  - name: what is its 'short_time_capacity'
    with: {CELLS: {source: power, capacity: 50, endurance: 600}, QS: {from: CELLS, to: BUS}}
    of: CELLS
    ended_by: [{CELLS: {short_time_capacity: 60}}]
  - name: what is its 'capacity'
    with: {G3: {source: power, switch: starter}, Q3: {from: G3, to: BUS}}
    of: G3
    ended_by: [{G3: {capacity: 5}}, {G3: {capacity: null}}]
  - {name: what is its 'demand', of: LAMP, ended_by: [{LAMP: {demand: {power: 1}}}, {LAMP: {demand: {}}}]}
  - {name: does it act by itself, of: G2, ended_by: [{G2: {operated: automatic}}, {G2: {operated: remote}}]}
  - {name: which tier, of: LAMP, ended_by: [{plant: {priorities: [[A], [B, LAMP]]}}]}
