"""The server, and who may reach it."""

from .access_code import BROWSER_COOKIE, Launch, is_loopback
from .server import begin_warm_up, serve
