"""The signed-in screens, inside Wagtail's admin: a module or a package for each kind of work."""
