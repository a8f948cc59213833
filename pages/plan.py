from ccvrp_core.dashboard import plan_page
from ccvrp_core.dashboard.page import show

show(plan_page.render)
