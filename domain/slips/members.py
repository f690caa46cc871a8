"""Slips in a member's details."""

from domain.core.names import outline
from domain.house.admission import AdmitMember, UpdateMember
from domain.model.books import Books
from domain.model.member import Member
from domain.slips.checks import before


@before(AdmitMember, UpdateMember)
def _lei(command: AdmitMember | UpdateMember, books: Books) -> None:
    if command.lei is None:
        return
    # ISO 17442: with its letters as 10 to 35, an LEI leaves 1 when divided by 97.
    if int("".join(str(int(each, 36)) for each in command.lei)) % 97 != 1:
        books.warn("bad_lei", f"the LEI {command.lei} fails its check digits")
        return
    for other in sorted(books.member_ids() - {command.member}):
        if books.peek(Member, other).lei == command.lei:
            books.warn("bad_lei", f"the LEI {command.lei} is already that of {other}")


@before(AdmitMember)
def _new_member(command: AdmitMember, books: Books) -> None:
    if books.peek(Member, command.member).exists:
        return
    # Members' codes are often a letter apart, so only case and punctuation count here.
    its_outline = outline(command.member)
    for other in sorted(x for x in books.member_ids() if outline(x) == its_outline):
        books.warn("new_member", f"{command.member} becomes a new member; did you mean {other}?")
