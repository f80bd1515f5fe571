# A 10 kV line of 5 ohms. With P MW at its end, the voltage there is (1 + sqrt(1 - P / 5)) / 2 pu:
# 0.947 for 1 MW, 0.887 for 2 MW, 0.816 for 3 MW, and there is no solution above 5 MW.
resources: {power: {unit: kW}}
defaults: {links: {resource: power, switch: breaker}}
elements:
  GRID: {source: power, electrical: {kv: 10}}
  FAR: {electrical: {kv: 10}}
  A: {demand: {power: 1000}}
  B: {demand: {power: 1000}, min_demand: {power: 100}}
  LAMP:
links:
  LINE: {from: GRID, to: FAR, electrical: {r_ohm: 5, x_ohm: 0.001}}
  QA: {from: FAR, to: A}
  QB: {from: FAR, to: B, normally: off}
  QL: {from: GRID, to: LAMP}
priorities: [[A]]
x-grid: &grid {needs: power_grid_model}

x-orders:
  - {<<: *grid, name: below the limit, steps: close QB, refused: {1: voltage}, says: FAR to 0.887 pu, names: [FAR]}
  - {<<: *grid, name: within it, steps: "open QA, close QB"}
  - {<<: *grid, name: a limit raised too far, steps: "limit B to 500, close QB, limit B to 1000", refused: {3: voltage}}
  - {<<: *grid, name: no solution, with: &huge {B: {demand: {power: 9000}}}, steps: close QB, refused: {1: voltage}, says: collapse}
  - {<<: *grid, name: an opening with no solution, with: *huge, state: &both {QB: {position: on}}, steps: open QA, danger: no solution}
  - {<<: *grid, name: a closing with no solution, with: *huge, state: *both, steps: "open QA, close QA", refused: {2: voltage}}
  - {<<: *grid, name: a current too high, with: {LINE: {electrical: {r_ohm: 0.01, x_ohm: 0.001, rated_kva: 1600}}}, steps: close QB, refused: {1: voltage}, says: LINE to 125.0%}
  - {<<: *grid, name: a broken limit made worse, state: {A: {load: 2000}}, steps: close QB, refused: {1: voltage}, says: 0.816 pu}
  - {<<: *grid, name: a broken limit made no worse, state: {A: {load: 2000}}, steps: "open QL, close QL"}
  - {<<: *grid, name: a limit broken by a wrong step, steps: "close QB, open QL, limit B to 950", refused: {1: voltage}, danger: no safe switching was found}
  - {<<: *grid, name: a generator left on a fault, with: &solar {A: {demand: {}, electrical: {generation_kw: 100}}}, faulted: FAR, steps: open LINE, danger: The generator A stays joined}
  - {<<: *grid, name: a generator parted from it, with: *solar, faulted: FAR, steps: "open LINE, open QA"}
  - {<<: *grid, name: a limit broken normally may be broken again, with: {A: {demand: {power: 2000}}}, state: {QA: {position: off}}, steps: close QA}
  - {<<: *grid, name: one broken worse now may stay so, with: {A: {demand: {power: 2000}}}, state: *both, steps: "open QB, close QB"}

x-cases:
  - {<<: *grid, name: a load that the voltage rules out, plant: {priorities: [[A], [B]]}, with: {B: {min_demand: {}}}, only: [], lost: {B: voltage}}
  - {<<: *grid, name: a limit that is broken normally, with: {A: {demand: {power: 2000}}}, only: [], warns: "0.887 pu, and it is no worse than before"}
  - <<: *grid
    name: the worse of two broken limits is named
    with:
      A: {demand: {power: 2000}}
      REMOTE: {demand: {power: 3000}, electrical: {kv: 10}}
      SECOND: {from: GRID, to: REMOTE, electrical: {r_ohm: 5, x_ohm: 0.001}}
    only: []
    warns: REMOTE to 0.816 pu
  - {<<: *grid, name: a collapse that stays has no figures, with: *huge, state: *both, locked: "LINE,QA,QB", plant: {priorities: [[LAMP]]}, safe: false, power_flow: null, warns: has no solution}
