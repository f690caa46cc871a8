"""Reading a command from a request: as JSON, or as a form that also carries its file."""

import re
import shutil
from collections.abc import AsyncIterator
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated, Any

from fastapi import Depends, Request
from starlette.datastructures import UploadFile

from domain.core.command import Command
from domain.core.errors import Malformed
from domain.corrections.correct import with_each_given
from domain.parsing import Fault, Invalid, parse_command
from infra.access.callers import NotAllowed
from infra.access.gate import HOW_TO_ADD
from infra.files.documents import decode, parse_json
from infra.http.asking import AnyCaller, TheBackend
from infra.http.limits import MAX_BYTES_UNLESS_OPERATOR, within
from infra.http.problems import Problem
from infra.sources import Staging
from infra.wiring import file_readers

_SUFFIXES = re.compile(r"(\.[A-Za-z0-9]{1,8}){0,2}$")


def _json(content: bytes, name: str) -> Any:
    return parse_json(decode(content, name), name).data


@dataclass(frozen=True)
class Sent:
    content: bytes
    file: UploadFile | None = None

    def command(self, staging: Staging, key: str | None = None) -> Command:
        """The command, with its file's content in place. `key` is an `Idempotency-Key`."""
        data = _json(self.content, "command")
        if isinstance(data, dict):
            if key is not None:
                if data.get("id") not in (None, key):
                    raise Invalid([Fault(("id",), "differs from the Idempotency-Key header")])
                data["id"] = key
            inner = data.get("command") if data.get("type") == "propose" else None
            if isinstance(inner, dict):
                data["command"] = self._with_file(inner, staging)
            else:
                data = self._with_file(data, staging)
        return parse_command(data)

    def _with_file(self, data: dict[str, Any], staging: Staging) -> Any:
        """In a correction, an upload goes with the first command that can take a file."""
        if data.get("type") != "correct":
            return self._with_own_file(data, staging)
        takers: list[Any] = []

        def read(each: Any) -> Any:
            if not isinstance(each, dict):
                return each
            if str(each.get("type")) not in file_readers(staging) or takers:
                return replace(self, file=None)._with_own_file(each, staging)
            takers.append(each)
            return self._with_own_file(each, staging)

        changed = with_each_given(data, read)
        return changed if takers else self._with_own_file(changed, staging)

    def _with_own_file(self, data: dict[str, Any], staging: Staging) -> dict[str, Any]:
        if "file" in data:
            raise Invalid([Fault(("file",), "the server reads no paths; upload the file")])
        if self.file is None:
            return data
        readers = file_readers(staging)
        if str(data.get("type")) not in readers:
            raise Malformed(f"a file goes only with {', '.join(readers)}")
        name = "".join(filter(str.isprintable, self.file.filename or "file"))[-128:]
        with TemporaryDirectory(prefix="backstop-") as folder:
            # Only the ending of the sender's name is used, since it may tell the format.
            ending = _SUFFIXES.search(name)
            path = Path(folder, f"upload{ending[0] if ending else ''}")
            with path.open("wb") as copy:
                shutil.copyfileobj(self.file.file, copy)
            try:
                return dict(_renamed(readers[data["type"]](data, path), path, name))
            except Invalid:
                raise
            except Malformed as error:
                raise Malformed(_renamed(str(error), path, name)) from None


def _renamed(value: Any, path: Path, name: str) -> Any:
    """Messages, and the places that a command keeps for them, name the file as its sender does."""
    if isinstance(value, dict):
        return {key: _renamed(each, path, name) for key, each in value.items()}
    if isinstance(value, list):
        return [_renamed(each, path, name) for each in value]
    if isinstance(value, str):
        return name.join(part.replace(path.name, name) for part in value.split(str(path)))
    return value


async def _sent(request: Request, backend: TheBackend, caller: AnyCaller) -> AsyncIterator[Sent]:
    """Nothing is read from a caller who could not send it."""
    if caller.name is None:
        raise NotAllowed(HOW_TO_ADD)
    if caller.roles == ("auditor",):
        raise NotAllowed("an auditor gives no commands")
    kind, limits = _media_type(request), backend.limits
    if kind == "application/json":
        most = limits.command_bytes
        if "operator" not in caller.roles:
            most = min(most, MAX_BYTES_UNLESS_OPERATOR)
        yield Sent(await within(request, most).body())
    elif kind == "multipart/form-data":
        if "operator" not in caller.roles:
            raise NotAllowed("only an operator uploads files")
        async with within(request, limits.upload_bytes).form(
            max_files=1, max_fields=1, max_part_size=limits.command_bytes
        ) as form:
            command, file = form.get("command"), form.get("file")
            if not isinstance(command, str) or not isinstance(file, UploadFile):
                raise Malformed("an upload has two parts: `command`, as JSON text, and `file`")
            yield Sent(command.encode(errors="replace"), file)
    else:
        detail = "send application/json, or multipart/form-data with `command` and `file`"
        raise Problem(415, "unsupported_media_type", detail)


async def _trial(request: Request, backend: TheBackend, caller: AnyCaller) -> Any:
    # A trial can close an auction, and so show its bids. An open server shows no bids either.
    if "operator" not in caller.roles:
        raise NotAllowed("only an operator tries commands" if caller.name else HOW_TO_ADD)
    if _media_type(request) != "application/json":
        raise Problem(415, "unsupported_media_type", "send application/json")
    return _json(await within(request, backend.limits.command_bytes).body(), "body")


def _media_type(request: Request) -> str:
    return request.headers.get("content-type", "").partition(";")[0].strip().lower()


TheSent = Annotated[Sent, Depends(_sent)]
Trial = Annotated[Any, Depends(_trial)]
