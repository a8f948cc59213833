from ccvrp_core.dashboard.other_pages import compare_page
from ccvrp_core.dashboard.page import show

show(compare_page.render)
