"""What the 2-D tab and the command `field` show."""
