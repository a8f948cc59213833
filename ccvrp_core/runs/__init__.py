"""Work that outlives a page view: background jobs and saved runs."""
