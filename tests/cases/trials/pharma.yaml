# A pharmaceutical factory's utilities, invented for a trial of the planner. The jobs and their answers are model-labelled.
format: 1
name: pharma
label: Utilities of an invented API and sterile filling factory
resources: {mv: {unit: kW}, lv: {unit: kW}, dc: {unit: kW, synchronise: false}, ups: {unit: kW}, cw: {unit: m3/h}, chr: {unit: m3/h}, chw: {unit: m3/h}, air: {unit: Nm3/h}, exh: {unit: m3/s}}
defaults:
  elements: {mttf: 50000, mttr: 24}
  links: {mttf: 400000, mttr: 8}
x-kinds:
  - &mv {resource: mv, switch: breaker, operated: remote, seconds: 5}
  - &ring {resource: mv, switch: load_break, operated: local, seconds: 120, two_way: true}
  - &lv {resource: lv, switch: breaker, operated: remote, seconds: 5}
  - &ats {resource: lv, switch: breaker, operated: automatic, seconds: 2, synchronises: false}
  - &ups {resource: ups, switch: breaker, operated: local, seconds: 20}
  - &mov {switch: valve, operated: remote, seconds: 30}
  - &hv {switch: valve, operated: local, seconds: 60}
  - &m {switch: starter, restarts: false, operated: remote, seconds: 10}
  - &ch {switch: starter, restarts: false, operated: remote, seconds: 180, made_from: chr, capacity: 300, demand: {lv: 380, cw: 400}, draws: {chr: 1}}
  - &tx {made_from: mv, draws: {mv: 1.01}}
elements:
  GRID_A: {label: Utility intake A, source: mv, capacity: 5000}
  GRID_B: {label: Utility intake B, source: mv, capacity: 5000}
  MVA: {label: 11 kV board A}
  MVB: {label: 11 kV board B}
  CAB1: {label: Ring cable MVA to RMU1}
  CAB2: {label: Ring cable RMU1 to RMU2}
  CAB3: {label: Ring cable RMU2 to MVB}
  RMU1: {label: Ring main unit 1}
  RMU2: {label: Ring main unit 2}
  T1: {<<: *tx, label: Utilities transformer 1, capacity: 1600, short_time_capacity: 1900}
  T2: {<<: *tx, label: Utilities transformer 2, capacity: 1600, short_time_capacity: 1900}
  T3: {<<: *tx, label: Production transformer 3, capacity: 1250, short_time_capacity: 1500}
  T4: {<<: *tx, label: Production transformer 4, capacity: 1250, short_time_capacity: 1500}
  ES_T1: {label: T1 earth switch, earths: T1, switch: disconnector, operated: local}
  ES_2A: {label: CAB2 earth at RMU1, earths: CAB2, switch: disconnector, operated: local}
  ES_2B: {label: CAB2 earth at RMU2, earths: CAB2, switch: disconnector, operated: local}
  LV1: {label: Utilities board 1}
  LV2: {label: Utilities board 2}
  LV3: {label: Production board 3}
  LV4: {label: Production board 4}
  EA: {label: Essential board A}
  EB: {label: Essential board B}
  G1: {label: Standby diesel 1, source: lv, capacity: 400, switch: starter, normally: off, operated: automatic, seconds: 12}
  G2: {label: Standby diesel 2, source: lv, capacity: 400, switch: starter, normally: off, operated: automatic, seconds: 12}
  RECT: {label: UPS rectifier, made_from: lv, capacity: 100, draws: {lv: 1.03}}
  BAT: {label: UPS battery, source: dc, capacity: 80, endurance: 900}
  INV: {label: UPS inverter, made_from: dc, capacity: 80, draws: {dc: 1.03}}
  BYP: {label: UPS bypass transformer, made_from: lv, capacity: 100, draws: {lv: 1}}
  UPSB: {label: UPS board}
  DCS: {label: Process control and gas detection, demand: {ups: 45}}
  LIFE: {label: Emergency lighting and fire systems, demand: {lv: 40}}
  COLD: {label: Product cold store, demand: {lv: 110}, ride_through: {lv: 3600}}
  EF1: {<<: *m, label: Solvent exhaust fan 1, source: exh, capacity: 20, demand: {lv: 55}}
  EF2: {<<: *m, label: Solvent exhaust fan 2, source: exh, capacity: 20, demand: {lv: 55}, normally: off}
  DUCT: {label: Solvent exhaust duct}
  EXHAUST: {label: Solvent area extraction, demand: {exh: 18}}
  AHU: {<<: *m, label: Sterile suite air handler, seconds: 30, demand: {lv: 120, chw: 150}, ride_through: {chw: 1800}}
  REACT: {<<: *m, label: API reactors, seconds: 60, demand: {lv: 350, chw: 200, air: 400, exh: 1, ups: 5}, ride_through: {chw: 600}}
  FILL: {<<: *m, label: Filling line, seconds: 60, demand: {lv: 300, chw: 100, air: 500, ups: 5}, ride_through: {chw: 600}}
  PACK: {label: Packaging hall, demand: {lv: 250}}
  OFFICE: {label: Offices, demand: {lv: 220}}
  TOWER: {label: Cooling tower basin, source: basin}
  CWP1: {<<: *m, label: Cooling water pump 1, made_from: basin, capacity: 500, demand: {lv: 75}}
  CWP2: {<<: *m, label: Cooling water pump 2, made_from: basin, capacity: 500, demand: {lv: 75}}
  CWP3: {<<: *m, label: Cooling water pump 3, made_from: basin, capacity: 500, demand: {lv: 75}, normally: off}
  CWH: {label: Cooling water header}
  CHP1: {<<: *m, label: Chilled water pump 1, source: chr, capacity: 600, demand: {lv: 75}}
  CHP2: {<<: *m, label: Chilled water pump 2, source: chr, capacity: 600, demand: {lv: 75}, normally: off}
  CHRH: {label: Chiller inlet header}
  CH1: {<<: *ch, label: Chiller 1}
  CH2: {<<: *ch, label: Chiller 2}
  CH3: {<<: *ch, label: Chiller 3, normally: off}
  CHWH: {label: Chilled water supply header}
  AC1: {<<: *m, label: Water-cooled air compressor 1, seconds: 30, source: air, capacity: 1100, demand: {lv: 132, cw: 20}}
  AC2: {<<: *m, label: Air-cooled air compressor 2, seconds: 30, source: air, capacity: 1100, demand: {lv: 132}, normally: off}
  RCV: {label: Air receiver, source: air, capacity: 1100, endurance: 300}
  AIRH: {label: Compressed air main}
  DR_CWP1: {label: CWP1 casing drain, drains: CWP1, switch: valve, operated: local}
links:
  QA: {<<: *mv, from: GRID_A, to: MVA}
  QB: {<<: *mv, from: GRID_B, to: MVB}
  QC: {<<: *mv, from: MVA, to: MVB, two_way: true, normally: off, synchronises: true}
  QRA: {<<: *mv, from: MVA, to: CAB1, two_way: true}
  R1A: {<<: *ring, from: CAB1, to: RMU1}
  R1B: {<<: *ring, from: RMU1, to: CAB2}
  R2A: {<<: *ring, from: CAB2, to: RMU2, normally: off, synchronises: false}
  R2B: {<<: *ring, from: CAB3, to: RMU2}
  QRB: {<<: *mv, from: MVB, to: CAB3, two_way: true}
  T1H: {<<: *mv, from: MVA, to: T1}
  T2H: {<<: *mv, from: MVB, to: T2}
  T3H: {<<: *mv, from: RMU1, to: T3}
  T4H: {<<: *mv, from: RMU2, to: T4}
  T1L: {<<: *lv, from: T1, to: LV1}
  T2L: {<<: *lv, from: T2, to: LV2}
  T3L: {<<: *lv, from: T3, to: LV3}
  T4L: {<<: *lv, from: T4, to: LV4}
  TIE12: {<<: *lv, from: LV1, to: LV2, two_way: true, normally: off, synchronises: true}
  TIE34: {<<: *lv, from: LV3, to: LV4, two_way: true, normally: off, synchronises: true}
  EA_N: {<<: *ats, from: LV3, to: EA}
  EA_G: {<<: *ats, from: G1, to: EA, normally: off}
  EB_N: {<<: *ats, from: LV4, to: EB}
  EB_G: {<<: *ats, from: G2, to: EB, normally: off}
  TIE_E: {<<: *lv, from: EA, to: EB, two_way: true, normally: off, last_resort: true, synchronises: false}
  F_RECT: {<<: *lv, from: EA, to: RECT}
  F_BYP: {<<: *lv, from: EB, to: BYP}
  DC_R: {from: RECT, to: INV, resource: dc, non_return: true}
  Q_BAT: {from: BAT, to: INV, resource: dc, switch: breaker, operated: local}
  Q_INV: {<<: *ups, from: INV, to: UPSB, operated: automatic, seconds: 0.01, synchronises: true}
  STS: {<<: *ups, from: BYP, to: UPSB, normally: off, operated: automatic, seconds: 0.01, last_resort: true, synchronises: true}
  F_DCS: {<<: *ups, from: UPSB, to: DCS}
  U_REACT: {<<: *ups, from: UPSB, to: REACT}
  U_FILL: {<<: *ups, from: UPSB, to: FILL}
  F_LIFE: {<<: *lv, from: EA, to: LIFE}
  F_COLD: {<<: *lv, from: EA, to: COLD}
  F_EF1: {<<: *lv, from: EA, to: EF1}
  F_EF2: {<<: *lv, from: EB, to: EF2}
  F_AHU: {<<: *lv, from: EB, to: AHU}
  F_AC2: {<<: *lv, from: EB, to: AC2}
  F_REACT: {<<: *lv, from: LV3, to: REACT}
  F_OFFICE: {<<: *lv, from: LV3, to: OFFICE}
  F_FILL: {<<: *lv, from: LV4, to: FILL}
  F_PACK: {<<: *lv, from: LV4, to: PACK}
  F_CH1: {<<: *lv, from: LV1, to: CH1}
  F_CH2: {<<: *lv, from: LV2, to: CH2}
  F_CH3: {<<: *lv, from: LV2, to: CH3}
  F_CWP1: {<<: *lv, from: LV1, to: CWP1}
  F_CWP2: {<<: *lv, from: LV2, to: CWP2}
  F_CWP3: {<<: *lv, from: LV2, to: CWP3}
  F_CHP1: {<<: *lv, from: LV1, to: CHP1}
  F_CHP2: {<<: *lv, from: LV2, to: CHP2}
  F_AC1: {<<: *lv, from: LV1, to: AC1}
  D_EF1: {<<: *mov, resource: exh, from: EF1, to: DUCT, seconds: 10, mutual: true}
  D_EF2: {<<: *mov, resource: exh, from: EF2, to: DUCT, seconds: 10, normally: off, mutual: true}
  X_AREA: {resource: exh, from: DUCT, to: EXHAUST}
  X_REACT: {resource: exh, from: DUCT, to: REACT}
  S_CWP1: {<<: *hv, resource: basin, from: TOWER, to: CWP1}
  S_CWP2: {<<: *hv, resource: basin, from: TOWER, to: CWP2}
  S_CWP3: {<<: *hv, resource: basin, from: TOWER, to: CWP3}
  V_CWP1: {<<: *hv, resource: cw, from: CWP1, to: CWH, mutual: true}
  V_CWP2: {<<: *hv, resource: cw, from: CWP2, to: CWH, mutual: true}
  V_CWP3: {<<: *hv, resource: cw, from: CWP3, to: CWH, mutual: true}
  C_CH1: {<<: *mov, resource: cw, from: CWH, to: CH1}
  C_CH2: {<<: *mov, resource: cw, from: CWH, to: CH2}
  C_CH3: {<<: *mov, resource: cw, from: CWH, to: CH3, normally: off}
  C_AC1: {<<: *hv, resource: cw, from: CWH, to: AC1}
  V_CHP1: {<<: *hv, resource: chr, from: CHP1, to: CHRH, mutual: true}
  V_CHP2: {<<: *hv, resource: chr, from: CHP2, to: CHRH, mutual: true}
  I_CH1: {<<: *hv, resource: chr, from: CHRH, to: CH1}
  I_CH2: {<<: *hv, resource: chr, from: CHRH, to: CH2}
  I_CH3: {<<: *hv, resource: chr, from: CHRH, to: CH3}
  O_CH1: {<<: *mov, resource: chw, from: CH1, to: CHWH, mutual: true}
  O_CH2: {<<: *mov, resource: chw, from: CH2, to: CHWH, mutual: true}
  O_CH3: {<<: *mov, resource: chw, from: CH3, to: CHWH, normally: off, mutual: true}
  W_AHU: {<<: *mov, resource: chw, from: CHWH, to: AHU}
  W_REACT: {<<: *mov, resource: chw, from: CHWH, to: REACT}
  W_FILL: {<<: *mov, resource: chw, from: CHWH, to: FILL}
  V_AC1: {<<: *hv, resource: air, from: AC1, to: AIRH, mutual: false}
  V_AC2: {<<: *hv, resource: air, from: AC2, to: AIRH, mutual: false}
  V_RCV: {<<: *hv, resource: air, from: RCV, to: AIRH}
  A_REACT: {<<: *hv, resource: air, from: AIRH, to: REACT}
  A_FILL: {<<: *hv, resource: air, from: AIRH, to: FILL}
interlocks:
  - {at_most: 1, of: [EA_N, EA_G]}
  - {at_most: 1, of: [EB_N, EB_G]}
priorities:
  - [LIFE, DCS, EXHAUST]
  - [AHU, COLD]
  - [REACT]
  - [FILL]
  - [PACK, OFFICE]
zones:
  MV_ROOM_A: [MVA, T1, QA, QRA, T1H]
x-cases:
  - {failed: [GRID_A], lost: [], order: [[-QA, +QC]], never: []}
  - {failed: [GRID_A, GRID_B], lost: [REACT, FILL, PACK, OFFICE], order: [[+G1, +EA_G], [-EA_N, +EA_G], [+EB_G, +AHU]], never: [+REACT, +FILL]}
  - {failed: [GRID_A, GRID_B, G1], lost: [REACT, FILL, PACK, OFFICE], order: [[+G2, +EB_G], [-EA_N, +TIE_E]], never: [+EA_G]}
  - {short: [CAB1], protection: true, lost: [], warns: EA_N is automatic, never: [+QRA]}
  - {short: [T1], protection: true, lost: [], order: [[-T1L, +TIE12]], never: [+T1H, -REACT]}
  - {short: [LV2], protection: true, lost: [REACT], order: [], never: [+TIE12, +T2L]}
  - {failed: [T3], warns: would overload T4, lost: [], order: [[-T3L, +TIE34, +REACT]], never: []}
  - {failed: [EF1], lost: [], order: [[+D_EF2, +EF2, +REACT]], checks: {+EF2: Shut D_EF1 first}, never: [+EF1]}
  - {failed: [CH1], lost: [], order: [[+C_CH3, +CH3], [+O_CH3, +CH3]], never: [-REACT, -AHU]}
  - {leak: [CWP1], lost: [], order: [[-V_CWP1, +CWP3], [-S_CWP1]], never: [+CWP1, -REACT]}
  - {leak: [CWH], lost: [], warns: "runs out: AHU, REACT and FILL", order: [[-V_CWP1], [-V_CWP2]], never: [+CWP3, +CH3]}
  - {failed: [AC1], lost: [], order: [[+AC2]], never: [-REACT, -FILL]}
  - {failed: [INV], lost: [], order: [[+STS]], never: []}
  - {failed: [RECT], lost: [], order: [[+STS]], never: [-F_DCS, -REACT]}
  - {tripped: [T4L], lost: [FILL, PACK], order: [[-EB_N, +EB_G, +AHU]], never: [+TIE34, +T4L]}
  - {failed: [MV_ROOM_A], lost: [], order: [[-T1L, +TIE12]], warns: GRID_A is still live into MV_ROOM_A, never: [+QC, +QA]}
  - {failed: [CHP1, CWP2], lost: [], order: [[+CHP2, +CH1], [+CWP3]], never: [-REACT, -AHU]}
  - {isolate: [T1], lost: [], order: [[+TIE12, -T1L, -T1H, +ES_T1]], never: [-REACT]}
  - {isolate: [CAB1], lost: [], order: [[+R2A, -R1A], [-QRA]], never: [-REACT, -EF1]}
  - {isolate: [CWP1], lost: [], order: [[+CWP3, -CWP1, -V_CWP1, -S_CWP1, +DR_CWP1], [-F_CWP1, +DR_CWP1]], never: [-CH1, -CH2]}
  - {isolate: [EA], lost: [LIFE], order: [[+EF2, -EF1], [+STS, -EA_N], [+STS, -Q_INV]], never: [+EA_G, -REACT]}
  - {isolate: [CHWH], lost: [AHU, REACT, FILL], order: [[-REACT, -CH1], [-CH1, -O_CH1], [-CH2, -O_CH2], [-CHP1]], never: [+CH3]}
  - {restore: true, state: {T1H: {position: 'off'}, T1L: {position: 'off'}, TIE12: {position: 'on'}, ES_T1: {position: 'on'}}, lost: [], order: [[-ES_T1, +T1H, +T1L, -TIE12]], never: []}
  - {restore: true, state: {EA_N: {position: 'off'}, EB_N: {position: 'off'}, REACT: {position: 'off'}, FILL: {position: 'off'}, CH1: {position: 'off'}, CH2: {position: 'off'}, CWP1: {position: 'off'}, CWP2: {position: 'off'}, CHP1: {position: 'off'}, AC1: {position: 'off'}, G1: {position: 'on'}, G2: {position: 'on'}, EA_G: {position: 'on'}, EB_G: {position: 'on'}}, lost: [], order: [[-EA_G, +EA_N, -G1], [-EB_G, +EB_N, -G2], [+CHP1, +CH1], [+EA_N, +REACT]], never: []}
  - {isolate: [T3], failed: [G1], lost: [PACK], order: [[+TIE34, -T3L, -T3H]], never: [-REACT, -EF1]}
