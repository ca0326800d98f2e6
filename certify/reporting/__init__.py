"""The report: the audit, proved tables, figures and certificates, as the files of one folder.

`layout` says what it covers. `gathering` computes a `Report` (see `contents`) from `auditing`,
`tables`, `lognormal`, `figures` and the words in `prose`. `audit` and `standing` arrange the
claims. `formats` renders all that through `page`, `markdown` and `latex`, and `folder` writes the
files. See docs/report.md.
"""
