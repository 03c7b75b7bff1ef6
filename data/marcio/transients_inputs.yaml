# Inputs of the transients, beside the network's and those in tr2_tr4_criteria.yaml.
closure:
  min_speed_rpm: {label: Velocità minima dell'attuatore, value: 4, unit: giri/min, origin: stated, where: §6.1.2}
  linear_valve_k: {label: Coefficiente K della valvola a luce lineare aperta, value: 2.0, origin: assumed, note: come quello delle interconnessioni}
  time_resolution_s: {label: Arrotondamento dei tempi di chiusura cercati, value: 10, origin: assumed, note: per eccesso}
