# A container ship, with planned work only, invented for a trial of the planner. The jobs and their answers are model-labelled.
format: 1
name: boxship
resources: {hv: {unit: kW}, lv: {unit: kW}, dc: {unit: kW, synchronise: false}, lt: {unit: m3/h}}
elements:
  HV_A: {label: 6.6 kV bus A}
  ES_A: {label: Bus A earth switch, earths: HV_A, switch: disconnector, operated: local}
  HV_B: {label: 6.6 kV bus B}
  ES_B: {label: Bus B earth switch, earths: HV_B, switch: disconnector, operated: local}
  DG1: {label: No.1 diesel generator, source: hv, capacity: 3300, switch: starter, restarts: false, seconds: 45, ride_through: {lt: 120}, demand: {lt: 80}}
  ES_G1: {label: DG1 earth switch, earths: DG1, switch: disconnector, operated: local}
  DG2: {label: No.2 diesel generator, source: hv, capacity: 3300, switch: starter, restarts: false, seconds: 45, ride_through: {lt: 120}, demand: {lt: 80}, normally: off, operated: automatic}
  ES_G2: {label: DG2 earth switch, earths: DG2, switch: disconnector, operated: local}
  DG3: {label: No.3 diesel generator, source: hv, capacity: 3300, switch: starter, restarts: false, seconds: 45, ride_through: {lt: 120}, demand: {lt: 80}}
  ES_G3: {label: DG3 earth switch, earths: DG3, switch: disconnector, operated: local}
  DG4: {label: No.4 diesel generator, source: hv, capacity: 3300, switch: starter, restarts: false, seconds: 45, ride_through: {lt: 120}, demand: {lt: 80}, normally: off, operated: automatic}
  ES_G4: {label: DG4 earth switch, earths: DG4, switch: disconnector, operated: local}
  SHORE: {label: Shore supply, source: hv, capacity: 5000}
  AMP: {label: Shore connection panel}
  ES_SH: {label: Shore earth switch, earths: AMP, switch: disconnector, operated: local}
  BOW: {label: Bow thruster, demand: {hv: 2000}, switch: starter, restarts: false, normally: off}
  ES_BOW: {label: Bow thruster earth switch, earths: BOW, switch: disconnector, operated: local}
  T1: {label: No.1 main transformer, capacity: 2500}
  ES_T1: {label: T1 earth switch, earths: T1, switch: disconnector, operated: local}
  LV_A: {label: 440 V bus A}
  TR1: {label: No.1 reefer transformer, capacity: 2000}
  ES_TR1: {label: TR1 earth switch, earths: TR1, switch: disconnector, operated: local}
  RB1: {label: Reefer board 1}
  REEF1: {label: Reefer group 1, demand: {lv: 450}}
  REEF2: {label: Reefer group 2, demand: {lv: 450}}
  T2: {label: No.2 main transformer, capacity: 2500}
  ES_T2: {label: T2 earth switch, earths: T2, switch: disconnector, operated: local}
  LV_B: {label: 440 V bus B}
  TR2: {label: No.2 reefer transformer, capacity: 2000}
  ES_TR2: {label: TR2 earth switch, earths: TR2, switch: disconnector, operated: local}
  RB2: {label: Reefer board 2}
  REEF3: {label: Reefer group 3, demand: {lv: 450}}
  REEF4: {label: Reefer group 4, demand: {lv: 450}}
  ESB: {label: Emergency switchboard}
  EG: {label: Emergency generator, source: lv, capacity: 350, switch: starter, restarts: false, seconds: 20, normally: off, operated: automatic}
  SG1: {label: No.1 steering gear, demand: {lv: 90}, switch: starter, restarts: false}
  SG2: {label: No.2 steering gear, demand: {lv: 90}, switch: starter, restarts: false, normally: off}
  LO1: {label: No.1 ME lub oil pump, demand: {lv: 250}, switch: starter, restarts: false}
  LO2: {label: No.2 ME lub oil pump, demand: {lv: 250}, switch: starter, restarts: false, normally: off}
  EFP: {label: Emergency fire pump, demand: {lv: 75}, switch: starter, restarts: false, normally: off}
  ELTG: {label: Emergency lighting, demand: {lv: 30}}
  ACCOM: {label: Accommodation, demand: {lv: 300}}
  ERFAN: {label: Engine room fans, demand: {lv: 250}}
  GALLEY: {label: Galley, demand: {lv: 80}}
  UPS: {label: Bridge UPS battery, source: dc, capacity: 10, endurance: 1800}
  CHG: {label: Bridge charger, capacity: 15}
  NAV: {label: Navigation equipment, demand: {dc: 8}}
  SEA: {label: Sea chest, source: sw}
  SW_MAIN: {label: Sea water main}
  LT_MAIN: {label: LT cooling main}
  LT_TANK: {label: LT return header, source: fw}
  FW_MAIN: {label: LT pump discharge header}
  SWP1: {label: No.1 sea water pump, demand: {lv: 110}, switch: starter, restarts: false}
  DR_SW1: {label: SWP1 drain, drains: SWP1, switch: valve}
  LTP1: {label: No.1 LT pump, demand: {lv: 110}, switch: starter, restarts: false}
  DR_LT1: {label: LTP1 drain, drains: LTP1, switch: valve}
  CC1: {label: No.1 central cooler, made_from: fw}
  DR_C1: {label: CC1 drain, drains: CC1, switch: valve}
  SWP2: {label: No.2 sea water pump, demand: {lv: 110}, switch: starter, restarts: false, normally: off}
  DR_SW2: {label: SWP2 drain, drains: SWP2, switch: valve}
  LTP2: {label: No.2 LT pump, demand: {lv: 110}, switch: starter, restarts: false, normally: off}
  DR_LT2: {label: LTP2 drain, drains: LTP2, switch: valve}
  CC2: {label: No.2 central cooler, made_from: fw}
  DR_C2: {label: CC2 drain, drains: CC2, switch: valve}
links:
  QG1: {label: DG1 breaker, from: DG1, to: HV_A, resource: hv, switch: breaker, synchronises: true}
  V_G1: {label: DG1 cooling inlet valve, from: LT_MAIN, to: DG1, resource: lt, switch: valve}
  QG2: {label: DG2 breaker, from: DG2, to: HV_A, resource: hv, switch: breaker, synchronises: true, normally: off}
  V_G2: {label: DG2 cooling inlet valve, from: LT_MAIN, to: DG2, resource: lt, switch: valve}
  QG3: {label: DG3 breaker, from: DG3, to: HV_B, resource: hv, switch: breaker, synchronises: true}
  V_G3: {label: DG3 cooling inlet valve, from: LT_MAIN, to: DG3, resource: lt, switch: valve}
  QG4: {label: DG4 breaker, from: DG4, to: HV_B, resource: hv, switch: breaker, synchronises: true, normally: off}
  V_G4: {label: DG4 cooling inlet valve, from: LT_MAIN, to: DG4, resource: lt, switch: valve}
  BT: {label: HV bus tie, from: HV_A, to: HV_B, resource: hv, switch: breaker, two_way: true, synchronises: true}
  QSS: {label: Shoreside breaker, from: SHORE, to: AMP, resource: hv, switch: breaker, normally: off, synchronises: false}
  QSH: {label: Shore incomer, from: AMP, to: HV_B, resource: hv, switch: breaker, normally: off, synchronises: true}
  QBOW: {label: Bow thruster breaker, from: HV_A, to: BOW, resource: hv, switch: breaker}
  QT1H: {label: T1 HV breaker, from: HV_A, to: T1, resource: hv, switch: breaker}
  QT1L: {label: T1 LV breaker, from: T1, to: LV_A, resource: lv, switch: breaker, synchronises: false}
  QR1H: {label: TR1 HV breaker, from: HV_A, to: TR1, resource: hv, switch: breaker}
  QR1L: {label: TR1 LV breaker, from: TR1, to: RB1, resource: lv, switch: breaker, synchronises: false}
  FR1: {label: Reefer group 1 feeder, from: RB1, to: REEF1, resource: lv, switch: breaker}
  FR2: {label: Reefer group 2 feeder, from: RB1, to: REEF2, resource: lv, switch: breaker}
  QT2H: {label: T2 HV breaker, from: HV_B, to: T2, resource: hv, switch: breaker}
  QT2L: {label: T2 LV breaker, from: T2, to: LV_B, resource: lv, switch: breaker, synchronises: false}
  QR2H: {label: TR2 HV breaker, from: HV_B, to: TR2, resource: hv, switch: breaker}
  QR2L: {label: TR2 LV breaker, from: TR2, to: RB2, resource: lv, switch: breaker, synchronises: false}
  FR3: {label: Reefer group 3 feeder, from: RB2, to: REEF3, resource: lv, switch: breaker}
  FR4: {label: Reefer group 4 feeder, from: RB2, to: REEF4, resource: lv, switch: breaker}
  LVT: {label: 440 V bus tie, from: LV_A, to: LV_B, resource: lv, switch: breaker, two_way: true, synchronises: false, normally: off}
  RT: {label: Reefer tie, from: RB1, to: RB2, resource: lv, switch: breaker, two_way: true, synchronises: false, normally: off, operated: local}
  QEG: {label: Emergency generator breaker, from: EG, to: ESB, resource: lv, switch: breaker, synchronises: false, normally: off, operated: automatic}
  QEA: {label: ESB feeder from bus A, from: LV_A, to: ESB, resource: lv, switch: breaker, synchronises: false, operated: automatic}
  QEB: {label: ESB feeder from bus B, from: LV_B, to: ESB, resource: lv, switch: breaker, synchronises: false, normally: off, operated: local}
  F_SG1: {label: No.1 steering gear feeder, from: ESB, to: SG1, resource: lv, switch: breaker}
  F_SG2: {label: No.2 steering gear feeder, from: LV_B, to: SG2, resource: lv, switch: breaker}
  F_LO1: {label: No.1 ME lub oil pump feeder, from: LV_A, to: LO1, resource: lv, switch: breaker}
  F_LO2: {label: No.2 ME lub oil pump feeder, from: LV_B, to: LO2, resource: lv, switch: breaker}
  F_EFP: {label: Emergency fire pump feeder, from: ESB, to: EFP, resource: lv, switch: breaker}
  F_ELTG: {label: Emergency lighting feeder, from: ESB, to: ELTG, resource: lv, switch: breaker}
  F_ACCOM: {label: Accommodation feeder, from: LV_B, to: ACCOM, resource: lv, switch: breaker}
  F_ERFAN: {label: Engine room fans feeder, from: LV_A, to: ERFAN, resource: lv, switch: breaker}
  F_GALLEY: {label: Galley feeder, from: LV_A, to: GALLEY, resource: lv, switch: breaker}
  F_CHG: {label: Bridge charger feeder, from: ESB, to: CHG, resource: lv, switch: breaker}
  L_CHG: {label: Charger output, from: CHG, to: NAV, resource: dc, non_return: true}
  L_UPS: {label: Battery output, from: UPS, to: NAV, resource: dc, non_return: true}
  F_SWP1: {label: No.1 sea water pump feeder, from: LV_A, to: SWP1, resource: lv, switch: breaker}
  V_SW1S: {label: SWP1 suction valve, from: SEA, to: SWP1, resource: sw, switch: valve}
  V_SW1D: {label: SWP1 discharge valve, from: SWP1, to: SW_MAIN, resource: sw, switch: valve, mutual: true}
  F_LTP1: {label: No.1 LT pump feeder, from: LV_A, to: LTP1, resource: lv, switch: breaker}
  V_LT1S: {label: LTP1 suction valve, from: LT_TANK, to: LTP1, resource: fw, switch: valve}
  V_LT1D: {label: LTP1 discharge valve, from: LTP1, to: FW_MAIN, resource: fw, switch: valve, mutual: true}
  V_C1SI: {label: CC1 sea water inlet, from: SW_MAIN, to: CC1, resource: sw, switch: valve}
  V_C1FI: {label: CC1 fresh water inlet, from: FW_MAIN, to: CC1, resource: fw, switch: valve}
  V_C1FO: {label: CC1 fresh water outlet, from: CC1, to: LT_MAIN, resource: lt, switch: valve}
  F_SWP2: {label: No.2 sea water pump feeder, from: LV_B, to: SWP2, resource: lv, switch: breaker}
  V_SW2S: {label: SWP2 suction valve, from: SEA, to: SWP2, resource: sw, switch: valve}
  V_SW2D: {label: SWP2 discharge valve, from: SWP2, to: SW_MAIN, resource: sw, switch: valve, mutual: true}
  F_LTP2: {label: No.2 LT pump feeder, from: LV_B, to: LTP2, resource: lv, switch: breaker}
  V_LT2S: {label: LTP2 suction valve, from: LT_TANK, to: LTP2, resource: fw, switch: valve}
  V_LT2D: {label: LTP2 discharge valve, from: LTP2, to: FW_MAIN, resource: fw, switch: valve, mutual: true}
  V_C2SI: {label: CC2 sea water inlet, from: SW_MAIN, to: CC2, resource: sw, switch: valve, normally: off}
  V_C2FI: {label: CC2 fresh water inlet, from: FW_MAIN, to: CC2, resource: fw, switch: valve, normally: off}
  V_C2FO: {label: CC2 fresh water outlet, from: CC2, to: LT_MAIN, resource: lt, switch: valve, normally: off}
interlocks:
  - {at_most: 2, of: [QR1L, QR2L, RT]}
  - {at_most: 1, of: [QEA, QEB, QEG]}
goals:
  steering: SG1 or SG2
  me_lub: LO1 or LO2
  cooling: LT_MAIN
keep_redundant: [steering]
priorities:
  - [steering, NAV, ELTG]
  - [cooling, me_lub, ERFAN]
  - [REEF1, REEF2, REEF3, REEF4]
  - [ACCOM, GALLEY]
modes:
  sea: {unavailable: [SHORE]}
  port: {}
  shore:
    components: {DG1: {normally: off}, DG3: {normally: off}, QG1: {normally: off}, QG3: {normally: off}, QSS: {normally: on}, QSH: {normally: on}}
x-cases:
  - {isolate: [DG1], lost: [], order: [[-QG1, -DG1, +ES_G1], [+DG2, +QG2, -QG1]], never: [-QG3]}
  - {restore: true, state: {DG1: {position: 'off'}, QG1: {position: 'off'}, V_G1: {position: 'off'}, ES_G1: {position: 'on'}, DG2: {position: 'on'}, QG2: {position: 'on'}}, lost: [], order: [[-ES_G1, +DG1, +QG1, -QG2, -DG2], [+V_G1, +DG1]], never: [-QG3]}
  - {isolate: [T1], lost: [], order: [[+LVT, -QT1L, -QT1H, +ES_T1]], never: [-BT, -QT2L]}
  - {restore: true, state: {QT1L: {position: 'off'}, QT1H: {position: 'off'}, ES_T1: {position: 'on'}, LVT: {position: 'on'}}, lost: [], order: [[-ES_T1, +QT1H, +QT1L, -LVT]], never: [-BT]}
  - {isolate: [TR1], lost: [], order: [[-QR1L, +RT], [-QR1L, -QR1H, +ES_TR1]], never: [-QR2L]}
  - {isolate: [BOW], lost: [], order: [[-QBOW, +ES_BOW]], never: [+BOW, -BT]}
  - {isolate: [SWP1], lost: [], order: [[+SWP2, -SWP1, -V_SW1D, -V_SW1S, +DR_SW1], [-SWP1, -F_SWP1]], never: [-V_SW2D]}
  - {restore: true, state: {SWP1: {position: 'off'}, SWP2: {position: 'on'}, F_SWP1: {position: 'off'}, V_SW1S: {position: 'off'}, V_SW1D: {position: 'off'}, DR_SW1: {position: 'on'}}, lost: [], order: [[-DR_SW1, +V_SW1S, +SWP1, -SWP2], [+F_SWP1, +SWP1], [+V_SW1D, -SWP2]], never: []}
  - {isolate: [CC1], lost: [], order: [[+V_C2SI, -V_C1SI, +DR_C1], [+V_C2SI, -V_C1FI, +DR_C1], [+V_C2SI, -V_C1FO, +DR_C1], [+V_C2FI, -V_C1SI, +DR_C1], [+V_C2FI, -V_C1FI, +DR_C1], [+V_C2FI, -V_C1FO, +DR_C1], [+V_C2FO, -V_C1SI, +DR_C1], [+V_C2FO, -V_C1FI, +DR_C1], [+V_C2FO, -V_C1FO, +DR_C1]], never: [-SWP1, -LTP1]}
  - {isolate: [HV_A], lost: [], order: [[+DG4, +QG4, -QG1, +ES_A], [+LVT, -QT1L, -QT1H, +ES_A], [-QR1L, +RT], [+LVT, -BT, +ES_A], [-QR1H, +ES_A], [-QBOW, +ES_A]], never: [-QG3]}
  - {restore: true, state: {DG4: {position: 'on'}, QG4: {position: 'on'}, LVT: {position: 'on'}, QT1L: {position: 'off'}, QT1H: {position: 'off'}, QR1L: {position: 'off'}, RT: {position: 'on'}, QR1H: {position: 'off'}, QBOW: {position: 'off'}, QG1: {position: 'off'}, DG1: {position: 'off'}, BT: {position: 'off'}, ES_A: {position: 'on'}}, lost: [], order: [[-ES_A, +BT, +QT1L, -LVT], [+QT1H, +QT1L], [+QR1H, -RT, +QR1L], [-ES_A, +QG1], [+DG1, +QG1, -QG4, -DG4]], never: [-QG3]}
  - {isolate: [LV_B], lost: [ACCOM], order: [[-QT2L]], never: [+LVT, +QEB, -QT1L]}
