"""What each ground of default means, in a few words. Rule 5 itself decides."""

from infra.files.rulebooks import editions

# The shipped editions letter them alike.
_RULE_5 = {
    "5(a)": "Breach of the clearing house's rules or agreements",
    "5(b)": "Default, suspension or expulsion at an exchange or another clearing house",
    "5(c)": "Breach of an exchange's or another clearing house's rules",
    "5(d)": "Breach of a regulator's rules, or loss of authorisation",
    "5(e)": "A regulator acts against it, or threatens to",
    "5(f)": "A missed payment to the clearing house",
    "5(g)": "A failure to tender or deliver",
    "5(h)": "A missed payment or default under any agreement, or the threat of one",
    "5(i)": "Bankruptcy, or a voluntary arrangement",
    "5(j)": "Receivership, or a court-approved scheme",
    "5(k)": "An assignment or composition with creditors",
    "5(l)": "A winding-up petition",
    "5(m)": "A winding-up order or resolution",
    "5(n)": "Administration, or a petition for it",
    "5(o)": "Dissolution, or striking off",
    "5(p)": "A like insolvency step in any jurisdiction",
    "5(q)": "Legal process against its property",
    "5(r)": "The default of a Sponsored Member's agent",
}


def meaning(edition: str, ground: str) -> str | None:
    """A rulebook of one's own may give the same letters other meanings, so it gets none."""
    return _RULE_5.get(ground) if edition in editions() else None
