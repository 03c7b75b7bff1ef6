"""A small sample for each reader of tables. Each function returns the numbers that a calculation takes."""

from dataclasses import astuple
from datetime import date, timedelta

from hydrocalc.io.case import Case
from hydrocalc.io.networks import load_system
from hydrocalc.io.pump_curves import read_pump_curve
from hydrocalc.io.river_flows import read_river_flows
from hydrocalc.io.routes import read_routes
from hydrocalc.works.channel import read_channel
from hydrocalc.works.hydropower import read_efficiency_curve, read_tank_shape
from hydrocalc.works.main import read_main
from tests.fuzzing.harness import Sample

REACHES = """\
Da,A,L (m),Diametro interno (mm),Scabrezza (mm),K,Prelievo (l/s),Quota monte (m),Quota valle (m),PFA (bar),Pezzi speciali
Presa,Città,1250.5,600,0.1,0.5,12.5,412,398.4,16,imbocco
Città,Fosso,2400,500,0.1,1.2,,398.4,371.25,16,2 x curva 45
Fosso,Serbatoio,86.25,400,0.5,,,371.25,370.1,25,
"""
PLASTIC = """\
Tratto,Progressiva iniziale (m),Progressiva finale (m),Materiale,De (mm),PN,Ks
A-B,0,640.5,PE100,250,16,120
B-C,640.5,1810,PE100,160,10,110
"""
SURVEY = """\
Picchetto,Progressiva (m),Quota terreno (m),Quota fondo tubo (m),Diametro interno (mm),Scabrezza (mm)
P1,0,521.88,520.05,300,0.1
P2,127.5,520.91,519.16,,
P3,260.45,519.68,518.1,250,0.2
P4,1300,501.2,499.7,,
"""
CHANNEL = {
    "canal.csv": """\
Tratto,Sezione,Larghezza (m),Altezza (m),Scarpa,L (m),Quota monte (m),Quota valle (m),Ks,Portata immessa (l/s)
Roggia,trapezia,1.5,1.6,1.5,400,82.6,82,40,
Tombino,scatolare,2,1.6,,18,82,81.96,70,150
Alveo,S1,,,,1150,81.66,80.4,30,
""",
    "sections.csv": "Sezione,Distanza (m),Quota (m)\nS1,0,84.5\n,2.5,82\n,6,82.1\n,9.25,84.8\n",
}
PUMP = """\
Portata (l/s),Prevalenza (m),Potenza (kW),NPSH (m)
0,112,30,2
30,104.8,45.6,2.4
60,84.5,62,3.5
75,66,66.5,4.75
"""
SERIES = "Data,Portata (m³/s)\n" + "".join(
    f"{date(2021, 1, 5) + timedelta(day):%d/%m/%Y},{1 + day % 7 / 4}\n" for day in range(340)
)
DURATIONS = "Durata (giorni),Portata (m³/s),Anno secco (m³/s)\n10,7.5,5\n91,3.4,2.2\n182,2,1.5\n355,0.6,0.4\n"
EFFICIENCY = "Carico (%),Rendimento (%)\n20,71.5\n60,88\n100,90.5\n"
TANK = "Quota (m),Diametro (m),Area\n606,4,\n630.5,,80\n"
ROUTES = {
    "reaches.csv": """\
line,reach,from,to,L (m),reconciled_length_m,Diametro (mm),Scabrezza (mm)
there,first,A,B,1100.5,1120,400,1.5
there,second,B,C,50,,,
""",
    "fittings.csv": """\
line,reach,fitting,count,k,Diametro (mm)
there,first,bend 90,2,,
there,second,saracinesca,,0.5,200
""",
}
NETWORK = {
    "network/inputs.yaml": """\
flow_m3s: 0.2
crest_m: {value: 12, origin: stated, reconciled: {value: 12.5, origin: fitted}}
steel: {design_roughness_mm: 0.1, thickness_m: 0.005, modulus_pa: 2.1e+11}
vents: {diameter_m: 0.1, count: 2, k_in: 1.4, k_out: 1.8}
""",
    "network/nodes.csv": "name,invert_m,level_m,area_m2,air_valve\nA,9.5,,20,\nB,10,,,vents\nC,8,,5,\nD,,7,,\n",
    "network/pipes.csv": """\
name,start,end,length_m,diameter_m,material,k
AB,A,B,1100.5,0.5,steel,0.5
BC,B,C,200,0.4,steel,
""",
    "network/valves.csv": "name,start,end,diameter_m,k,open\nbypass,C,D,0.3,2,no\n",
    "network/weirs.csv": "name,start,end,crest_m,length_m,coefficient\nCD,C,D,crest_m,3,0.4\n",
    "network/fitted_losses.csv": "set,link,k\nsurvey,BC,3.5\n",
    "network/scenarios.yaml": """\
new: {losses: survey, inflows: {A: flow_m3s}}
old: {extends: new, levels: {D: 6}, open: [bypass]}
""",
}


def elements(network):
    return [astuple(each) for each in (*network.nodes.values(), *network.links.values())]


def main(path):
    reaches = read_main(path).reaches
    return (
        elements(reaches.network(500, 400)),
        reaches.pipes["rating"].dropna(),
        reaches.nodes["ground"].dropna(),
    )


def channel(path):
    read = read_channel(path.with_name("canal.csv"), sections=path.with_name("sections.csv"))
    return [(astuple(reach)[2:], reach.section.area(0.5), reach.slope) for reach in read.reaches]


def pump(path):
    curve = read_pump_curve(path)
    return curve[["flow", "head"]], curve["power"].dropna(), curve["npsh"].dropna()


def river(path):
    flows = read_river_flows(path)
    return [(each.mean_flow, each.exceeded(30), each.exceeded(300)) for each in (flows, flows.dry) if each]


def routes(path):
    read = read_routes(Case(path.parent))
    lines = read.reaches["line"].unique()
    return [
        elements(read.network(line, (10, 5), basis="reconciled", diameter=0.6, roughness=1e-4))
        for line in lines
    ]


def network(path):
    system = load_system(Case(path.parents[1]), "reconciled")
    return [elements(system.network(name)) for name in system.scenarios]


def each_of(files, read, suffix=".csv"):
    return [Sample(name, text, read, files) for name, text in files.items() if name.endswith(suffix)]


TABLES = [
    Sample("main.csv", REACHES, main),
    Sample("plastic.csv", PLASTIC, main),
    Sample("survey.csv", SURVEY, main),
    Sample("pump.csv", PUMP, pump),
    Sample("series.csv", SERIES, river),
    Sample("durations.csv", DURATIONS, river),
    Sample("efficiency.csv", EFFICIENCY, lambda path: astuple(read_efficiency_curve(path))),
    Sample("tank.csv", TANK, read_tank_shape),
    *each_of(CHANNEL, channel),
    *each_of(ROUTES, routes),
    *each_of(NETWORK, network),
]
