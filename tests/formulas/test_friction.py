import numpy as np
import pytest

from hydrocalc import InputError
from hydrocalc.formulas import friction


def test_colebrook_satisfies_its_equation_across_several_blocks():
    rng = np.random.default_rng(1)
    reynolds, roughness = 10 ** rng.uniform(3.31, 20, 50_001), 10 ** rng.uniform(-12, 0, 50_001)
    roughness[::7] = 0
    root = friction.colebrook(reynolds, roughness) ** -0.5
    np.testing.assert_allclose(root, -2 * np.log10(roughness / 3.71 + 2.51 * root / reynolds), rtol=1e-13)


def test_arguments_broadcast_and_are_left_unchanged():
    reynolds, roughness = np.array([[1e4], [1e6]]), np.array([0, 1e-4, 1e-2])
    table = friction.colebrook(reynolds, roughness)
    assert table.shape == (2, 3)
    assert table[1, 2] == pytest.approx(friction.colebrook(1e6, 1e-2), rel=1e-14)
    assert reynolds.tolist() == [[1e4], [1e6]]
    assert isinstance(friction.friction_factor(1e5, 0), float)
    assert friction.colebrook([], 0).shape == (0,)


@pytest.mark.parametrize("roughness", [0, 1e-3, 0.05])
def test_loss_rises_smoothly_through_every_regime(roughness):
    reynolds = np.linspace(0, 6000, 6001)
    loss = friction.friction_factor(reynolds, roughness) * reynolds**2
    slope = np.diff(loss)
    assert loss[0] == 0
    assert slope.min() > 0
    assert np.abs(np.diff(slope) / slope[1:]).max() < 0.01
    np.testing.assert_allclose(
        loss[4000:], friction.colebrook(reynolds[4000:], roughness) * reynolds[4000:] ** 2
    )


def test_fully_rough_is_the_limit_of_colebrook():
    assert friction.colebrook(1e18, 2e-3) == pytest.approx(friction.fully_rough(2e-3), rel=1e-12)


@pytest.mark.parametrize(
    ("function", "arguments", "name"),
    [
        (friction.colebrook, (500, 0), "reynolds"),
        (friction.colebrook, ([1e5, np.nan], 0), "reynolds"),
        (friction.colebrook, ("fast", 0), "reynolds"),
        (friction.friction_factor, (1e5, -1e-4), "relative_roughness"),
        (friction.friction_factor, (1e5, 2), "relative_roughness"),
        (friction.fully_rough, (0,), "relative_roughness"),
        (friction.bazin, (-1, 0.16), "diameter"),
    ],
)
def test_bad_arguments_are_named(function, arguments, name):
    with pytest.raises(InputError, match=f"^{name}: expected"):
        function(*arguments)
