"""Weaken the trusted files one site at a time, and list the weakenings that no test notices.

`sites` finds them, `trial` runs the tests on one, and `survey` does so for a whole file. The
general mutation testers do not fit: mutmut has no way to add operators on balls, and cosmic-ray
starts one and the same test command anew for each change.
"""
