# Draining of the whole aqueduct. The drains are in draining_drains.csv.
upstream_delay_s: {label: Ritardo della chiusura al Nodo A, value: 1400, origin: assumed, note: "volume d'acqua nel TC1 diviso per la portata di 6,7 m³/s"}
coefficient: {label: Coefficiente di efflusso degli scarichi, value: 0.6, origin: assumed, note: luce a spigolo vivo}
empty_depth_m: {label: Tirante sotto il quale la condotta si considera vuota, value: 0.1, origin: assumed, note: misurato allo scarico}
time_uncertainty_pct: {label: Incertezza minima sul tempo di vuotatura, value: 3, origin: assumed, note: "dovuta alla griglia; vale quella dell'errore di bilancio, se maggiore"}
balance_limit_pct: {label: Errore ammesso sul bilancio dei volumi, value: 2, origin: assumed, note: proprio del metodo di calcolo}
