"""What people take away: the output folder, exports, reports and the docs site."""
