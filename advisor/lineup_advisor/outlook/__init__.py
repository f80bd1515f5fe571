"""What lies ahead of a state: repairs, further failures and risk."""
