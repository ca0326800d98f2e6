import pytest

from certify.output.documents.document import Document
from certify.output.documents.frames import data_frame


@pytest.mark.parametrize("number", [2**53 + 1, 2**63, -(2**70) - 1, 10**400])
@pytest.mark.parametrize("other", [1, None, 0.5])
def test_no_integer_is_rounded(number, other):
    frame = data_frame(Document({}, "", ["k"], [[number], [other]]))
    assert int(frame.k[0]) == number
    assert frame.k.isna().tolist() == [False, other is None]


def test_an_empty_table_keeps_its_columns():
    assert data_frame(Document({}, "", ["a", "b"], [])).to_dict("list") == {"a": [], "b": []}
