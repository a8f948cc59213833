from ccvrp_core.dashboard.other_pages import saved_page
from ccvrp_core.dashboard.page import show

show(saved_page.render)
