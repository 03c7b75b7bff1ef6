title: Relazione di calcolo idraulico
subtitle: Condotta da Canosa al serbatoio di Foggia, in funzionamento diretto e inverso
project: Interconnessione degli acquedotti del Fortore, del Locone e dell'Ofanto, secondo lotto
client: ""
code: ""
date: 2026-12-20
prepared: ""
checked: ""
approved: ""
revisions:
  - {number: 0, date: 2026-12-20, description: Prima emissione}
source:
  title: "Condotta dall'opera di disconnessione di Canosa al serbatoio di Foggia: Relazione di calcolo idraulico (P1292, elaborato D.2.1)"
  issuer: Acquedotto Pugliese S.p.A.
  date: ottobre 2020
