# The source's value of each parameter that can change a compared value, and the keys that it affects.
parameters:
  flow_m3s: {value: 5.7, affects: [culvert.design., culvert.aged., tc1.total_flow, tc1.upstream., tc1.downstream., casetta_rossa.]}
  wells_flow_m3s: {value: 1.0, affects: [tc1.total_flow, tc1.downstream., casetta_rossa.]}
  diameter_m: {value: 2.0, affects: [tc1.upstream., tc1.downstream., tc1.one_pipe., casetta_rossa.]}
  slope: {value: 0.0008, affects: [tc1.brink_invert, tc1.upstream., tc1.downstream., tc1.one_pipe., casetta_rossa.]}
  ks_design: {value: 90, affects: [tc1.upstream.design., tc1.downstream.design., tc1.one_pipe.]}
  ks_aged: {value: 80, affects: [tc1.upstream.aged., tc1.downstream.aged., casetta_rossa.]}
  culvert_width_m: {value: 2.0, affects: [culvert.design., culvert.aged.]}
  node_a_level_m: {value: null, affects: [casetta_rossa.]}
  weir_length_m: {value: 6.0, affects: [casetta_rossa.]}
  wells_chainage_m: {value: 1000, affects: [casetta_rossa.]}
  drop_length_m: {value: 20, affects: [casetta_rossa.]}
causes:
  culvert_velocity: >-
    La velocità pubblicata non corrisponde al tirante della stessa tabella: 5,7 m³/s in una sezione
    di 2,00 m per 0,84 m danno 3,39 m/s.
  culvert_depth: >-
    Il tirante pubblicato non corrisponde ai livelli e alla velocità della stessa tabella, che implicano
    0,885 m e che il calcolo ritrova con la pendenza arrotondata.
  rounded_slope: >-
    Il valore pubblicato si ritrova con la pendenza arrotondata allo 0,58 %, anziché con quella che risulta
    dalle quote di estremità.
  last_digit: >-
    Lo scarto è inferiore al centimetro e il valore pubblicato è a favore di sicurezza; è compatibile con un
    arrotondamento per eccesso o con una lettura della scala di deflusso.
tolerances: >-
  Non sono ammessi margini aggiuntivi. I valori pubblicati come approssimati (lunghezza del TC1,
  portata di una sola condotta, abbassamento del livello) sono confrontati sulle sole cifre significative.
