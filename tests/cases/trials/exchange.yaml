# A telephone exchange, with planned work only, invented for a trial of the planner. The jobs and their answers are model-labelled.
format: 1
name: exchange
label: Castlegate telephone exchange (invented)
resources: {hv: {unit: kW}, lv: {unit: kW}, dc: {unit: kW, synchronise: false}, chw: {unit: l/s}}
defaults:
  links: {resource: lv, switch: breaker}
elements:
  DNO_A: {label: DNO supply A, source: hv, capacity: 3000}
  DNO_B: {label: DNO supply B, source: hv, capacity: 3000}
  RMU_A: {label: RMU A busbar}
  RMU_B: {label: RMU B busbar}
  HVC: {label: HV interconnector cable}
  TX1: {label: Transformer 1, made_from: hv, capacity: 1250}
  TX2: {label: Transformer 2, made_from: hv, capacity: 1250}
  ES_T1: {label: TX1 earth switch, earths: TX1, switch: disconnector}
  ES_T2: {label: TX2 earth switch, earths: TX2, switch: disconnector}
  ES_RA: {label: RMU A ring earth switch, earths: HVC, switch: disconnector}
  ES_RB: {label: RMU B ring earth switch, earths: HVC, switch: disconnector}
  MSB_A: {label: Main switchboard A}
  MSB_B: {label: Main switchboard B}
  G1: {label: Generator 1, source: lv, capacity: 1000, switch: starter, normally: off, seconds: 15, operated: remote}
  G2: {label: Generator 2, source: lv, capacity: 1000, switch: starter, normally: off, seconds: 15, operated: remote}
  GB1: {label: Generator 1 panel}
  LB: {label: Load bank, demand: {lv: 800}}
  U1_REC: {label: UPS 1 rectifier, made_from: lv, capacity: 250}
  U1_BAT: {label: UPS 1 battery, source: dc, capacity: 200, endurance: 900}
  U1_INV: {label: UPS 1 inverter, made_from: dc, capacity: 200, switch: starter, restarts: false}
  U1_SS: {label: UPS 1 static bypass line}
  U1_OUT: {label: UPS 1 output terminals}
  UDB: {label: UPS output board}
  SERVERS: {label: Server room, demand: {lv: 120}}
  NOC: {label: Operations centre, demand: {lv: 20}}
  REC_A: {label: Rectifier suite A, made_from: lv, capacity: 200}
  REC_B: {label: Rectifier suite B, made_from: lv, capacity: 200}
  BAT_A: {label: Battery A, source: dc, capacity: 200, endurance: 3600}
  BAT_B: {label: Battery B, source: dc, capacity: 200, endurance: 3600}
  DC_A: {label: 48 V board A}
  DC_B: {label: 48 V board B}
  CORE: {label: Core switch, demand: {dc: 90}}
  TRANS: {label: Transmission racks, demand: {dc: 40}}
  ACCESS: {label: Access racks, demand: {dc: 30}}
  MCC_A: {label: Mechanical board A}
  MCC_B: {label: Mechanical board B}
  CH1: {label: Chiller 1, source: chw, capacity: 30, demand: {lv: 180}, switch: starter, restarts: false}
  CH2: {label: Chiller 2, source: chw, capacity: 30, demand: {lv: 180}, switch: starter, restarts: false, normally: off}
  SUC: {label: Pump suction header}
  P1: {label: CHW pump 1, capacity: 30, demand: {lv: 22}, switch: starter, restarts: false}
  P2: {label: CHW pump 2, capacity: 30, demand: {lv: 22}, switch: starter, normally: off, restarts: false}
  DV1: {label: Pump 1 drain, drains: P1, switch: valve}
  DV2: {label: Pump 2 drain, drains: P2, switch: valve}
  DV3: {label: CRAH 1 drain, drains: CRAH1, switch: valve}
  HDR: {label: CHW flow header}
  CRAH1: {label: CRAH 1, demand: {lv: 15, chw: 12}, switch: starter, ride_through: {chw: 300}, restarts: true}
  CRAH2: {label: CRAH 2, demand: {lv: 15, chw: 12}, switch: starter, ride_through: {chw: 300}, restarts: true}
  LIFE: {label: Life safety board, demand: {lv: 30}}
  OFFICE: {label: Office board, demand: {lv: 150}}
links:
  VCB_A: {label: Intake A breaker, from: DNO_A, to: RMU_A, resource: hv}
  VCB_B: {label: Intake B breaker, from: DNO_B, to: RMU_B, resource: hv}
  RS_A: {label: RMU A ring switch, from: RMU_A, to: HVC, resource: hv, switch: load_break, two_way: true}
  RS_B: {label: RMU B ring switch, from: RMU_B, to: HVC, resource: hv, switch: load_break, two_way: true, normally: off, operated: local}
  T1_HV: {label: TX1 HV breaker, from: RMU_A, to: TX1, resource: hv}
  T2_HV: {label: TX2 HV breaker, from: RMU_B, to: TX2, resource: hv}
  ACB_A: {label: LV incomer A, from: TX1, to: MSB_A}
  ACB_B: {label: LV incomer B, from: TX2, to: MSB_B}
  BC: {label: Bus coupler, from: MSB_A, to: MSB_B, two_way: true, normally: off, operated: remote}
  GCB1: {label: Generator 1 breaker, from: G1, to: GB1, normally: off}
  GI_A: {label: Generator incomer A, from: GB1, to: MSB_A, normally: off, synchronises: true, operated: remote}
  GCB2: {label: Generator 2 breaker, from: G2, to: MSB_B, normally: off, synchronises: true}
  LB_CB: {label: Load bank breaker, from: GB1, to: LB, normally: off, operated: local}
  UIB: {label: UPS input breaker, from: MSB_A, to: U1_REC}
  U1_DC: {from: U1_REC, to: U1_INV, resource: dc, switch: null}
  UBB: {label: UPS battery breaker, from: U1_BAT, to: U1_INV, resource: dc}
  INV_SW: {label: Inverter contactor, from: U1_INV, to: U1_OUT, synchronises: true}
  SIB: {label: Static bypass input breaker, from: MSB_A, to: U1_SS}
  SBS: {label: Static bypass switch, from: U1_SS, to: U1_OUT, normally: off, last_resort: true, synchronises: true}
  UOB: {label: UPS output breaker, from: U1_OUT, to: UDB, synchronises: false}
  MBB: {label: Maintenance bypass breaker, from: MSB_A, to: UDB, normally: off, last_resort: true, synchronises: false}
  F_SRV: {from: UDB, to: SERVERS}
  F_NOC: {from: UDB, to: NOC}
  F_RA: {label: Rectifier A AC feeder, from: MSB_A, to: REC_A}
  F_RB: {label: Rectifier B AC feeder, from: MSB_B, to: REC_B}
  RO_A: {label: Rectifier A output, from: REC_A, to: DC_A, resource: dc, non_return: true}
  RO_B: {label: Rectifier B output, from: REC_B, to: DC_B, resource: dc, non_return: true}
  BB_A: {label: Battery A breaker, from: BAT_A, to: DC_A, resource: dc}
  BB_B: {label: Battery B breaker, from: BAT_B, to: DC_B, resource: dc}
  DCT: {label: DC tie, from: DC_A, to: DC_B, resource: dc, two_way: true, normally: off, synchronises: true}
  CORE_A: {from: DC_A, to: CORE, resource: dc, non_return: true}
  CORE_B: {from: DC_B, to: CORE, resource: dc, non_return: true}
  TR_A: {from: DC_A, to: TRANS, resource: dc, non_return: true}
  TR_B: {from: DC_B, to: TRANS, resource: dc, non_return: true}
  FU_ACC: {label: Access racks fuse, from: DC_B, to: ACCESS, resource: dc, switch: fuse}
  F_MA: {from: MSB_A, to: MCC_A}
  F_MB: {from: MSB_B, to: MCC_B}
  F_CH1: {from: MCC_A, to: CH1}
  F_CH2: {from: MCC_B, to: CH2}
  F_P1: {label: Pump 1 MCCB, from: MCC_A, to: P1}
  F_P2: {label: Pump 2 MCCB, from: MCC_B, to: P2}
  F_CR1: {from: MCC_A, to: CRAH1}
  F_CR2: {from: MCC_B, to: CRAH2}
  LS_A: {label: Life safety normal supply, from: MSB_A, to: LIFE, operated: automatic}
  LS_B: {label: Life safety standby supply, from: MSB_B, to: LIFE, operated: automatic, normally: off}
  F_OFF: {label: Office feeder, from: MSB_B, to: OFFICE}
  V_CH1: {from: CH1, to: SUC, resource: chw, switch: valve, mutual: true}
  V_CH2: {from: CH2, to: SUC, resource: chw, switch: valve, mutual: true}
  V1S: {label: Pump 1 suction valve, from: SUC, to: P1, resource: chw, switch: valve}
  V1D: {label: Pump 1 discharge valve, from: P1, to: HDR, resource: chw, switch: valve}
  V2S: {label: Pump 2 suction valve, from: SUC, to: P2, resource: chw, switch: valve}
  V2D: {label: Pump 2 discharge valve, from: P2, to: HDR, resource: chw, switch: valve}
  V_CR1: {from: HDR, to: CRAH1, resource: chw, switch: valve}
  V_CR2: {from: HDR, to: CRAH2, resource: chw, switch: valve}
interlocks:
  - {at_most: 2, of: [ACB_A, ACB_B, BC]}
  - {at_most: 3, of: [VCB_A, VCB_B, RS_A, RS_B]}
  - {at_most: 1, of: [LS_A, LS_B]}
  - {at_most: 1, of: [GI_A, LB_CB]}
radial: [hv]
goals:
  cooling: CRAH1 or CRAH2
priorities: [[CORE, TRANS, LIFE], [SERVERS, NOC, ACCESS], [cooling], [OFFICE]]
x-cases:
  - {isolate: [TX1], lost: [], order: [[-ACB_A, -T1_HV, +ES_T1]], never: [-ACB_B, -T2_HV]}
  - {restore: true, state: {ACB_A: {position: 'off'}, T1_HV: {position: 'off'}, ES_T1: {position: 'on'}, BC: {position: 'on'}}, lost: [], order: [[-ES_T1, +T1_HV, +ACB_A], [+G1, +GI_A, -BC, +ACB_A, -GI_A, -G1]], never: [-ACB_B]}
  - {isolate: [TX2], lost: [], order: [[-ACB_B, -T2_HV, +ES_T2]], never: [-ACB_A, -T1_HV]}
  - {isolate: [HVC], lost: [], order: [[-RS_A, +ES_RA], [-RS_A, +ES_RB]], never: [+RS_B, -VCB_A, -VCB_B]}
  - {isolate: [U1_REC, U1_INV, U1_SS], lost: [], order: [[+SBS, -INV_SW, +MBB, -UOB], [+MBB, -SIB], [-U1_INV, -UBB], [-INV_SW, -UIB]], never: [-F_SRV, -F_NOC]}
  - {restore: true, state: {MBB: {position: 'on'}, UOB: {position: 'off'}, U1_INV: {position: 'off'}, INV_SW: {position: 'off'}, SIB: {position: 'off'}, UIB: {position: 'off'}, UBB: {position: 'off'}}, lost: [], order: [[+SIB, +SBS, +UOB, -MBB, +INV_SW, -SBS], [+UIB, +UBB], [+UIB, +U1_INV]], never: [-F_SRV, -F_NOC]}
  - {isolate: [REC_A], lost: [], order: [[-RO_A], [-F_RA]], never: [-BB_A, -RO_B, -F_RB]}
  - {isolate: [P1], lost: [], order: [[+P2, -P1, -V1D, -V1S, +DV1], [-P1, -F_P1, +DV1]], never: [-CH1]}
  - {restore: true, state: {P1: {position: 'off'}, P2: {position: 'on'}, F_P1: {position: 'off'}, V1S: {position: 'off'}, V1D: {position: 'off'}, DV1: {position: 'on'}}, lost: [], order: [[-DV1, +V1S, +P1, -P2], [+F_P1, +P1], [+V1D, -P2]], never: [-CH1]}
  - {isolate: [MCC_A], lost: [], order: [[+P2, -P1, -F_MA], [+CH2, -CH1, -F_MA]], never: [-ACB_A, -F_MB]}
  - {isolate: [MSB_B], lost: [OFFICE], order: [[+DCT, -ACB_B]], never: [+BC, +GCB2, +LS_B]}
  - {restore: true, state: {VCB_B: {position: 'off'}, RS_B: {position: 'on'}, T2_HV: {position: 'off'}, ACB_B: {position: 'off'}, ES_T2: {position: 'on'}, BC: {position: 'on'}}, lost: [], order: [[-ES_T2, +T2_HV, +ACB_B], [-RS_B, +VCB_B, +ACB_B], [-BC, +ACB_B]], never: [-VCB_A, -ACB_A]}
