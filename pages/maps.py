from ccvrp_core.dashboard.other_pages import maps_page
from ccvrp_core.dashboard.page import show

show(maps_page.render)
