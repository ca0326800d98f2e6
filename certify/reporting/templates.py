"""What the page and the Markdown share: the names that a template sees."""

from collections.abc import Callable

from jinja2 import Environment, PackageLoader, StrictUndefined

from certify.output.documents.audit import OUTCOMES, outcome, tally
from certify.output.documents.paper import groups_document
from certify.reporting import layout, prose
from certify.reporting.contents import Report
from certify.version import __version__

_PACKAGE, _ASSETS = "certify.reporting", "assets"


def render(name: str, report: Report, **filters: Callable[..., object]) -> str:
    """Fill a template. In HTML, whatever is not `Markup` is escaped."""
    environment = Environment(
        loader=PackageLoader(_PACKAGE, _ASSETS),
        autoescape=name.endswith(".html.jinja"),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters.update(filters, tally=tally, outcome=outcome, groups=groups_document)
    return environment.get_template(name).render(
        report=report,
        audit=report.audit,
        prose=prose,
        layout=layout,
        version=__version__,
        outcomes=OUTCOMES,
    )
