# One supply, one board and two loads: locks, failures, site conditions, faults, trips and shutdowns.
defaults: {links: {resource: power, switch: breaker}}
elements:
  GRID: {source: power}
  BUS:
  A:
  B:
links:
  Q: {from: GRID, to: BUS}
  QA: {from: BUS, to: A}
  QB: {from: BUS, to: B, normally: off}
priorities: [[A], [B]]

x-orders:
  - {name: a failed UPS is not made live, with: {BUS: {source: power, endurance: 600}}, failed: BUS, steps: "open Q, close Q", refused: {2: dead equipment}, danger: feeds back into BUS}
  - {name: locked on, locked: QA, steps: open QA, refused: {1: locks}, says: locked on, names: [QA]}
  - {name: locked off, locked: QB, steps: close QB, refused: {1: locks}, says: locked off}
  - {name: another is locked, locked: QA, steps: close QB, checks: {1: ""}}
  - name: a locked load may be limited
    with: {A: {switch: starter, demand: {power: 10}, min_demand: {power: 2}}}
    locked: A
    steps: limit A to 5
    limits: {A: 5}
  - {name: a failed switch goes on, failed: QB, steps: close QB, refused: {1: failed equipment}}
  - {name: a failed switch goes off, failed: QA, steps: open QA}
  - {name: unavailable goes on, plant: &sea {modes: {sea: {unavailable: [QA, QB]}}}, steps: close QB, refused: {1: failed equipment}, says: unavailable}
  - {name: unavailable goes off, plant: *sea, steps: open QA}
  - {name: unavailable carries nothing, plant: *sea, steps: "", lost: [A, B]}

  - {name: on_when false, with: &after {QB: {on_when: off(QA)}}, steps: close QB, refused: {1: site conditions}, says: off(QA)}
  - {name: on_when true, with: *after, steps: "open QA, close QB", checks: {1: "", 2: off(QA)}}
  - {name: on_when does not bind an opening, with: *after, steps: "open QA, close QB, close QA, open QB", checks: {4: ""}}
  - {name: off_when false, with: &before {QA: {off_when: on(QB)}}, steps: open QA, refused: {1: site conditions}, says: on(QB)}
  - {name: off_when true, with: *before, steps: "close QB, open QA, close QA", checks: {2: on(QB), 3: ""}}
  - {name: a condition is judged before the step, with: {QB: {on_when: B}}, steps: close QB, refused: {1: site conditions}}
  - {name: a condition on what runs, with: {QB: {on_when: A}}, steps: close QB}
  - {name: a condition on health is false, with: &healthy {QB: {on_when: ok(A)}}, failed: A, steps: close QB, refused: {1: site conditions}}
  - {name: a condition on health is true, with: *healthy, steps: "open QA, close QB"}
  - {name: not, with: {QB: {on_when: not A}}, steps: "close QB, open QB, open QA, close QB", refused: {1: site conditions}}
  - name: two of three
    with: {QB: {on_when: "atleast(2, off(Q), off(QA), B)"}}
    steps: open QA, close QB, open QB, open Q, close QB
    refused: {2: site conditions}
  - name: a condition through helpers
    plant: {logic: {first: second, second: A}}
    with: {QB: {on_when: first}}
    steps: close QB, open QB, open QA, close QB
    refused: {4: site conditions}
  - name: a cycle of helpers is not true
    plant: {logic: {first: second, second: first or B}}
    with: {QB: {on_when: first}}
    steps: close QB
    refused: {1: site conditions}
  - name: a condition on a goal
    plant: {goals: {lit: A}}
    with: {QB: {on_when: lit}}
    steps: close QB, open QB, open QA, close QB
    refused: {4: site conditions}
  - {name: a condition on an unknown position, with: *after, state: {QA: {position: unknown}}, steps: close QB, refused: {1: site conditions}}

  - {name: onto a fault, faulted: B, steps: close QB, refused: {1: faults}, says: the fault on B, names: [B, QB]}
  - {name: beside a fault that is cut off, faulted: B, steps: "open QA, close QA"}
  - {name: a fault from further up, faulted: B, steps: "open Q, close QB, close Q", refused: {3: faults}, names: [B, QB, BUS, Q]}
  - {name: a fault left fed, faulted: A, steps: "", danger: Nothing parts the fault on A from GRID, lost: [A, B]}
  - {name: a fault cut off, faulted: A, steps: "open QA, close QB", lost: [A]}
  - {name: an opening that leaves a fault fed, faulted: BUS, steps: open QA, danger: fault on BUS}
  - {name: a breaker does not clear its own short, short: QA, steps: open QA, danger: fault on QA}
  - {name: the next breaker clears it, short: QA, steps: open Q}
  - {name: a starter does not isolate a fault, with: {A: {switch: starter}}, short: A, steps: stop A, danger: fault on A}
  - {name: the breaker of a load does, with: {A: {switch: breaker}, QA: {switch: null}}, short: A, steps: open A}
  - {name: a fault behind an unknown position, faulted: B, state: {QB: {position: unknown}}, steps: "open Q, close Q", refused: {2: faults}}

  - {name: an unexplained trip, tripped: QA, steps: close QA, refused: {1: faults}, says: suspect section at A, warns: the trip of QA. Keep A dead}
  - {name: an explained trip, tripped: QA, failed: A, steps: close QA, checks: {1: put down to A}}
  - {name: overcurrent, state: {QA: {tripped: true, trip_cause: overcurrent}}, steps: close QA, refused: {1: faults}}
  - {name: earth fault, state: {QA: {tripped: true, trip_cause: earth_fault}}, steps: close QA, refused: {1: faults}}
  - {name: differential, state: {QA: {tripped: true, trip_cause: differential}}, steps: close QA, refused: {1: faults}}
  - name: undervoltage
    state: {QA: {tripped: true, trip_cause: undervoltage}}
    steps: close QB, close QA, open QA
    checks: {1: "", 2: tripped on undervoltage, 3: ""}
  - name: a trip on a fault that is explained
    failed: A
    state: {QA: {tripped: true, trip_cause: overcurrent}}
    steps: close QA
    checks: {1: put down to A}
  - {name: a failure elsewhere explains nothing, tripped: QA, failed: B, steps: close QA, refused: {1: faults}}

  - {name: supplying what is inhibited, inhibited: B, steps: close QB, refused: {1: shutdowns}, names: [B]}
  - {name: supplying something else, inhibited: B, steps: "open QA, close QA"}
  - {name: inhibited and left running, inhibited: A, steps: close QB, danger: "emergency shutdown: A"}
  - {name: inhibited and taken off, inhibited: A, steps: open QA}
  - {name: inhibited and fed from further up, inhibited: A, steps: "open Q, close Q", refused: {2: shutdowns}}
  - {name: inhibited and only stopped, with: {A: {switch: starter}}, inhibited: A, steps: stop A, danger: "emergency shutdown: A"}
  - {name: inhibited with its own breaker open, with: {A: {switch: breaker}}, inhibited: A, steps: open A}
  - {name: an inhibited switch on a dead board, inhibited: QB, steps: "open Q, close QB", refused: {2: shutdowns}}
  - {name: an inhibited link left live, inhibited: QA, steps: "", danger: "emergency shutdown: QA"}
  - {name: an inhibited link opened, inhibited: QA, steps: open QA}
  - {name: an inhibited link left dead, inhibited: QA, steps: open Q}
  - {name: an inhibited mains still feeds, inhibited: GRID, steps: open QA, danger: "emergency shutdown: GRID"}
  - {name: an inhibited mains is shut off, inhibited: GRID, steps: open Q}

  - {name: a load-break switch on a fault, with: &weak {QA: {switch: load_break}}, faulted: A, steps: open QA, refused: {1: duties}, says: current of the fault on A}
  - {name: the breaker first, with: *weak, faulted: A, steps: "open Q, open QA, close Q", lost: [A, B]}
  - {name: a load-break switch on load, with: *weak, steps: "open QA, close QA"}
  - {name: a load-break switch in its own fault, with: *weak, faulted: QA, steps: open QA, refused: {1: duties}}
  - {name: a load-break switch clear of the fault, with: *weak, faulted: B, steps: open QA}
  - {name: a fuse on a fault, with: &fused {QA: {switch: fuse}}, faulted: A, steps: pull QA, refused: {1: duties}}
  - {name: an unblown fuse, with: *fused, steps: "pull QA, fit QA"}
  - {name: a blown fuse, with: *fused, tripped: QA, failed: A, steps: fit QA, refused: {1: duties}, says: replaced}
  - {name: a load that rides through feeds nothing back, with: &riding {A: {ride_through: {power: 60}}}, steps: open Q}
  - {name: nor does it keep an inhibited feeder live, with: *riding, inhibited: QA, steps: open Q}

  - name: one of two feeders that are both needed
    with: {A: {demand: {power: 10}}, QA: {capacity: 6}, QA2: {from: BUS, to: A, capacity: 6}}
    steps: open QA2
    refused: {1: ratings}
    names: [QA]
  - name: an opening that leaves an overload as it is
    with: &overloaded {GRID: {capacity: 5}, A: {demand: {power: 10}}, Q2: {from: GRID, to: BUS}}
    steps: open Q2
    danger: too high
  - name: an opening that makes it a little worse
    with: {<<: *overloaded, SMALL: {source: power, capacity: 1}, QS: {from: SMALL, to: BUS}}
    steps: open QS
    refused: {1: ratings}
  - {name: an earth behind a breaker where there is no disconnector, with: {ES: {switch: disconnector, earths: A}}, steps: "open Q, close ES"}
  - name: inhibited with one of two feeders left on
    with: {A: {switch: starter}, QA2: {from: BUS, to: A}}
    inhibited: A
    steps: stop A, open QA
    danger: "emergency shutdown: A"
  - {name: inhibited and failed but still live, inhibited: A, failed: A, steps: "", danger: "emergency shutdown: A"}
  - {name: a load-break switch away from a fault that is fed, with: {<<: *weak, G2: {source: power}, QB: {from: G2, normally: on}}, faulted: B, steps: "open QA, open QB"}
  - {name: the disconnector of a source onto load, with: {GRID: {switch: disconnector, normally: off}}, steps: close GRID, refused: {1: duties}, says: make current}
  - {name: a load with a disconnector may be limited, with: {A: {switch: disconnector, demand: {power: 10}, min_demand: {power: 2}}}, steps: limit A to 5}
  - {name: a blown fuse may be pulled again, with: *fused, tripped: QA, failed: A, steps: "fit QA, pull QA", refused: {1: duties}}
  - {name: a limit is bound by no condition, with: {A: {switch: starter, off_when: B, demand: {power: 10}, min_demand: {power: 2}}}, steps: limit A to 5, checks: {1: ""}}
  - {name: a limit feeds no fault, with: {A: {demand: {power: 10}, min_demand: {power: 2}}}, faulted: BUS, steps: "limit A to 5, open Q"}
  - {name: onto a dead fault while another is fed, with: {G2: {source: power}, X: {}, QX: {from: G2, to: X}}, faulted: "B,X", steps: "open Q, close QB, open QX"}
  - {name: an earth rests on the nearer of two open breakers, with: {ES: {switch: disconnector, earths: A}}, steps: "open Q, open QA, close ES, close QA", refused: {4: earths}}
  - {name: ride-through is whole again once the supply is back, with: *riding, steps: "open Q, close QB, close Q, open QB, open Q", borrowed: {A: 60}}
  - {name: a limit starts nothing, with: {A: {switch: starter, normally: off, demand: {power: 10}, min_demand: {power: 2}}}, steps: limit A to 5, lost: [A, B]}

x-cases:
  - {name: a lock is the cause, locked: QB, only: [], lost: {B: lock}}
  - {name: no fuse is fitted in a casualty, with: {QB: {switch: fuse}}, only: [], lost: {B: switch}}
  - {name: a fault that cannot be cut off, faulted: BUS, locked: Q, lost: [A, B], safe: false, warns: cannot be isolated from GRID}
  - {name: a fault that can, faulted: A, only: [-QA, +QB], lost: [A], safe: true, never_warns: cannot be isolated}
  - {name: a shutdown that cannot be made, inhibited: A, locked: "Q,QA,QB", lost: [B], safe: false, warns: No safe switching takes A off supply}
  - {name: a shutdown, inhibited: A, only: [-QA, +QB], lost: {A: inhibit}, safe: true, never_warns: No safe switching}
  - name: a point is tagged
    plant: {priorities: [[A]]}
    isolate: A
    only: [-QA]
    points: [QA]
    lost: {A: isolation}
    checks: {-QA: Lock and tag QA}
    never_warns: NOT complete
  - {name: a switch that is locked on is no point, isolate: A, locked: QA, points: [Q], lost: [A, B], safe: true}
  - {name: a switch is not its own point, isolate: QA, points: [Q], lost: [A, B], safe: true}
  - {name: a starter is no point for what it feeds, with: {BUS: {switch: starter}}, locked: QA, isolate: A, points: [Q], lost: [A, B]}
  - name: a point that cannot be opened
    plant: {priorities: [[A]]}
    with: {QA: {off_when: "false"}}
    isolate: A
    safe: false
    never: [-QA]
    warns: no safe way was found to put QA off

x-faults:
  - {name: the nearest breaker, faulted: A, trips: [QA]}
  - {name: not one that only feeds a load, faulted: BUS, trips: [Q]}
  - {name: a fuse, with: *fused, faulted: A, trips: [QA]}
  - {name: no load-break switch, with: *weak, faulted: A, trips: [Q]}
  - {name: the next if it is locked, locked: QA, faulted: A, trips: [Q]}
  - {name: the next if it sticks, stuck: [QA], faulted: A, trips: [Q]}
  - {name: none for a fault that is not fed, faulted: B, trips: []}
  - {name: the next for a short in a breaker, short: QA, trips: [Q]}
  - {name: the breaker of the load itself, with: {A: {switch: breaker}}, faulted: A, trips: [A]}
  - {name: but not on a dead board, with: {A: {switch: breaker}}, state: {Q: {position: off}}, faulted: A, trips: []}
  - {name: none behind a failed board, failed: BUS, faulted: A, trips: []}

x-trips:
  - {name: up to the next breakers, tripped: Q, suspect: [BUS]}
  - {name: or fuses, with: *fused, tripped: Q, suspect: [BUS]}
  - {name: past a breaker that saw the fault, tripped: Q, state: {QA: {fault_passed: true}}, suspect: [A]}
  - {name: a stopped motor too, with: {QA: {switch: null}, A: {switch: starter, normally: off}}, tripped: Q, suspect: [BUS, A]}
  - {name: the side that it fed where both are dead, tripped: QA, state: {Q: {position: off}}, suspect: [A]}
  - {name: a load that rides through is not live, with: *riding, tripped: QA, suspect: [A]}
  - {name: a starter suspects its own equipment, with: {BUS: {switch: starter}, QA: {switch: null}}, tripped: BUS, suspect: [BUS], dead: [BUS, A]}
  - {name: and leaves its board live, with: {A: {switch: starter}}, tripped: A, suspect: [A], dead: [A]}
  - {name: so does the breaker of a load, with: {A: {switch: breaker}}, tripped: A, suspect: [A], dead: [A]}
  - {name: a breaker that is an element, with: {BUS: {switch: breaker}, Q: {switch: null}, QA: {switch: null}}, tripped: BUS, suspect: [A]}
  - {name: a short in the next breaker explains it, tripped: Q, short: QA, suspect: [], causes: {Q: [QA]}}
  - {name: a mere failure of that breaker does not, tripped: Q, failed: QA, suspect: [BUS]}
  - {name: its own failure does, tripped: Q, failed: Q, suspect: [], causes: {Q: [Q]}}
  - {name: so does a failed source, tripped: QA, failed: GRID, suspect: [], causes: {QA: [GRID]}}
  - {name: but not one that was cut off, tripped: QA, failed: GRID, state: {Q: {position: off}}, suspect: [A]}
  - {name: it stays explained after the repair, tripped: QA, failed: A, then: [{A: {health: ok}}], suspect: []}
  - {name: a fault located later ends it, tripped: QA, then: [{A: {health: faulted}}], suspect: []}
  - {name: so does a reset, tripped: QA, then: [{QA: {tripped: false}}], suspect: []}
  - {name: two trips in series each keep their section, with: {QB: {normally: on}}, tripped: "Q,QA", suspect: [BUS, A]}
  - {name: its own indicator does not lead back through it, tripped: QA, state: {Q: {position: off}, QA: {fault_passed: true}}, suspect: [A]}
  - {name: a failed source behind a failed link explains nothing, tripped: QA, failed: "GRID,Q", suspect: [A]}
  - {name: an explained trip ends with its reset, tripped: QA, failed: A, then: [{QA: {tripped: false}}], suspect: [], causes: {}}
  - {name: not what a compressor supplies, with: {A: {source: air}, TOOL: {}, HOSE: {from: A, to: TOOL, resource: air, switch: null}}, tripped: QA, suspect: [A]}

x-isolations:
  - {name: no switch is left, locked: "Q,QA", isolate: A, points: [], unisolated: [GRID]}
  - {name: a starter isolates the source that it stops, with: {GRID: {switch: starter}}, locked: "Q,QA", isolate: A, points: [GRID]}
  - {name: and its own equipment, with: {A: {switch: starter}}, isolate: A, points: [A, QA]}
  - {name: a source is disconnected, isolate: GRID, points: [Q]}
  - {name: an automatic switch stays if the next would lose more, with: {QA: {operated: automatic}}, isolate: A, points: [QA]}
  - {name: or is automatic too, with: &auto {WAY: {}, QA: {to: WAY, operated: automatic}, AUTO: {from: WAY, to: A, operated: automatic}}, isolate: A, points: [AUTO]}
  - {name: or if there is no next, with: {Q: {operated: automatic}}, isolate: BUS, points: [Q]}
  - {name: a motor on a cable is cut off from a board, with: {CABLE: {}, QA: {to: CABLE}, FA: {from: CABLE, to: A, switch: null}, A: {switch: starter, restarts: false}}, isolate: BUS, points: [Q, QA]}
  - {name: not one behind a further switch, with: {SUB: {}, QA: {to: SUB}, FA: {from: SUB, to: A}, A: {switch: starter, restarts: false}}, isolate: BUS, points: [Q]}
  - {name: a generator with no switch, with: {A: {electrical: {generation_kw: 5}}, QA: {switch: null}}, isolate: BUS, points: [Q], unisolated: [A]}
  - {name: the breaker of the load itself, with: {A: {switch: breaker}}, isolate: A, points: [A]}
  - {name: a motor that is worked on too is only stopped, with: {A: {switch: starter, restarts: false}}, isolate: "BUS,A", points: [Q, A]}
  - name: one automatic switch is passed over though another cannot be
    with: {<<: *auto, QA: {to: WAY}, DIRECT: {from: GRID, to: A, operated: automatic}}
    isolate: A
    points: [QA, DIRECT]
  - {name: the next will do if the other loads have failed, with: {QA: {operated: automatic}}, failed: B, isolate: A, points: [Q]}
  - {name: a breaker that is an element, with: {BUS: {switch: breaker}, QA: {switch: null}}, isolate: A, points: [BUS]}
