"""Quality control: runs and their reports, waivers, fixes, settings, and the search for odd concepts."""
