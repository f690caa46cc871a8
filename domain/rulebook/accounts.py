"""What an edition says about a Defaulter's accounts. A limit that is left out does not apply."""

from pydantic import NonNegativeInt

from domain.core.values import Cited, Frozen, Proportion
from domain.rulebook.later import later


class AccountParagraphs(Frozen):
    """The paragraphs that events and refusals cite."""

    kinds_of_account: str | None = None
    net_sums: str | None = None
    treasury: str | None = None
    identification: str | None = None
    backup: str | None = None
    porting: str | None = None
    omnibus_porting: str | None = None
    close_out: str | None = None
    portfolios: str | None = None
    entitlement: str | None = None
    aggregate_entitlement: str | None = None


class PortingWindowRules(Frozen):
    least_hours: Cited[NonNegativeInt]
    least_hours_if_reduced: Cited[NonNegativeInt]
    # The required margin, as a share of the account's collateral, from which it may be reduced.
    reduction_trigger: Cited[Proportion]


class AgentRules(Frozen):
    """Sponsored clearing. The Agent Resource Contribution is cited with the general rules."""

    indemnity: str
    buffer: str


class AccountRules(Frozen):
    paragraphs: AccountParagraphs = AccountParagraphs()
    porting_window: PortingWindowRules | None = None
    # Whether one client's individual accounts may cover each other.
    same_client_set_off: Cited[bool] | None = None
    # Where they may not: whether an FCM's omnibus futures accounts, or one FCM client's, are one.
    fcm_accounts_combine: Cited[bool] | None = later()
    # The services that take Sponsored Members.
    agents: dict[str, AgentRules] = {}  # noqa: RUF012 - pydantic copies defaults
    # Whether all of an FCM's client accounts are one, whoever the clients are.
    fcm_clients_combine: Cited[bool] | None = later()
    # Whether a business's accounts of unidentified clients bear each other's shortfalls.
    unidentified_accounts_combine: Cited[bool] | None = later()
