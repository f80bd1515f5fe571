# A hydro power station, with planned work only, invented for a trial of the planner. The jobs and their answers are model-labelled.
format: 1
name: hydro
resources: {hv: {unit: kW}, lv: {unit: kW}, dc: {unit: kW, synchronise: false}, cw: {unit: l/s}, raw: {unit: l/s}, drain: {unit: l/s}}
elements:
  BB1: {label: 132 kV busbar 1}
  BB1_ES: {label: Busbar 1 earth switch, earths: BB1, switch: disconnector}
  BB2: {label: 132 kV busbar 2}
  BB2_ES: {label: Busbar 2 earth switch, earths: BB2, switch: disconnector}
  BC_A: {joint: true}
  BC_B: {joint: true}
  GRID1: {label: Glenmore substation, source: hv, capacity: 120000}
  LINE1: {label: Glenmore line}
  L1_Q8: {label: Glenmore line earth switch, earths: LINE1, switch: disconnector}
  R1_J: {joint: true}
  L1_A: {joint: true}
  L1_B: {joint: true}
  T1_A: {joint: true}
  T1_B: {joint: true}
  G1_J: {joint: true}
  S1_J: {joint: true}
  GT1: {label: Generator transformer 1, capacity: 50000, draws: {hv: 1.005}}
  T1_Q8: {label: GT1 HV earth switch, earths: GT1, switch: disconnector}
  GB1: {label: Unit 1 11 kV busduct}
  GB1_ES: {label: Unit 1 busduct earth switch, earths: GB1, switch: disconnector}
  G1: {label: Unit 1, source: hv, capacity: 40000, switch: starter, restarts: false, seconds: 180, demand: {cw: 60, dc: 2}, ride_through: {cw: 180}}
  G1_ES: {label: Unit 1 stator earth switch, earths: G1, switch: disconnector}
  SST1: {label: Station service transformer 1, capacity: 630}
  S1_ES: {label: SST1 earth switch, earths: SST1, switch: disconnector}
  SSB1: {label: Station service board 1}
  PEN1: {label: Penstock 1}
  SC1: {label: Spiral case 1}
  SC1_DR: {label: Spiral case 1 drain, drains: SC1, switch: valve}
  PEN1_DR: {label: Penstock 1 drain, drains: PEN1, switch: valve}
  CH1: {label: Battery charger 1, capacity: 15}
  DP1: {label: Drainage pump 1, source: drain, capacity: 50, switch: starter, restarts: false, demand: {lv: 30}}
  GRID2: {label: Ardlui substation, source: hv, capacity: 120000}
  LINE2: {label: Ardlui line}
  L2_Q8: {label: Ardlui line earth switch, earths: LINE2, switch: disconnector}
  R2_J: {joint: true}
  L2_A: {joint: true}
  L2_B: {joint: true}
  T2_A: {joint: true}
  T2_B: {joint: true}
  G2_J: {joint: true}
  S2_J: {joint: true}
  GT2: {label: Generator transformer 2, capacity: 50000, draws: {hv: 1.005}}
  T2_Q8: {label: GT2 HV earth switch, earths: GT2, switch: disconnector}
  GB2: {label: Unit 2 11 kV busduct}
  GB2_ES: {label: Unit 2 busduct earth switch, earths: GB2, switch: disconnector}
  G2: {label: Unit 2, source: hv, capacity: 40000, switch: starter, restarts: false, seconds: 180, demand: {cw: 60, dc: 2}, ride_through: {cw: 180}}
  G2_ES: {label: Unit 2 stator earth switch, earths: G2, switch: disconnector}
  SST2: {label: Station service transformer 2, capacity: 630}
  S2_ES: {label: SST2 earth switch, earths: SST2, switch: disconnector}
  SSB2: {label: Station service board 2}
  PEN2: {label: Penstock 2}
  SC2: {label: Spiral case 2}
  SC2_DR: {label: Spiral case 2 drain, drains: SC2, switch: valve}
  PEN2_DR: {label: Penstock 2 drain, drains: PEN2, switch: valve}
  CH2: {label: Battery charger 2, capacity: 15}
  DP2: {label: Drainage pump 2, source: drain, capacity: 50, switch: starter, restarts: false, demand: {lv: 30}, normally: off}
  CWP1: {label: Cooling water pump 1, made_from: raw, capacity: 70, switch: starter, restarts: false, demand: {lv: 55}}
  CWP1_DR: {label: CW pump 1 casing drain, drains: CWP1, switch: valve}
  CWP2: {label: Cooling water pump 2, made_from: raw, capacity: 70, switch: starter, restarts: false, demand: {lv: 55}}
  CWP2_DR: {label: CW pump 2 casing drain, drains: CWP2, switch: valve}
  CWP3: {label: Cooling water pump 3, made_from: raw, capacity: 70, switch: starter, restarts: false, demand: {lv: 55}, normally: off}
  CWP3_DR: {label: CW pump 3 casing drain, drains: CWP3, switch: valve}
  RES: {label: Reservoir, source: water}
  TAIL: {label: Tailrace, source: raw}
  CWH: {label: Cooling water header}
  DEWATER: {label: Station drainage, demand: {drain: 40}, ride_through: {drain: 1800}}
  ESS: {label: Essential board}
  DCB: {label: 110 V DC board}
  DG: {label: Standby diesel, source: lv, capacity: 250, switch: starter, restarts: false, normally: off, seconds: 20, operated: remote}
  BAT: {label: Station battery, source: dc, capacity: 15, endurance: 14400}
  PROT: {label: Protection and control, demand: {dc: 4}}
  SPILL: {label: Spillway gate hoists, demand: {lv: 40}}
  HVAC: {label: Ventilation, demand: {lv: 60}}
  SHOP: {label: Workshop, demand: {lv: 50}}
links:
  BC_Q1: {label: Coupler busbar 1 disconnector, from: BB1, to: BC_A, resource: hv, switch: disconnector, two_way: true}
  BC_Q0: {label: Bus coupler, from: BC_A, to: BC_B, resource: hv, switch: breaker, two_way: true, synchronises: true}
  BC_Q2: {label: Coupler busbar 2 disconnector, from: BC_B, to: BB2, resource: hv, switch: disconnector, two_way: true}
  R1_Q0: {label: Glenmore remote breaker, from: GRID1, to: R1_J, resource: hv, switch: breaker, two_way: true, synchronises: true}
  R1_Q9: {label: Glenmore remote disconnector, from: R1_J, to: LINE1, resource: hv, switch: disconnector, two_way: true}
  L1_Q9: {label: Glenmore line disconnector, from: LINE1, to: L1_A, resource: hv, switch: disconnector, two_way: true}
  L1_Q0: {label: Glenmore line breaker, from: L1_A, to: L1_B, resource: hv, switch: breaker, two_way: true, synchronises: true}
  L1_Q1: {label: Glenmore busbar 1 selector, from: L1_B, to: BB1, resource: hv, switch: disconnector, two_way: true}
  T1_Q1: {label: GT1 busbar 1 selector, from: BB1, to: T1_B, resource: hv, switch: disconnector, two_way: true}
  L1_Q2: {label: Glenmore busbar 2 selector, from: L1_B, to: BB2, resource: hv, switch: disconnector, two_way: true, normally: off}
  T1_Q2: {label: GT1 busbar 2 selector, from: BB2, to: T1_B, resource: hv, switch: disconnector, two_way: true, normally: off}
  T1_Q0: {label: GT1 HV breaker, from: T1_B, to: T1_A, resource: hv, switch: breaker, two_way: true, synchronises: true}
  T1_Q9: {label: GT1 HV disconnector, from: T1_A, to: GT1, resource: hv, switch: disconnector, two_way: true}
  GT1_LV: {label: GT1 LV connection, from: GT1, to: GB1, resource: hv, two_way: true}
  GCB1: {label: Unit 1 generator breaker, from: G1, to: G1_J, resource: hv, switch: breaker, synchronises: true}
  G1_DS: {label: Unit 1 generator disconnector, from: G1_J, to: GB1, resource: hv, switch: disconnector}
  S1_DS: {label: SST1 HV disconnector, from: GB1, to: S1_J, resource: hv, switch: disconnector}
  S1_HV: {label: SST1 HV breaker, from: S1_J, to: SST1, resource: hv, switch: breaker}
  INC1: {label: Board 1 incomer, from: SST1, to: SSB1, resource: lv, switch: breaker, synchronises: false}
  EF1: {label: Essential board supply 1, from: SSB1, to: ESS, resource: lv, switch: breaker, synchronises: false}
  IG1: {label: Intake gate 1, from: RES, to: PEN1, resource: water, switch: valve}
  MIV1: {label: Main inlet valve 1, from: PEN1, to: SC1, resource: water, switch: valve}
  WG1: {label: Runner 1 passage, from: SC1, to: G1, resource: water}
  CV1: {label: Unit 1 cooling water valve, from: CWH, to: G1, resource: cw, switch: valve}
  DCU1: {label: Unit 1 control MCB, from: DCB, to: G1, resource: dc, switch: breaker}
  CH1_AC: {label: Charger 1 AC breaker, from: ESS, to: CH1, resource: lv, switch: breaker}
  CH1_DC: {label: Charger 1 DC breaker, from: CH1, to: DCB, resource: dc, switch: breaker, non_return: true, synchronises: true}
  DP1_CB: {label: Drainage pump 1 breaker, from: ESS, to: DP1, resource: lv, switch: breaker}
  DP1_DV: {label: Drainage pump 1 discharge valve, from: DP1, to: DEWATER, resource: drain, switch: valve, mutual: true}
  R2_Q0: {label: Ardlui remote breaker, from: GRID2, to: R2_J, resource: hv, switch: breaker, two_way: true, synchronises: true}
  R2_Q9: {label: Ardlui remote disconnector, from: R2_J, to: LINE2, resource: hv, switch: disconnector, two_way: true}
  L2_Q9: {label: Ardlui line disconnector, from: LINE2, to: L2_A, resource: hv, switch: disconnector, two_way: true}
  L2_Q0: {label: Ardlui line breaker, from: L2_A, to: L2_B, resource: hv, switch: breaker, two_way: true, synchronises: true}
  L2_Q1: {label: Ardlui busbar 1 selector, from: L2_B, to: BB1, resource: hv, switch: disconnector, two_way: true, normally: off}
  T2_Q1: {label: GT2 busbar 1 selector, from: BB1, to: T2_B, resource: hv, switch: disconnector, two_way: true, normally: off}
  L2_Q2: {label: Ardlui busbar 2 selector, from: L2_B, to: BB2, resource: hv, switch: disconnector, two_way: true}
  T2_Q2: {label: GT2 busbar 2 selector, from: BB2, to: T2_B, resource: hv, switch: disconnector, two_way: true}
  T2_Q0: {label: GT2 HV breaker, from: T2_B, to: T2_A, resource: hv, switch: breaker, two_way: true, synchronises: true}
  T2_Q9: {label: GT2 HV disconnector, from: T2_A, to: GT2, resource: hv, switch: disconnector, two_way: true}
  GT2_LV: {label: GT2 LV connection, from: GT2, to: GB2, resource: hv, two_way: true}
  GCB2: {label: Unit 2 generator breaker, from: G2, to: G2_J, resource: hv, switch: breaker, synchronises: true}
  G2_DS: {label: Unit 2 generator disconnector, from: G2_J, to: GB2, resource: hv, switch: disconnector}
  S2_DS: {label: SST2 HV disconnector, from: GB2, to: S2_J, resource: hv, switch: disconnector}
  S2_HV: {label: SST2 HV breaker, from: S2_J, to: SST2, resource: hv, switch: breaker}
  INC2: {label: Board 2 incomer, from: SST2, to: SSB2, resource: lv, switch: breaker, synchronises: false}
  EF2: {label: Essential board supply 2, from: SSB2, to: ESS, resource: lv, switch: breaker, synchronises: false, normally: off, operated: remote}
  IG2: {label: Intake gate 2, from: RES, to: PEN2, resource: water, switch: valve}
  MIV2: {label: Main inlet valve 2, from: PEN2, to: SC2, resource: water, switch: valve}
  WG2: {label: Runner 2 passage, from: SC2, to: G2, resource: water}
  CV2: {label: Unit 2 cooling water valve, from: CWH, to: G2, resource: cw, switch: valve}
  DCU2: {label: Unit 2 control MCB, from: DCB, to: G2, resource: dc, switch: breaker}
  CH2_AC: {label: Charger 2 AC breaker, from: SSB2, to: CH2, resource: lv, switch: breaker}
  CH2_DC: {label: Charger 2 DC breaker, from: CH2, to: DCB, resource: dc, switch: breaker, normally: off, non_return: true, synchronises: true}
  DP2_CB: {label: Drainage pump 2 breaker, from: SSB2, to: DP2, resource: lv, switch: breaker}
  DP2_DV: {label: Drainage pump 2 discharge valve, from: DP2, to: DEWATER, resource: drain, switch: valve, mutual: true}
  CWP1_CB: {label: CW pump 1 breaker, from: SSB1, to: CWP1, resource: lv, switch: breaker}
  CWP1_SV: {label: CW pump 1 suction valve, from: TAIL, to: CWP1, resource: raw, switch: valve}
  CWP1_DV: {label: CW pump 1 discharge valve, from: CWP1, to: CWH, resource: cw, switch: valve, mutual: true}
  CWP2_CB: {label: CW pump 2 breaker, from: SSB2, to: CWP2, resource: lv, switch: breaker}
  CWP2_SV: {label: CW pump 2 suction valve, from: TAIL, to: CWP2, resource: raw, switch: valve}
  CWP2_DV: {label: CW pump 2 discharge valve, from: CWP2, to: CWH, resource: cw, switch: valve, mutual: true}
  CWP3_CB: {label: CW pump 3 breaker, from: ESS, to: CWP3, resource: lv, switch: breaker}
  CWP3_SV: {label: CW pump 3 suction valve, from: TAIL, to: CWP3, resource: raw, switch: valve}
  CWP3_DV: {label: CW pump 3 discharge valve, from: CWP3, to: CWH, resource: cw, switch: valve, mutual: true}
  TIE: {label: 400 V bus section, from: SSB1, to: SSB2, resource: lv, switch: breaker, two_way: true, normally: off, synchronises: false, operated: remote}
  DG_CB: {label: Diesel breaker, from: DG, to: ESS, resource: lv, switch: breaker, normally: off, synchronises: false, operated: remote}
  BAT_CB: {label: Battery breaker, from: BAT, to: DCB, resource: dc, switch: breaker}
  PROT_CB: {label: Protection and control feeder, from: DCB, to: PROT, resource: dc, switch: breaker}
  SPILL_CB: {label: Spillway gate hoists feeder, from: ESS, to: SPILL, resource: lv, switch: breaker}
  HVAC_CB: {label: Ventilation feeder, from: SSB1, to: HVAC, resource: lv, switch: breaker}
  SHOP_CB: {label: Workshop feeder, from: SSB2, to: SHOP, resource: lv, switch: breaker}
interlocks:
  - {at_most: 2, of: [INC1, INC2, TIE]}
  - {at_most: 1, of: [EF1, EF2, DG_CB]}
priorities: [[PROT], [DEWATER, SPILL], [G1, G2], [HVAC, SHOP]]
x-cases:
  - {isolate: [LINE1], lost: [], order: [[-L1_Q0, -L1_Q9, +L1_Q8], [-R1_Q0, -R1_Q9, +L1_Q8]], never: [-L2_Q0]}
  - {isolate: [BB1], lost: [], order: [[+L1_Q2, -L1_Q1, -BC_Q0, -BC_Q1, +BB1_ES], [+T1_Q2, -T1_Q1, -BC_Q0]], never: [-T1_Q0, -GCB1]}
  - {isolate: [G1], lost: [G1], order: [[-GCB1, -G1, -MIV1], [-GCB1, -G1_DS, +G1_ES], [-G1, -CV1], [-G1, +G1_ES]], never: [-T1_Q0, -G2]}
  - {isolate: [CWP1], lost: [], order: [[+CWP3, -CWP1, -CWP1_DV, -CWP1_SV, +CWP1_DR], [-CWP1, -CWP1_CB]], never: [-CWP2]}
  - {isolate: [SST2], lost: [], order: [[-INC2, +TIE], [-INC2, -S2_HV, -S2_DS, +S2_ES]], never: [-GCB2, -T2_Q0]}
  - {isolate: [GT1], lost: [G1], order: [[-INC1, +TIE], [-GCB1, -G1_DS, +T1_Q8], [-GCB1, -G1], [-T1_Q0, -T1_Q9, +T1_Q8], [-S1_HV, -S1_DS, +T1_Q8]], never: [+G1, +GCB1]}
  - {isolate: [PEN2], lost: [G2], order: [[-GCB2, -G2, -IG2, +PEN2_DR]], never: [-IG1]}
  - {isolate: [CH1], lost: [], order: [[+CH2_DC, -CH1_DC], [+CH2_DC, -CH1_AC]], never: [-BAT_CB]}
  - {restore: true, state: {L1_Q1: {position: 'off'}, L1_Q2: {position: 'on'}, T1_Q1: {position: 'off'}, T1_Q2: {position: 'on'}, BC_Q0: {position: 'off'}, BC_Q1: {position: 'off'}, BC_Q2: {position: 'off'}, BB1_ES: {position: 'on'}}, lost: [], order: [[-BB1_ES, +BC_Q1, +BC_Q0, +L1_Q1, -L1_Q2], [+BC_Q2, +BC_Q0, +T1_Q1, -T1_Q2]], never: [-T1_Q0]}
  - {restore: true, state: {G1: {position: 'off'}, GCB1: {position: 'off'}, G1_DS: {position: 'off'}, MIV1: {position: 'off'}, CV1: {position: 'off'}, DCU1: {position: 'off'}, G1_ES: {position: 'on'}}, lost: [], order: [[-G1_ES, +G1_DS, +GCB1], [+MIV1, +G1, +GCB1], [+CV1, +G1], [+DCU1, +G1]], never: [-T1_Q0]}
  - {restore: true, state: {INC2: {position: 'off'}, TIE: {position: 'on'}, S2_HV: {position: 'off'}, S2_DS: {position: 'off'}, S2_ES: {position: 'on'}}, lost: [], order: [[-S2_ES, +S2_DS, +S2_HV, -TIE, +INC2]], never: [-INC1]}
  - {restore: true, state: {DP1: {position: 'off'}, DP2: {position: 'on'}, EF1: {position: 'off'}, EF2: {position: 'on'}, CWP3: {position: 'on'}, CWP1: {position: 'off'}, INC1: {position: 'off'}, TIE: {position: 'on'}, GCB1: {position: 'off'}, G1: {position: 'off'}, S1_HV: {position: 'off'}, T1_Q0: {position: 'off'}, T1_Q9: {position: 'off'}, G1_DS: {position: 'off'}, S1_DS: {position: 'off'}, T1_Q8: {position: 'on'}, GB1_ES: {position: 'on'}}, lost: [], order: [[-T1_Q8, +T1_Q9, +T1_Q0], [-GB1_ES, +G1_DS, +GCB1], [+G1, +GCB1], [+S1_DS, +S1_HV, -TIE, +INC1], [-EF2, +EF1]], never: [-G2]}
