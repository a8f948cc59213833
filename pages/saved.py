from ccvrp_core.dashboard import saved_page
from ccvrp_core.dashboard.page import show

show(saved_page.render)
