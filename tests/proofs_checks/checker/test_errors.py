import pytest

from proofs_checks.checker.errors import Disproved, Rejected, TooClose, about, confirm, require


@pytest.mark.parametrize(("guard", "kind"), [(require, Disproved), (confirm, Rejected)])
def test_only_a_necessary_condition_disproves(guard, kind):
    guard(True, "no fault")
    with pytest.raises(Rejected, match=r"^the fault$") as caught:
        guard(False, "the fault")
    assert caught.type is kind


@pytest.mark.parametrize("kind", [Rejected, Disproved, TooClose])
def test_a_subject_is_added_and_the_kind_is_kept(kind):
    with pytest.raises(Rejected, match=r"^level 2: the fault$") as caught, about("level 2"):
        raise kind("the fault")
    assert caught.type is kind
