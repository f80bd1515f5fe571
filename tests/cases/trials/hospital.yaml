# A hospital's supply, with planned work only, invented for a trial of the planner. The jobs and their answers are model-labelled.
format: 1
name: st-annes
label: St Anne's General Hospital (invented)
resources: {ac: {unit: kW}, dc: {unit: kW, synchronise: false}, water: {unit: m3/h}}
defaults:
  links: {resource: ac}
  elements: {mttf: 200000, mttr: 24}
elements:
  GRID1: {label: DNO supply 1, source: ac, capacity: 12000}
  GRID2: {label: DNO supply 2, source: ac, capacity: 12000}
  L1: {label: 33 kV cable 1}
  L2: {label: 33 kV cable 2}
  L1_E: {label: Cable 1 earth switch, earths: L1, switch: disconnector}
  L2_E: {label: Cable 2 earth switch, earths: L2, switch: disconnector}
  BBA: {label: 33 kV main bar}
  BBB: {label: 33 kV reserve bar}
  BBA_E: {label: Main bar earth switch, earths: BBA, switch: disconnector}
  BBB_E: {label: Reserve bar earth switch, earths: BBB, switch: disconnector}
  T1: {label: Primary transformer 1, capacity: 6000}
  T2: {label: Primary transformer 2, capacity: 6000}
  T1_E: {label: T1 33 kV earth switch, earths: T1, switch: disconnector}
  T1_LE: {label: T1 11 kV earth switch, earths: T1, switch: disconnector}
  T2_E: {label: T2 33 kV earth switch, earths: T2, switch: disconnector}
  T2_LE: {label: T2 11 kV earth switch, earths: T2, switch: disconnector}
  HV1: {label: 11 kV board section 1}
  HV2: {label: 11 kV board section 2}
  HV1_E: {label: Section 1 earth switch, earths: HV1, switch: disconnector}
  HV2_E: {label: Section 2 earth switch, earths: HV2, switch: disconnector}
  TXA: {label: Distribution transformer A, capacity: 1600}
  TXB: {label: Distribution transformer B, capacity: 1600}
  TXA_E: {label: TXA earth switch, earths: TXA, switch: disconnector}
  TXB_E: {label: TXB earth switch, earths: TXB, switch: disconnector}
  CH1: {label: Chiller 1, demand: {ac: 900}, switch: starter, restarts: false}
  CH2: {label: Chiller 2, demand: {ac: 900}, switch: starter, restarts: false, normally: off}
  CH1_E: {label: Chiller 1 earth switch, earths: CH1, switch: disconnector}
  CH2_E: {label: Chiller 2 earth switch, earths: CH2, switch: disconnector}
  LVA: {label: LV board A}
  LVB: {label: LV board B}
  ESS: {label: Essential board}
  DG: {label: Standby generator, source: ac, capacity: 800, switch: starter, operated: automatic, normally: off, seconds: 15}
  LOADBANK: {label: Load bank, demand: {ac: 300}}
  WARDS_A: {label: East wards, demand: {ac: 300}}
  WARDS_B: {label: West wards, demand: {ac: 300}}
  IMAGING: {label: Imaging, demand: {ac: 250}}
  KITCHEN: {label: Kitchen, demand: {ac: 200}}
  LAUNDRY: {label: Laundry, demand: {ac: 300}}
  THEATRES: {label: Theatre ventilation, demand: {ac: 200}}
  LIFTS: {label: Bed lifts, demand: {ac: 100}}
  RECT: {label: UPS rectifier, made_from: ac, capacity: 160}
  BATT: {label: UPS battery, source: dc, capacity: 160, endurance: 1800}
  DC: {label: UPS DC link}
  INV: {label: UPS inverter, made_from: dc, capacity: 160}
  UOUT: {label: UPS output}
  UPSB: {label: UPS board}
  ICU: {label: Intensive care, demand: {ac: 60}}
  IT: {label: Server room, demand: {ac: 40}}
  TANK: {label: Cold water tank, source: water}
  P1: {label: Booster pump 1, demand: {ac: 30}, capacity: 60, switch: starter, restarts: false}
  P2: {label: Booster pump 2, demand: {ac: 30}, capacity: 60, switch: starter, restarts: false, normally: off}
  P1_B: {label: Pump 1 bleed, drains: P1, switch: valve}
  P2_B: {label: Pump 2 bleed, drains: P2, switch: valve}
  HDR: {label: Discharge header}
  FLT: {label: Water filter}
  FLT_B: {label: Filter bleed, drains: FLT, switch: valve}
  RISER: {label: Boosted water riser, demand: {water: 45}}
links:
  R1: {from: GRID1, to: L1, series: {R1_Q: breaker, R1_D: disconnector}}
  R2: {from: GRID2, to: L2, series: {R2_Q: breaker, R2_D: disconnector}}
  L1_BAY:
    from: L1
    series: {L1_D: disconnector, L1_Q: breaker, L1_SA: {switch: disconnector, to: BBA}, L1_SB: {switch: disconnector, to: BBB, normally: off}}
  L2_BAY:
    from: L2
    series: {L2_D: disconnector, L2_Q: breaker, L2_SA: {switch: disconnector, to: BBA, normally: off}, L2_SB: {switch: disconnector, to: BBB}}
  BC: {from: BBA, to: BBB, two_way: true, series: {BC_DA: disconnector, BC_Q: {switch: breaker, synchronises: true, operated: remote, normally: off}, BC_DB: disconnector}}
  T1_BAY:
    to: T1
    series: {T1_SA: {switch: disconnector, from: BBA}, T1_SB: {switch: disconnector, from: BBB, normally: off}, T1_Q: breaker}
  T2_BAY:
    to: T2
    series: {T2_SA: {switch: disconnector, from: BBA, normally: off}, T2_SB: {switch: disconnector, from: BBB}, T2_Q: breaker}
  T1_LV: {from: T1, to: HV1, series: {T1_LQ: breaker, T1_LD: disconnector}}
  T2_LV: {from: T2, to: HV2, series: {T2_LQ: breaker, T2_LD: disconnector}}
  BS: {from: HV1, to: HV2, two_way: true, series: {BS_D1: disconnector, BS_Q: {switch: breaker, synchronises: true, operated: remote, normally: off}, BS_D2: disconnector}}
  TXA_HV: {from: HV1, to: TXA, series: {TXA_D: disconnector, TXA_Q: breaker}}
  TXB_HV: {from: HV2, to: TXB, series: {TXB_D: disconnector, TXB_Q: breaker}}
  CH1_HV: {from: HV1, to: CH1, series: {CH1_D: disconnector, CH1_Q: breaker}}
  CH2_HV: {from: HV2, to: CH2, series: {CH2_D: disconnector, CH2_Q: breaker}}
  QA: {label: LV incomer A, from: TXA, to: LVA, switch: breaker}
  QB: {label: LV incomer B, from: TXB, to: LVB, switch: breaker}
  QT: {label: LV bus tie, from: LVA, to: LVB, two_way: true, switch: breaker, operated: local, synchronises: false, normally: off}
  QEA: {label: Essential incomer A, from: LVA, to: ESS, switch: breaker, synchronises: true, operated: automatic}
  QEB: {label: Essential incomer B, from: LVB, to: ESS, switch: breaker, operated: local, synchronises: false, normally: off}
  QG: {label: Generator breaker, from: DG, to: ESS, switch: breaker, synchronises: true, operated: automatic, normally: off}
  QLB: {label: Load bank breaker, from: ESS, to: LOADBANK, switch: breaker, normally: off}
  FA1: {label: East wards feeder, from: LVA, to: WARDS_A, switch: breaker}
  FA2: {label: Imaging feeder, from: LVA, to: IMAGING, switch: breaker}
  FB1: {label: West wards feeder, from: LVB, to: WARDS_B, switch: breaker}
  FB2: {label: Kitchen feeder, from: LVB, to: KITCHEN, switch: breaker}
  FB3: {label: Laundry feeder, from: LVB, to: LAUNDRY, switch: breaker}
  FE1: {label: Theatres feeder, from: ESS, to: THEATRES, switch: breaker}
  FE2: {label: Lifts feeder, from: ESS, to: LIFTS, switch: breaker}
  P1_Q: {label: Pump 1 breaker, from: ESS, to: P1, switch: breaker}
  P2_Q: {label: Pump 2 breaker, from: LVB, to: P2, switch: breaker}
  UQ1: {label: Rectifier input, from: ESS, to: RECT, switch: breaker}
  U_RD: {from: RECT, to: DC, resource: dc, non_return: true}
  UQB: {label: Battery breaker, from: BATT, to: DC, resource: dc, switch: breaker}
  U_DI: {from: DC, to: INV, resource: dc}
  UKI: {label: Inverter contactor, from: INV, to: UOUT, switch: breaker}
  U_BYP: {from: ESS, to: UOUT, series: {UQ2: {switch: breaker, label: Bypass input}, USS: {switch: breaker, label: Static bypass, synchronises: true, operated: automatic, normally: off, last_resort: true}}}
  UQ4: {label: UPS output breaker, from: UOUT, to: UPSB, switch: breaker, synchronises: false}
  UQ3: {label: Maintenance bypass, from: ESS, to: UPSB, switch: breaker, normally: off, last_resort: true, on_when: off(UKI)}
  FU1: {label: ICU feeder, from: UPSB, to: ICU, switch: breaker}
  FU2: {label: Server feeder, from: UPSB, to: IT, switch: breaker}
  P1_VS: {label: Pump 1 suction valve, from: TANK, to: P1, resource: water, switch: valve}
  P2_VS: {label: Pump 2 suction valve, from: TANK, to: P2, resource: water, switch: valve}
  P1_VD: {label: Pump 1 discharge valve, from: P1, to: HDR, resource: water, switch: valve, mutual: true}
  P2_VD: {label: Pump 2 discharge valve, from: P2, to: HDR, resource: water, switch: valve, mutual: true}
  V_FI: {label: Filter inlet valve, from: HDR, to: FLT, resource: water, switch: valve}
  V_FO: {label: Filter outlet valve, from: FLT, to: RISER, resource: water, switch: valve}
  V_BY: {label: Filter bypass valve, from: HDR, to: RISER, resource: water, switch: valve, normally: off, last_resort: true}
interlocks:
  - {at_most: 2, of: [QA, QB, QT]}
  - {at_most: 1, of: [QEA, QEB]}
goals:
  cooling: CH1 or CH2
priorities:
  - [ICU]
  - [THEATRES, IT, LIFTS, RISER]
  - [WARDS_A, WARDS_B]
  - [IMAGING, cooling]
  - [KITCHEN, LAUNDRY]
x-cases:
  - {isolate: [T1], lost: [], order: [[+BS_Q, -T1_LQ, -T1_Q, -T1_SA, +T1_E], [-T1_LQ, -T1_LD, +T1_E], [-T1_LD, +T1_LE], [-T1_SA, +T1_LE]], never: [-T2_Q, -T2_LQ, -QA], checks: {+BS_Q: Couple them on the high side first}}
  - {restore: true, state: {BS_Q: {position: 'on'}, T1_E: {position: 'on'}, T1_LE: {position: 'on'}, T1_LQ: {position: 'off'}, T1_Q: {position: 'off'}, T1_LD: {position: 'off'}, T1_SA: {position: 'off'}}, lost: [], order: [[-T1_E, +T1_SA, +T1_Q, +T1_LQ, -BS_Q], [-T1_LE, +T1_SA], [-T1_E, +T1_LD], [-T1_LE, +T1_LD, +T1_LQ]], never: [+T1_SB], checks: {+T1_LQ: parallels GRID1 and GRID2}}
  - {isolate: [BBA], lost: [], order: [[+BC_Q, +T1_SB, -T1_SA, -BC_Q, -BC_DA, +BBA_E], [+BC_Q, +L1_SB, -L1_SA, -BC_Q]], never: [-T1_Q]}
  - {restore: true, state: {BBA_E: {position: 'on'}, T1_SB: {position: 'on'}, L1_SB: {position: 'on'}, T1_SA: {position: 'off'}, L1_SA: {position: 'off'}, BC_DA: {position: 'off'}, BC_DB: {position: 'off'}}, lost: [], order: [[-BBA_E, +BC_DA, +BC_Q, +L1_SA, -L1_SB, -BC_Q], [+BC_DB, +BC_Q, +T1_SA, -T1_SB, -BC_Q]], never: [-T1_Q, -L1_Q]}
  - {isolate: [L1], lost: [], order: [[+BC_Q, -L1_Q, -L1_D, +L1_E], [+BC_Q, -R1_Q, -R1_D, +L1_E]], never: [+BS_Q, -T1_LQ, -T1_LD]}
  - {isolate: [TXB], lost: [LAUNDRY], order: [[-FB3, +QT], [-QB, +QT], [-QB, -TXB_Q, -TXB_D, +TXB_E]], never: [-QA, -FB1]}
  - {restore: true, state: {QT: {position: 'on'}, TXB_E: {position: 'on'}, FB3: {position: 'off'}, QB: {position: 'off'}, TXB_Q: {position: 'off'}, TXB_D: {position: 'off'}}, lost: [], order: [[-TXB_E, +TXB_D, +TXB_Q, -QT, +QB, +FB3]], never: [-QA]}
  - {isolate: [RECT, INV], lost: [], order: [[+USS, -UKI, -UQ1], [-UKI, -UQB]], never: [-FU1, -FU2]}
  - {restore: true, state: {UQ3: {position: 'on'}, UKI: {position: 'off'}, UQ4: {position: 'off'}, UQ2: {position: 'off'}, UQ1: {position: 'off'}, UQB: {position: 'off'}}, lost: [], order: [[+UQ1, +UQB, +UKI], [+UQ2, +USS, +UQ4, -UQ3, +UKI, -USS]], never: [-FU1, -FU2]}
  - {isolate: [P1], lost: [], order: [[+P2, -P1, -P1_VD, -P1_VS, +P1_B], [-P1, -P1_Q, +P1_B]], never: [-P2_VS, -P2_VD]}
  - {isolate: [HV2], lost: [LAUNDRY], order: [[-FB3, +QT], [-QB, +QT], [-QB, -TXB_Q, -TXB_D, +HV2_E], [-T2_LQ, -T2_LD, +HV2_E], [-CH2_Q, -CH2_D, +HV2_E], [-BS_D2, +HV2_E]], never: [+BS_Q]}
  - {isolate: [LVB], lost: [WARDS_B, KITCHEN, LAUNDRY], order: [[-QB], [-P2_Q]], never: [+QT, +QEB, -QA]}
