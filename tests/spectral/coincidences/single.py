"""The one crossing of a search that left nothing undecided."""


def only(found):
    assert found.undecided == ()
    assert found.reason is None
    (crossing,) = found.crossings
    return crossing
