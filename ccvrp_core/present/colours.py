"""One colour for each vehicle, everywhere. The hues are from Okabe and Ito's and Paul Tol's colour-blind-safe sets."""

from ..language import msg
from ..model.travel import Effect

_VEHICLES = (
    "#0072B2", "#D55E00", "#009E73", "#AA4499", "#E69F00", "#332288", "#56B4E9", "#882255", "#999933", "#444444",
)  # fmt: skip
_LIGHT = {"#D55E00", "#009E73", "#E69F00", "#56B4E9", "#999933"}

INK = "#1B2733"
ACCENT = "#0B5CAD"
ALERT = "#C1121F"
MUTED = "#8593A1"
LAND = "#F6F5F0"
SEA = "#D5E5F0"
COAST = "#9DB7C9"
ROAD = "#C9C4B8"
MAIN_ROAD = "#D9B98A"
RIVER = "#A9CBE3"
PLACE = "#55626F"
EFFECTS = {Effect.CLOSED: ALERT, Effect.LIGHT: "#C46A00", Effect.SLOW: "#C46A00", Effect.OPEN: "#1A7F4B"}

SHARES: dict[str, str] = {
    msg("nothing"): ALERT,
    msg("under 1/3"): "#F4B183",
    msg("1/3 to 2/3"): "#9DC3E6",
    msg("over 2/3"): "#3F86C4",
    msg("all", meaning="legend: a site gets its whole need"): "#08306B",
}
"""The colours for the share that a site gets. They grow ever darker, so that grey print tells them apart too."""


STRIPES = {"hollow": ("#FFFFFF", ""), "dotted": ("#FFFFFF", "1.5 4"), "dashed": ("#000000", "6 5")}
"""The stripes that tell vehicles of one colour apart, each with its own colour and dashes."""


def share_colour(share: float) -> str:
    steps = (share > 0) + (share >= 1 / 3 - 1e-9) + (share > 2 / 3 + 1e-9) + (share >= 1)
    return list(SHARES.values())[steps]


def vehicle_colour(number: int) -> str:
    """Colours repeat after ten vehicles; the stripe and the number tell those apart."""
    return _VEHICLES[(number - 1) % len(_VEHICLES)]


def stripe(number: int) -> str:
    """The name of what runs down the middle of a vehicle's line and round its badge, or nothing."""
    return ("", *STRIPES)[(number - 1) // len(_VEHICLES) % (len(STRIPES) + 1)]


def ink_on(colour: str) -> str:
    return "#000000" if colour in _LIGHT else "#FFFFFF"
