# Each entry is one line of Markdown. A text lists some with {{ cite("dm1985", "en805") }}.
# Standards
dm1985: D.M. LL.PP. 12 dicembre 1985, *Norme tecniche relative alle tubazioni*.
en805: UNI EN 805, *Approvvigionamento di acqua. Requisiti per sistemi e componenti all'esterno di edifici*.
en545: UNI EN 545, *Tubi, raccordi e accessori di ghisa sferoidale e loro assemblaggi per condotte d'acqua*.
en12201: UNI EN 12201, *Sistemi di tubazioni di materia plastica per la distribuzione dell'acqua. Polietilene (PE)*.
dpcm1996: D.P.C.M. 4 marzo 1996, *Disposizioni in materia di risorse idriche*.
ntc2018: D.M. 17 gennaio 2018, *Norme tecniche per le costruzioni*, § 10.2, applicato per analogia all'uso dei codici di calcolo.
circolare2019: Circolare C.S.LL.PP. 21 gennaio 2019, n. 7, *Istruzioni per l'applicazione delle Norme tecniche per le costruzioni*, § C5.1.2.3.
en1993_1_9: UNI EN 1993-1-9, *Eurocodice 3. Progettazione delle strutture di acciaio. Parte 1-9. Fatica*.
rd1933: R.D. 11 dicembre 1933, n. 1775, *Testo unico delle disposizioni di legge sulle acque e impianti elettrici*.
uni10779: UNI 10779, *Impianti di estinzione incendi. Reti di idranti*, come riferimento per la portata di un idrante.
# Literature
epanet: L. A. Rossman, H. Woo, M. Tryby, F. Shang, R. Janke, T. Haxton, *EPANET 2.2 User Manual*, US EPA, 2020.
todini_pilati: E. Todini, S. Pilati, «A gradient algorithm for the analysis of pipe networks», in *Computer Applications in Water Supply*, 1988.
colebrook: C. F. Colebrook, «Turbulent flow in pipes», *Journal of the Institution of Civil Engineers*, 1939.
citrini_noseda: D. Citrini, G. Noseda, *Idraulica*, Casa Editrice Ambrosiana.
idelchik: I. E. Idelchik, *Handbook of Hydraulic Resistance*.
thorley: A. R. D. Thorley, *Fluid Transients in Pipeline Systems*, Professional Engineering Publishing, 2004.
villemonte: J. R. Villemonte, «Submerged-weir discharge studies», *Engineering News-Record*, 1947.
swmm: L. A. Rossman, *Storm Water Management Model Reference Manual, Volume II. Hydraulics*, US EPA, 2017.
marcio: ACEA ATO2, *Nuovo Acquedotto Marcio, I lotto. Relazione idraulica*, elaborato A250PDS R005, rev. 2, 2022.
wylie_streeter: E. B. Wylie, V. L. Streeter, *Fluid Transients in Systems*, Prentice Hall, 1993.
chow: V. T. Chow, *Open-Channel Hydraulics*, McGraw-Hill, 1959.
macdonald: I. MacDonald, M. J. Baines, N. K. Nichols, P. G. Samuels, «Analytic benchmark solutions for open-channel flows», *Journal of Hydraulic Engineering*, 1997.
cunge: J. A. Cunge, F. M. Holly, A. Verwey, *Practical Aspects of Computational River Hydraulics*, Pitman, 1980.
hds5: Federal Highway Administration, *Hydraulic Design of Highway Culverts* (HDS-5), 2012.
chaudhry: M. H. Chaudhry, *Applied Hydraulic Transients*, Springer.
esha: ESHA, *Guide on How to Develop a Small Hydropower Plant*, 2004.
sinniger_hager: R. O. Sinniger, W. H. Hager, *Constructions hydrauliques*, Presses polytechniques romandes.
