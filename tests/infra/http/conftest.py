import pytest

from tests.infra.http.browser import Visitor, chromium
from tests.infra.http.site import Site


@pytest.fixture
def open_site(tmp_path):
    sites = []

    def start(**options):
        sites.append(Site(tmp_path / f"{len(sites)}.db", **options))
        return sites[-1]

    yield start
    for site in sites:
        site.close()


@pytest.fixture
def site(open_site):
    return open_site()


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def visit(browser, site):
    visitors = []

    def arrive(name=None, *roles, member=None):
        token = name and site.token(name, *roles, member=member)
        visitors.append(Visitor(browser, site, token))
        return visitors[-1]

    yield arrive
    for visitor in visitors:
        visitor.context.close()
    assert [fault for visitor in visitors for fault in visitor.faults] == []
