# Failures overlap often here, and every field of the indices as operated counts.
response_seconds: 240
radial: [power]
defaults:
  elements: {mttf: 3000, mttr: 40}
  links: {resource: power, switch: breaker, seconds: 60, ideal: true}
elements:
  GRID: {source: power, restarts: true, capacity: 300, mttf: 600, mttr: 20}
  DIESEL: {source: power, capacity: 150, switch: starter, normally: off, seconds: 120, fails_to_operate: 0.15, mttf: 900}
  MAIN: {fault_share: 0.7}
  ESSENTIAL: {fault_share: 0.5}
  FURNACE: {demand: {power: 100}, customers: 3, ride_through: {power: 600}}
  CONTROL: {demand: {power: 20}, customers: 2, ideal: true}
  SHOP: {demand: {power: 120}, customers: 5, mttf: 800, fault_share: 0.6}
links:
  QGRID: {from: GRID, to: MAIN}
  QDIESEL: {from: DIESEL, to: ESSENTIAL, normally: off, fails_to_operate: 0.05}
  TIE: {from: MAIN, to: ESSENTIAL, two_way: true}
  QFURNACE: {from: ESSENTIAL, to: FURNACE}
  QCONTROL: {from: ESSENTIAL, to: CONTROL}
  QSHOP: {from: MAIN, to: SHOP, fails_to_operate: 0.2}
goals: {melting: FURNACE and CONTROL}
priorities: [[CONTROL], [FURNACE], [SHOP]]
