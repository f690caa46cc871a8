"""A document as one printable page of HTML, which asks for nothing else and runs no script."""

from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined, Template

from projections.documents.document import Document


def page(document: Document) -> str:
    return _template().render(vars(document))


@cache
def _template() -> Template:
    environment = Environment(
        loader=PackageLoader("infra.documents", ""),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    return environment.get_template("page.html")
