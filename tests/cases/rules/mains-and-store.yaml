# A battery that gives 100 kW for 600 s, beside the mains, and a load of 50 kW.
defaults: {links: {resource: power, switch: breaker}}
elements:
  GRID: {source: power, capacity: 100}
  CELLS: {source: power, capacity: 100, endurance: 600}
  BUS:
  LOAD: {demand: {power: 50}}
  LAMP:
links:
  Q: {from: GRID, to: BUS}
  QB: {from: CELLS, to: BUS}
  F: {from: BUS, to: LOAD}
  FL: {from: BUS, to: LAMP}
priorities: [[LOAD]]

x-orders:
  - {name: idle beside the mains, steps: open FL, borrowed: {}}
  - {name: half load lasts twice as long, steps: open Q, borrowed: {LOAD: 1200}}
  - {name: it drains while a step is taken, steps: "open Q, open FL", borrowed: {LOAD: 1190}}
  - {name: a part charge, state: {CELLS: {charge: 0.25}}, steps: open Q, borrowed: {LOAD: 300}}
  - {name: an empty one, state: {CELLS: {charge: 0}}, steps: open Q, lost: [LOAD]}
  - {name: it runs out during a step, with: {FL: {seconds: 1300}}, steps: "open Q, open FL", lost: [LOAD]}
  - {name: it drains faster above its rating, state: {Q: {position: off}, LOAD: {load: 200}}, steps: "", danger: too high, borrowed: {LOAD: 300}}
  - {name: with no stated load it lasts its endurance, with: {LOAD: {demand: {}}}, steps: open Q, borrowed: {LOAD: 600}}
  - {name: and so with no capacity, with: {CELLS: {capacity: null}}, steps: open Q, borrowed: {LOAD: 600}}
  - {name: a load that the mains cannot carry alone, with: {GRID: {capacity: 30}}, steps: "", borrowed: {LOAD: 3000}}
  - name: a small store that runs out leaves all the load to the other
    with: &two {SMALL: {source: power, capacity: 100, endurance: 1}, QS: {from: SMALL, to: BUS, non_return: true}}
    steps: open Q
    borrowed: {LOAD: 1202}
  - {name: and so during a step, with: *two, steps: "open Q, open FL", borrowed: {LOAD: 1192}}
  - {name: an open second outlet does not spare it, with: {LOAD: {demand: {}}, QX: {from: CELLS, to: LAMP, normally: off}}, steps: open Q, borrowed: {LOAD: 600}}
  - name: each priority has the time of its own store
    with: {GRID: {capacity: 30}, PACK: {source: power, endurance: 5000}, FL: {from: PACK}}
    plant: {priorities: [[LOAD, LAMP]]}
    steps: ""
    borrowed: {LOAD: 3000, LAMP: 5000}
  - {name: a step of under a second, with: {FL: {seconds: 0.5}}, steps: "open Q, open FL", borrowed: {LOAD: 1199.5}}

x-cases:
  - {name: a battery under work is disconnected, isolate: CELLS, points: [QB], only: [-QB]}
  - {name: an empty one is still a source, state: {CELLS: {charge: 0}}, isolate: BUS, points: [Q, QB], lost: [LOAD]}
  - {name: so is a failed supply, failed: GRID, isolate: BUS, points: [Q, QB], lost: [LOAD]}
  - {name: borrowed time is better than none, with: {QB: {normally: off}}, failed: GRID, only: [-Q, +QB], borrowed: {LOAD: 1200}}
