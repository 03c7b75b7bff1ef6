parameters:
  pump_flow_m3s: {value: 9.0, affects: [pump., transformer, fiastrone.reversed., fiastrone.design_head, fiastrone.design_pressure, fiastrone.hoop, fiastrone.velocity, fiastrone.michaud, fiastrone.surge_share, polverina.design_head, polverina.design_pressure, polverina.hoop, polverina.velocity, polverina.michaud, polverina.surge_share]}
  turbine_flow_m3s: {value: 10.8, affects: [turbine., transformer, polverina.reversed., fiastrone.design_head, fiastrone.design_pressure, fiastrone.hoop, fiastrone.velocity, fiastrone.michaud, fiastrone.surge_share, polverina.design_head, polverina.design_pressure, polverina.hoop, polverina.velocity, polverina.michaud, polverina.surge_share]}
  fiastrone_level_m: {value: 640.0, affects: [fiastrone.full_flow.level, fiastrone.reversed., fiastrone.design_head, fiastrone.design_pressure, fiastrone.hoop]}
  polverina_level_m: {value: 396.0, affects: [polverina.reversed., polverina.design_head, polverina.design_pressure, polverina.hoop]}
  shaft_diameter_m: {value: 10.0, affects: [fiastrone.source_opening.]}
  start_time_s: {value: 30.0, affects: [fiastrone.source_opening.]}
  closure_time_s: {value: 10.0, affects: [fiastrone.design_head, fiastrone.design_pressure, fiastrone.hoop, fiastrone.michaud, fiastrone.surge_share, polverina.design_head, polverina.design_pressure, polverina.hoop, polverina.michaud, polverina.surge_share]}
  concrete_roughness_mm: {value: 3.0, affects: [fiastrone., polverina., pump., turbine., transformer]}
  steel_roughness_mm: {value: 0.3, affects: [fiastrone., polverina., pump., turbine., transformer]}
  corrosion_mm: {value: 2.0, affects: [fiastrone.hoop, fiastrone.fatigue., polverina.hoop, polverina.fatigue.]}
  daily_manoeuvres: {value: 40, affects: [fatigue., fiastrone.fatigue.future, polverina.fatigue.future]}
  future_years: {value: 30, affects: [fatigue., fiastrone.fatigue.future, polverina.fatigue.future]}
causes:
  data: >-
    Il valore non discende dalle quote, dai volumi o dalle potenze di targa riportati nella stessa relazione pubblicata, dai quali è qui ricalcolato.
  rounding: La relazione pubblicata tronca o arrotonda il valore più di quanto le cifre stampate lascino intendere.
  twice: In pompaggio la relazione pubblicata conta l'innesto del pozzo Polverina (0,011 m) sia a monte sia a valle del pozzo; qui è contato una volta.
  terms: I due addendi stampati non sono quelli della formula né danno il totale stampato, che è ritrovato.
  efficiency: Il prodotto dei tre rendimenti dichiarati per il turbinaggio è 0,869 anziché 0,867.
  swapped: >-
    Le conclusioni della relazione pubblicata riportano le potenze all'asse del costruttore, a quanto pare scambiate tra pompaggio e turbinaggio,
    anziché quelle calcolate nel §4.7.
  metre: >-
    Al Fiastrone la pressione statica in galleria è riferita a 640 m s.l.m. e quella in condotta a 641; la pressione in moto alla base
    supera di 1 m la differenza tra la piezometrica e l'asse stampati. Qui la statica è sempre riferita al massimo invaso di 641 m s.l.m.
  polverina: >-
    A Polverina la somma 399,69 + 1,71 è stampata come 401,60, la pressione statica alla base corrisponde a un asse a 299 m s.l.m.
    anziché ai 301 dichiarati, e le percentuali non seguono dalle pressioni.
  share: La percentuale stampata si ottiene rispetto alla pressione in moto; qui è riferita a quella statica, come dice il testo.
  opening: >-
    Il sovralzo stampato non segue dal lago a 634 m s.l.m. e dai 9 m³/s del testo in un pozzo di 10 m. Le cause possibili sono due: un
    pozzo di circa 5,3 m, oppure il lago a 640 m s.l.m. con 10,8 m³/s.
  whole: Nella verifica a fatica la relazione pubblicata arrotonda le tensioni all'unità e calcola da queste i fattori di sicurezza.
  mariotte: >-
    A Polverina i 101 m di carico valgono 0,99 MPa; con il diametro e lo spessore dichiarati la formula di Mariotte dà 52 N/mm², e
    53 con la pressione stampata, non 118.
  range: A Polverina la somma delle due pressioni è 0,490 MPa; la relazione pubblicata stampa 27 N/mm², ma poi usa 26, che è ritrovato.
tolerances: >-
  Le altezze cinetiche pubblicate corrispondono a π = 3,1415: a velocità, perdite e coefficienti ΔH/Q² si aggiunge perciò lo 0,006 %.
  La relazione pubblicata usa poi i coefficienti arrotondati a quattro decimali, il che vale fino a 6 mm su perdite e quote del §4.8.2 e fino a
  20 mm sulle prevalenze del §4.6.2.
  Il sovralzo del §4.8.4 è letto su un grafico, al mezzo metro. La sua tabella 8 non era disponibile: la galleria Fiastrone in
  pompaggio è ricostruita come quella di Polverina, e ne è confrontato il solo coefficiente della tabella 13.
