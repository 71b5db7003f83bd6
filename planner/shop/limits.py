"""How much data the planner takes. Each limit lies well above real use."""

MAX_STEPS = 200_000
MAX_CHOICES = 5_000_000  # steps × the machines that each may use
MAX_MACHINES = 2_000
MAX_WORKERS = 2_000
MAX_TOOL_COUNT = 1_000
MAX_SETUP_CELLS = 50_000_000  # distinct setup tables × (families or jobs)²
MAX_YEARS = 20  # any one duration, and any moment's distance from the plan start
MAX_SECONDS = MAX_YEARS * 366 * 86400
MAX_PLAN_YEARS = 200  # the end of a plan
MAX_NUMBER = 1e12  # quantities, weights and speeds
