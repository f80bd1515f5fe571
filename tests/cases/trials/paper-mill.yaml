# A paper mill, with planned work only, invented for a trial of the planner. The jobs and their answers are model-labelled.
# An invented paper mill. Power is in kW and water in t/h.
format: 1
name: eskdale-mill
label: Eskdale paper mill
resources: {132 kV: {unit: kW}, 11 kV: {unit: kW}, 400 V: {unit: kW}, dc: {unit: kW, synchronise: false}, water: {unit: t/h}}
defaults:
  elements: {mttf: 500000, mttr: 24}
  links: {resource: 11 kV, switch: breaker, mttf: 1000000, mttr: 12}
x-lv: &lv {resource: 400 V}
x-w: &w {resource: water, switch: valve, operated: local}
elements:
  GRID1: {label: DNO infeed 1, source: 132 kV, capacity: 90000}
  GRID2: {label: DNO infeed 2, source: 132 kV, capacity: 90000}
  L1: {label: 132 kV line 1}
  L2: {label: 132 kV line 2}
  MAIN: {label: 132 kV main bar}
  RES: {label: 132 kV reserve bar}
  GT1: {label: Grid transformer 1, capacity: 30000}
  GT2: {label: Grid transformer 2, capacity: 30000}
  BDA: {label: 11 kV board A}
  BDB: {label: 11 kV board B}
  TG1: {label: Turbo-generator, source: 11 kV, capacity: 12000, switch: starter, demand: {water: 60, dc: 2}, ride_through: {water: 120}}
  REF1: {label: Refiner 1, switch: starter, restarts: false, demand: {11 kV: 6000}}
  REF2: {label: Refiner 2, switch: starter, restarts: false, demand: {11 kV: 6000}}
  VAC1: {label: Vacuum blower, switch: starter, restarts: false, demand: {11 kV: 2000}}
  FAN1: {label: Fan pump, switch: starter, restarts: false, demand: {11 kV: 1500}}
  CHIP: {label: Chipper, switch: starter, restarts: false, demand: {11 kV: 2500}}
  PMC: {label: Paper machine feeder cable}
  PMD: {label: Paper machine drives, demand: {11 kV: 7000}}
  TX1: {label: Boiler house transformer 1, capacity: 1600}
  TX2: {label: Boiler house transformer 2, capacity: 1600}
  TX3: {label: Effluent transformer, capacity: 1000}
  LVA: {label: 400 V board A}
  LVB: {label: 400 V board B}
  LVC: {label: 400 V effluent board}
  IDF: {label: ID fan, switch: starter, restarts: false, demand: {400 V: 250}}
  LTG: {label: Mill lighting, demand: {400 V: 120}}
  COMP: {label: Air compressor, switch: starter, restarts: false, demand: {400 V: 160}}
  WSHOP: {label: Workshop, demand: {400 V: 100}}
  AER: {label: Aerators, switch: starter, restarts: false, demand: {400 V: 300}}
  CH1: {label: Battery charger 1, made_from: 400 V, capacity: 15}
  CH2: {label: Battery charger 2, made_from: 400 V, capacity: 15}
  BAT: {label: 110 V battery, source: dc, capacity: 15, endurance: 10800}
  DCB: {label: 110 V DC board}
  PROT: {label: Protection supplies, demand: {dc: 4}}
  DEA: {label: Deaerator, source: water}
  P1: {label: Feed pump 1, switch: starter, restarts: false, capacity: 100, demand: {400 V: 220}}
  P2: {label: Feed pump 2, switch: starter, restarts: false, normally: off, capacity: 100, demand: {400 V: 220}}
  HDR: {label: Feed header}
  BLR: {label: Boiler, demand: {water: 30}}
  E103: {earths: L1, switch: disconnector}
  E203: {earths: L2, switch: disconnector}
  EMAIN: {earths: MAIN, switch: disconnector}
  ERES: {earths: RES, switch: disconnector}
  E313: {earths: GT1, switch: disconnector}
  E413: {earths: GT2, switch: disconnector}
  EA: {earths: BDA, switch: disconnector}
  EB: {earths: BDB, switch: disconnector}
  EG: {earths: TG1, switch: disconnector}
  ER1: {earths: REF1, switch: disconnector}
  ER2: {earths: REF2, switch: disconnector}
  EPM: {earths: PMC, switch: disconnector}
  ETX1: {earths: TX1, switch: disconnector}
  ETX2: {earths: TX2, switch: disconnector}
  ETX3: {earths: TX3, switch: disconnector}
  DV1: {label: Feed pump 1 drain, drains: P1, switch: valve}
  DV2: {label: Feed pump 2 drain, drains: P2, switch: valve}
links:
  END1: {resource: 132 kV, from: GRID1, to: L1, series: {R105: breaker, R103: disconnector}}
  END2: {resource: 132 kV, from: GRID2, to: L2, series: {R205: breaker, R203: disconnector}}
  BAY1: {resource: 132 kV, from: L1, two_way: true, series: {D103: disconnector, Q105: breaker, D104: {switch: disconnector, to: MAIN}, D106: {switch: disconnector, to: RES, normally: off}}}
  BAY2: {resource: 132 kV, from: L2, two_way: true, series: {D203: disconnector, Q205: breaker, D204: {switch: disconnector, to: MAIN, normally: off}, D206: {switch: disconnector, to: RES}}}
  COUPLER: {resource: 132 kV, from: MAIN, to: RES, two_way: true, series: {D134: disconnector, Q130: {switch: breaker, label: bus coupler}, D136: disconnector}}
  BAY3: {resource: 132 kV, to: GT1, series: {D314: {switch: disconnector, from: MAIN}, D316: {switch: disconnector, from: RES, normally: off}, Q310: breaker, D313: disconnector}}
  BAY4: {resource: 132 kV, to: GT2, series: {D414: {switch: disconnector, from: MAIN, normally: off}, D416: {switch: disconnector, from: RES}, Q410: breaker, D413: disconnector}}
  A1: {label: Board A incomer, from: GT1, to: BDA}
  B1: {label: Board B incomer, from: GT2, to: BDB}
  BS1: {label: 11 kV bus section, from: BDA, to: BDB, two_way: true, normally: off, synchronises: true}
  GEN: {from: TG1, to: BDA, series: {GCB: {switch: breaker, label: generator breaker}, GD: disconnector}}
  A2: {from: BDA, to: REF1}
  A3: {from: BDA, to: VAC1}
  A4: {from: BDA, to: TX1}
  A5: {from: BDA, to: CHIP}
  B2: {from: BDB, to: REF2}
  B3: {from: BDB, to: FAN1}
  B4: {from: BDB, to: TX2}
  B5: {from: BDB, to: TX3}
  B6: {from: BDB, to: PMC}
  PM1: {from: PMC, to: PMD}
  LA1: {<<: *lv, from: TX1, to: LVA}
  LB1: {<<: *lv, from: TX2, to: LVB}
  LC1: {<<: *lv, from: TX3, to: LVC}
  LT1: {<<: *lv, label: 400 V bus tie, from: LVA, to: LVB, two_way: true, normally: off, operated: local}
  LT2: {<<: *lv, label: Effluent standby feed, from: LVB, to: LVC, normally: off, capacity: 400, operated: local}
  LA2: {<<: *lv, from: LVA, to: P1}
  LA3: {<<: *lv, from: LVA, to: IDF}
  LA4: {<<: *lv, from: LVA, to: CH1}
  LA5: {<<: *lv, from: LVA, to: LTG}
  LB2: {<<: *lv, from: LVB, to: P2}
  LB3: {<<: *lv, from: LVB, to: COMP}
  LB4: {<<: *lv, from: LVB, to: CH2}
  LB5: {<<: *lv, from: LVB, to: WSHOP}
  LC2: {<<: *lv, from: LVC, to: AER}
  DC1: {resource: dc, from: CH1, to: DCB, non_return: true}
  DC2: {resource: dc, from: CH2, to: DCB, normally: off, synchronises: true, non_return: true}
  DCBAT: {resource: dc, from: BAT, to: DCB}
  DC3: {resource: dc, from: DCB, to: PROT}
  DC4: {resource: dc, from: DCB, to: TG1}
  V11: {<<: *w, label: Feed pump 1 suction, from: DEA, to: P1}
  V12: {<<: *w, label: Feed pump 1 discharge, from: P1, to: HDR, mutual: false}
  V21: {<<: *w, label: Feed pump 2 suction, from: DEA, to: P2}
  V22: {<<: *w, label: Feed pump 2 discharge, from: P2, to: HDR, mutual: false}
  V30: {<<: *w, from: HDR, to: BLR}
  V31: {<<: *w, from: HDR, to: TG1}
interlocks:
  - {at_most: 2, of: [LA1, LB1, LT1]}
  - {at_most: 1, of: [LC1, LT2]}
goals:
  steam: BLR and IDF
  paper: PMD and VAC1 and FAN1 and COMP
priorities: [[PROT], [steam, LTG], [AER], [paper], [REF1, REF2], [TG1], [CHIP, WSHOP]]
x-cases:
  - {isolate: [GT1], lost: [], order: [[+BS1, -A1, +E313], [+BS1, -Q310, -D313, +E313]], never: [-GCB, -B1]}
  - {isolate: [MAIN], lost: [], order: [[+D106, -D104, -Q130, -D134, +EMAIN], [+D316, -D314, -Q130]], never: [-Q410, -Q205]}
  - {isolate: [TG1], lost: [TG1], order: [[-GCB, -TG1, -V31], [-GCB, -GD, +EG], [-TG1, -DC4], [-TG1, +EG]], never: [-A1, -V30]}
  - {isolate: [TX1], lost: [], order: [[+P2, -LA1, +LT1, +IDF], [-LA1, +ETX1], [-A4, +ETX1]], never: [-LB1, -GCB]}
  - {isolate: [P1], lost: [], order: [[+P2, -P1, -V12, -V11, +DV1], [-P1, -LA2]], never: [-V21, -V22]}
  - {isolate: [CH1], lost: [], order: [[+DC2, -DC1], [-LA4]], never: [-DCBAT, -DC3, -DC4]}
  - {isolate: [TX3], lost: [], order: [[-LC1, +LT2, +AER], [-LC1, +ETX3], [-B5, +ETX3]], never: [-B1, -LB1]}
  - {isolate: [BDB], lost: [paper, REF2], order: [[-LB1, +LT1], [-LC1, +LT2, +AER], [-REF2, -B2, +EB], [-FAN1, -B3, +EB], [-B4, +EB], [-B5, +EB], [-B6, +EB], [-B1, +EB]], never: [+BS1, -A1]}
  - {restore: true, state: {EMAIN: {position: 'on'}, D106: {position: 'on'}, D316: {position: 'on'}, D104: {position: 'off'}, D314: {position: 'off'}, Q130: {position: 'off'}, D134: {position: 'off'}, D136: {position: 'off'}}, lost: [], order: [[-EMAIN, +D134, +Q130, +D104, -D106], [+D136, +Q130, +D314, -D316]], never: [-Q205, -Q410]}
  - {restore: true, state: {EG: {position: 'on'}, TG1: {position: 'off'}, GCB: {position: 'off'}, GD: {position: 'off'}, V31: {position: 'off'}, DC4: {position: 'off'}}, lost: [], order: [[-EG, +GD, +GCB], [+V31, +TG1, +GCB], [+DC4, +TG1]], never: [-A1]}
  - {restore: true, state: {ETX1: {position: 'on'}, LT1: {position: 'on'}, P2: {position: 'on'}, DC2: {position: 'on'}, A4: {position: 'off'}, LA1: {position: 'off'}, P1: {position: 'off'}}, lost: [], order: [[-ETX1, +A4, -LT1, +LA1, +P1, -P2], [+LA1, +IDF]], never: [-LB1]}
  - {restore: true, state: {DV1: {position: 'on'}, P2: {position: 'on'}, P1: {position: 'off'}, LA2: {position: 'off'}, V11: {position: 'off'}, V12: {position: 'off'}}, lost: [], order: [[-DV1, +V11, +P1, -P2], [+LA2, +P1], [+V12, -P2]], never: [-V30]}
