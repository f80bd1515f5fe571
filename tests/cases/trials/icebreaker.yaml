# A diesel-electric icebreaker, invented for a trial of the planner. The jobs and their answers are model-labelled.
format: 1
name: icebreaker
resources: {hv: {unit: kW}, lv: {unit: kW}, ups: {unit: kW}, dc: {unit: kW, synchronise: false}, sw: {unit: m3/h}, fw: {unit: m3/h}, fuel: {unit: m3/h}, fire: {unit: m3/h}}
defaults:
  elements: {mttf: 20000, mttr: 24}
  links: {mttf: 200000, mttr: 8}
elements:
  DG1: {label: Diesel generator 1, source: hv, capacity: 3000, switch: starter, seconds: 30, demand: {fw: 60, fuel: 1}, ride_through: {fw: 120, fuel: 180}}
  DG2: {label: Diesel generator 2, source: hv, capacity: 3000, switch: starter, seconds: 30, demand: {fw: 60, fuel: 1}, ride_through: {fw: 120, fuel: 180}, normally: off, operated: remote}
  DG3: {label: Diesel generator 3, source: hv, capacity: 3000, switch: starter, seconds: 30, demand: {fw: 60, fuel: 1}, ride_through: {fw: 120, fuel: 180}}
  DG4: {label: Diesel generator 4, source: hv, capacity: 3000, switch: starter, seconds: 30, demand: {fw: 60, fuel: 1}, ride_through: {fw: 120, fuel: 180}, normally: off, operated: remote}
  MSB1: {label: 6.6 kV board 1}
  LV1: {label: 440 V board 1}
  PROP1: {label: Port propulsion drive, demand: {hv: 2000, fw: 40}, min_demand: {hv: 300}, ride_through: {fw: 60}, switch: starter, restarts: false, seconds: 20}
  T1: {label: Service transformer 1, capacity: 900, draws: {hv: 1.02}}
  SW1: {label: Sea water main 1}
  FO1: {label: Fuel main 1}
  LT1: {label: LT fresh water main 1 with central cooler, demand: {sw: 200}, ride_through: {sw: 180}}
  SWP1A: {label: Sea water pump 1A, source: sw, capacity: 420, demand: {lv: 45}, switch: starter, restarts: false, seconds: 5}
  FWP1A: {label: Fresh water pump 1A, source: fw, capacity: 330, demand: {lv: 35}, switch: starter, restarts: false, seconds: 5}
  FOP1A: {label: Fuel pump 1A, source: fuel, capacity: 4, demand: {lv: 4}, switch: starter, restarts: false, seconds: 5}
  SWP1B: {label: Sea water pump 1B, source: sw, capacity: 420, demand: {lv: 45}, switch: starter, restarts: false, seconds: 5, normally: off}
  FWP1B: {label: Fresh water pump 1B, source: fw, capacity: 330, demand: {lv: 35}, switch: starter, restarts: false, seconds: 5, normally: off}
  FOP1B: {label: Fuel pump 1B, source: fuel, capacity: 4, demand: {lv: 4}, switch: starter, restarts: false, seconds: 5, normally: off}
  STEER1: {label: Steering pump 1, demand: {lv: 40}, switch: starter, restarts: true, seconds: 5}
  FP1: {label: Fire pump 1, source: fire, capacity: 90, demand: {lv: 55}, switch: starter, restarts: false, seconds: 5}
  MSB2: {label: 6.6 kV board 2}
  LV2: {label: 440 V board 2}
  PROP2: {label: Stbd propulsion drive, demand: {hv: 2000, fw: 40}, min_demand: {hv: 300}, ride_through: {fw: 60}, switch: starter, restarts: false, seconds: 20}
  T2: {label: Service transformer 2, capacity: 900, draws: {hv: 1.02}}
  SW2: {label: Sea water main 2}
  FO2: {label: Fuel main 2}
  LT2: {label: LT fresh water main 2 with central cooler, demand: {sw: 200}, ride_through: {sw: 180}}
  SWP2A: {label: Sea water pump 2A, source: sw, capacity: 420, demand: {lv: 45}, switch: starter, restarts: false, seconds: 5}
  FWP2A: {label: Fresh water pump 2A, source: fw, capacity: 330, demand: {lv: 35}, switch: starter, restarts: false, seconds: 5}
  FOP2A: {label: Fuel pump 2A, source: fuel, capacity: 4, demand: {lv: 4}, switch: starter, restarts: false, seconds: 5}
  SWP2B: {label: Sea water pump 2B, source: sw, capacity: 420, demand: {lv: 45}, switch: starter, restarts: false, seconds: 5, normally: off}
  FWP2B: {label: Fresh water pump 2B, source: fw, capacity: 330, demand: {lv: 35}, switch: starter, restarts: false, seconds: 5, normally: off}
  FOP2B: {label: Fuel pump 2B, source: fuel, capacity: 4, demand: {lv: 4}, switch: starter, restarts: false, seconds: 5, normally: off}
  STEER2: {label: Steering pump 2, demand: {lv: 40}, switch: starter, restarts: true, seconds: 5, normally: off}
  FP2: {label: Fire pump 2, source: fire, capacity: 90, demand: {lv: 55}, switch: starter, restarts: false, seconds: 5, normally: off}
  TIECAB: {label: Bus tie cable}
  ES1: {label: Earth switch of board 1, earths: MSB1, switch: disconnector, operated: local}
  EST2: {label: Earth switch of transformer 2, earths: T2, switch: disconnector, operated: local}
  EG: {label: Emergency generator, source: lv, capacity: 250, switch: starter, operated: automatic, seconds: 20, normally: off}
  ESB: {label: Emergency board}
  EFP: {label: Emergency fire pump, source: fire, capacity: 90, demand: {lv: 45}, switch: starter, restarts: false, seconds: 5, normally: off}
  FMA: {label: Fire main aft}
  FMF: {label: Fire main forward}
  HYDA: {label: Hydrants aft, demand: {fire: 40}}
  HYDF: {label: Hydrants forward, demand: {fire: 40}}
  RECT: {label: UPS rectifier, capacity: 30}
  BAT: {label: UPS battery, source: dc, capacity: 20, endurance: 1800}
  INV: {label: UPS inverter, capacity: 25}
  UPSB: {label: UPS board}
  BYP: {label: UPS bypass transformer, capacity: 30}
  NAV: {label: Navigation and automation, demand: {ups: 15}}
  ELIGHT: {label: Emergency lighting, demand: {lv: 25}}
  HOTEL: {label: Accommodation, demand: {lv: 280}}
  DEICE: {label: Deck heating, demand: {lv: 260}}
  LABS: {label: Laboratories and winches, demand: {lv: 180}}
links:
  QG1: {from: DG1, to: MSB1, resource: hv, switch: breaker, synchronises: true, seconds: 15}
  VF1: {from: FO1, to: DG1, resource: fuel, switch: valve, seconds: 5}
  VC1: {from: LT1, to: DG1, resource: fw, switch: valve, operated: local, seconds: 60, mutual: true}
  QG2: {from: DG2, to: MSB1, resource: hv, switch: breaker, synchronises: true, seconds: 15, normally: off}
  VF2: {from: FO1, to: DG2, resource: fuel, switch: valve, seconds: 5}
  VC2: {from: LT1, to: DG2, resource: fw, switch: valve, operated: local, seconds: 60, mutual: true}
  QG3: {from: DG3, to: MSB2, resource: hv, switch: breaker, synchronises: true, seconds: 15}
  VF3: {from: FO2, to: DG3, resource: fuel, switch: valve, seconds: 5}
  VC3: {from: LT2, to: DG3, resource: fw, switch: valve, operated: local, seconds: 60, mutual: true}
  QG4: {from: DG4, to: MSB2, resource: hv, switch: breaker, synchronises: true, seconds: 15, normally: off}
  VF4: {from: FO2, to: DG4, resource: fuel, switch: valve, seconds: 5}
  VC4: {from: LT2, to: DG4, resource: fw, switch: valve, operated: local, seconds: 60, mutual: true}
  QP1: {from: MSB1, to: PROP1, resource: hv, switch: breaker}
  VP1: {from: LT1, to: PROP1, resource: fw, switch: valve, operated: local, seconds: 60, mutual: true}
  QT1H: {from: MSB1, to: T1, resource: hv, switch: breaker}
  QT1L: {from: T1, to: LV1, resource: lv, switch: breaker, synchronises: true}
  Q_SWP1A: {from: LV1, to: SWP1A, resource: lv, switch: breaker}
  V_SWP1A: {from: SWP1A, to: SW1, resource: sw, switch: valve, non_return: true, operated: local, seconds: 60, mutual: true}
  Q_FWP1A: {from: LV1, to: FWP1A, resource: lv, switch: breaker}
  V_FWP1A: {from: FWP1A, to: LT1, resource: fw, switch: valve, non_return: true, operated: local, seconds: 60, mutual: true}
  Q_FOP1A: {from: LV1, to: FOP1A, resource: lv, switch: breaker}
  V_FOP1A: {from: FOP1A, to: FO1, resource: fuel, switch: valve, non_return: true, operated: local, seconds: 60, mutual: false}
  Q_SWP1B: {from: LV2, to: SWP1B, resource: lv, switch: breaker}
  V_SWP1B: {from: SWP1B, to: SW1, resource: sw, switch: valve, non_return: true, operated: local, seconds: 60, mutual: true}
  Q_FWP1B: {from: LV2, to: FWP1B, resource: lv, switch: breaker}
  V_FWP1B: {from: FWP1B, to: LT1, resource: fw, switch: valve, non_return: true, operated: local, seconds: 60, mutual: true}
  Q_FOP1B: {from: ESB, to: FOP1B, resource: lv, switch: breaker}
  V_FOP1B: {from: FOP1B, to: FO1, resource: fuel, switch: valve, non_return: true, operated: local, seconds: 60, mutual: false}
  VSC1: {from: SW1, to: LT1, resource: sw, switch: valve, seconds: 20, mutual: true}
  QS1: {from: ESB, to: STEER1, resource: lv, switch: breaker}
  Q_FP1: {from: LV1, to: FP1, resource: lv, switch: breaker}
  V_FP1: {from: FP1, to: FMA, resource: fire, switch: valve, non_return: true, seconds: 20, mutual: false}
  QP2: {from: MSB2, to: PROP2, resource: hv, switch: breaker}
  VP2: {from: LT2, to: PROP2, resource: fw, switch: valve, operated: local, seconds: 60, mutual: true}
  QT2H: {from: MSB2, to: T2, resource: hv, switch: breaker}
  QT2L: {from: T2, to: LV2, resource: lv, switch: breaker, synchronises: true}
  Q_SWP2A: {from: LV2, to: SWP2A, resource: lv, switch: breaker}
  V_SWP2A: {from: SWP2A, to: SW2, resource: sw, switch: valve, non_return: true, operated: local, seconds: 60, mutual: true}
  Q_FWP2A: {from: LV2, to: FWP2A, resource: lv, switch: breaker}
  V_FWP2A: {from: FWP2A, to: LT2, resource: fw, switch: valve, non_return: true, operated: local, seconds: 60, mutual: true}
  Q_FOP2A: {from: LV2, to: FOP2A, resource: lv, switch: breaker}
  V_FOP2A: {from: FOP2A, to: FO2, resource: fuel, switch: valve, non_return: true, operated: local, seconds: 60, mutual: false}
  Q_SWP2B: {from: LV1, to: SWP2B, resource: lv, switch: breaker}
  V_SWP2B: {from: SWP2B, to: SW2, resource: sw, switch: valve, non_return: true, operated: local, seconds: 60, mutual: true}
  Q_FWP2B: {from: LV1, to: FWP2B, resource: lv, switch: breaker}
  V_FWP2B: {from: FWP2B, to: LT2, resource: fw, switch: valve, non_return: true, operated: local, seconds: 60, mutual: true}
  Q_FOP2B: {from: LV1, to: FOP2B, resource: lv, switch: breaker}
  V_FOP2B: {from: FOP2B, to: FO2, resource: fuel, switch: valve, non_return: true, operated: local, seconds: 60, mutual: false}
  VSC2: {from: SW2, to: LT2, resource: sw, switch: valve, seconds: 20, mutual: true}
  QS2: {from: LV2, to: STEER2, resource: lv, switch: breaker}
  Q_FP2: {from: LV2, to: FP2, resource: lv, switch: breaker}
  V_FP2: {from: FP2, to: FMA, resource: fire, switch: valve, non_return: true, seconds: 20, mutual: false}
  XSW: {from: SW1, to: SW2, resource: sw, switch: valve, two_way: true, last_resort: true, operated: local, seconds: 90, normally: off, mutual: true}
  XLT: {from: LT1, to: LT2, resource: fw, switch: valve, two_way: true, last_resort: true, operated: local, seconds: 90, normally: off, mutual: true}
  XFO: {from: FO1, to: FO2, resource: fuel, switch: valve, two_way: true, last_resort: true, operated: local, seconds: 90, normally: off}
  TIE1: {from: MSB1, to: TIECAB, resource: hv, switch: breaker, two_way: true, synchronises: true}
  TIE2: {from: TIECAB, to: MSB2, resource: hv, switch: breaker, two_way: true, synchronises: true}
  LVTIE: {from: LV1, to: LV2, resource: lv, switch: breaker, two_way: true, synchronises: true, normally: off}
  QEG: {from: EG, to: ESB, resource: lv, switch: breaker, operated: automatic, synchronises: false, seconds: 3, normally: off}
  QE1: {from: LV1, to: ESB, resource: lv, switch: breaker, operated: automatic, synchronises: false, seconds: 3}
  QE2: {from: LV2, to: ESB, resource: lv, switch: breaker, synchronises: false, normally: off, operated: remote}
  Q_EFP: {from: ESB, to: EFP, resource: lv, switch: breaker}
  V_EFP: {from: EFP, to: FMF, resource: fire, switch: valve, non_return: true, seconds: 20, mutual: false}
  VFM: {from: FMA, to: FMF, resource: fire, switch: valve, two_way: true, seconds: 20}
  LHA: {from: FMA, to: HYDA, resource: fire}
  LHF: {from: FMF, to: HYDF, resource: fire}
  QR: {from: ESB, to: RECT, resource: lv, switch: breaker}
  LR: {from: RECT, to: INV, resource: dc, non_return: true}
  QB: {from: BAT, to: INV, resource: dc, switch: breaker}
  QI: {from: INV, to: UPSB, resource: ups, switch: breaker, synchronises: true}
  QBY: {from: LV2, to: BYP, resource: lv, switch: breaker}
  SBY: {from: BYP, to: UPSB, resource: ups, switch: breaker, last_resort: true, operated: automatic, synchronises: true, seconds: 1, normally: off}
  Q_NAV: {from: UPSB, to: NAV, resource: ups, switch: breaker}
  Q_ELIGHT: {from: ESB, to: ELIGHT, resource: lv, switch: breaker}
  Q_HOTEL: {from: LV1, to: HOTEL, resource: lv, switch: breaker}
  Q_DEICE: {from: LV2, to: DEICE, resource: lv, switch: breaker}
  Q_LABS: {from: LV2, to: LABS, resource: lv, switch: breaker}
goals:
  steering: STEER1 or STEER2
  propulsion: PROP1 or PROP2
priorities:
  - [steering, NAV, ELIGHT]
  - [HYDA, HYDF]
  - [propulsion]
  - [PROP1, PROP2]
  - [HOTEL]
  - [DEICE]
  - [LABS]
interlocks:
  - {at_most: 1, of: [QEG, QE1, QE2]}
zones:
  ER1: [DG1, DG2, SWP1A, SWP1B, FWP1A, FWP1B, FOP1A, FOP1B, FP1, SW1, LT1, FO1]
  ER2: [DG3, DG4, SWP2A, SWP2B, FWP2A, FWP2B, FOP2A, FOP2B, FP2, SW2, LT2, FO2]
  SWBD1: [MSB1, T1, LV1]
x-cases:
  - {failed: [DG1], lost: [], order: [[-QG1]], never: [+QG1]}
  - {failed: [DG1, DG2], lost: [], order: [[-QG1], [+DG4, +QG4]], never: [+QG1, +DG2]}
  - {failed: [SWP1A], lost: [], order: [[+SWP1B]], never: [-DG1, -PROP1]}
  - {failed: [FWP2A, FWP2B], lost: [], order: [[+XLT]], never: [+FWP2A, +FWP2B]}
  - {failed: [T1], needs_solver: true, lost: [], order: [[-QT1L, +LVTIE], [-QT1H]], never: [+QT1L]}
  - {short: [MSB1], protection: true, lost: [PROP1], order: [[-QT1L, +LVTIE], [-DG1]], never: [+TIE1, +QG1, +QG2]}
  - {short: [TIECAB], protection: true, lost: [], order: [], never: [+TIE1, +TIE2]}
  - {short: [LV2], protection: true, lost: [DEICE, LABS], order: [[+FWP2B], [+FOP2B], [+SWP2B]], never: [+LVTIE, +QT2L]}
  - {short: [ESB], protection: true, lost: [ELIGHT], order: [[+STEER2], [+SBY]], never: [+QEG, +QE1, +QE2]}
  - {leak: [SW1], lost: [PROP1], order: [[+DG4, +QG4], [-QG1, -DG1], [-PROP1]], never: [+XSW, +SWP1B]}
  - {leak: [FO2], lost: [], order: [[-QG3, -DG3], [+DG2, +QG2]], never: [+XFO, +FOP2B, +DG4]}
  - {leak: [FMA], lost: [HYDA], order: [[-VFM, +EFP]], never: [+FP2]}
  - {leak: [LT1], lost: [PROP1], order: [[-PROP1], [-QG1]], warns: Consider starting DG4, never: [+XLT, +FWP1B, +DG2]}
  - {tripped: [QT2H], lost: [LABS], order: [[-QT2L, +LVTIE]], never: [+QT2H]}
  - {tripped: [QG3], lost: [], order: [], never: [+QG3]}
  - {failed: [ER1], lost: [PROP1], order: [[-QG1], [-PROP1], [+FP2]], warns: Consider starting DG4, never: [+XFO, +XLT, +XSW]}
  - {faulted: [SWBD1], protection: true, lost: [PROP1, HOTEL], order: [[+QEG], [-DG1]], never: [+LVTIE, +TIE1, +QG1, +QG2]}
  - {failed: [DG1, DG3], lost: [], order: [[-QG1, +QG2], [-QG3, +QG2], [+FOP1A, +PROP1], [+FWP1A, +PROP1], [+DG4, +QG4]], never: [+QG1, +QG3]}
  - {failed: [DG1, DG3, EG], lost: [], order: [[-QG1, +QG2], [-QG3, +QG2], [+FWP1A, +PROP1], [+DG4, +QG4]], never: [+QG1, +QG3, +QEG]}
  - {isolate: [T2], lost: [LABS], order: [[+LVTIE, -QT2L, -QT2H, +EST2]], never: []}
  - {isolate: [MSB1], lost: [PROP1, LABS], order: [[+QG4, -QG1, +ES1], [+LVTIE, -QT1L], [-PROP1, -QP1, +ES1], [-QT1H, +ES1], [-TIE1, +ES1]], never: [+QG2]}
  - {isolate: [FWP1A], lost: [], order: [[+FWP1B, -FWP1A, -V_FWP1A], [-FWP1A, -Q_FWP1A]], never: []}
  - {isolate: [ESB], lost: [ELIGHT], order: [[+STEER2, -QE1], [+SBY, -QE1]], never: [+QEG, +QE2]}
  - {restore: true, state: {QT2H: {position: 'off'}, QT2L: {position: 'off'}, LVTIE: {position: 'on'}, EST2: {position: 'on'}, Q_LABS: {position: 'off'}}, lost: [], order: [[-EST2, +QT2H, +QT2L, -LVTIE], [+QT2L, +Q_LABS]], never: []}
  - {restore: true, state: {QE1: {position: 'off'}, QEG: {position: 'on'}, EG: {position: 'on'}}, lost: [], order: [[-QEG, +QE1], [-QEG, -EG]], never: []}
