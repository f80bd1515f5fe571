# A rectifier and an inverter, with a link between them whose name does not say that it is DC.
defaults: {links: {resource: ac, switch: breaker}}
elements:
  GRID: {source: ac}
  RECTIFIER:
  INVERTER:
  LOAD:
links:
  IN: {from: GRID, to: RECTIFIER}
  LINK: {from: RECTIFIER, to: INVERTER, resource: middle}
  OUT: {from: INVERTER, to: LOAD}
priorities: [[LOAD]]

x-questions:
  - name: is it a rectifier or an inverter
    of: RECTIFIER and INVERTER
    ended_by:
      - {plant: {resources: {middle: {synchronise: false}}}}
      - {plant: {resources: {middle: {synchronise: true}, ac: {synchronise: true}}}}
      - {LINK: {resource: dc}}
  - name: the output of a rectifier or UPS
    with: {CELLS: {source: middle, endurance: 600}, QB: {from: CELLS, to: INVERTER, resource: middle}}
    of: LINK
    ended_by: [{LINK: {non_return: true}}, {LINK: {non_return: false}}]
  - name: while the inverter runs and the bypass is on
    with: {LINK: {resource: dc}, BYPASS: {from: GRID, to: LOAD, normally: off}}
    of: OUT
    ended_by: [{OUT: {synchronises: false}}, {OUT: {synchronises: true}}]
