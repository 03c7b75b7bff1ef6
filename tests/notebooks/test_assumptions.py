"""No verdict that turns within the range of an assumption is shown as plainly passed or failed."""

import pytest

from hydrocalc.publish._jobs import load_job
from hydrocalc.publish._sweep import run_cases
from hydrocalc.publish._sweep_assumptions import effects, trials
from tests.notebook_runner import NOTEBOOKS


def figures(results):
    return results["values"], [(check["value"], check["limit"]) for check in results["checks"]]


@pytest.mark.ranges
@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_plain_verdict_holds_at_both_ends_of_every_assumption(name, tmp_path):
    job = load_job(name)
    (nominal,) = (case.results for case in run_cases(job, [{}], tmp_path, 1))
    cases = list(run_cases(job, trials(nominal), tmp_path, 1, of_assumptions=True))
    assert [str(case) for case in cases if case.error] == []
    assert [str(each) for each in effects(nominal, cases) if each.is_hidden] == []
    moving = {key for case in cases if figures(case.results) != figures(nominal) for key in case.parameters}
    idle = [each["name"] for each in nominal["assumptions"] if each["name"] not in moving]
    assert idle == [], "the notebook must calculate with what `assume` returns"
