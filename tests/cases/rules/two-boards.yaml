# Two supplies and a tie: interlocks, radiality, synchronising, back-feeds and trips with both sides live.
defaults: {links: {resource: power, switch: breaker}}
elements:
  G1: {source: power}
  G2: {source: power}
  B1:
  B2:
  L1:
  L2:
links:
  Q1: {from: G1, to: B1}
  Q2: {from: G2, to: B2}
  TIE: {from: B1, to: B2, two_way: true, normally: off}
  F1: {from: B1, to: L1}
  F2: {from: B2, to: L2}
priorities: [[L1, L2]]

x-orders:
  - {name: three of two, plant: &two {interlocks: [{at_most: 2, of: [Q1, Q2, TIE]}]}, steps: close TIE, refused: {1: interlocks}, names: [Q1, Q2, TIE]}
  - {name: two of two, plant: *two, steps: "open Q1, close TIE"}
  - {name: an interlock left broken, plant: *two, state: &tied {TIE: {position: on}}, steps: "open F1, close F1", danger: More than 2 of}
  - {name: an interlock that is broken normally, plant: &one {interlocks: [{at_most: 1, of: [Q1, Q2, TIE]}]}, steps: "", danger: More than 1 of}
  - {name: an opening towards an interlock, plant: *one, state: *tied, steps: "open Q1, open Q2"}
  - {name: an interlock with an unknown position, plant: *two, state: {Q1: {position: unknown}}, steps: close TIE, refused: {1: interlocks}}

  - {name: two sources of a radial network, plant: &radial {radial: [power]}, steps: close TIE, refused: {1: radiality}, names: [G1, Q1, B1, TIE, B2, Q2, G2]}
  - {name: break before make, plant: *radial, steps: "open Q1, close TIE"}
  - {name: a loop, plant: *radial, with: &twin {F3: {from: B1, to: L1, normally: off}}, steps: close F3, refused: {1: radiality}, names: [B1, F1, L1, F3]}
  - {name: a second loop, plant: *radial, with: *twin, state: *tied, steps: close F3, refused: {1: radiality}, names: [B1, F1, L1, F3]}
  - {name: a mesh left, plant: *radial, state: *tied, steps: "open F1, close F1", danger: meshed}

  - {name: synchronise first, steps: close TIE, checks: {1: synchronise first}}
  - {name: onto a dead board, steps: "open Q1, close TIE", checks: {2: ""}}
  - {name: a tie that cannot synchronise, with: &unable {TIE: {synchronises: false}}, steps: close TIE, refused: {1: synchronising}, names: [TIE]}
  - {name: it may close dead and open live, with: *unable, steps: "open Q1, close TIE, close Q1, open TIE", checks: {3: synchronise first}}
  - {name: a source in common, with: {<<: *unable, Q2: {from: G1}}, steps: close TIE, checks: {1: ""}}
  - {name: a diode joins nothing, with: {TIE: {synchronises: false, two_way: false, non_return: true}}, steps: close TIE}
  - name: a breaker that is an element
    with: &element
      TIE: {to: X, switch: null, normally: on}
      X: {switch: breaker, normally: off, synchronises: false}
      XB: {from: X, to: B2, two_way: true, switch: null}
    steps: close X
    refused: {1: synchronising}
  - {name: such a breaker onto a dead board, with: *element, steps: "open Q1, close X"}
  - name: the breaker of a source
    with: &own {G2: {switch: breaker, normally: off, synchronises: false}, Q2: {switch: null}, TIE: {normally: on}}
    steps: close G2
    refused: {1: synchronising}
  - {name: such a source onto a dead board, with: *own, steps: "open TIE, close G2"}

  - {name: into a failed source, failed: G1, steps: close TIE, refused: {1: dead equipment}, says: feed back into G1, names: [Q1]}
  - {name: its breaker open first, failed: G1, steps: "open Q1, close TIE", lost: []}
  - {name: a diode stops a back-feed, with: {Q1: {non_return: true}}, failed: G1, steps: close TIE}
  - {name: a failed breaker feeds nothing back, failed: "G1,Q1", steps: close TIE}
  - {name: into a failed board, failed: B1, steps: "open Q1, close TIE", refused: {2: dead equipment}, names: [TIE]}
  - {name: a failed board left joined, failed: B1, steps: "", danger: G1 feeds back into B1 through Q1}
  - {name: a failed load may stay joined, failed: L1, steps: "open F1, close F1"}
  - {name: a back-feed that the step did not make, failed: G1, state: *tied, steps: "open F1, close F1", danger: B1 feeds back into G1}
  - {name: an empty store may be charged, with: &store {G1: {endurance: 600}}, state: {G1: {charge: 0}}, steps: close TIE}
  - {name: a failed store may not, with: *store, failed: G1, steps: close TIE, refused: {1: dead equipment}}
  - name: a standby that closes by itself
    with: {G1: {switch: starter, normally: off}, TIE: {normally: on}}
    steps: start G1, stop G1

  - name: a trip with both sides live
    with: &closed {TIE: {normally: on}}
    tripped: TIE
    steps: close TIE
    refused: {1: trips}
    warns: TIE tripped with both sides live
  - {name: reclosed by mistake it may be opened, with: *closed, tripped: TIE, steps: "close TIE, open TIE", refused: {1: trips}}
  - {name: other switches may move, with: *closed, tripped: TIE, steps: "open F1, close F1"}
  - {name: an intertrip with both sides live, with: *closed, state: {TIE: {tripped: true, trip_cause: intertrip}}, steps: close TIE}
  - {name: a suspect board from its other side, tripped: Q1, steps: close TIE, refused: {1: faults}, says: suspect section at B1}
  - {name: into a source at the far end of a two-way link, with: {Q1: {from: B1, to: G1, two_way: true}}, failed: G1, steps: close TIE, refused: {1: dead equipment}}
  - {name: a standby on a board that is normally dead, with: {G1: {switch: starter, normally: off}}, steps: close TIE, refused: {1: dead equipment}}
  - name: a standby that closes by itself through a two-way link
    with: {G1: {switch: starter, normally: off}, Q1: {two_way: true}, TIE: {normally: on}}
    steps: start G1, stop G1

  - name: the joint behind an open breaker may be live
    with: &bay {J: {joint: true}, Q1: {to: J}, D1: {from: J, to: B1, switch: disconnector}}
    steps: open Q1, close TIE
    lost: []
  - name: and so behind an open disconnector
    with: {<<: *bay, Q1: {from: J}, D1: {from: G1, to: J, switch: disconnector}}
    steps: open Q1, open D1, close TIE, close Q1
  - {name: not with its breaker closed, with: *bay, failed: G1, steps: close TIE, refused: {1: dead equipment}, names: [D1]}
  - {name: not if it has failed, with: {<<: *bay, J: {}}, failed: J, steps: "open Q1, close TIE", refused: {2: dead equipment}}
  - {name: a cable between two breakers is no joint, with: {<<: *bay, D1: {from: J, to: B1}}, steps: "open Q1, close TIE", refused: {2: dead equipment}}
  - {name: nor is one with a load, with: {<<: *bay, J: {demand: {power: 1}}}, steps: "open Q1, close TIE", refused: {2: dead equipment}}
  - {name: nor one with a branch, with: {<<: *bay, TAP: {}, FT: {from: J, to: TAP}}, steps: "open Q1, close TIE", refused: {2: dead equipment}}
  - {name: nor one with an earth switch, with: {<<: *bay, ES: {switch: disconnector, earths: J}}, steps: "open Q1, close TIE", refused: {2: dead equipment}}
  - {name: nor is a transformer, with: {<<: *bay, J: {}, G1: {source: hv}, Q1: {to: J, resource: hv}}, steps: "open Q1, close TIE", refused: {2: dead equipment}}
  - name: nor is an engine
    with: {<<: *bay, J: {source: power}, G1: {source: field}, Q1: {to: J, resource: field}}
    steps: open Q1, close TIE
    refused: {2: dead equipment}
  - {name: a failed tie that cannot synchronise may be opened, with: *unable, state: *tied, failed: TIE, steps: open TIE}
  - {name: a dead source is out of phase with nothing, with: {Q1: {synchronises: false}}, failed: G1, steps: "open Q1, close TIE, close Q1", refused: {3: dead equipment}}
  - {name: a battery feeds back through its charging link, with: {L1: {source: power, endurance: 600}}, steps: open Q1, refused: {1: dead equipment}, names: [F1]}
  - name: a standby whose breaker is normally open does not close by itself
    with: {G1: {switch: breaker, normally: off}, Q1: {normally: off}, TIE: {normally: on}}
    steps: close Q1
    refused: {1: dead equipment}

x-cases:
  - {name: an interlock that stays broken, plant: *two, state: *tied, locked: "Q1,Q2,TIE", safe: false, warns: stays broken}
  - {name: a mesh that stays, plant: *radial, state: *tied, locked: "Q1,Q2,TIE", safe: false, warns: not radial}
  - {name: a back-feed that stays, failed: B1, locked: Q1, lost: [L1], safe: false, warns: G1 feeds back into B1 through Q1}
  - {name: an unknown position is checked, failed: G1, state: {TIE: {position: unknown}}, only: [-Q1, +TIE]}
  - {name: unknown health is not relied on, unknown: G1, ends: {TIE: "on"}, relies_on_unknown: []}
  - {name: unless nothing else will do, unknown: G1, locked: TIE, only: [], relies_on_unknown: [G1]}
  - {name: a load may feed a board under work, with: {L1: {electrical: {generation_kw: 5}}}, isolate: B1, points: [Q1, TIE, F1], lost: [L1]}
  - {name: so may a motor, with: {L1: {switch: starter, restarts: false}}, isolate: B1, points: [Q1, TIE, F1], lost: [L1]}
  - {name: a plain load may not, isolate: B1, points: [Q1, TIE], lost: [L1]}
  - {name: a one-way tie is a point too, with: {TIE: {two_way: false}}, isolate: B1, points: [Q1, TIE], lost: [L1]}
  - name: an automatic switch is passed over
    with: {F1: {to: WAY}, WAY: {}, AUTO: {from: WAY, to: L1, operated: automatic}}
    isolate: L1
    points: [F1]
    lost: [L1]

x-questions:
  - name: can it synchronise
    of: TIE
    ended_by: [{TIE: {synchronises: true}}, {TIE: {on_when: off(Q1)}}, {plant: *two}, {plant: *radial}, {Q2: {from: G1}}]
  - name: given the fault level
    with: {Q2: {from: G1}}
    of: TIE
    ended_by: [{TIE: {synchronises: true}}, {plant: *two}, {Q2: {from: G2}}]
  - name: may its set run in parallel
    with: {SET: {source: power, switch: starter, normally: off}, QS: {from: SET, to: B1, normally: off}}
    of: QS
    ended_by: [{QS: {synchronises: true}}, {QS: {on_when: off(Q1)}}, {plant: {interlocks: [{at_most: 1, of: [Q1, QS]}]}}]
  - name: a power supply or diode in each feed
    with: {F3: {from: B2, to: L1}}
    of: L1
    ended_by: [{F1: {non_return: true}, F3: {non_return: true}}, {F1: {non_return: false}, F3: {non_return: false}}, {F3: {normally: off}}]

x-faults:
  - {name: every side that feeds it, state: *tied, faulted: B1, trips: [Q1, TIE]}
  - {name: not a tie with no source behind it, state: {<<: *tied, Q2: {position: off}}, faulted: B1, trips: [Q1]}
  - {name: each of two faults, faulted: "L1,L2", trips: [F1, F2]}

x-trips:
  - {name: both sides live, with: *closed, tripped: TIE, suspect: [], unclosable: [TIE]}
  - {name: the dead side of a tie, with: &fed {TIE: {normally: on}, Q1: {normally: off}}, tripped: TIE, suspect: [B1]}
  - {name: a failed source behind a tie explains it, with: *fed, tripped: TIE, failed: G2, suspect: [], causes: {TIE: [G2]}}
  - {name: of two dead sides the one with no source, with: {<<: *fed, G2: {switch: starter}}, tripped: TIE, state: {G2: {running: false}}, suspect: [B1]}
  - {name: both if neither has one, with: *fed, tripped: TIE, state: {Q2: {position: off}}, suspect: [B1, B2]}
  - {name: the dead sending side of a breaker, with: {<<: *closed, G1: {switch: starter}}, tripped: Q1, state: {G1: {running: false}}, suspect: [G1]}
  - name: trips on every side of a board
    with: {TIE: {normally: on}, Q2: {normally: off}}
    tripped: Q1,TIE,F1
    suspect: [B1]
  - {name: a failed source on the side that it fed explains nothing, with: *closed, tripped: Q1, failed: G2, suspect: [B1]}
  - {name: trips on every side of a board and its cable, with: {<<: *closed, CABLE: {}, FC: {from: B1, to: CABLE, switch: null}}, tripped: "Q1,TIE,F1", suspect: [B1, CABLE]}
  - {name: a starter and a breaker elsewhere, with: {L1: {switch: starter}}, tripped: "L1,F2", suspect: [L1, L2]}
