"""What it takes to come in: the address, the host's key and the code."""

import asyncio
import errno
import secrets
import socket
import time
import unicodedata
from contextlib import suppress
from ipaddress import ip_address
from pathlib import Path

import asyncssh
from platformdirs import user_data_path

from wstui.classroom.screens.lecturer import Invitation
from wstui.util.errors import InputError
from wstui.util.storage import AlreadyExistsError, saving

# Nothing that looks like something else from the back of a hall.
_LETTERS = "abcdefghjkmnpqrstuvwxyz23456789"
_CODE_LENGTH = 8
_LONGEST_CODE = 64
_BACKLOG = 1024


class Code:
    """The password. A right one costs nothing, so a class behind one address is never shut out."""

    def __init__(self, text: str | None) -> None:
        if text is None:
            text = "".join(secrets.choice(_LETTERS) for _ in range(_CODE_LENGTH))
        if not (0 < len(text) <= _LONGEST_CODE and text.isprintable() and text == text.strip()):
            raise InputError(
                f"--code must be 1 to {_LONGEST_CODE} printable characters, "
                "with no space at either end"
            )
        # SSH normalises what a guest types in this way.
        self.text = unicodedata.normalize("NFKC", text)
        self._turn = asyncio.Lock()
        self._next_turn = 0.0

    async def check(self, guess: str, pause: float) -> bool:
        """Guesses take turns, with a pause after a wrong one: many connections gain nothing."""
        async with self._turn:
            await asyncio.sleep(self._next_turn - time.monotonic())
            right = secrets.compare_digest(guess.strip().encode(), self.text.encode())
            if not right:
                self._next_turn = time.monotonic() + pause
            return right


def host_key() -> asyncssh.SSHKey:
    """Made once, so that a student's ssh knows the classroom again next week."""
    path = user_data_path("wstui") / "ssh_host_ed25519_key"
    try:
        if not path.exists():
            _make_key(path)
        if path.stat().st_mode & 0o077:
            path.chmod(0o600)
        return asyncssh.import_private_key(path.read_bytes())
    except OSError as error:
        raise InputError(f"cannot keep the host key in {path}: {error.strerror}") from error
    except ValueError as error:
        raise InputError(f"the host key {path} is damaged. Delete it to get a new one.") from error


def _make_key(path: Path) -> None:
    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    with suppress(AlreadyExistsError), saving(path, mode=0o600) as file:
        file.write(asyncssh.generate_private_key("ssh-ed25519").export_private_key())


def listen(address: str, port: int) -> socket.socket:
    try:
        found = socket.getaddrinfo(address, port, type=socket.SOCK_STREAM)
        family, *_, place = min(found, key=lambda entry: entry[0] != socket.AF_INET)
        both = place[0] == "::" and socket.has_dualstack_ipv6()
        return socket.create_server(place, family=family, backlog=_BACKLOG, dualstack_ipv6=both)
    except (socket.gaierror, UnicodeError) as error:
        raise InputError(f"--listen needs an address of this machine, not {address!r}") from error
    except OSError as error:
        reasons = {
            errno.EADDRINUSE: f"port {port} is already in use. Choose another with --port, "
            "or give --port 0 for any free one.",
            errno.EACCES: f"you may not listen on port {port}. Choose one above 1023 with --port.",
            errno.EADDRNOTAVAIL: f"--listen needs an address of this machine, not {address!r}",
        }
        reason = reasons.get(error.errno or 0, f"cannot listen on {address}: {error.strerror}")
        raise InputError(reason) from error


def invitation(
    address: str, bound: tuple[str, int], code: Code, key: asyncssh.SSHKey
) -> Invitation:
    """`address` is as the lecturer gave it, and `bound` is what the socket made of it."""
    number, port = ip_address(bound[0]), bound[1]
    host = socket.gethostname() if number.is_unspecified else address
    command = f"ssh {host}" if port == 22 else f"ssh -p {port} {host}"
    return Invitation(command, code.text, key.get_fingerprint(), number.is_loopback)
