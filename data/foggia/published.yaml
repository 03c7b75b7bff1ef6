parameters:
  emergency_flow_m3s: {value: 0.9, affects: [emergency.]}
  direct_flow_m3s: {value: 0.2, affects: [direct.]}
  reverse_flow_m3s: {value: 0.2, affects: [reverse., fortore.summer.flow_limit, fortore.winter.flow_limit]}
  peak_flow_m3s: {value: 0.22, affects: [peak., fortore.minimum.]}
  bari_flow_m3s: {value: 1.1, affects: [direct., peak.]}
  main_diameter_mm: {value: 900, affects: [emergency., direct., peak., reverse., fortore.summer.flow_limit, fortore.winter.flow_limit]}
  roughness_used_mm: {value: 0.5, affects: [emergency.used., direct.used., peak.used., reverse., fortore.summer.flow_limit, fortore.winter.flow_limit]}
  roughness_new_mm: {value: 0.05, affects: [emergency.new., direct.new., peak.new., reverse.new.]}
  fortore_roughness_mm: {value: 0.5, affects: [fortore.summer., fortore.winter., fortore.minimum., fortore.adopted., reverse.used.max_flow]}
causes:
  main: >-
    Con 200 l/s e tubi usati la relazione pubblicata attribuisce all'adduttrice una perdita distribuita di 6,38 m, mentre λ, lunghezza e
    portata della stessa riga danno 6,37 m. Il centimetro si ritrova nei totali e nelle quote che ne dipendono.
  rounding: >-
    Il valore cade a cavallo dell'arrotondamento e supera la tolleranza di meno di un millimetro; con g = 9,81 m/s² è ritrovato.
  carried_over: >-
    Nelle tabelle a tubi nuovi due righe conservano valori di un altro caso: in F'' – G'' la perdita distribuita è quella a
    tubi usati; in D'' – E'' lo è pure, e λ corrisponde all'intera portata anziché alla metà.
  text: Il valore scritto nel testo non coincide con quello della tabella di riepilogo della relazione pubblicata, che è ritrovato.
  direct_capacity: >-
    I 220 l/s indicati come massimo verso Foggia lasciano ancora carico sulla valvola; qui la portata massima è quella che
    consuma tutto il dislivello con la valvola aperta.
  reverse_capacity: >-
    La relazione pubblicata calcola il livello del Torrino 3 con 220 l/s derivati, ma non riporta le perdite dell'adduttrice a quella portata:
    esse richiedono un livello più alto di circa 0,7 m.
  cold: >-
    Le cadenti della seconda canna sono maggiori del 2 % circa: si ritrovano entro lo 0,2 % con una viscosità di 1,31·10⁻⁶ m²/s
    (acqua a 10 °C). Le tabelle dell'adduttrice seguono invece il valore dichiarato per 20 °C, che qui vale per entrambe le condotte.
  summer: >-
    Nella tabella estiva le cadenti dei primi tre tronchi non vengono dalla formula di Colebrook: sono il rapporto tra perdite di
    0,08 m, 0,43 m e 0,06 m e le lunghezze. Lo scarto si trasmette alle quote successive.
  last_level: >-
    In estate e in inverno le perdite stampate sommano a 1,76 m, e porterebbero il Torrino 3 a 143,34 m s.l.m. anziché a 143,37.
    Vi si aggiungono gli scarti dovuti alla viscosità e, in estate, alle prime tre cadenti.
  drop: >-
    Il salto è la differenza di due quote che si scostano di circa un centimetro: la prima per la perdita dell'adduttrice,
    la seconda per quella del tronco D'' – E''.
  winter: Per l'inverno il testo indica 1185 l/s, mentre la tabella corrispondente è calcolata con 1120 l/s.
  roughness: >-
    La relazione pubblicata adotta 0,5 mm, con cui la perdita calcolata resta di qualche centimetro sotto quella misurata; qui si cerca la
    scabrezza che le rende uguali. Il valore pubblicato rientra nell'intervallo di incertezza.
tolerances: >-
  Per λ si aggiungono 5·10⁻⁷, perché è il risultato di un'iterazione, significativo fino alla sesta cifra decimale. Ogni coefficiente
  calibrato porta con sé l'arrotondamento della perdita da cui è ricavato, che si somma nei totali e nelle quote che ne dipendono.
  Le medie delle letture ereditano l'arrotondamento delle letture stesse.
