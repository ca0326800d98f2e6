"""The report's tables in LaTeX: a file for each, and a document that gathers them."""

from certify.output.documents.document import latex_text
from certify.reporting import layout, prose
from certify.reporting.audit import section_documents
from certify.reporting.contents import Report
from certify.reporting.parts import Table

_CLAIMS = layout.table_file("audit-claims")
_PREAMBLE = r"""\documentclass{article}
\usepackage[a4paper, margin=14mm, includefoot]{geometry}
\setlength{\parindent}{0pt}
\begin{document}"""


def latex_files(report: Report) -> dict[str, str]:
    tables = [report.totals, *report.tables]
    claims = [_titled(each.title, each.render("latex")) for each in section_documents(report.audit)]
    return {
        layout.LATEX: _document(report),
        _CLAIMS: "\n".join(claims),
        **{table.file: table.document.render("latex") for table in tables},
    }


def _document(report: Report) -> str:
    parts = [
        _PREAMBLE,
        _section(prose.TITLE),
        rf"The paper: {latex_text(prose.AUTHORS)}, \emph{{{latex_text(prose.PAPER)}}}.",
        rf"\medskip\textbf{{{latex_text(report.headline)}.}} {latex_text(report.summary)}",
        r"\footnotesize",
        _included(report.totals),
        rf"\input{{{_CLAIMS}}}",
    ]
    for chapter in report.chapters:
        if chapter.tables:
            parts += [_section(chapter.title), *map(_included, chapter.tables)]
    return "\n\n".join([*parts, "\\end{document}\n"])


def _section(title: str) -> str:
    return rf"\section*{{{latex_text(title)}}}"


def _included(table: Table) -> str:
    return _titled(table.document.title, rf"\input{{{table.file}}}")


def _titled(title: str, body: str) -> str:
    return f"\\subsubsection*{{{latex_text(title)}}}\n{body}"
