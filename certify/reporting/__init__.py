"""The report: the audit, proved tables, figures and certificates, as the files of one folder.

`layout` says what it covers. `gathering` computes a `Report` (see `contents`) from `audit`,
`tables`, `lognormal`, `figures` and the words in `prose`. `formats` renders that through `page`,
`markdown` and `latex`, and `folder` writes the files. See docs/report.md.
"""
