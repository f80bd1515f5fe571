# A double busbar with one feeder bay, whose cable has an earth switch.
defaults: {links: {resource: power, switch: breaker}}
elements:
  GRID: {source: power}
  BB1:
  BB2:
  BAY: {joint: true}
  J: {joint: true}
  CABLE:
  LOAD:
  OTHER:
  ES: {switch: disconnector, earths: CABLE}
links:
  IN: {from: GRID, to: BB1}
  COUPLER: {from: BB1, to: BB2, two_way: true}
  S1: {from: BB1, to: BAY, two_way: true, switch: disconnector}
  S2: {from: BB2, to: BAY, two_way: true, switch: disconnector, normally: off}
  Q: {from: BAY, to: J}
  D: {from: J, to: CABLE, switch: disconnector}
  F: {from: CABLE, to: LOAD, switch: null}
  QO: {from: BB2, to: OTHER}
priorities: [[LOAD, OTHER]]

x-orders:
  - {name: a bay moves to an empty bar, with: {QO: {from: BB1}}, steps: "close S2, open S1"}
  - {name: a disconnector on load, steps: open D, refused: {1: duties}, says: break current, names: [D]}
  - {name: a disconnector onto load, steps: "open Q, open D, close Q, close D", refused: {4: duties}, says: make current}
  - {name: with its breaker open, steps: "open Q, open D, close D, close Q"}
  - {name: with both sides dead, steps: "open IN, open D, close D"}
  - {name: a failed load is no open breaker, failed: LOAD, steps: open D, refused: {1: duties}}
  - {name: a failed breaker is no open breaker, failed: Q, steps: open D, refused: {1: duties}}
  - {name: a breaker of unknown position, state: {Q: {position: unknown}}, steps: open D, refused: {1: duties}}
  - {name: a disconnector on a fault, faulted: CABLE, steps: open D, refused: {1: duties}, says: current of the fault}
  - {name: with another path to the load, with: {BY: {from: BB2, to: CABLE}}, steps: open D, refused: {1: duties}}
  - {name: a bay moved on load, steps: "close S2, open S1", lost: []}
  - {name: a bay moved with the coupler open, steps: "open COUPLER, close S2", refused: {2: duties}}
  - {name: the only selector, steps: open S1, refused: {1: duties}}
  - {name: the coupler in mid-transfer, steps: "close S2, open COUPLER", refused: {2: duties}, names: [COUPLER, S1, S2]}
  - {name: the coupler after the transfer, steps: "close S2, open S1, open COUPLER"}
  - {name: the coupler of dead bars, steps: "close S2, open IN, open COUPLER"}
  - name: one of two couplers
    with: {SECOND: {from: BB1, to: BB2, two_way: true}}
    steps: close S2, open COUPLER, open SECOND
    refused: {3: duties}
  - {name: an open second coupler, with: {SECOND: {from: BB1, to: BB2, two_way: true, normally: off}}, steps: "close S2, open S1"}

  - {name: an earth on a live cable, steps: close ES, refused: {1: earths}, names: [ES, D], danger: not isolated from GRID}
  - {name: an earth behind a breaker only, steps: "open Q, close ES", refused: {2: earths}, says: not isolated at D}
  - name: an earth within its isolation
    steps: open Q, open D, close ES, open QO, close QO, open ES, close D, close Q
    checks: {3: Prove CABLE dead, 5: "", 6: is handed back}
    never_checks: {3: handed back, 6: Prove}
  - {name: an earth within a wider isolation, steps: "open Q, open S1, close ES"}
  - {name: the isolation undone, steps: "open Q, open D, close ES, close D", refused: {4: earths}, names: [ES]}
  - {name: a breaker outside the isolation, steps: "open Q, open D, close ES, close Q"}
  - {name: an earth taken off a live cable, state: {ES: {position: on}}, steps: open ES}
  - name: an earth with a source that no switch parts
    with: {D: {two_way: true}, SOLAR: {source: power}, FS: {from: SOLAR, to: CABLE, switch: null}}
    steps: open Q, open D, close ES
    refused: {3: earths}
    says: not isolated at SOLAR
  - {name: an earth of unknown position, state: {ES: {position: unknown}, Q: {position: off}, D: {position: off}}, steps: close D, refused: {1: earths}}
  - {name: the coupler in mid-transfer on a fault, faulted: BB2, state: {S2: {position: on}}, steps: open COUPLER, danger: fault on BB2}
  - {name: a point checked open with the earth on, state: {ES: {position: on}, Q: {position: off}, D: {position: unknown}}, steps: open D}
  - name: a disconnected coupler may be closed for a test
    with:
      C1: {joint: true}
      C2: {joint: true}
      COUPLER: {from: C1, to: C2}
      D1: {from: BB1, to: C1, two_way: true, switch: disconnector}
      D2: {from: C2, to: BB2, two_way: true, switch: disconnector}
    state: {S2: {position: on}, COUPLER: {position: off}, D1: {position: off}, D2: {position: off}}
    steps: close COUPLER
  - name: the coupler in mid-transfer between one-way selectors
    with: {S1: {two_way: false}, S2: {two_way: false}}
    steps: close S2, open COUPLER
    refused: {2: duties + dead equipment}
  - {name: the selector of an empty reserve bar, with: {QO: {from: BB1}}, steps: close S2}
  - name: an earth rests on a breaker with a source short of the disconnector
    with: {Q: {switch: disconnector, two_way: true}, D: {switch: breaker}, SOLAR: {source: power}, FS: {from: SOLAR, to: J, switch: null}}
    state: {ES: {position: on}, Q: {position: off}, D: {position: off}}
    steps: close D
    refused: {1: earths}
  - name: it rests on the disconnector of one feed and the breaker of another
    with: {Q: {switch: disconnector}, D: {switch: breaker}, BY: {from: BB2, to: CABLE, normally: off}}
    state: {ES: {position: on}, Q: {position: off}, D: {position: off}}
    steps: close Q, close BY
    refused: {1: earths, 2: earths}
  - {name: a selector makes no dead bar live, steps: "open QO, open COUPLER, close S2", refused: {3: duties}}

x-cases:
  - name: a casualty leaves an earth on
    state: &earthed {ES: {position: on}, Q: {position: off}, D: {position: off}}
    only: []
    lost: {LOAD: isolation}
  - {name: the way back takes it off first, state: *earthed, restore: true, steps: [[-ES], [+D], [+Q]]}
  - {name: unless it is locked, state: *earthed, locked: ES, restore: true, never: [-ES, +D], lost: [LOAD]}
  - {name: the disconnector is the point, isolate: CABLE, steps: [[-Q], [-D], [+ES]], points: [D], lost: [LOAD], never_says: Lock and tag Q}
  - {name: the disconnectors behind a breaker are, isolate: J, points: [S1, S2], lost: [LOAD]}

x-questions:
  - {name: is it a transformer, with: {CABLE: {capacity: 100}}, of: CABLE, ended_by: [{CABLE: {draws: {power: 1}}}, {D: {switch: breaker}}]}

x-isolations:
  - {name: the disconnector behind a breaker, with: &line {Q: {switch: disconnector}, D: {switch: breaker}}, isolate: CABLE, points: [Q]}
  - {name: not one that is locked on, with: *line, locked: Q, isolate: CABLE, points: [D]}
  - {name: nor a second breaker, with: {D: {switch: breaker}}, isolate: CABLE, points: [D]}
  - {name: the breaker if a selector is locked on, locked: S1, isolate: J, points: [Q]}
  - {name: the selectors if one is locked off, locked: S2, isolate: J, points: [S1, S2]}
  - {name: the breaker if its bay has another feeder, with: {TAP: {}, QT: {from: BAY, to: TAP}}, isolate: J, points: [Q]}
  - {name: a faulted switch is no point, faulted: D, isolate: CABLE, points: [S1, S2]}
  - {name: the feeders of a cable with an earth switch, with: {F: {switch: breaker}}, isolate: CABLE, points: [D, F]}
