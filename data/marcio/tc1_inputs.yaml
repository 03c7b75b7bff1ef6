# The works from the springs to Nodo A. What an engineer most often changes is a parameter of the notebook.
culvert:
  length_m: {label: Lunghezza dello scatolare, value: 12, origin: stated, where: §5.2.1}
  height_m: {label: Altezza dello scatolare, value: 2.5, origin: stated, where: §5.2.1}
  max_width_m: {label: Larghezza massima dell'innesto, value: 2, origin: stated, where: §5.2.1}
  invert_m: {label: Scorrimento iniziale dello scatolare, value: 321.32, unit: m s.l.m., origin: stated, where: §5.2.1}
  slope:
    label: Pendenza dello scatolare
    value: 0.005833333
    unit: m/m
    origin: stated
    where: §5.2.1
    note: dalle quote di estremità
    reconciled: {value: 0.0058, note: valore arrotondato della tabella}
  ks_design: {label: "kₛ di progetto dello scatolare", value: 75, unit: m¹ᐟ³/s, origin: stated, where: §5.2.1}
  ks_aged: {label: "kₛ peggiorativo dello scatolare", value: 70, unit: m¹ᐟ³/s, origin: stated, where: §5.2.1}
  present_level_m: {label: Livello attuale nel Manufatto Origine, value: 322.56, unit: m s.l.m., origin: stated, where: §5.2.1}
  wet_level_m: {label: Livello di morbida nel Manufatto Origine, value: 322.8, unit: m s.l.m., origin: stated, where: §5.2.1}
pipes:
  length_m: {label: Lunghezza del TC1 a pelo libero, value: 2145, origin: stated, where: §5.2.2}
  invert_m: {label: Scorrimento del TC1 a Casetta Rossa, value: 320, unit: m s.l.m., origin: stated, where: §5.2.2}
  deep_length_m: {label: Lunghezza del tratto finale approfondito, value: 200, origin: stated, where: §5.2.2}
  end_invert_m: {label: Scorrimento del TC1 al Nodo A, value: 315, unit: m s.l.m., origin: stated, where: §5.2.2}
  inlet_k: {label: Coefficiente di perdita all'imbocco del TC1, value: 0.5, unit: "-", origin: stated, where: §4.1}
  min_velocity: {label: Velocità minima, value: 0.4, unit: m/s, origin: stated, where: §3.1, note: "estremo inferiore di 0,4 ÷ 0,5"}
  max_velocity: {label: Velocità massima, value: 3, unit: m/s, origin: stated, where: §3.1, note: estremo superiore di 2 ÷ 3}
flows:
  minimum_m3s: {label: Portata minima registrata, value: 2.8, origin: stated, where: §5.1.1}
  maximum_m3s: {label: Portata massima registrata, value: 5.2, origin: stated, where: §5.1.1}
node_a:
  crest_m: {label: Cresta delle soglie del Nodo A, value: 318, unit: m s.l.m., origin: stated, where: §5.2.3}
  coefficient: {label: Coefficiente di efflusso delle soglie, value: 0.4, unit: "-", origin: stated, where: §4.3}
  overflow_m: {label: Quota del troppo pieno, value: 320.5, unit: m s.l.m., origin: stated, where: §5.2.3}
  outage_level_m: {label: Livello in esercizio straordinario, value: 319.95, unit: m s.l.m., origin: stated, where: §6.2.2}
  upstream_area_m2: {label: Superficie di un settore a monte della soglia, value: 25, origin: stated, where: §5.2.3}
  downstream_area_m2: {label: Superficie di un settore a valle della soglia, value: 155, origin: stated, where: §5.2.3}
