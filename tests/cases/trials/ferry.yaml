# A ro-pax ferry, invented for a trial of the planner. The jobs and their answers are model-labelled.
format: 1
name: ropax
label: Invented twin-screw ro-pax ferry
resources: {ac440: {unit: kW}, ac230: {unit: kW}, dc24: {unit: kW, synchronise: false}, shaft: {unit: kW}}
x-t:
  pump: &pump {switch: starter, restarts: false, seconds: 5, operated: remote}
  cb: &cb {resource: ac440, switch: breaker, seconds: 5, operated: remote}
  fd: &fd {resource: ac440, switch: breaker, seconds: 20, operated: local}
  v: &v {switch: valve, seconds: 60, operated: local}
  dg: &dg {source: ac440, capacity: 1100, switch: starter, restarts: false, seconds: 30, normally: off, operated: remote}
  me: &me {source: shaft, capacity: 9000, switch: starter, restarts: false, seconds: 120, operated: remote, to_start: [air], ride_through: {lt: 90, fuel: 30, lo: 5}}
elements:
  ME1: {<<: *me, label: Port main engine}
  ME2: {<<: *me, label: Starboard main engine}
  PROP1: {label: Port propeller, demand: {shaft: 7000}, min_demand: {shaft: 1000}}
  PROP2: {label: Starboard propeller, demand: {shaft: 7000}, min_demand: {shaft: 1000}}
  SG1: {label: Port shaft generator, made_from: shaft, capacity: 1500, draws: {shaft: 1.05}}
  SG2: {label: Starboard shaft generator, made_from: shaft, capacity: 1500, draws: {shaft: 1.05}}
  DG1: {<<: *dg, label: Auxiliary diesel 1, to_start: [air], ride_through: {lt: 180}}
  DG2: {<<: *dg, label: Auxiliary diesel 2, to_start: [air], ride_through: {lt: 180}}
  DG3: {<<: *dg, label: Auxiliary diesel 3, to_start: [air], ride_through: {lt: 180}}
  EG: {<<: *dg, label: Emergency generator, capacity: 300, seconds: 20, operated: automatic}
  SGB1: {label: Port shaft generator board}
  SGB2: {label: Starboard shaft generator board}
  MSB1: {label: Main switchboard port}
  MSB2: {label: Main switchboard starboard}
  ESB: {label: Emergency switchboard}
  BT1: {<<: *pump, label: Bow thruster 1, demand: {ac440: 1200}, min_demand: {ac440: 300}, normally: off, seconds: 20}
  BT2: {<<: *pump, label: Bow thruster 2, demand: {ac440: 1200}, min_demand: {ac440: 300}, normally: off, seconds: 20}
  T1: {label: Lighting transformer 1, capacity: 200}
  T2: {label: Lighting transformer 2, capacity: 200}
  LB: {label: 230 V main board}
  LIGHTS: {label: Main lighting, demand: {ac230: 120}}
  ET: {label: Emergency transformer, capacity: 60}
  EMLIGHTS: {label: Emergency lighting, demand: {ac230: 25}, ride_through: {ac230: 1800}}
  CHG1: {label: Charger 1, capacity: 10}
  CHG2: {label: Charger 2, capacity: 10}
  BATT: {label: 24 V battery, source: dc24, capacity: 10, endurance: 1800}
  DC: {label: 24 V board}
  NAV: {label: Navigation and radio, demand: {dc24: 3}}
  AUTO: {label: Alarm and control system, demand: {dc24: 3}}
  STEER1: {<<: *pump, label: Steering pump 1, restarts: true, demand: {ac440: 45}}
  STEER2: {<<: *pump, label: Steering pump 2, restarts: true, demand: {ac440: 45}, normally: off}
  FP1: {<<: *pump, label: Fire pump 1, source: firewater, demand: {ac440: 60}}
  FP2: {<<: *pump, label: Fire pump 2, source: firewater, demand: {ac440: 60}, normally: off}
  EFP: {<<: *pump, label: Emergency fire pump, source: firewater, demand: {ac440: 50}, normally: off, last_resort: true}
  FM_ER: {label: Engine room fire main}
  FM_DECK: {label: Deck fire main}
  HYD_ER: {label: Engine room hydrants}
  HYD_DECK: {label: Deck hydrants and drencher}
  SW1: {<<: *pump, label: Sea water pump 1, source: sw, demand: {ac440: 75}}
  SW2: {<<: *pump, label: Sea water pump 2, source: sw, demand: {ac440: 75}, normally: off}
  SWM: {label: Sea water main}
  LT1: {<<: *pump, label: LT cooling pump 1, source: fw, demand: {ac440: 55}}
  LT2: {<<: *pump, label: LT cooling pump 2, source: fw, demand: {ac440: 55}, normally: off}
  FWM: {label: LT pump discharge main}
  CC1: {label: Central cooler 1, made_from: fw, ride_through: {sw: 120}}
  CC2: {label: Central cooler 2, made_from: fw, ride_through: {sw: 120}}
  LTM: {label: LT cooling main}
  LO1A: {<<: *pump, label: Port lube oil pump A, source: lo, demand: {ac440: 55}}
  LO1B: {<<: *pump, label: Port lube oil pump B, source: lo, demand: {ac440: 55}, normally: off, operated: automatic, seconds: 3}
  LO2A: {<<: *pump, label: Starboard lube oil pump A, source: lo, demand: {ac440: 55}}
  LO2B: {<<: *pump, label: Starboard lube oil pump B, source: lo, demand: {ac440: 55}, normally: off, operated: automatic, seconds: 3}
  FO1: {<<: *pump, label: Fuel booster pump 1, source: fuel, demand: {ac440: 10}}
  FO2: {<<: *pump, label: Fuel booster pump 2, source: fuel, demand: {ac440: 10}, normally: off}
  FOM: {label: Main engine fuel main}
  FOL1: {label: Port engine fuel line}
  AIR: {label: Starting air receivers, source: air}
  CARFAN: {<<: *pump, label: Vehicle deck fans, demand: {ac440: 180}}
  HVAC: {<<: *pump, label: Accommodation HVAC, demand: {ac440: 380}}
  GALLEY: {label: Galley, demand: {ac440: 250}}
  REEFER: {label: Reefer sockets, demand: {ac440: 300}}
links:
  CL1: {from: ME1, to: PROP1, resource: shaft}
  CL2: {from: ME2, to: PROP2, resource: shaft}
  PTO1: {from: ME1, to: SG1, resource: shaft}
  PTO2: {from: ME2, to: SG2, resource: shaft}
  Q_SG1: {<<: *cb, from: SG1, to: SGB1}
  Q_SG2: {<<: *cb, from: SG2, to: SGB2}
  Q_SM1: {<<: *cb, from: SGB1, to: MSB1, synchronises: true}
  Q_SM2: {<<: *cb, from: SGB2, to: MSB2, synchronises: true}
  Q_BT1: {<<: *cb, from: SGB1, to: BT1, normally: off}
  Q_BT2: {<<: *cb, from: SGB2, to: BT2, normally: off}
  Q_DG1: {<<: *cb, from: DG1, to: MSB1, normally: off, synchronises: true}
  Q_DG2: {<<: *cb, from: DG2, to: MSB2, normally: off, synchronises: true}
  Q_DG3: {<<: *cb, from: DG3, to: MSB2, normally: off, synchronises: true}
  TIE: {<<: *cb, from: MSB1, to: MSB2, two_way: true, normally: off, synchronises: true}
  Q_ES1: {<<: *cb, from: MSB1, to: ESB, operated: automatic, seconds: 2}
  Q_ES2: {<<: *cb, from: MSB2, to: ESB, normally: off}
  Q_EG: {<<: *cb, from: EG, to: ESB, normally: off, operated: automatic, seconds: 2}
  Q_T1: {<<: *fd, from: MSB1, to: T1}
  Q_T2: {<<: *fd, from: MSB2, to: T2, normally: off}
  Q_T1S: {<<: *fd, from: T1, to: LB, resource: ac230}
  Q_T2S: {<<: *fd, from: T2, to: LB, resource: ac230, normally: off}
  F_LIGHTS: {<<: *fd, from: LB, to: LIGHTS, resource: ac230}
  Q_ET: {<<: *fd, from: ESB, to: ET}
  F_EML: {<<: *fd, from: ET, to: EMLIGHTS, resource: ac230}
  F_CHG1: {<<: *fd, from: ESB, to: CHG1}
  F_CHG2: {<<: *fd, from: MSB2, to: CHG2}
  D_CHG1: {<<: *fd, from: CHG1, to: DC, resource: dc24, non_return: true}
  D_CHG2: {<<: *fd, from: CHG2, to: DC, resource: dc24, non_return: true}
  D_BATT: {<<: *fd, from: BATT, to: DC, resource: dc24}
  D_NAV: {<<: *fd, from: DC, to: NAV, resource: dc24}
  D_AUTO: {<<: *fd, from: DC, to: AUTO, resource: dc24}
  F_STEER1: {<<: *fd, from: ESB, to: STEER1}
  F_STEER2: {<<: *fd, from: MSB2, to: STEER2}
  F_FP1: {<<: *fd, from: MSB1, to: FP1}
  F_FP2: {<<: *fd, from: MSB2, to: FP2}
  F_EFP: {<<: *fd, from: ESB, to: EFP}
  F_SW1: {<<: *fd, from: MSB1, to: SW1}
  F_SW2: {<<: *fd, from: MSB2, to: SW2}
  F_LT1: {<<: *fd, from: MSB1, to: LT1}
  F_LT2: {<<: *fd, from: MSB2, to: LT2}
  F_LO1A: {<<: *fd, from: MSB1, to: LO1A}
  F_LO1B: {<<: *fd, from: MSB2, to: LO1B}
  F_LO2A: {<<: *fd, from: MSB2, to: LO2A}
  F_LO2B: {<<: *fd, from: MSB1, to: LO2B}
  F_FO1: {<<: *fd, from: MSB1, to: FO1}
  F_FO2: {<<: *fd, from: MSB2, to: FO2}
  F_CARFAN: {<<: *cb, from: MSB1, to: CARFAN}
  F_GALLEY: {<<: *cb, from: MSB1, to: GALLEY}
  F_HVAC: {<<: *cb, from: MSB2, to: HVAC}
  F_REEFER: {<<: *cb, from: MSB2, to: REEFER}
  V_FP1: {<<: *v, from: FP1, to: FM_ER, resource: firewater, non_return: true, mutual: false}
  V_FP2: {<<: *v, from: FP2, to: FM_ER, resource: firewater, non_return: true, mutual: false}
  V_EFP: {<<: *v, from: EFP, to: FM_DECK, resource: firewater, non_return: true, mutual: false}
  V_FMISO: {<<: *v, from: FM_ER, to: FM_DECK, resource: firewater, two_way: true}
  P_HER: {from: FM_ER, to: HYD_ER, resource: firewater}
  P_HDECK: {from: FM_DECK, to: HYD_DECK, resource: firewater}
  V_SW1: {<<: *v, from: SW1, to: SWM, resource: sw, non_return: true, mutual: true}
  V_SW2: {<<: *v, from: SW2, to: SWM, resource: sw, non_return: true, mutual: true}
  V_CC1S: {<<: *v, from: SWM, to: CC1, resource: sw}
  V_CC2S: {<<: *v, from: SWM, to: CC2, resource: sw, normally: off}
  V_LT1: {<<: *v, from: LT1, to: FWM, resource: fw, non_return: true, mutual: true}
  V_LT2: {<<: *v, from: LT2, to: FWM, resource: fw, non_return: true, mutual: true}
  V_CC1I: {<<: *v, from: FWM, to: CC1, resource: fw}
  V_CC2I: {<<: *v, from: FWM, to: CC2, resource: fw}
  V_CC1O: {<<: *v, from: CC1, to: LTM, resource: lt}
  V_CC2O: {<<: *v, from: CC2, to: LTM, resource: lt, normally: off}
  V_ME1C: {<<: *v, from: LTM, to: ME1, resource: lt}
  V_ME2C: {<<: *v, from: LTM, to: ME2, resource: lt}
  V_DG1C: {<<: *v, from: LTM, to: DG1, resource: lt}
  V_DG2C: {<<: *v, from: LTM, to: DG2, resource: lt}
  V_DG3C: {<<: *v, from: LTM, to: DG3, resource: lt}
  V_LO1A: {<<: *v, from: LO1A, to: ME1, resource: lo, non_return: true, mutual: false}
  V_LO1B: {<<: *v, from: LO1B, to: ME1, resource: lo, non_return: true, mutual: false}
  V_LO2A: {<<: *v, from: LO2A, to: ME2, resource: lo, non_return: true, mutual: false}
  V_LO2B: {<<: *v, from: LO2B, to: ME2, resource: lo, non_return: true, mutual: false}
  V_FO1: {<<: *v, from: FO1, to: FOM, resource: fuel, non_return: true, mutual: false}
  V_FO2: {<<: *v, from: FO2, to: FOM, resource: fuel, non_return: true, mutual: false}
  V_ME1F: {<<: *v, from: FOM, to: FOL1, resource: fuel, operated: remote, seconds: 5}
  P_ME1F: {from: FOL1, to: ME1, resource: fuel}
  V_ME2F: {<<: *v, from: FOM, to: ME2, resource: fuel, operated: remote, seconds: 5}
  V_ME1A: {<<: *v, from: AIR, to: ME1, resource: air}
  V_ME2A: {<<: *v, from: AIR, to: ME2, resource: air}
  V_DG1A: {<<: *v, from: AIR, to: DG1, resource: air}
  V_DG2A: {<<: *v, from: AIR, to: DG2, resource: air}
  V_DG3A: {<<: *v, from: AIR, to: DG3, resource: air}
interlocks:
  - {at_most: 1, of: [Q_ES1, Q_ES2, Q_EG]}
  - {at_most: 2, of: [Q_SM1, Q_SM2, TIE]}
  - {at_most: 1, of: [Q_T1S, Q_T2S]}
goals:
  steering: STEER1 or STEER2
  propulsion: PROP1 or PROP2
  thrust: BT1 or BT2
priorities:
  - [steering, EMLIGHTS, NAV, AUTO]
  - [propulsion, HYD_DECK, HYD_ER]
  - [PROP1, PROP2, LIGHTS]
  - [CARFAN]
  - [REEFER, HVAC]
  - [GALLEY]
zones:
  AUX_ROOM: [DG1, DG2, FP1, LT1, SW1]
  PORT_SWBD_ROOM: [MSB1, SGB1, T1]
modes:
  sea: {}
  manoeuvring:
    components:
      DG1: {normally: on}
      DG2: {normally: on}
      Q_DG1: {normally: on}
      Q_DG2: {normally: on}
      Q_SM1: {normally: off}
      Q_SM2: {normally: off}
      Q_BT1: {normally: on}
      Q_BT2: {normally: on}
      BT1: {normally: on}
      BT2: {normally: on}
      STEER2: {normally: on}
      PROP1: {demand: {shaft: 3000}, min_demand: {shaft: 1000}}
      PROP2: {demand: {shaft: 3000}, min_demand: {shaft: 1000}}
    priorities:
      - [steering, EMLIGHTS, NAV, AUTO]
      - [propulsion, thrust, HYD_DECK, HYD_ER]
      - [PROP1, PROP2, BT1, BT2, STEER1, STEER2, LIGHTS]
      - [CARFAN]
      - [REEFER, HVAC]
      - [GALLEY]
x-cases:
  - {failed: [SG1], lost: [], order: [[+LO1B]], never: [-ME2, +ME2, -ME1, +ME1]}
  - {failed: [ME2], never_warns: CC2, lost: [PROP2], order: [[+HVAC]], never: [-ME1, +ME2]}
  - {failed: [LT1], lost: [], order: [[+LT2]], never: [-ME1, -ME2]}
  - {failed: [SW1, FP1], lost: [], order: [[+SW2], [+FP2]], never: [-ME1, -ME2]}
  - {failed: [STEER1, FO1], lost: [], order: [[+STEER2], [+FO2]], never: [-ME1, -ME2]}
  - {failed: [LO1A, LO1B], lost: [PROP1], checks: {-Q_SM1: Have ME1 stopped}, never: [-ME2, +ME2, +ME1]}
  - {failed: [SW1, SW2], lost: [], headline_has: will be lost, warns: "runs out: ME1, ME2", checks: {-Q_ES1: put it in manual}, order: [[+EG, +Q_EG], [-Q_ES1, +Q_EG], [+EFP]], never: [+SW1, +SW2]}
  - {short: [MSB1], protection: true, lost: [CARFAN, GALLEY], order: [[+LO1B], [+FO2], [+LT2], [+SW2], [-Q_T1S, +Q_T2S], [+Q_T2]], never: [+TIE, +Q_SM1, +Q_DG1, -ME2]}
  - {short: [ESB], protection: true, lost: [], order: [[+STEER2]], never: [+Q_ES1, +Q_ES2, +Q_EG]}
  - {short: [T1], protection: true, lost: [], order: [[-Q_T1S, +Q_T2S], [+Q_T2]], never: [+Q_T1]}
  - {leak: [FM_ER], lost: [HYD_ER], order: [[-V_FMISO, +EFP]], never: [+FP1, +FP2]}
  - {leak: [CC1], lost: [], order: [[-V_CC1I], [-V_CC1O], [-V_CC1S], [+V_CC2S], [+V_CC2O]], never: []}
  - {leak: [FOL1], lost: [PROP1], order: [[-V_ME1F], [-ME1]], never: [-ME2, +ME1]}
  - {tripped: [Q_SM2], lost: [REEFER, HVAC], order: [[+LO2B]], never: [+Q_SM2, +TIE, +Q_DG2, +Q_DG3]}
  - {tripped: [F_SW1], lost: [], order: [[+SW2]], never: [+F_SW1]}
  - {failed: [AUX_ROOM], lost: [], order: [[+LT2], [+SW2], [+FP2], [-F_FP1], [-F_SW1], [-F_LT1]], never: [-ME1, -ME2]}
  - {failed: [SG1, SG2], lost: [], order: [[+EG, +Q_EG], [-Q_ES1, +Q_EG], [+ME1], [+ME2]], never: []}
  - {mode: manoeuvring, failed: [DG1], lost: [], order: [[+LO1B], [-Q_DG1]], never: [-ME2, +ME2, -BT2]}
  - {short: [DC], protection: true, lost: [NAV, AUTO], order: [], never: [+D_BATT, +D_CHG1, +D_CHG2]}
  - {isolate: [MSB1], lost: [CARFAN, GALLEY], order: [[+STEER2, -Q_ES1], [+FO2, -FO1], [+LT2, -LT1], [+SW2, -SW1], [+LO1B, -LO1A], [+FP2, -FP1], [+FO2, -Q_SM1], [-Q_T1S, +Q_T2S]], never: [-ME1, -ME2, +TIE]}
  - {isolate: [CC1], lost: [], order: [[+V_CC2S, -V_CC1S], [+V_CC2O, -V_CC1O], [+V_CC2O, -V_CC1I]], never: [-ME1, -ME2]}
  - {isolate: [ME1], lost: [PROP1], order: [[+DG1, +Q_DG1, -ME1, -LO1A], [-ME1, -V_ME1C], [-V_ME1A], [-V_ME1F]], never: [-ME2, -FP1, -LT1, -SW1, -FO1]}
  - {restore: true, state: {DG1: {position: 'on'}, Q_DG1: {position: 'on'}, Q_SG1: {position: 'off'}, Q_SM1: {position: 'off'}}, lost: [], order: [[+Q_SG1, +Q_SM1, -Q_DG1, -DG1]], never: [-ME1]}
  - {restore: true, state: {EG: {position: 'on'}, Q_EG: {position: 'on'}, Q_ES1: {position: 'off'}}, lost: [], order: [[+STEER2, -Q_EG, +Q_ES1], [-Q_EG, -EG]], never: []}
  - {restore: true, state: {Q_ES2: {position: 'on'}, Q_T2: {position: 'on'}, Q_T2S: {position: 'on'}, FP2: {position: 'on'}, SW2: {position: 'on'}, LT2: {position: 'on'}, LO1B: {position: 'on'}, FO2: {position: 'on'}, Q_SM1: {position: 'off'}, Q_ES1: {position: 'off'}, Q_T1: {position: 'off'}, Q_T1S: {position: 'off'}, FP1: {position: 'off'}, SW1: {position: 'off'}, LT1: {position: 'off'}, LO1A: {position: 'off'}, FO1: {position: 'off'}, CARFAN: {position: 'off'}, F_FP1: {position: 'off'}, F_SW1: {position: 'off'}, F_LT1: {position: 'off'}, F_LO1A: {position: 'off'}, F_LO2B: {position: 'off'}, F_FO1: {position: 'off'}, F_CARFAN: {position: 'off'}}, lost: [], order: [[+STEER2, -Q_ES2, +Q_ES1], [+Q_SM1, +SW1, -SW2], [+LT1, -LT2], [+FO1, -FO2], [+LO1A, -LO1B], [+FP1, -FP2]], never: [-ME1, -ME2]}
