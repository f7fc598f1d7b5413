"""Results in words and tables, and the page that shows them on a terminal."""
