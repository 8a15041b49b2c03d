"""What user/check is told and what it says, in words."""
