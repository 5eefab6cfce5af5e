"""Times halftruth beside other solvers, checks the answers and writes a report."""
