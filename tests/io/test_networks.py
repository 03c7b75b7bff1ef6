import pytest

from hydrocalc import InputError
from hydrocalc.doubts import collected
from hydrocalc.io.case import Case
from hydrocalc.io.networks import load_system
from hydrocalc.network import AirValve, Junction, Reservoir, Tank

FILES = {
    "inputs.yaml": """
flow_m3s: 0.2
crest_m: {value: 12, origin: stated, reconciled: {value: 12.5, origin: fitted}}
losses: {inlet: 0.5, outlet: 1}
steel: {design_roughness_mm: 0.1, aged_roughness_mm: 1, thickness_m: 0.005, modulus_pa: 2.1e+11}
vents: {diameter_m: 0.1, count: 2, k_in: 1.4, k_out: 1.8}
""",
    "nodes.csv": "name,label,invert_m,level_m,area_m2,air_valve\nA,Città,9,,20,\nB,,10,,,vents\nC,,8,,5,\n"
    "D,,,7,,\n",
    "pipes.csv": "name,start,end,length_m,diameter_m,material,k,line,group\n"
    "AB,A,B,100,0.5,steel,losses.inlet,main,\nBC,B,C,200,0.5,steel,losses.outlet + 0.25,main,lower\n",
    "valves.csv": "name,start,end,diameter_m,k,open,group\nbypass,C,D,0.3,2,no,lower\n",
    "weirs.csv": "name,start,end,crest_m,length_m,coefficient,line,group\nCD,C,D,crest_m,3,0.4,main,lower\n",
    "fitted_losses.csv": "set,link,k\nsurvey,AB,3\n",
    "scenarios.yaml": """
new: {label: Nuova, losses: survey, inflows: {A: flow_m3s}}
old: {extends: new, roughness: aged, levels: {D: 6}, open: [bypass], shut: [CD]}
first: {extends: new, without: [lower]}
""",
}


@pytest.fixture
def load(tmp_path):
    def load(basis="reconciled", file="", old="", new=""):
        (tmp_path / "network").mkdir(exist_ok=True)
        for name, text in FILES.items():
            (tmp_path / "network" / name).write_text(
                text.replace(old, new) if name == file else text, encoding="utf-8"
            )
        return load_system(Case(tmp_path), basis)

    return load


def test_rows_become_elements(load):
    system = load("stated")
    network = system.network("new")
    assert network.nodes["A"] == Tank("A", ((9, 20),), elevation=9, demand=-0.2)
    assert network.nodes["B"] == Junction("B", 10, air_valve=AirValve(0.1, 2, 1.4, 1.8))
    pipe = network.links["BC"]
    assert (pipe.length, pipe.roughness, pipe.k) == (200, 1e-4, 1.25)
    assert pipe.wave_speed == pytest.approx(1426.2 / (1 + 2.03e9 * 100 / 2.1e11) ** 0.5, abs=0.1)
    assert not network.links["bypass"].is_open
    assert (system.labels["A"], system.labels["B"], system.scenarios["new"]) == ("Città", "B", "Nuova")


def test_fitted_values_belong_to_the_reconciled_basis(load):
    stated, reconciled = load("stated").network("new").links, load().network("new").links
    assert (stated["CD"].crest, stated["AB"].k) == (12, 0.5)
    assert (reconciled["CD"].crest, reconciled["AB"].k) == (12.5, 3)
    assert load().network("new", fitted_losses=False).links["AB"].k == 0.5


def test_a_scenario_adds_to_the_one_it_extends(load):
    network = load().network("old")
    assert (network.nodes["A"].demand, network.nodes["D"]) == (-0.2, Reservoir("D", 6))
    assert (network.links["AB"].roughness, network.links["AB"].k) == (1e-3, 3)
    assert (network.links["bypass"].is_open, network.links["CD"].is_open) == (True, False)


def test_works_that_are_not_built_take_their_nodes_with_them(load):
    system = load()
    assert system.route("main", system.network("new")) == list("ABCD")
    assert system.route("main", system.network("first")) == list(system.network("first").nodes) == list("AB")


def test_changed_values_count_as_assumed_and_leave_the_original_alone(load):
    system = load()
    system.network("new")
    changed = system.with_values({"steel.design_roughness_mm": 0.3, "crest_m": 12.5})
    assert changed.network("new").links["AB"].roughness == pytest.approx(3e-4)
    assert system.network("new").links["AB"].roughness == 1e-4
    origins = {entry.key: entry.origin for entry in changed.inputs.entries()}
    assert (origins["design_roughness_mm"], origins["crest_m"]) == ("assumed", "fitted")
    with pytest.raises(InputError, match="did you mean 'flow_m3s'"):
        system.with_values({"flow": 1})


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("pipes.csv", "losses.inlet", "losses.inlt", "'AB', k: .* did you mean 'losses.inlet'"),
        ("pipes.csv", "A,B,100", "A,B,1oo", "'AB', length_m: expected a number"),
        ("pipes.csv", "A,B,100", "A,B,-100", "AB.*length"),
        ("pipes.csv", "A,B,100", "A,Bb,100", "'AB': unknown node 'Bb'"),
        ("pipes.csv", "steel", "iron", "'AB', material"),
        ("pipes.csv", "BC,B", "AB,B", "used only once"),
        ("pipes.csv", "BC,B", "lower,B", "used only once"),
        ("nodes.csv", "D,,,7,,", "D,,,7,5,", "'D': expected only one of"),
        ("nodes.csv", "C,,8,,5", "C,,,,5", "'C': expected a floor_m"),
        ("fitted_losses.csv", "AB", "CD", "unknown pipe or valve 'CD'"),
        ("scenarios.yaml", "losses: survey", "losses: surve", "did you mean 'survey'"),
        ("scenarios.yaml", "inflows", "inflow", "did you mean 'inflows'"),
        ("scenarios.yaml", "{A: flow", "{D: flow", "'D' has a fixed level"),
        ("scenarios.yaml", "{D: 6}", "{B: 6}", "expected a node with a level_m"),
        ("scenarios.yaml", "[CD]", "CD", "shut: expected a list"),
        ("scenarios.yaml", "[CD]", "[lower]", "either open or shut"),
        ("scenarios.yaml", "old: {extends: new", "old: {extends: old", "unknown earlier scenario"),
        ("scenarios.yaml", "aged", "worn", "steel.worn_roughness_mm"),
    ],
)
def test_mistakes_are_refused_by_place(load, file, old, new, message):
    with pytest.raises(InputError, match=message):
        load("reconciled", file, old, new).network("old")


@pytest.mark.parametrize("name", ["pumps.csv", "valve.xlsx"])
def test_a_table_that_would_not_be_read_is_refused(load, tmp_path, name):
    load()
    (tmp_path / "network" / "~$pipes.xlsx").touch()
    assert load().scenarios
    (tmp_path / "network" / name).touch()
    with pytest.raises(InputError, match=f"{name}: expected only the tables"):
        load()


def test_a_loss_fitted_twice_is_refused(load):
    with pytest.raises(InputError, match="'AB' only once"):
        load(file="fitted_losses.csv", old="survey,AB,3", new="survey,AB,3\nsurvey,AB,4")


@pytest.mark.parametrize(
    ("file", "old", "new", "code"),
    [
        ("inputs.yaml", "2.1e+11", "1.0e+9", "pipe.bore"),
        ("pipes.csv", "A,B,100", "A,B,1.200", "table.thousands"),
    ],
)
def test_doubtful_cells_open_with_a_warning(load, file, old, new, code):
    with collected() as doubts:
        load("stated", file, old, new).network("new")
    assert {doubt.code for doubt in doubts} == {code}
