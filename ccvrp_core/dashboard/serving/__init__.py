"""The server, and who may reach it."""

from .access_code import BROWSER_COOKIE, Launch, is_loopback
from .server import serve
from .warming import begin_warm_up
