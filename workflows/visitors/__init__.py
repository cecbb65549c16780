"""Forms for people who are not signed in: signing up, and feedback."""
