from ccvrp_core.dashboard.page import show
from ccvrp_core.dashboard.plan import plan_page

show(plan_page.render)
