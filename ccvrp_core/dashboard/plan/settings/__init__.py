"""The fleet, the cargo, the travel times and the rarer settings."""

from . import assumptions, fleet_table, item_table, more, travel_panel
from .setting_fields import SettingFields
