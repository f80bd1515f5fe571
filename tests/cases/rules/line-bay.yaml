# A breaker between two disconnectors, and a line with a breaker at its far end: when a disconnector may move.
defaults: {links: {resource: power, switch: breaker}}
elements:
  GRID: {source: power}
  BAR:
  J1: {joint: true}
  J2: {joint: true}
  LINE:
  LOAD:
  OTHER:
links:
  IN: {from: GRID, to: BAR}
  DB: {from: BAR, to: J1, switch: disconnector}
  Q: {from: J1, to: J2}
  DL: {from: J2, to: LINE, switch: disconnector}
  QL: {from: LINE, to: LOAD}
  QO: {from: BAR, to: OTHER}
priorities: [[LOAD, OTHER]]

x-orders:
  - {name: behind its own breaker, steps: "open Q, open DL, open DB"}
  - {name: its own breaker closed and the far one open, steps: "open QL, open DB", refused: {2: duties}}
  - name: and so with an open branch beside its own
    with: &tap {TAP: {}, DT: {from: J1, to: TAP, switch: disconnector, normally: off}}
    steps: open QL, open DB
    refused: {2: duties}
  - {name: a closed branch beside its open breaker, with: *tap, state: {DT: {position: on}}, failed: TAP, steps: "open Q, open DB", refused: {2: duties}}
  - {name: with a disconnector between it and the open breaker, with: {Q: {switch: disconnector}}, steps: "open QL, open DB"}
  - {name: a bare length of conductor, with: &bare {Q: {switch: disconnector, normally: off}, QL: {switch: null}}, steps: "open DB, close DB"}
  - {name: not with a breaker in series, with: {<<: *bare, QL: {}}, steps: open DB, refused: {1: duties}}
  - {name: nor a bar with two ways out, with: {<<: [*bare, *tap]}, steps: open DB, refused: {1: duties}}
  - {name: a disconnector that is an element, with: {<<: *bare, DB: {switch: null}, J1: {joint: false, switch: disconnector}}, steps: open J1}
  - {name: a transformer with its secondary open, with: {Q: {switch: null}, LINE: {draws: {power: 1.02}}}, steps: "open QL, open DB", refused: {2: duties}}
  - {name: a failed load with no breaker, with: &direct {QO: {switch: disconnector}}, failed: OTHER, steps: open QO, refused: {1: duties}}
  - {name: a failed source makes nothing live, with: *direct, failed: GRID, steps: open QO}
  - {name: on a line that is live from its far end, with: {FAR: {source: power}, QL: {from: FAR, to: LINE}, DL: {two_way: true}}, steps: "open Q, open DL"}

x-isolations:
  - {name: the nearer of two disconnectors, with: {Q: {switch: disconnector}}, isolate: LINE, points: [DL]}
