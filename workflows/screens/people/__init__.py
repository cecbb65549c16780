"""Accounts, organizations and their verification."""
