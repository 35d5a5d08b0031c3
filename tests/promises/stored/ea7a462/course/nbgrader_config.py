"""nbgrader's settings for Max-Cut under Graph Constraints. Run nbgrader in this folder."""

c = get_config()  # noqa: F821

c.CourseDirectory.course_id = "gcmc"

# The folder through which release_assignment, submit and collect pass files. See docs/teaching.md.
# c.Exchange.root = "/srv/nbgrader/exchange"

# Each answer cell has a stub of its own above the solution region.
c.ClearSolutions.code_stub = {"python": ""}

# Seconds for one cell, after which it is interrupted and scores nothing.
c.Execute.timeout = 60

# Before the notebook runs, and after: skip cells that reach into the checker, and give marks only
# where the hidden tests say that they passed.
c.Autograde.autograde_preprocessors.insert(0, "gcmc_teach.assignments.guards.Screen")
c.Autograde.autograde_preprocessors.insert(2, "gcmc_teach.assignments.guards.RequireReceipts")

# Before those: take the student's variant from the roster, and show the marker each rubric.
c.Autograde.autograde_preprocessors.insert(0, "gcmc_teach.assignments.guards.Prepare")
c.GenerateFeedback.preprocessors.insert(0, "gcmc_teach.assignments.guards.HideRubrics")
