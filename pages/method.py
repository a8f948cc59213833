from ccvrp_core.dashboard import method_page
from ccvrp_core.dashboard.page import show

show(method_page.render)
