"""The benchmarks count no wrong answer, and compare like with like."""

import pytest

pytest.importorskip("resource")

from benchmarks import bare, peers, problems, report  # noqa: E402
from benchmarks.timing import NoResult, isolated  # noqa: E402

pytestmark = pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")


def test_a_wrong_answer_has_no_time():
    case = problems.cases("constant")[0]
    with pytest.raises(NoResult, match="wrong answer"):
        problems.first_solve(case | {"problem": "u'' = x; u(0) = 0; u(1) = 1e-20"})


def test_isolated_work_leaves_no_trace():
    seen = []
    assert isolated(lambda: seen.append(1) or seen) == [1]
    assert seen == []


@pytest.mark.parametrize(("method", "data"), [(bare.by_elimination, range(1, 5)), (bare.by_minors, [1, 1, 0, 0, 1])])
def test_the_bare_adjugates_are_checked(method, data):
    answer = method(data)
    bare.check(answer)
    answer[1][0][0] += 1
    with pytest.raises(NoResult):
        bare.check(answer)


def test_an_absent_peer_is_skipped_and_a_missed_target_is_shown():
    with pytest.raises(NoResult, match="not installed"):
        peers.output_of(["no-such-peer"], "")
    rows = [report.faster("work", 1, "peer", theirs, 3) for theirs in (None, 2, 4)]
    assert [line.split()[-1] for line in report.page(rows).splitlines()[5:8]] == ["skipped", "**MISSED**", "met"]
