# A feeder of three sections, with a tie at its far end: how much of it is suspect after a trip.
defaults: {links: {resource: power, switch: load_break, two_way: true}}
elements:
  GRID: {source: power}
  OTHER: {source: power}
  S1:
  S2:
  S3:
links:
  Q: {from: GRID, to: S1, switch: breaker, two_way: false}
  A: {from: S1, to: S2}
  B: {from: S2, to: S3}
  TIE: {from: OTHER, to: S3, switch: breaker, two_way: false, normally: off}
priorities: [[S1, S2, S3]]

x-orders:
  - {name: all of it without indicators, tripped: Q, steps: "open B, close TIE", refused: {2: faults}, warns: "Keep S1, S2 and S3 dead"}
  - name: between the indicators
    tripped: Q
    state: {A: {fault_passed: true}, B: {fault_passed: false}}
    steps: open A, open B, close TIE, close Q
    lost: [S2]
  - {name: all beyond the last that saw it, tripped: Q, state: {A: {fault_passed: true}}, steps: "", warns: Keep S2 and S3 dead}
  - {name: all short of one that did not, tripped: Q, state: {B: {fault_passed: false}}, steps: "", warns: Keep S1 and S2 dead}
  - name: all of it if they contradict each other
    tripped: Q
    state: {A: {fault_passed: false}, B: {fault_passed: true}}
    steps: ""
    warns: Keep S1, S2 and S3 dead
  - {name: an open point ends the section, tripped: Q, state: {B: {position: off}}, steps: close TIE}
  - {name: one of unknown position does not, tripped: Q, state: {B: {position: unknown}}, steps: "open B, close TIE", refused: {2: faults}}
  - {name: a located fault clears the rest, tripped: Q, faulted: S1, steps: "open A, close TIE", lost: [S1]}
  - name: a failure outside the narrowed part explains nothing
    tripped: Q
    failed: S1
    state: {B: {fault_passed: true}}
    steps: open B, close TIE
    refused: {2: faults}

x-trips:
  - {name: suspicion outlasts the switching, tripped: Q, then: [{B: {position: off}}], suspect: [S1, S2, S3]}
  - name: a reset leaves a narrowed part that is cut off
    tripped: Q
    state: &second {A: {fault_passed: true}, B: {fault_passed: false}}
    then: [{A: {position: off}}, {Q: {tripped: false, position: on}}]
    suspect: [S2]
    dead: [S2, S3]
  - {name: but clears one that is still joined, tripped: Q, state: *second, then: [{Q: {tripped: false}}], suspect: []}
  - {name: beyond the last of two that saw it, tripped: Q, state: {A: {fault_passed: true}, B: {fault_passed: true}}, suspect: [S3]}
  - name: a contradiction on one branch leaves all of it
    with: {SPUR: {}, C: {from: S1, to: SPUR}}
    tripped: Q
    state: {A: {fault_passed: false}, B: {fault_passed: true}, C: {fault_passed: true}}
    suspect: [S1, S2, S3, SPUR]
  - {name: not back through a diode, with: {SIDE: {}, FS: {from: OTHER, to: SIDE, normally: off}, DIODE: {from: SIDE, to: S2, two_way: false, non_return: true}}, tripped: Q, suspect: [S1, S2, S3]}
  - {name: but on through one, with: {A: {two_way: false, non_return: true}}, tripped: Q, suspect: [S1, S2, S3]}
  - {name: not what is live from the other end, with: {B: {two_way: false}, TIE: {normally: on}}, tripped: Q, suspect: [S1, S2]}
  - {name: all of it from the far end too, state: {Q: {position: off}}, tripped: TIE, suspect: [S1, S2, S3]}
