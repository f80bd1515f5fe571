# A pump between valves, which feeds a header through a check valve beside a second supply.
defaults: {links: {resource: water, switch: valve}}
elements:
  GRID: {source: power}
  TANK: {source: water}
  MAIN: {source: water}
  PUMP: {switch: starter}
  PIPE:
  HEADER:
  USER:
links:
  Q: {from: GRID, to: PUMP, resource: power, switch: breaker}
  IN: {from: TANK, to: PUMP}
  OUT: {from: PUMP, to: PIPE}
  CHECK: {from: PIPE, to: HEADER, switch: null, non_return: true}
  VM: {from: MAIN, to: HEADER}
  VU: {from: HEADER, to: USER}
priorities: [[USER]]

x-orders:
  - {name: the inlet of a running pump, steps: close IN, refused: {1: valves}, names: [PUMP]}
  - {name: its outlet, steps: close OUT, refused: {1: valves}}
  - {name: stopped first, steps: "stop PUMP, close OUT, close IN, open IN, open OUT, start PUMP"}
  - {name: another valve, steps: close VM}
  - {name: its breaker is no valve, steps: open Q}
  - {name: one of two inlets, with: {IN2: {from: MAIN, to: PUMP}}, steps: "close IN, close IN2", refused: {2: valves}}
  - {name: one of two outlets, with: {OUT2: {from: PUMP, to: HEADER}}, steps: "close OUT, close OUT2", refused: {2: valves}}
  - {name: the only inlet with water, with: {IN2: {from: MAIN, to: PUMP}}, failed: MAIN, steps: close IN, refused: {1: valves}}
  - name: a valve beyond a branch
    with: &branch {IN: {from: SUCTION}, SUCTION: {}, TAP: {}, VT: {from: SUCTION, to: TAP}, SEA: {from: TANK, to: SUCTION}}
    steps: close SEA
    refused: {1: valves}
  - {name: the same with ride-through, with: {<<: *branch, PUMP: {ride_through: {water: 60}}}, steps: close SEA, refused: {1: valves}}
  - {name: an inlet that is dry already, with: {PUMP: {ride_through: {water: 60}}}, failed: TANK, steps: close IN}
  - {name: equipment with no starter, with: {PUMP: {switch: null}}, steps: "close OUT, close IN"}

  - {name: a valve onto a leak, leak: USER, steps: "close VU, open VU", refused: {2: faults}, says: the leak on USER}
  - {name: a check valve holds a leak back, leak: PIPE, steps: "stop PUMP, close OUT", lost: []}
  - {name: a plain pipe does not, with: {CHECK: {non_return: false}}, leak: PIPE, steps: "stop PUMP, close OUT", danger: leak on PIPE from MAIN}
  - {name: a leak leaves the power alone, leak: PUMP, steps: "close IN, close OUT"}
  - {name: a short leaves the water alone, short: PUMP, steps: open Q}
  - {name: a fault of unknown kind needs the breaker too, faulted: PUMP, steps: "close IN, close OUT", danger: GRID feeds back into PUMP}
  - {name: and the valves, faulted: PUMP, steps: open Q, danger: fault on PUMP from TANK}
  - {name: and its feeder trips, faulted: PUMP, protection: true, steps: "close IN, close OUT"}
  - {name: an inhibited pump may keep its water, inhibited: PUMP, steps: "stop PUMP, open Q"}

  - name: a check valve is no isolation
    with: &valved {CHECK: {to: SPOOL}, SPOOL: {}, STOP: {from: SPOOL, to: HEADER}}
    steps: "Isolates: PIPE, stop PUMP, close OUT"
    danger: not complete at STOP
  - {name: with the valve behind it shut, with: *valved, steps: "Isolates: PIPE, stop PUMP, close OUT, close STOP"}
  - name: no bleed behind a check valve
    with: {<<: *valved, BLEED: {switch: valve, drains: PIPE}}
    steps: stop PUMP, close OUT, open BLEED
    refused: {3: earths}
    names: [BLEED, STOP]
  - name: a bleed between shut valves
    with: {<<: *valved, BLEED: {switch: valve, drains: PIPE}}
    steps: stop PUMP, close OUT, close STOP, open BLEED, close BLEED
    checks: {4: Prove that the flow from PIPE stops, 5: is handed back}
  - {name: an outlet without which it stops, with: {OUT: {mutual: true}}, steps: close OUT, refused: {1: valves}}
  - {name: a valve that only takes its power away, with: {FUEL: {source: oil}, VF: {from: FUEL, to: GRID, resource: oil}}, steps: close VF, stops: {1: [PUMP]}}
  - {name: the outlet of a pump that rides through, with: {PUMP: {ride_through: {power: 60}}}, steps: "open Q, close OUT", refused: {2: valves}}
  - name: the last user of a pump that must deliver
    with: &bound {PUMP: {restarts: false}, OUT: {mutual: true}}
    steps: close VM, close VU
    refused: {2: valves}
    names: [PUMP]
  - {name: one that had no user already, with: *bound, state: {VU: {position: off}}, steps: close VM}
  - {name: one that need not deliver, with: {PUMP: {restarts: false}}, steps: close VU}
  - {name: an outlet valve that is an element, with: {PUMP: {ride_through: {power: 60}}, PIPE: {switch: valve}}, steps: "open Q, close PIPE", refused: {2: valves}}

x-cases:
  - {name: the valve behind a check valve is the point, with: *valved, isolate: PIPE, points: [OUT, STOP], never_warns: CHECK}
  - {name: a check valve that must be relied on is named, isolate: PIPE, points: [OUT], warns: CHECK}
  - {name: a pump is valved off on both sides, isolate: PUMP, locked: VM, points: [PUMP, Q, IN, OUT], order: [[-PUMP, -OUT, -IN]]}

x-questions:
  - {name: does it start again by itself, of: PUMP, ended_by: [{PUMP: {restarts: true}}, {PUMP: {restarts: false}}]}
  - {name: a valve in its outlet, with: {OUT: {switch: null}}, of: PUMP, ended_by: [{OUT: {switch: valve}}]}
  - {name: has nowhere to go, with: {PUMP: {restarts: false}}, of: PUMP, ended_by: [{OUT: {mutual: true}}, {OUT: {mutual: false}}]}

x-faults:
  - {name: the feeder of a pump for a fault of unknown kind, faulted: PUMP, trips: [Q]}
  - {name: nothing for a leak, leak: PUMP, trips: []}
  - {name: nor a breaker on the water side, with: {PUMP: {switch: breaker}}, leak: PUMP, trips: []}
  - {name: no feeder that it shares, with: &shared {BOARD: {}, LAMP: {}, Q: {to: BOARD}, FP: {from: BOARD, to: PUMP, resource: power, switch: null}, FL: {from: BOARD, to: LAMP, resource: power, switch: null}}, faulted: PUMP, trips: []}
  - {name: nor the incomer of a board, with: {<<: *shared, FL: {from: BOARD, to: LAMP, resource: power, switch: breaker}}, faulted: PUMP, trips: []}
  - {name: unless it is known to be a short, with: *shared, short: PUMP, trips: [Q]}

x-trips:
  - {name: a suspect motor leaves the water alone, tripped: Q, suspect: [PUMP], dead: [PUMP, PIPE]}
  - {name: nor does suspicion follow what it makes, with: {IN: {to: HEADER}}, tripped: Q, suspect: [PUMP]}

x-isolations:
  - {name: a check valve with nothing behind it, locked: VM, isolate: PIPE, points: [OUT], check_valves: [CHECK]}
  - {name: a main that stays under pressure is left in service, locked: "VU,VM", isolate: USER, points: [], unisolated: [MAIN]}
  - {name: one valve with no bleed, with: &block {GAP: {}, VU: {to: GAP}, V2: {from: GAP, to: USER}}, isolate: USER, points: [V2]}
  - {name: both with a bleed between, with: {<<: *block, BLEED: {switch: valve, drains: GAP}}, isolate: USER, points: [VU, V2]}
  - {name: a header needs no valve to a pump that it feeds, with: {USER: {switch: starter, restarts: false}}, isolate: HEADER, points: [OUT, VM]}
  - {name: a check valve with no source beyond it holds nothing back, with: {VM: {to: PUMP}}, isolate: PIPE, points: [OUT]}
  - {name: a valve is shut though a check valve lies beyond it, with: {PUMP: {switch: null}}, isolate: PUMP, points: [Q, IN, OUT]}
  - {name: a check valve does not isolate itself, isolate: CHECK, points: [OUT, VM]}
  - name: one check valve is passed over though another cannot be
    with: {<<: *valved, RING: {}, TOWER: {source: water}, FT: {from: TOWER, to: RING, switch: null}, SECOND: {from: PIPE, to: RING, switch: null, non_return: true}}
    isolate: PIPE
    points: [OUT, STOP]
    check_valves: [SECOND]
