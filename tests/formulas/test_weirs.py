import numpy as np
import pytest

from hydrocalc import InputError
from hydrocalc.formulas.weirs import villemonte, weir_flow, weir_head


def test_head_inverts_flow_from_free_to_completely_drowned():
    head = np.geomspace(1e-4, 30, 40)[:, None]
    tailwater = head * np.array([-3, 0, 1e-6, 0.3, 0.9, 0.999, 1 - 1e-9, 1])
    flow = weir_flow(head, 8, 0.41, tailwater=tailwater)
    np.testing.assert_allclose(weir_head(flow, 8, 0.41, tailwater=tailwater) / head, 1, rtol=1e-12)


def test_flow_reverses_and_stops():
    assert weir_flow(0.1, 5, 0.4, tailwater=0.6) == -weir_flow(0.6, 5, 0.4, tailwater=0.1)
    assert weir_flow([-1, -2, 0, 0.5], 5, 0.4, tailwater=[-2, -1, 0, 0.5]).tolist() == [0, 0, 0, 0]
    assert weir_head(0, 5, 0.4) == 0


def test_bad_arguments_are_named():
    with pytest.raises(InputError, match="length"):
        weir_head(1, 0, 0.4)
    with pytest.raises(InputError, match="tailwater"):
        villemonte(0.2, 0.3)
