# Two pumps of 100, one running, and users of 90 behind slow valves: low pressure, and what waits for it.
defaults: {links: {resource: water, switch: valve}}
elements:
  GRID: {source: power}
  P1: {source: water, switch: starter, restarts: false, capacity: 100}
  P2: {source: water, switch: starter, restarts: false, capacity: 100, normally: off}
  MAIN:
  A: {demand: {water: 60}}
  B: {demand: {water: 30}}
  C: {demand: {water: 50}}
  HEATER: {demand: {power: 10}}
links:
  Q1: {from: GRID, to: P1, resource: power, switch: breaker}
  Q2: {from: GRID, to: P2, resource: power, switch: breaker}
  QH: {from: GRID, to: HEATER, resource: power, switch: breaker, normally: off}
  V1: {from: P1, to: MAIN}
  V2: {from: P2, to: MAIN}
  VA: {from: MAIN, to: A, seconds: 60}
  VB: {from: MAIN, to: B, seconds: 60}
  VC: {from: MAIN, to: C, seconds: 60, normally: off}
priorities: [[A], [B]]

x-orders:
  - {name: a user too many, steps: open VC, refused: {1: ratings}, says: overload P1 by 40}
  - {name: an automatic valve does not wait, with: {VC: {operated: automatic}}, steps: open VC, danger: too high}
  - {name: nor does a load that draws no water, state: &low {VC: {position: on}}, steps: close QH, danger: too high}
  - {name: unless it overloads its own supply, with: {GRID: {capacity: 5}, QH: {operated: automatic}}, state: *low, steps: close QH, refused: {1: ratings}}
  - {name: a user that lowers the pressure further, state: *low, steps: "close VB, open VB", refused: {2: ratings}}
  - name: a user of one medium while another is low
    with: {COMPRESSOR: {source: air, capacity: 5}, TOOL: {demand: {air: 10}}, VT: {from: COMPRESSOR, to: TOOL, resource: air}}
    steps: open VC
    refused: {1: ratings}
  - {name: a needed pump is stopped, with: {P2: {normally: on}}, state: *low, steps: stop P2, refused: {1: ratings}}
  - {name: its power may be changed over, with: {P2: {normally: on, restarts: true}}, state: *low, steps: "open Q2, close Q2"}

  - {name: a dead main takes two pumps in turn, state: &dead {VC: {position: on}, P1: {position: off}}, steps: "start P1, start P2", lost: []}
  - {name: not if the second has failed, state: *dead, failed: P2, steps: "open Q2, start P1", refused: {2: ratings}}
  - {name: or is locked off, state: *dead, locked: P2, steps: start P1, refused: {1: ratings}}
  - {name: or is a last resort, with: {P2: {last_resort: true}}, state: *dead, steps: start P1, refused: {1: ratings}}
  - {name: or is too small, with: {P2: {capacity: 30}}, state: *dead, steps: start P1, refused: {1: ratings}}
  - {name: or has no power, state: *dead, steps: "open Q2, start P1", refused: {2: ratings}}
  - {name: a second pump in doubt is named, state: *dead, unknown: P2, steps: "start P1, start P2", checks: {1: Make sure of P2}}
  - {name: a user that shuts in 30 s is shed first, with: {VB: {seconds: 30}}, state: *dead, steps: start P1, refused: {1: ratings}}
  - {name: one that takes longer is not, with: {VB: {seconds: 31}}, state: *dead, steps: "start P1, start P2"}
  - {name: so is one with a quick starter behind its slow valve, with: {B: {switch: starter}}, state: *dead, steps: start P1, refused: {1: ratings}}
  - {name: and one with no switch of its own, with: {VB: {switch: null, seconds: null}}, state: *dead, steps: start P1, refused: {1: ratings}}
  - {name: and one that can be limited, with: {B: {min_demand: {water: 10}}}, state: *dead, steps: start P1, refused: {1: ratings}}

  - {name: a quick standby goes before slow shedding, with: &brief {P1: {short_time_capacity: 110}}, state: *low, steps: start P2}
  - {name: though one user is quick to shed, with: {<<: *brief, VB: {seconds: 5}}, state: *low, steps: start P2}
  - {name: one that takes half as long does not, with: {<<: *brief, P2: {seconds: 30}}, state: *low, steps: start P2, refused: {1: short time ratings}}
  - {name: nor does a quick step that brings no water, with: *brief, state: *low, steps: close QH, refused: {1: short time ratings}}
  - name: nor a pump while the power is overloaded too
    with: {<<: *brief, GRID: {capacity: 5, short_time_capacity: 6}, P2: {operated: remote}, QH: {normally: on}}
    state: *low
    steps: start P2
    refused: {1: short time ratings}
  - {name: stopping the overloaded pump is no quick cure, with: *brief, state: *low, steps: stop P1, refused: {1: short time ratings}}
  - name: a limit that saves no water sheds nothing
    with: {B: {demand: {water: 30, power: 10}, min_demand: {water: 30, power: 1}}, QB: {from: GRID, to: B, resource: power, switch: breaker}}
    state: *dead
    steps: start P1, start P2

x-cases:
  - {name: both pumps are started on a dead main, state: *dead, plant: {priorities: [[A, B, C]]}, only: [+P1, +P2]}
  - {name: one is started where one will do, state: {P1: {position: off}}, only: [+P1]}
