# A district-heating works with gas engines, invented for a trial of the planner. The jobs and their answers are model-labelled.
format: 1
name: millbrook
label: Millbrook district heating and CHP works (invented)
resources:
  power: {unit: kW}
  dc: {unit: kW, synchronise: false}
  ups: {unit: kW}
  gas: {unit: MW}
  cool: {unit: m3/h}
  feed: {unit: t/h}
  steam: {unit: t/h}
  dh: {unit: m3/h}
x-kinds:
  cb: &cb {resource: power, switch: breaker, operated: remote, seconds: 5}
  mccb: &mccb {resource: power, switch: breaker, operated: local, seconds: 60}
  mov: &mov {switch: valve, operated: remote, seconds: 30}
  hv: &hv {switch: valve, operated: local, seconds: 120}
  pump: &pump {switch: starter, restarts: false, operated: remote, seconds: 10}
elements:
  GRID_A: {label: 33 kV intake A, source: power, capacity: 6000}
  GRID_B: {label: 33 kV intake B, source: power, capacity: 6000}
  TA: {label: Grid transformer A 33/11 kV, capacity: 5000}
  TB: {label: Grid transformer B 33/11 kV, capacity: 5000}
  MVA: {label: 11 kV board A}
  MVB: {label: 11 kV board B}
  GE1: {label: Gas engine 1, source: power, capacity: 2000, switch: starter, restarts: false, seconds: 180, demand: {gas: 5, cool: 60}, ride_through: {cool: 30}}
  GE2: {label: Gas engine 2, source: power, capacity: 2000, switch: starter, restarts: false, seconds: 180, demand: {gas: 5, cool: 60}, ride_through: {cool: 30}}
  T1: {label: Works transformer 1 11/0.4 kV, capacity: 800}
  T2: {label: Works transformer 2 11/0.4 kV, capacity: 800}
  LVA: {label: 400 V board A}
  LVB: {label: 400 V board B}
  ESS: {label: 400 V essential board}
  EDG: {label: Standby diesel, source: power, capacity: 300, switch: starter, restarts: false, normally: off, seconds: 20, operated: automatic}
  RECT: {label: UPS rectifier, made_from: power, capacity: 40}
  BATT: {label: UPS battery, source: dc, capacity: 40, endurance: 1800}
  INV: {label: UPS inverter, made_from: dc, capacity: 40}
  BYP: {label: UPS bypass transformer, made_from: power, capacity: 40}
  UPSB: {label: UPS board}
  DCS: {label: Control system, demand: {ups: 15}}
  FIRE_GAS: {label: Fire and gas detection, demand: {ups: 3}}
  EM_LIGHT: {label: Essential lighting and ventilation, demand: {power: 25}}
  OFFICES: {label: Offices and workshop, demand: {power: 200}}
  ES_TA: {label: TA 11 kV earth switch, switch: disconnector, earths: TA, operated: local}
  ES_T1: {label: T1 earth switch, switch: disconnector, earths: T1, operated: local}
  ES_MVB: {label: MVB busbar earth switch, switch: disconnector, earths: MVB, operated: local}
  GAS: {label: Gas intake, source: gas, capacity: 70}
  GAS_HDR: {label: Gas header}
  JW1: {<<: *pump, label: Engine 1 cooling pump, source: cool, capacity: 60, demand: {power: 30}}
  JW2: {<<: *pump, label: Engine 2 cooling pump, source: cool, capacity: 60, demand: {power: 30}}
  DEA: {label: Deaerator and feed tank, source: feed}
  FP1: {<<: *pump, label: Feed pump 1, capacity: 50, demand: {power: 55}}
  FP2: {<<: *pump, label: Feed pump 2 (standby), capacity: 50, demand: {power: 55}, normally: off}
  FP3: {<<: *pump, label: Essential feed pump, capacity: 25, demand: {power: 30}, normally: off}
  FW_HDR: {label: Feed header}
  B1: {label: Steam boiler 1, source: steam, capacity: 25, switch: starter, restarts: false, seconds: 300, demand: {power: 60, gas: 18}, draws: {feed: 1}, ride_through: {feed: 120}}
  B2: {label: Steam boiler 2, source: steam, capacity: 25, switch: starter, restarts: false, seconds: 300, demand: {power: 60, gas: 18}, draws: {feed: 1}, ride_through: {feed: 120}}
  B3: {label: Steam boiler 3 (hot standby), source: steam, capacity: 25, switch: starter, restarts: false, normally: off, seconds: 600, demand: {power: 60, gas: 18}, draws: {feed: 1}, ride_through: {feed: 120}}
  SHA: {label: Steam header A}
  SHB: {label: Steam header B}
  HOSP_STEAM: {label: Hospital steam main, demand: {steam: 6}}
  DH_RET: {label: District return header and pressurisation, source: dh}
  CP1: {<<: *pump, label: Circulating pump 1, capacity: 600, demand: {power: 250}}
  CP2: {<<: *pump, label: Circulating pump 2, capacity: 600, demand: {power: 250}}
  CP3: {<<: *pump, label: Circulating pump 3 (standby), capacity: 600, demand: {power: 250}, normally: off}
  PD_HDR: {label: Pump discharge header}
  HX1: {label: District heater 1, capacity: 700, draws: {steam: 0.03}}
  HX2: {label: District heater 2, capacity: 700, draws: {steam: 0.03}}
  FLOW_HDR: {label: District flow header}
  NORTH: {label: North main (homes and care homes), demand: {dh: 550}, min_demand: {dh: 300}}
  SOUTH: {label: South main (shops and offices), demand: {dh: 500}, min_demand: {dh: 150}}
  DR_FP1: {label: Feed pump 1 drain, switch: valve, drains: FP1, operated: local}
  DR_HX1: {label: Heater 1 drain, switch: valve, drains: HX1, operated: local}
  DR_B1: {label: Boiler 1 drain and vent, switch: valve, drains: B1, operated: local}
links:
  TA_HV: {resource: power, from: GRID_A, to: TA, series: {DA33: disconnector, QA33: breaker}}
  TB_HV: {resource: power, from: GRID_B, to: TB, series: {DB33: disconnector, QB33: breaker}}
  QA: {<<: *cb, from: TA, to: MVA}
  QB: {<<: *cb, from: TB, to: MVB}
  QMT: {<<: *cb, label: 11 kV bus section, from: MVA, to: MVB, two_way: true, normally: off, synchronises: true}
  QG1: {<<: *cb, from: GE1, to: MVA}
  QG2: {<<: *cb, from: GE2, to: MVB}
  QT1: {<<: *cb, from: MVA, to: T1}
  QT2: {<<: *cb, from: MVB, to: T2}
  QL1: {<<: *cb, from: T1, to: LVA}
  QL2: {<<: *cb, from: T2, to: LVB}
  QLT: {<<: *cb, label: 400 V bus section, from: LVA, to: LVB, two_way: true, normally: off}
  QEA: {<<: *cb, from: LVA, to: ESS, operated: automatic}
  QEB: {<<: *cb, from: LVB, to: ESS, normally: off}
  QED: {<<: *cb, from: EDG, to: ESS, normally: off, operated: automatic}
  F_RECT: {<<: *mccb, from: ESS, to: RECT}
  F_BYP: {<<: *mccb, from: LVB, to: BYP}
  RECT_DC: {resource: dc, from: RECT, to: INV, non_return: true}
  QBAT: {resource: dc, switch: breaker, operated: local, seconds: 60, from: BATT, to: INV}
  QINV: {resource: ups, switch: breaker, operated: remote, seconds: 5, from: INV, to: UPSB}
  SBYP: {label: Static bypass, resource: ups, switch: breaker, operated: automatic, seconds: 0, from: BYP, to: UPSB, normally: off, last_resort: true, synchronises: true}
  F_DCS: {<<: *mccb, resource: ups, from: UPSB, to: DCS}
  F_FG: {<<: *mccb, resource: ups, from: UPSB, to: FIRE_GAS}
  F_EML: {<<: *mccb, from: ESS, to: EM_LIGHT}
  F_OFF: {<<: *cb, from: LVB, to: OFFICES}
  F_JW1: {<<: *mccb, from: LVA, to: JW1}
  F_JW2: {<<: *mccb, from: LVB, to: JW2}
  F_FP1: {<<: *mccb, from: LVA, to: FP1}
  F_FP2: {<<: *mccb, from: LVB, to: FP2}
  F_FP3: {<<: *mccb, from: ESS, to: FP3}
  F_B1: {<<: *mccb, from: LVA, to: B1}
  F_B2: {<<: *mccb, from: LVB, to: B2}
  F_B3: {<<: *mccb, from: ESS, to: B3}
  F_CP1: {<<: *cb, from: MVA, to: CP1}
  F_CP2: {<<: *cb, from: MVB, to: CP2}
  F_CP3: {<<: *cb, from: MVB, to: CP3}
  VGAS: {<<: *mov, label: Main gas shut-off, resource: gas, seconds: 5, from: GAS, to: GAS_HDR}
  VG_E1: {<<: *mov, resource: gas, seconds: 5, from: GAS_HDR, to: GE1}
  VG_E2: {<<: *mov, resource: gas, seconds: 5, from: GAS_HDR, to: GE2}
  VG_B1: {<<: *mov, resource: gas, seconds: 5, from: GAS_HDR, to: B1}
  VG_B2: {<<: *mov, resource: gas, seconds: 5, from: GAS_HDR, to: B2}
  VG_B3: {<<: *mov, resource: gas, seconds: 5, from: GAS_HDR, to: B3}
  JW1_OUT: {resource: cool, from: JW1, to: GE1}
  JW2_OUT: {resource: cool, from: JW2, to: GE2}
  VS_FP1: {<<: *hv, resource: feed, from: DEA, to: FP1}
  VS_FP2: {<<: *hv, resource: feed, from: DEA, to: FP2}
  VS_FP3: {<<: *hv, resource: feed, from: DEA, to: FP3}
  VD_FP1: {<<: *hv, resource: feed, from: FP1, to: FW_HDR, mutual: false}
  VD_FP2: {<<: *hv, resource: feed, from: FP2, to: FW_HDR, mutual: false}
  VD_FP3: {<<: *hv, resource: feed, from: FP3, to: FW_HDR, mutual: false}
  VF_B1: {<<: *mov, resource: feed, from: FW_HDR, to: B1}
  VF_B2: {<<: *mov, resource: feed, from: FW_HDR, to: B2}
  VF_B3: {<<: *mov, resource: feed, from: FW_HDR, to: B3}
  VC_B1: {<<: *mov, label: Boiler 1 crown valve, resource: steam, from: B1, to: SHA, mutual: true}
  VC_B2: {<<: *mov, label: Boiler 2 crown valve, resource: steam, from: B2, to: SHB, mutual: true}
  VC_B3: {<<: *mov, label: Boiler 3 crown valve, resource: steam, from: B3, to: SHB, mutual: true}
  VSX: {<<: *mov, label: Steam header section valve, resource: steam, from: SHA, to: SHB, two_way: true}
  VH_A: {<<: *mov, resource: steam, from: SHA, to: HOSP_STEAM}
  VH_B: {<<: *mov, resource: steam, from: SHB, to: HOSP_STEAM, normally: off}
  VST_HX1: {<<: *mov, resource: steam, from: SHA, to: HX1}
  VST_HX2: {<<: *mov, resource: steam, from: SHB, to: HX2}
  VS_CP1: {<<: *mov, resource: dh, from: DH_RET, to: CP1}
  VS_CP2: {<<: *mov, resource: dh, from: DH_RET, to: CP2}
  VS_CP3: {<<: *mov, resource: dh, from: DH_RET, to: CP3}
  VD_CP1: {<<: *mov, resource: dh, from: CP1, to: PD_HDR, mutual: true}
  VD_CP2: {<<: *mov, resource: dh, from: CP2, to: PD_HDR, mutual: true}
  VD_CP3: {<<: *mov, resource: dh, from: CP3, to: PD_HDR, mutual: true}
  VI_HX1: {<<: *mov, resource: dh, from: PD_HDR, to: HX1}
  VI_HX2: {<<: *mov, resource: dh, from: PD_HDR, to: HX2}
  VO_HX1: {<<: *mov, resource: dh, from: HX1, to: FLOW_HDR}
  VO_HX2: {<<: *mov, resource: dh, from: HX2, to: FLOW_HDR}
  V_NORTH: {<<: *mov, resource: dh, from: FLOW_HDR, to: NORTH}
  V_SOUTH: {<<: *mov, resource: dh, from: FLOW_HDR, to: SOUTH}
interlocks:
  - {at_most: 2, of: [QL1, QL2, QLT]}
  - {at_most: 1, of: [QEA, QEB, QED]}
zones:
  ENGINE_HALL: [GE1, GE2, JW1, JW2]
  LV_ROOM_A: [LVA, T1]
goals:
  chp1: GE1
  chp2: GE2
priorities:
  - [DCS, FIRE_GAS, EM_LIGHT]
  - [HOSP_STEAM]
  - [NORTH]
  - [SOUTH]
  - [chp1, chp2]
  - [OFFICES]
x-cases:
  - {failed: [GRID_A], warns: GE1 carries MVA with no mains, lost: [], order: [[-QA]], never: []}
  - {failed: [FP1], lost: [], order: [[+FP2]], never: [-B1, -B2]}
  - {failed: [CP1], lost: [], order: [[+CP3]], never: [-CP2]}
  - {failed: [B1], lost: [], order: [[+B3]], never: [-B2, -VH_A]}
  - {short: [T1], protection: true, lost: [], order: [[-QL1, +QLT]], never: [+QT1]}
  - {short: [MVB], protection: true, lost: [SOUTH, chp2], order: [[-QL2, +QLT]], never: [+QMT, +QB, +QG2, +GE2]}
  - {short: [LVA], protection: true, lost: [chp1], order: [[+FP2, +B3], [-QG1]], never: [+QLT, +QL1]}
  - {leak: [SHA], lost: [], order: [[-VC_B1], [-VSX], [-VH_A, +VH_B]], never: [+B1]}
  - {leak: [HX1], lost: [], order: [[-VI_HX1], [-VO_HX1], [-VST_HX1]], never: [-VH_A]}
  - {leak: [GAS_HDR], lost: [HOSP_STEAM, NORTH, SOUTH, chp1, chp2], order: [[-VGAS], [-QG1], [-QG2]], never: [+B1, +B2, +B3, +GE1, +GE2]}
  - {tripped: [QL2], lost: [chp2, OFFICES], order: [[-QG2, -GE2], [+B3]], never: [+QLT, +QL2, +QEB]}
  - {failed: [ENGINE_HALL], lost: [chp1, chp2], order: [[-VG_E1, -F_JW1], [-VG_E1, -F_JW2], [-VG_E2, -F_JW1], [-VG_E2, -F_JW2], [-QG1], [-QG2]], never: []}
  - {failed: [LV_ROOM_A], lost: [chp1], order: [[-QT1], [+FP2, +B3], [-QG1]], never: [+QLT]}
  - {failed: [GRID_A, GRID_B, GE1, GE2], lost: [NORTH, SOUTH, chp1, chp2, OFFICES], order: [[-QEA, +QED, +FP3, +B3], [+EDG, +QED]], never: [+QEB], warns: "their sets have failed: QG1 and QG2"}
  - {failed: [GRID_A, GRID_B], lost: [], order: [[-QA], [-QB]], never: [-GE1, -GE2, -QG1, -QG2]}
  - {failed: [FP1, FP2], lost: [SOUTH], order: [[+FP3]], never: [-VH_A, -V_NORTH]}
  - {failed: [INV], lost: [], order: [[+SBYP], [-QINV]], never: [-F_DCS, -F_FG]}
  - {failed: [JW1], never_warns: in time, lost: [chp1], order: [[-QG1, -GE1]], never: []}
  - {isolate: [T1], lost: [], order: [[+FP2, -QL1, +QLT], [-QL1, -QT1, +ES_T1]], never: [-B2, +B2]}
  - {isolate: [FP1], lost: [], order: [[+FP2, -FP1, -VD_FP1, -VS_FP1, +DR_FP1], [-FP1, -F_FP1, +DR_FP1]], never: [-B1, -B2]}
  - {isolate: [B1], lost: [], order: [[+B3, -B1, -VC_B1, +DR_B1], [-B1, -VF_B1, +DR_B1], [-VG_B1], [-F_B1]], never: [-B2]}
  - {isolate: [TA], lost: [], order: [[+QMT, -QA, -QA33, -DA33, +ES_TA]], never: []}
  - {isolate: [MVB], lost: [SOUTH, chp2], order: [[-QL2, +QLT], [-QL2, -QT2, +ES_MVB], [-QG2, -GE2], [-QG2, -QB, +ES_MVB], [-F_CP2, +ES_MVB], [-F_CP3, +ES_MVB]], never: [+GE2]}
  - {state: {QMT: {position: 'on'}, ES_TA: {position: 'on'}, QA: {position: 'off'}, QA33: {position: 'off'}, DA33: {position: 'off'}}, restore: true, lost: [], order: [[-ES_TA, +DA33, +QA33, +QA, -QMT]], never: []}
  - {state: {FP2: {position: 'on'}, DR_FP1: {position: 'on'}, FP1: {position: 'off'}, F_FP1: {position: 'off'}, VS_FP1: {position: 'off'}, VD_FP1: {position: 'off'}}, restore: true, lost: [], order: [[-DR_FP1, +VS_FP1, +FP1, -FP2], [+F_FP1, +FP1], [+VD_FP1, -FP2]], never: []}
