# A cement works, with planned work only, invented for a trial of the planner. The jobs and their answers are model-labelled.
format: 1
name: cement
resources: {ac: {unit: kW}, dc: {unit: kW, synchronise: false}, water: {unit: m3/h}}
elements:
  GRID: {label: 66 kV grid, source: ac}
  B66: {label: 66 kV busbar}
  T1: {label: Grid transformer 1, capacity: 12000}
  HVA: {label: 11 kV board A}
  ET1: {label: T1 earth switch, switch: disconnector, earths: T1}
  TXA: {label: Auxiliary transformer A, capacity: 1600}
  LVA: {label: LV board A}
  ETXA: {label: TXA earth switch, switch: disconnector, earths: TXA}
  T2: {label: Grid transformer 2, capacity: 12000}
  HVB: {label: 11 kV board B}
  ET2: {label: T2 earth switch, switch: disconnector, earths: T2}
  TXB: {label: Auxiliary transformer B, capacity: 1600}
  LVB: {label: LV board B}
  ETXB: {label: TXB earth switch, switch: disconnector, earths: TXB}
  EHVB: {label: HVB earth switch, switch: disconnector, earths: HVB}
  RAWMILL: {label: Raw mill, switch: starter, restarts: false, demand: {ac: 3000}, on_when: IDFAN}
  ERM: {label: RAWMILL earth switch, switch: disconnector, earths: RAWMILL}
  IDFAN: {label: Kiln ID fan, switch: starter, restarts: false, demand: {ac: 1800}}
  EID: {label: IDFAN earth switch, switch: disconnector, earths: IDFAN}
  CM1: {label: Cement mill 1, switch: starter, restarts: false, demand: {ac: 3500}, on_when: COOL}
  ECM1: {label: CM1 earth switch, switch: disconnector, earths: CM1}
  CM2: {label: Cement mill 2, switch: starter, restarts: false, demand: {ac: 3000}, on_when: COOL}
  ECM2: {label: CM2 earth switch, switch: disconnector, earths: CM2}
  RMU1: {label: Ring main unit 1}
  TR1: {label: Ring transformer 1, capacity: 800}
  QUARRY: {label: Quarry, demand: {ac: 400}}
  ETR1: {label: TR1 earth switch, switch: disconnector, earths: TR1}
  RMU2: {label: Ring main unit 2}
  TR2: {label: Ring transformer 2, capacity: 800}
  PACKING: {label: Packing, demand: {ac: 400}}
  ETR2: {label: TR2 earth switch, switch: disconnector, earths: TR2}
  RMU3: {label: Ring main unit 3}
  TR3: {label: Ring transformer 3, capacity: 800}
  JETTY: {label: Jetty, demand: {ac: 400}}
  ETR3: {label: TR3 earth switch, switch: disconnector, earths: TR3}
  C1: {label: Ring cable 1}
  EC1: {label: C1 earth switch, switch: disconnector, earths: C1}
  C2: {label: Ring cable 2}
  EC2: {label: C2 earth switch, switch: disconnector, earths: C2}
  C3: {label: Ring cable 3}
  EC3: {label: C3 earth switch, switch: disconnector, earths: C3}
  C4: {label: Ring cable 4}
  EC4: {label: C4 earth switch, switch: disconnector, earths: C4}
  ESS: {label: Essential board}
  DG: {label: Standby diesel, source: ac, capacity: 500, switch: starter, restarts: false, operated: local, normally: off}
  KILN: {label: Kiln drive, switch: starter, restarts: false, demand: {ac: 400}}
  COMP: {label: Air compressor, switch: starter, restarts: false, demand: {ac: 200}}
  LIGHTS: {label: Works lighting, demand: {ac: 80}}
  CCR: {label: Control room, demand: {ac: 40}}
  CHG: {label: Battery charger, made_from: ac, capacity: 15}
  DCB: {label: 110 V DC board}
  BAT: {label: Station battery, source: dc, capacity: 15, endurance: 14400}
  PROT: {label: Protection supplies, demand: {dc: 4}}
  POND: {label: Cooling pond, source: water}
  HDR: {label: Cooling header}
  COOL: {label: Bearing cooling, demand: {water: 100}}
  P1: {label: Cooling pump 1, switch: starter, restarts: false, demand: {ac: 55}}
  DR1: {label: Pump 1 drain, switch: valve, drains: P1}
  P2: {label: Cooling pump 2, switch: starter, restarts: false, demand: {ac: 55}, normally: off}
  DR2: {label: Pump 2 drain, switch: valve, drains: P2}
links:
  Q60: {from: GRID, to: B66, resource: ac, switch: breaker}
  BAYH1: {from: B66, to: T1, resource: ac, series: {D61: disconnector, Q61: breaker}}
  BAYL1: {from: T1, to: HVA, resource: ac, series: {Q11: breaker, D11: disconnector}}
  QTA: {from: HVA, to: TXA, resource: ac, switch: breaker}
  QLA: {from: TXA, to: LVA, resource: ac, switch: breaker}
  BAYH2: {from: B66, to: T2, resource: ac, series: {D62: disconnector, Q62: breaker}}
  BAYL2: {from: T2, to: HVB, resource: ac, series: {Q12: breaker, D12: disconnector}}
  QTB: {from: HVB, to: TXB, resource: ac, switch: breaker}
  QLB: {from: TXB, to: LVB, resource: ac, switch: breaker}
  BS: {from: HVA, to: HVB, resource: ac, switch: breaker, two_way: true, normally: off, synchronises: true}
  LT: {from: LVA, to: LVB, resource: ac, switch: breaker, two_way: true, normally: off, synchronises: false, operated: local}
  QRM: {from: HVA, to: RAWMILL, resource: ac, switch: breaker}
  QID: {from: HVA, to: IDFAN, resource: ac, switch: breaker}
  QCM1: {from: HVB, to: CM1, resource: ac, switch: breaker}
  QCM2: {from: HVB, to: CM2, resource: ac, switch: breaker}
  R1T: {from: RMU1, to: TR1, resource: ac, switch: breaker}
  R1L: {from: TR1, to: QUARRY, resource: ac, switch: breaker}
  R2T: {from: RMU2, to: TR2, resource: ac, switch: breaker}
  R2L: {from: TR2, to: PACKING, resource: ac, switch: breaker}
  R3T: {from: RMU3, to: TR3, resource: ac, switch: breaker}
  R3L: {from: TR3, to: JETTY, resource: ac, switch: breaker}
  QRA: {from: HVA, to: C1, resource: ac, switch: breaker, two_way: true}
  QRB: {from: HVB, to: C4, resource: ac, switch: breaker, two_way: true}
  R1A: {from: C1, to: RMU1, resource: ac, switch: load_break, two_way: true}
  R1B: {from: RMU1, to: C2, resource: ac, switch: load_break, two_way: true}
  R2A: {from: C2, to: RMU2, resource: ac, switch: load_break, two_way: true}
  R2B: {from: RMU2, to: C3, resource: ac, switch: load_break, two_way: true, synchronises: true, normally: off}
  R3A: {from: C3, to: RMU3, resource: ac, switch: load_break, two_way: true}
  R3B: {from: RMU3, to: C4, resource: ac, switch: load_break, two_way: true}
  QE: {from: LVA, to: ESS, resource: ac, switch: breaker, synchronises: false}
  QG: {from: DG, to: ESS, resource: ac, switch: breaker, normally: off, operated: local, synchronises: false}
  QK: {from: LVA, to: KILN, resource: ac, switch: breaker}
  QC: {from: LVB, to: COMP, resource: ac, switch: breaker}
  QLI: {from: LVB, to: LIGHTS, resource: ac, switch: breaker}
  QCC: {from: ESS, to: CCR, resource: ac, switch: breaker}
  QCH: {from: ESS, to: CHG, resource: ac, switch: breaker}
  QDC: {from: CHG, to: DCB, resource: dc, switch: breaker, non_return: true}
  FB: {from: BAT, to: DCB, resource: dc, switch: fuse}
  QP: {from: DCB, to: PROT, resource: dc, switch: breaker}
  VC: {from: HDR, to: COOL, resource: water, switch: valve}
  QP1: {from: ESS, to: P1, resource: ac, switch: breaker}
  VS1: {from: POND, to: P1, resource: water, switch: valve}
  VD1: {from: P1, to: HDR, resource: water, switch: valve, mutual: true}
  QP2: {from: LVB, to: P2, resource: ac, switch: breaker}
  VS2: {from: POND, to: P2, resource: water, switch: valve}
  VD2: {from: P2, to: HDR, resource: water, switch: valve, mutual: true}
interlocks:
  - {at_most: 2, of: [QLA, QLB, LT]}
  - {at_most: 1, of: [QE, QG]}
priorities: [[PROT, CCR, COOL], [KILN, IDFAN], [COMP, LIGHTS], [RAWMILL, CM1, CM2], [PACKING, JETTY, QUARRY]]
x-cases:
  - {isolate: [T1], lost: [CM1], order: [[+BS, -Q11, -D11, +ET1], [-Q61, -D61, +ET1]], never: [-IDFAN, -Q12]}
  - {isolate: [C2], lost: [], order: [[+R2B, -R1B, +EC2], [+R2B, -R2A, +EC2]], never: [-QRA, -QRB]}
  - {isolate: [RAWMILL], lost: [RAWMILL], order: [[-RAWMILL, -QRM, +ERM]], never: [-IDFAN]}
  - {isolate: [P1], lost: [], order: [[+P2, -P1, -VD1, -VS1, +DR1], [-P1, -QP1]], never: [-VC]}
  - {isolate: [TXB], lost: [], order: [[-QLB, +LT], [-QLB, -QTB, +ETXB]], never: [-QLA]}
  - {isolate: [CHG], lost: [], order: [[-QDC], [-QCH]], never: [-FB, -QP]}
  - {isolate: [TR3], lost: [JETTY], order: [[-R3L, -R3T, +ETR3]], never: [-QRB]}
  - {isolate: [HVB], lost: [CM1, CM2], order: [[+R2B, -QRB, +EHVB], [-QLB, +LT], [-Q12, -D12, +EHVB], [-QTB, +EHVB]], never: [+BS, -KILN]}
  - {restore: true, state: {BS: {position: 'on'}, Q11: {position: 'off'}, Q61: {position: 'off'}, D11: {position: 'off'}, D61: {position: 'off'}, ET1: {position: 'on'}}, lost: [], order: [[-ET1, +D61, +Q61, +Q11, -BS], [-ET1, +D11, +Q11]], never: [-Q12]}
  - {restore: true, state: {R2B: {position: 'on'}, R1B: {position: 'off'}, R2A: {position: 'off'}, EC2: {position: 'on'}}, lost: [], order: [[-EC2, +R1B, -R2B], [-EC2, +R2A, -R2B]], never: [-QRA]}
  - {restore: true, state: {P2: {position: 'on'}, P1: {position: 'off'}, QP1: {position: 'off'}, VD1: {position: 'off'}, VS1: {position: 'off'}, DR1: {position: 'on'}}, lost: [], order: [[-DR1, +VS1, +P1, -P2], [+QP1, +P1], [+VD1, -P2]], never: [-VC]}
  - {restore: true, state: {QLB: {position: 'off'}, LT: {position: 'on'}, QTB: {position: 'off'}, ETXB: {position: 'on'}}, lost: [], order: [[-ETXB, +QTB, -LT, +QLB]], never: [-QLA]}
