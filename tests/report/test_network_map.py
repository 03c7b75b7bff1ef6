from hydrocalc.io.epanet import read_inp
from hydrocalc.report.plots._network_plan import Plan, draw_plan
from hydrocalc.report.plots.network_map import network_map
from tests.works.test_distribution import EXAMPLE


def test_a_plan_has_round_classes_its_devices_and_the_failing_names():
    model = read_inp(EXAMPLE)
    values = {"Stadio": 12.0, "Scuole": 47.0}
    figure = network_map(model.network, model.coordinates, values, "p", failing=["Stadio"])
    legend = {text.get_text() for text in figure.legends[0].get_texts()}
    assert {"Fuori dai limiti", "Pompa", "Valvola di regolazione", "Tronco chiuso", "da 10 a 15"} <= legend
    assert "Stadio" in {text.get_text() for text in figure.axes[0].texts}


def test_of_many_failing_nodes_the_worst_are_named():
    places = {f"n{at}": (at % 20, at // 20) for at in range(200)}
    values = {name: -at for at, name in enumerate(places)}
    plan = Plan(places, {}, {}, set(), {}, {})
    figure = draw_plan(plan, values, "p", on_links=False, failing=list(places)[::-1], limits=(20, 70))
    assert {text.get_text() for text in figure.axes[0].texts} == {f"n{at}" for at in range(195, 200)}
