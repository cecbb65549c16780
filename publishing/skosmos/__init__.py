"""The Skosmos REST API."""
