"""The Ed25519 key that signs a bundle's head. A signer is known by its public key, in hex."""

import os
from contextlib import suppress
from pathlib import Path
from tempfile import NamedTemporaryFile

from cryptography.exceptions import InvalidSignature, UnsupportedAlgorithm
from cryptography.hazmat.primitives import serialization as pem
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey, Ed25519PublicKey

from domain.core.errors import Malformed

MAX_KEY_BYTES = 16_384


def own_key_path() -> Path:
    folder = os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config"
    return Path(folder, "backstop", "signing-key.pem")


def create_key(path: Path) -> None:
    """Make a key that only its owner can read. One that is there already is never replaced."""
    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    key = Ed25519PrivateKey.generate()
    with NamedTemporaryFile(dir=path.parent) as file, suppress(FileExistsError):
        file.write(key.private_bytes(pem.Encoding.PEM, pem.PrivateFormat.PKCS8, pem.NoEncryption()))
        file.flush()
        os.fsync(file.fileno())
        os.link(file.name, path)


def read_key(path: Path, passphrase: str | None = None) -> Ed25519PrivateKey:
    with path.open("rb") as file:
        content = file.read(MAX_KEY_BYTES)
    locked = b"ENCRYPTED" in content
    key = None
    with suppress(ValueError, TypeError, UnsupportedAlgorithm):
        key = pem.load_pem_private_key(content, (passphrase or "").encode() if locked else None)
    if key is None and locked:
        raise Malformed(f"{path}: the key needs its passphrase, in BACKSTOP_SIGNING_PASSPHRASE")
    if not isinstance(key, Ed25519PrivateKey):
        raise Malformed(
            f"{path}: not an Ed25519 private key in PEM; "
            "`openssl genpkey -algorithm ed25519` makes one"
        )
    return key


def signer_of(key: Ed25519PrivateKey) -> str:
    return key.public_key().public_bytes_raw().hex()


def is_signed_by(signer: str, message: bytes, signature: bytes) -> bool:
    try:
        Ed25519PublicKey.from_public_bytes(bytes.fromhex(signer)).verify(signature, message)
    except InvalidSignature:
        return False
    return True
