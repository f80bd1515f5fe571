# Two supplies in parallel at high voltage, each with a transformer; the low-voltage boards have a tie.
defaults: {links: {resource: hv, switch: breaker}}
elements:
  G1: {source: hv}
  G2: {source: hv}
  H1:
  H2:
  T1:
  T2:
  B1:
  B2:
  L1:
  L2:
links:
  Q1: {from: G1, to: H1}
  Q2: {from: G2, to: H2}
  HT: {from: H1, to: H2, two_way: true}
  P1: {from: H1, to: T1}
  P2: {from: H2, to: T2}
  S1: {from: T1, to: B1, resource: lv}
  S2: {from: T2, to: B2, resource: lv}
  LT: {from: B1, to: B2, resource: lv, two_way: true, normally: off}
  F1: {from: B1, to: L1, resource: lv}
  F2: {from: B2, to: L2, resource: lv}
priorities: [[L1, L2]]

x-orders:
  - {name: a supply's own disconnector makes no transformer live, with: {G1: {switch: disconnector, normally: off}, Q1: {switch: null}, HT: {normally: off}, S1: {normally: off}}, steps: close G1, refused: {1: duties}}
  - {name: a coupler that feeds one way only, with: {HT: {two_way: false}}, steps: "close LT, open HT", refused: {2: weak coupling}}
  - {name: in parallel through the transformers only, steps: "close LT, open HT", refused: {2: weak coupling}, says: leave G1 and G2 in parallel, names: [T1, T2]}
  - {name: with the low-voltage tie open, steps: open HT}
  - {name: with one source, steps: "close LT, open Q2, open S2, open HT"}
  - {name: with a second tie, with: {HT2: {from: H1, to: H2, two_way: true}}, steps: "close LT, open HT"}
  - {name: with a diode for a tie, with: {LT: {two_way: false, non_return: true}}, steps: "close LT, open HT"}
  - {name: a source taken out of parallel, steps: "close LT, open Q2"}
  - {name: the low-voltage tie opened again, steps: "close LT, open LT"}
  - {name: in phase through transformers, with: &unable {LT: {synchronises: false}}, steps: close LT}
  - {name: out of phase through them, with: *unable, steps: "open HT, close LT", refused: {2: synchronising}}
  - {name: an inverter is a source of its own, with: *unable, plant: {resources: {hv: {synchronise: false}}}, steps: close LT, refused: {1: synchronising}}
  - {name: a transformer fed back, steps: "close LT, open P1", refused: {2: dead equipment}, names: [S1]}
  - {name: its low-voltage side first, steps: "close LT, open S1, open P1", lost: []}
  - {name: a failed transformer left live, failed: T1, steps: open S1, danger: H1 feeds back into T1}
  - {name: a disconnector makes no transformer dead, with: {P1: {switch: disconnector}}, steps: "open S1, open P1", refused: {2: duties}}
  - {name: a fault fed through a transformer, with: &weak {F1: {switch: load_break}}, faulted: L1, steps: open F1, refused: {1: duties}}
  - {name: with the transformer's supply open, with: *weak, faulted: L1, steps: "open P1, open F1"}
  - {name: with the sources open, with: *weak, faulted: L1, steps: "open Q1, open Q2, open F1"}
  - {name: with the board before it failed, with: *weak, faulted: L1, failed: H1, steps: "open Q1, open HT, open F1"}
  - {name: a suspect section goes through a transformer, with: {S1: {switch: null}}, tripped: P1, steps: close LT, refused: {1: faults}}
  - {name: trips on both sides clear the board, tripped: "P1,S1", steps: close LT, lost: []}
  - {name: an inhibited tie that is live from its far end, inhibited: LT, state: {LT: {position: on}}, steps: open S1, danger: "emergency shutdown: LT"}
  - {name: a transformer feeds a failed board, failed: B1, steps: "", danger: T1 feeds back into B1}
  - {name: a failed board passes no fault current, with: *weak, faulted: L1, failed: H1, steps: open F1, danger: feeds back into H1}
  - {name: a starter couples nothing, with: {L1: {switch: starter}}, steps: "close LT, stop L1"}
  - {name: two transformers on one side couple nothing, with: {T3: {}, L3: {}, P3: {from: H1, to: T3}, F3: {from: T3, to: L3, resource: lv}}, steps: open HT}
  - {name: nor does the disconnector of a source make one dead, with: {G1: {switch: disconnector}, Q1: {switch: null}}, steps: "open HT, open S1, open G1", refused: {3: duties}}
  - {name: a failed tie couples nothing, failed: HT, state: {LT: {position: on}}, steps: open HT}
  - name: the breaker of a transformer out of phase
    with: {T2: {switch: breaker, normally: off, synchronises: false}, S2: {switch: null}, LT: {normally: on}, HT: {normally: off}}
    steps: close T2
    refused: {1: synchronising}
  - {name: a load with two feeders is no transformer, with: {X: {}, X1: {from: H1, to: X}, X2: {from: H2, to: X}}, steps: "open P2, open HT"}
  - {name: a disconnector makes no transformer live, with: {Q1: {switch: disconnector, normally: off}, HT: {normally: off}, S1: {normally: off}}, steps: close Q1, refused: {1: duties}}
  - {name: a source that feeds a fault is live, with: {F1: {switch: disconnector}}, faulted: H1, steps: open F1, refused: {1: duties}}

x-cases:
  - {name: a transformer feeds back, isolate: H1, points: [Q1, HT, P1], ends: {LT: "on"}}

x-trips:
  - {name: through a transformer, with: {S1: {switch: null}}, tripped: P1, suspect: [T1, B1]}
  - {name: on both sides of one, tripped: "P1,S1", suspect: [T1]}
  - {name: its failure explains both, tripped: "P1,S1", failed: T1, suspect: [], causes: {P1: [T1], S1: [T1]}}
  - {name: though another winding stays on, with: {L3: {}, F3: {from: T1, to: L3, resource: lv}}, tripped: "P1,S1", suspect: [T1]}
  - {name: a trip elsewhere keeps its own section, tripped: "P1,F2", suspect: [T1, L2]}
  - {name: so does one that came first, tripped: S1, then: [{P1: {tripped: true}}], suspect: [T1, B1]}
  - {name: an undervoltage trip upstream clears nothing, tripped: S1, state: {P1: {tripped: true, trip_cause: undervoltage}}, suspect: [B1]}
  - {name: a failed source beyond a transformer explains it, tripped: F1, failed: G1, state: {HT: {position: off}}, suspect: [], causes: {F1: [G1]}}

x-isolations:
  - {name: both sides of a transformer, isolate: T1, points: [P1, S1]}
  - {name: a disconnector beyond a transformer is no point, with: {P1: {switch: disconnector}}, isolate: B1, points: [S1, LT]}
  - {name: a rectifier by its input, with: {S1: {switch: null}}, plant: {resources: {lv: {synchronise: false}}}, isolate: B1, points: [P1, LT]}
