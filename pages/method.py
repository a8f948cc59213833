from ccvrp_core.dashboard.other_pages import method_page
from ccvrp_core.dashboard.page import show

show(method_page.render)
