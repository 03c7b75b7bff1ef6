import pytest

from hydrocalc import InputError
from hydrocalc.formulas.fittings import CATALOGUE, find_fitting


@pytest.mark.parametrize("fitting", CATALOGUE.values(), ids=CATALOGUE)
def test_every_name_finds_its_own_fitting(fitting):
    for name in (fitting.key, fitting.key.replace("_", " "), fitting.italian.upper(), *fitting.aliases):
        assert find_fitting(name) is fitting


def test_a_misspelling_names_the_place_and_the_nearest_fitting():
    with pytest.raises(InputError, match=r"row 3: unknown fitting 'saracinsca'.*Saracinesca"):
        find_fitting("saracinsca", place="row 3")


def test_an_angle_that_is_not_listed_is_not_taken_for_another():
    with pytest.raises(InputError, match="curva a 30°"):
        find_fitting("curva a 30°")
