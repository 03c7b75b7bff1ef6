limits:
  air_valve_head_m: {label: Carico minimo sugli sfiati, value: 3.0, origin: stated, where: §6.2, note: "valore approssimato; qui è misurato dall'estradosso, poiché la quota degli sfiati non è data"}
  delivery_head_m: {label: Quota piezometrica minima a Tivoli, value: 280.0, origin: stated, where: §3.1}
  max_velocity_ms: {label: Velocità massima, value: 3.0, unit: m/s, origin: stated, where: §3.1, note: "estremo superiore dell'intervallo 2 ÷ 3 m/s"}
  min_velocity_ms: {label: Velocità minima, value: 0.4, unit: m/s, origin: stated, where: §3.1, note: "estremo inferiore dell'intervallo 0,4 ÷ 0,5 m/s"}
  min_rise: {label: Pendenza minima in salita, value: 0.002, origin: stated, where: §4.4, note: "valore d'uso, non un requisito"}
  min_fall: {label: Pendenza minima in discesa, value: 0.004, origin: stated, where: §4.4, note: "valore d'uso, non un requisito"}
  level_rounding_m: {label: Incertezza sul dislivello di un tratto, value: 0.1, origin: assumed, note: le quote del §5.4 sono date al decimetro}
  test_pressure_bar: {label: Pressione di collaudo delle condotte, value: 10.5, unit: bar, origin: stated, where: §6.1.2}
release_valve:
  orifice_m: {label: Diametro del foro di degasaggio, value: 0.005, origin: assumed, note: da confermare con il fornitore}
  weight_n: {label: Peso del galleggiante, value: 20, unit: "N", origin: assumed, note: da confermare con il fornitore}
  volume_m3: {label: Volume del galleggiante, value: 0.004, origin: assumed, note: sfera di circa 20 cm}
actuator:
  turns: {label: Giri del volantino per la corsa completa, value: 360, origin: stated, where: §6.1.2}
  max_speed_rpm: {label: Velocità massima dell'attuatore, value: 90, unit: giri/min, origin: stated, where: §6.1.2}
