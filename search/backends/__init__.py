"""The two engines, behind the interface in `base`."""
