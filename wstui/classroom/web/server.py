"""The web server: the page's files, and the socket through which the page joins the room.

A request is told apart by the last part of its path, and the page uses only relative addresses,
so that a proxy may serve it under any prefix.
"""

import asyncio
import logging
import socket
from contextlib import suppress
from functools import partial
from http import HTTPStatus
from importlib.resources import files
from typing import Any
from urllib.parse import urlsplit

from websockets.asyncio.server import ServerConnection, serve
from websockets.exceptions import ConnectionClosed
from websockets.http11 import Request, Response

from wstui.classroom.auth import normalized
from wstui.classroom.room import Room
from wstui.classroom.web.channel import PageSocket, WebChannel
from wstui.classroom.web.messages import BadMessageError, Join, read_input, read_join

_FILES = {
    "": ("index.html", "text/html"),
    "page.css": ("page.css", "text/css"),
    "page.js": ("page.js", "text/javascript"),
    "screen.js": ("screen.js", "text/javascript"),
}
_SOCKET_PATH = "socket"
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; "
    "connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; "
    "frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-cache",
}
# The page scales its letters instead, so that every browser shares one drawing of the lecture.
_SCREEN_SIZE = (80, 24)
# Proxies close a socket that has been silent for a minute.
_KEEPALIVE_SECONDS = 25
_FAREWELL_SECONDS = 1.0
_MAX_QUEUED_MESSAGES = 4

# websockets logs bad requests, which would be printed over the lecturer's screen.
_SILENT = logging.Logger(__name__, logging.CRITICAL + 1)


class WebServer:
    """Lets browsers into a room, from `open` until `close`. `url` is the address on the card."""

    def __init__(self, room: Room, url: str) -> None:
        self._room = room
        self._host = _host_of(url)
        self._channels: dict[Join, WebChannel] = {}
        folder = files(__package__) / "static"
        self._files = {
            path: ((folder / name).read_text("utf-8"), kind)
            for path, (name, kind) in _FILES.items()
        }

    async def open(self, listener: socket.socket) -> None:
        limits = self._room.limits
        self._server = await serve(
            self._serve_socket,
            sock=listener,
            backlog=limits.arrivals,
            create_connection=self._new_socket,  # type: ignore[arg-type]
            process_request=self._answer_request,
            server_header=None,
            compression=None,
            max_size=limits.message_bytes,
            max_queue=_MAX_QUEUED_MESSAGES,
            # The lobby times those who have not joined.
            open_timeout=None,
            close_timeout=_FAREWELL_SECONDS,
            ping_interval=_KEEPALIVE_SECONDS,
            ping_timeout=_KEEPALIVE_SECONDS,
            logger=_SILENT,
        )

    async def close(self) -> None:
        """Close the room first, which says goodbye to every page."""
        self._server.close()
        with suppress(TimeoutError):
            await asyncio.wait_for(self._server.wait_closed(), 2 * _FAREWELL_SECONDS)

    def _new_socket(self, *arguments: Any, **options: Any) -> PageSocket:
        page = PageSocket(*arguments, **options)
        page.room = self._room
        return page

    def _answer_request(self, page: ServerConnection, request: Request) -> Response | None:
        """None lets the request become a WebSocket."""
        path = request.path.partition("?")[0].rpartition("/")[2]
        if path == _SOCKET_PATH:
            if self._is_from_our_page(request):
                return None
            return page.respond(HTTPStatus.FORBIDDEN, "Only the classroom's own page may join.\n")
        if path not in self._files:
            return page.respond(HTTPStatus.NOT_FOUND, "The classroom's address ends with a /.\n")
        text, kind = self._files[path]
        response = page.respond(HTTPStatus.OK, text)
        del response.headers["Content-Type"]
        response.headers.update({"Content-Type": f"{kind}; charset=utf-8", **_HEADERS})
        return response

    def _is_from_our_page(self, request: Request) -> bool:
        """A browser names the site whose page opened a socket, and lets no page set these headers.

        Another program may send no Origin, or any. It gains nothing, since it needs the code.
        """
        headers = request.headers
        named = ",".join([*headers.get_all("Host"), *headers.get_all("X-Forwarded-Host")])
        ours = {self._host, *(_host_of(f"//{host.strip()}") for host in named.split(","))} - {""}
        return all(_host_of(origin) in ours for origin in headers.get_all("Origin"))

    async def _serve_socket(self, page: ServerConnection) -> None:
        """The visit stops with the socket, even while a guess is still waiting for its turn."""
        assert isinstance(page, PageSocket)
        visit = asyncio.create_task(self._visit(page))
        await page.wait_closed()
        visit.cancel()

    async def _visit(self, page: PageSocket) -> None:
        try:
            join = read_join(await page.take_message())
            # Behind a proxy a whole class has one address, so the token alone names a browser.
            if await page.visitor.check_code(join.code, name=join.token, address="browser"):
                await self._take_input(page, self._enter(page, join))
            else:
                page.end("That is not the code. Check it, and try again.")
        except BadMessageError:
            page.end("The classroom could not read what this page sent. Please reload it.")
        except ConnectionClosed:
            pass

    def _enter(self, page: PageSocket, join: Join) -> WebChannel:
        """A browser that comes back with the same code and token gets its place back."""
        place = join._replace(code=normalized(join.code).strip())
        if channel := self._channels.get(place):
            page.visitor.leave()
            channel.attach(page)
        else:
            channel = WebChannel(self._room, page.visitor, partial(self._channels.pop, place))
            self._channels[place] = channel
            channel.attach(page)
            channel.connection.join(*_SCREEN_SIZE)
        return channel

    async def _take_input(self, page: PageSocket, channel: WebChannel) -> None:
        try:
            while True:
                message = await page.take_message()
                # Once the page has been told to go, what it still sends is read and dropped.
                if channel.socket is page:
                    channel.connection.receive_input(read_input(message), len(message))
                # Queued messages come without a wait, and the lecturer's keys need a turn.
                await asyncio.sleep(0)
                if channel.socket is page:
                    await channel.reading.wait()
        finally:
            channel.detach(page)


def _host_of(url: str) -> str:
    """The host and the port, unless that is a usual one. It is empty if there is none."""
    try:
        return urlsplit(url).netloc.lower().removesuffix(":80").removesuffix(":443")
    except ValueError:
        return ""
