# Draining of the whole aqueduct. The drains are in draining_drains.csv.
upstream_delay_s: {label: Ritardo della chiusura al Nodo A, value: 1400, origin: assumed, note: "tempo di percorrenza del TC1 con la portata di concessione"}
coefficient: {label: Coefficiente di efflusso degli scarichi, value: 0.6, origin: assumed, note: luce a spigolo vivo}
empty_depth_m: {label: Tirante sotto il quale la condotta si considera vuota, value: 0.1, origin: assumed, note: misurato allo scarico}
balance_limit_pct: {label: Errore ammesso sul bilancio dei volumi, value: 2, origin: assumed, note: proprio del metodo di calcolo}
