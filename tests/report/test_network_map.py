from hydrocalc.io.epanet import read_inp
from hydrocalc.report.plots.network_map import network_map
from tests.works.test_distribution import EXAMPLE


def test_a_plan_has_round_classes_its_devices_and_the_failing_names():
    model = read_inp(EXAMPLE)
    values = {"Stadio": 12.0, "Scuole": 47.0}
    figure = network_map(model.network, model.coordinates, values, "p", failing=["Stadio"])
    legend = {text.get_text() for text in figure.legends[0].get_texts()}
    assert {"Fuori dai limiti", "Pompa", "Valvola di regolazione", "Tronco chiuso", "da 10 a 15"} <= legend
    assert "Stadio" in {text.get_text() for text in figure.axes[0].texts}
