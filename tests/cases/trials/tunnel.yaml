# A road tunnel, invented for a trial of the planner. The jobs and their answers are model-labelled.
format: 1
name: tunnel
label: Invented 6 km road tunnel
resources: {mv: {unit: kW}, lv: {unit: kW}, dc: {unit: kW, synchronise: false}, water: {unit: l/s}, drain: {unit: l/s}}
elements:
  GRID_W: {label: West 11 kV intake, source: mv, capacity: 3000}
  MV_W: {label: West 11 kV board}
  MV_MW: {label: Mid 11 kV board West half}
  CAB_W: {label: West tunnel cable}
  ES_CAB_W: {label: Cable earth switch, earths: CAB_W, switch: disconnector, operated: local}
  GRID_E: {label: East 11 kV intake, source: mv, capacity: 3000}
  MV_E: {label: East 11 kV board}
  MV_ME: {label: Mid 11 kV board East half}
  CAB_E: {label: East tunnel cable}
  ES_CAB_E: {label: Cable earth switch, earths: CAB_E, switch: disconnector, operated: local}
  T_WA: {label: West transformer A, capacity: 400, short_time_capacity: 520, draws: {mv: 1.02}}
  LV_WA: {label: West 400 V board A}
  JF_WA1: {label: Jet fan pair, demand: {lv: 90}, switch: starter, restarts: false, seconds: 20, on_when: "true"}
  T_WB: {label: West transformer B, capacity: 400, short_time_capacity: 520, draws: {mv: 1.02}}
  LV_WB: {label: West 400 V board B}
  JF_WB1: {label: Jet fan pair, demand: {lv: 90}, switch: starter, restarts: false, seconds: 20, on_when: "true"}
  LIGHT_W: {label: West main lighting, demand: {lv: 100}}
  T_MA: {label: Mid transformer A, capacity: 400, short_time_capacity: 520, draws: {mv: 1.02}}
  LV_MA: {label: Mid 400 V board A}
  JF_MA1: {label: Jet fan pair, demand: {lv: 90}, switch: starter, restarts: false, seconds: 20, on_when: "true"}
  JF_MA2: {label: Jet fan pair, demand: {lv: 90}, switch: starter, restarts: false, seconds: 20, on_when: "true"}
  T_MB: {label: Mid transformer B, capacity: 400, short_time_capacity: 520, draws: {mv: 1.02}}
  LV_MB: {label: Mid 400 V board B}
  JF_MB1: {label: Jet fan pair, demand: {lv: 90}, switch: starter, restarts: false, seconds: 20, on_when: "true"}
  JF_MB2: {label: Jet fan pair, demand: {lv: 90}, switch: starter, restarts: false, seconds: 20, on_when: "true"}
  LIGHT_M: {label: Mid main lighting, demand: {lv: 40}}
  T_EA: {label: East transformer A, capacity: 400, short_time_capacity: 520, draws: {mv: 1.02}}
  LV_EA: {label: East 400 V board A}
  JF_EA1: {label: Jet fan pair, demand: {lv: 90}, switch: starter, restarts: false, seconds: 20, on_when: "true"}
  T_EB: {label: East transformer B, capacity: 400, short_time_capacity: 520, draws: {mv: 1.02}}
  LV_EB: {label: East 400 V board B}
  JF_EB1: {label: Jet fan pair, demand: {lv: 90}, switch: starter, restarts: false, seconds: 20, on_when: "true"}
  LIGHT_E: {label: East main lighting, demand: {lv: 100}}
  ES_T_WA: {label: Transformer earth switch, earths: T_WA, switch: disconnector, operated: local}
  DG_W: {label: West standby diesel, source: lv, capacity: 200, switch: starter, normally: off, operated: automatic, seconds: 15}
  ESS_W: {label: West essential board}
  EC_W: {label: Essential feeder cable}
  RECT_W: {label: UPS rectifier, capacity: 60, draws: {lv: 1.03}}
  BAT_W: {label: UPS battery, source: dc, capacity: 50, endurance: 3600}
  INV_W: {label: UPS inverter, capacity: 50, draws: {dc: 1.03}}
  UPS_W: {label: West UPS board}
  ELIGHT_W: {label: West safety lighting, demand: {lv: 20}}
  CTRL_W: {label: West control and radio, demand: {lv: 12}}
  TANK_W: {label: West fire tank, source: raw}
  HDR_W: {label: West fire pump header}
  DG_E: {label: East standby diesel, source: lv, capacity: 200, switch: starter, normally: off, operated: automatic, seconds: 15}
  ESS_E: {label: East essential board}
  EC_E: {label: Essential feeder cable}
  RECT_E: {label: UPS rectifier, capacity: 60, draws: {lv: 1.03}}
  BAT_E: {label: UPS battery, source: dc, capacity: 50, endurance: 3600}
  INV_E: {label: UPS inverter, capacity: 50, draws: {dc: 1.03}}
  UPS_E: {label: East UPS board}
  ELIGHT_E: {label: East safety lighting, demand: {lv: 20}}
  CTRL_E: {label: East control and radio, demand: {lv: 12}}
  TANK_E: {label: East fire tank, source: raw}
  HDR_E: {label: East fire pump header}
  FP_W1: {label: Fire pump, source: water, capacity: 40, demand: {lv: 75}, switch: starter, restarts: false}
  FP_W2: {label: Fire pump, source: water, capacity: 40, demand: {lv: 75}, switch: starter, restarts: false, normally: off}
  FP_E1: {label: Fire pump, source: water, capacity: 40, demand: {lv: 75}, switch: starter, restarts: false, normally: off}
  FM1: {label: Fire main section 1}
  HYD1: {label: Hydrants section 1, demand: {water: 8}}
  FM2: {label: Fire main section 2}
  HYD2: {label: Hydrants section 2, demand: {water: 8}}
  FM3: {label: Fire main section 3}
  HYD3: {label: Hydrants section 3, demand: {water: 8}}
  FM4: {label: Fire main section 4}
  HYD4: {label: Hydrants section 4, demand: {water: 8}}
  DRAIN_FM2: {label: Section drain, drains: FM2, switch: valve, operated: local}
  SUMP: {label: Low point sump, source: sumpwater}
  RISER: {label: Rising main, demand: {drain: 30}}
  DP1: {label: Drainage pump, source: drain, capacity: 40, demand: {lv: 45}, switch: starter, restarts: false}
  DP2: {label: Drainage pump, source: drain, capacity: 40, demand: {lv: 45}, switch: starter, restarts: false, normally: off}
links:
  QI_W: {from: GRID_W, to: MV_W, resource: mv, switch: breaker, synchronises: false}
  QC_W: {from: MV_W, to: CAB_W, resource: mv, switch: breaker, two_way: true, synchronises: false}
  QC_MW: {from: CAB_W, to: MV_MW, resource: mv, switch: breaker, two_way: true, synchronises: false}
  QI_E: {from: GRID_E, to: MV_E, resource: mv, switch: breaker, synchronises: false}
  QC_E: {from: MV_E, to: CAB_E, resource: mv, switch: breaker, two_way: true, synchronises: false}
  QC_ME: {from: CAB_E, to: MV_ME, resource: mv, switch: breaker, two_way: true, synchronises: false}
  QMV_TIE: {from: MV_MW, to: MV_ME, resource: mv, switch: breaker, two_way: true, normally: off, synchronises: false, operated: remote}
  QH_WA: {from: MV_W, to: T_WA, resource: mv, switch: breaker}
  QL_WA: {from: T_WA, to: LV_WA, resource: lv, switch: breaker, synchronises: false}
  F_JF_WA1: {from: LV_WA, to: JF_WA1, resource: lv, switch: breaker}
  QH_WB: {from: MV_W, to: T_WB, resource: mv, switch: breaker}
  QL_WB: {from: T_WB, to: LV_WB, resource: lv, switch: breaker, synchronises: false}
  F_JF_WB1: {from: LV_WB, to: JF_WB1, resource: lv, switch: breaker}
  TIE_W: {from: LV_WA, to: LV_WB, resource: lv, switch: breaker, two_way: true, normally: off, synchronises: false, operated: remote}
  F_LIGHT_W: {from: LV_WB, to: LIGHT_W, resource: lv, switch: breaker}
  QH_MA: {from: MV_MW, to: T_MA, resource: mv, switch: breaker}
  QL_MA: {from: T_MA, to: LV_MA, resource: lv, switch: breaker, synchronises: false}
  F_JF_MA1: {from: LV_MA, to: JF_MA1, resource: lv, switch: breaker}
  F_JF_MA2: {from: LV_MA, to: JF_MA2, resource: lv, switch: breaker}
  QH_MB: {from: MV_ME, to: T_MB, resource: mv, switch: breaker}
  QL_MB: {from: T_MB, to: LV_MB, resource: lv, switch: breaker, synchronises: false}
  F_JF_MB1: {from: LV_MB, to: JF_MB1, resource: lv, switch: breaker}
  F_JF_MB2: {from: LV_MB, to: JF_MB2, resource: lv, switch: breaker}
  TIE_M: {from: LV_MA, to: LV_MB, resource: lv, switch: breaker, two_way: true, normally: off, synchronises: false, operated: remote}
  F_LIGHT_M: {from: LV_MB, to: LIGHT_M, resource: lv, switch: breaker}
  QH_EA: {from: MV_E, to: T_EA, resource: mv, switch: breaker}
  QL_EA: {from: T_EA, to: LV_EA, resource: lv, switch: breaker, synchronises: false}
  F_JF_EA1: {from: LV_EA, to: JF_EA1, resource: lv, switch: breaker}
  QH_EB: {from: MV_E, to: T_EB, resource: mv, switch: breaker}
  QL_EB: {from: T_EB, to: LV_EB, resource: lv, switch: breaker, synchronises: false}
  F_JF_EB1: {from: LV_EB, to: JF_EB1, resource: lv, switch: breaker}
  TIE_E: {from: LV_EA, to: LV_EB, resource: lv, switch: breaker, two_way: true, normally: off, synchronises: false, operated: remote}
  F_LIGHT_E: {from: LV_EB, to: LIGHT_E, resource: lv, switch: breaker}
  F_ESS_W: {from: LV_WA, to: EC_W, resource: lv, switch: breaker}
  ATS_WN: {from: EC_W, to: ESS_W, resource: lv, switch: breaker, operated: automatic, synchronises: false, seconds: 2}
  ATS_WG: {from: DG_W, to: ESS_W, resource: lv, switch: breaker, operated: automatic, normally: off, synchronises: false, seconds: 2}
  F_RECT_W: {from: ESS_W, to: RECT_W, resource: lv, switch: breaker}
  DC_W: {from: RECT_W, to: INV_W, resource: dc, non_return: true}
  QBAT_W: {from: BAT_W, to: INV_W, resource: dc, switch: breaker, operated: local}
  QINV_W: {from: INV_W, to: UPS_W, resource: lv, switch: breaker, synchronises: true}
  SBYP_W: {from: ESS_W, to: UPS_W, resource: lv, switch: breaker, normally: off, operated: automatic, last_resort: true, synchronises: true, seconds: 0}
  F_ELIGHT_W: {from: UPS_W, to: ELIGHT_W, resource: lv, switch: breaker}
  F_CTRL_W: {from: UPS_W, to: CTRL_W, resource: lv, switch: breaker}
  F_ESS_E: {from: LV_EA, to: EC_E, resource: lv, switch: breaker}
  ATS_EN: {from: EC_E, to: ESS_E, resource: lv, switch: breaker, operated: automatic, synchronises: false, seconds: 2}
  ATS_EG: {from: DG_E, to: ESS_E, resource: lv, switch: breaker, operated: automatic, normally: off, synchronises: false, seconds: 2}
  F_RECT_E: {from: ESS_E, to: RECT_E, resource: lv, switch: breaker}
  DC_E: {from: RECT_E, to: INV_E, resource: dc, non_return: true}
  QBAT_E: {from: BAT_E, to: INV_E, resource: dc, switch: breaker, operated: local}
  QINV_E: {from: INV_E, to: UPS_E, resource: lv, switch: breaker, synchronises: true}
  SBYP_E: {from: ESS_E, to: UPS_E, resource: lv, switch: breaker, normally: off, operated: automatic, last_resort: true, synchronises: true, seconds: 0}
  F_ELIGHT_E: {from: UPS_E, to: ELIGHT_E, resource: lv, switch: breaker}
  F_CTRL_E: {from: UPS_E, to: CTRL_E, resource: lv, switch: breaker}
  F_FP_W1: {from: ESS_W, to: FP_W1, resource: lv, switch: breaker}
  VS_W1: {from: TANK_W, to: FP_W1, resource: raw, switch: valve, operated: local, seconds: 60}
  VD_W1: {from: FP_W1, to: HDR_W, resource: water, switch: valve, non_return: true, operated: local, seconds: 60, mutual: false}
  F_FP_W2: {from: LV_WB, to: FP_W2, resource: lv, switch: breaker}
  VS_W2: {from: TANK_W, to: FP_W2, resource: raw, switch: valve, operated: local, seconds: 60}
  VD_W2: {from: FP_W2, to: HDR_W, resource: water, switch: valve, non_return: true, operated: local, seconds: 60, mutual: false}
  F_FP_E1: {from: ESS_E, to: FP_E1, resource: lv, switch: breaker}
  VS_E1: {from: TANK_E, to: FP_E1, resource: raw, switch: valve, operated: local, seconds: 60}
  VD_E1: {from: FP_E1, to: HDR_E, resource: water, switch: valve, non_return: true, operated: local, seconds: 60, mutual: false}
  SV0: {from: HDR_W, to: FM1, resource: water, switch: valve, two_way: true, operated: remote, seconds: 30}
  SV1: {from: FM1, to: FM2, resource: water, switch: valve, two_way: true, operated: remote, seconds: 30}
  SV2: {from: FM2, to: FM3, resource: water, switch: valve, two_way: true, operated: remote, seconds: 30}
  SV3: {from: FM3, to: FM4, resource: water, switch: valve, two_way: true, operated: remote, seconds: 30}
  SV4: {from: FM4, to: HDR_E, resource: water, switch: valve, two_way: true, operated: remote, seconds: 30}
  H1: {from: FM1, to: HYD1, resource: water}
  H2: {from: FM2, to: HYD2, resource: water}
  H3: {from: FM3, to: HYD3, resource: water}
  H4: {from: FM4, to: HYD4, resource: water}
  F_DP1: {from: LV_MA, to: DP1, resource: lv, switch: breaker}
  DS1: {from: SUMP, to: DP1, resource: sumpwater}
  VDP1: {from: DP1, to: RISER, resource: drain, switch: valve, non_return: true, operated: local, seconds: 60, mutual: true}
  F_DP2: {from: LV_MB, to: DP2, resource: lv, switch: breaker}
  DS2: {from: SUMP, to: DP2, resource: sumpwater}
  VDP2: {from: DP2, to: RISER, resource: drain, switch: valve, non_return: true, operated: local, seconds: 60, mutual: true}
interlocks:
  - {at_most: 1, of: [ATS_WN, ATS_WG]}
  - {at_most: 1, of: [ATS_EN, ATS_EG]}
  - {at_most: 2, of: [QL_MA, QL_MB, TIE_M]}
  - {at_most: 6, of: [QI_W, QC_W, QC_MW, QMV_TIE, QC_ME, QC_E, QI_E]}
zones:
  MID_A_ROOM: [MV_MW, T_MA, LV_MA]
  WEST_LV_ROOM: [LV_WA, LV_WB, T_WA, T_WB]
goals:
  control: CTRL_W or CTRL_E
  smoke_control: atleast(5, JF_WA1, JF_WB1, JF_MA1, JF_MA2, JF_MB1, JF_MB2, JF_EA1, JF_EB1)
  drainage: RISER
priorities:
  - [ELIGHT_W, ELIGHT_E, control]
  - [HYD1, HYD2, HYD3, HYD4, smoke_control]
  - [drainage, CTRL_W, CTRL_E]
  - [LIGHT_W, LIGHT_M, LIGHT_E]
  - [JF_WA1, JF_WB1, JF_MA1, JF_MA2, JF_MB1, JF_MB2, JF_EA1, JF_EB1]
x-cases:
  - {failed: [GRID_W], lost: [], order: [[-QI_W, +QMV_TIE, +JF_MA1], [+QMV_TIE, +JF_WA1]], never: []}
  - {failed: [T_MA], lost: [JF_MA2], order: [[-QL_MA, +TIE_M], [-QH_MA]], never: []}
  - {failed: [FP_W1], lost: [], order: [], never: [+FP_W1]}
  - {failed: [INV_W], lost: [], order: [[+SBYP_W], [-QINV_W]], never: []}
  - {failed: [RECT_E], lost: [], order: [[+SBYP_E]], never: [-F_ELIGHT_E, -F_CTRL_E]}
  - {failed: [GRID_W, GRID_E], lost: [smoke_control, drainage, LIGHT_W, LIGHT_M, LIGHT_E, JF_WA1, JF_WB1, JF_MA1, JF_MA2, JF_MB1, JF_MB2, JF_EA1, JF_EB1], order: [[+DG_W, +ATS_WG], [-ATS_WN, +ATS_WG], [+DG_E, +ATS_EG], [-ATS_EN, +ATS_EG]], never: []}
  - {failed: [GRID_W, GRID_E, DG_W], lost: [smoke_control, drainage, LIGHT_W, LIGHT_M, LIGHT_E, JF_WA1, JF_WB1, JF_MA1, JF_MA2, JF_MB1, JF_MB2, JF_EA1, JF_EB1], order: [[+DG_E, +ATS_EG, +FP_E1], [-ATS_EN, +ATS_EG]], never: [+DG_W, +ATS_WG]}
  - {failed: [GRID_E, DG_E], lost: [], order: [[-QI_E, +QMV_TIE, +JF_EA1]], never: [+DG_E, +ATS_EG]}
  - {failed: [T_WA, T_WB], lost: [LIGHT_W, JF_WA1, JF_WB1], order: [[+DG_W, +ATS_WG], [-ATS_WN, +ATS_WG], [-QH_WA], [-QH_WB]], never: []}
  - {short: [CAB_W], protection: true, lost: [], order: [[-QC_MW, +QMV_TIE, +JF_MA1]], never: [+QC_W]}
  - {short: [LV_WA], protection: true, lost: [JF_WA1], order: [[+DG_W, +ATS_WG], [-ATS_WN, +ATS_WG]], never: [+TIE_W, +QL_WA]}
  - {short: [MV_E], protection: true, lost: [LIGHT_E, JF_EA1, JF_EB1], order: [[-ATS_EN, +ATS_EG], [+QMV_TIE, +JF_MB1]], never: [+QI_E]}
  - {short: [UPS_W], protection: true, lost: [ELIGHT_W, CTRL_W], order: [], never: [+SBYP_W, +QINV_W]}
  - {leak: [FM2], lost: [HYD2], order: [[-SV1], [-SV2, +FP_E1]], never: []}
  - {leak: [HDR_W], lost: [], order: [[-SV0, +FP_E1, -VD_W1]], never: [+FP_W1, +FP_W2]}
  - {tripped: [QL_MB], lost: [LIGHT_M, JF_MB1, JF_MB2], order: [], never: [+TIE_M, +QL_MB]}
  - {tripped: [QC_E], lost: [], order: [[-QC_ME, +QMV_TIE, +JF_MB1]], never: [+QC_E]}
  - {failed: [MID_A_ROOM], lost: [JF_MA1, JF_MA2], order: [[-QC_W], [+DP2]], never: [+QMV_TIE, +TIE_M]}
  - {isolate: [T_WA], lost: [], order: [[+TIE_W, -QL_WA, -QH_WA, +ES_T_WA]], never: []}
  - {isolate: [CAB_W], lost: [], order: [[-QC_MW, +ES_CAB_W], [-QC_W, +ES_CAB_W], [+QMV_TIE]], never: []}
  - {isolate: [FM2], lost: [HYD2], order: [[+FP_E1, -SV2, +DRAIN_FM2], [+FP_E1, -SV1, +DRAIN_FM2]], never: []}
  - {restore: true, state: {QI_W: {position: 'off'}, QMV_TIE: {position: 'on'}, ATS_WN: {position: 'off'}, ATS_WG: {position: 'on'}, DG_W: {position: 'on'}}, lost: [], order: [[-QMV_TIE, +QI_W], [-ATS_WG, +ATS_WN, -DG_W]], never: []}
  - {restore: true, state: {QH_WA: {position: 'off'}, QL_WA: {position: 'off'}, TIE_W: {position: 'on'}, ES_T_WA: {position: 'on'}}, lost: [], order: [[-ES_T_WA, +QH_WA, +QL_WA, -TIE_W]], never: []}
  - {restore: true, state: {SV1: {position: 'off'}, SV2: {position: 'off'}, DRAIN_FM2: {position: 'on'}, FP_E1: {position: 'on'}}, lost: [], order: [[-DRAIN_FM2, +SV1, -FP_E1], [-DRAIN_FM2, +SV2, -FP_E1]], never: []}
  - {state: {QH_MA: {position: 'off'}, QL_MA: {position: 'off'}, TIE_M: {position: 'on'}}, locked: [QH_MA, QL_MA], failed: [GRID_E], lost: [JF_MA2], order: [[-QI_E, +QMV_TIE]], never: [+QH_MA, +QL_MA]}
