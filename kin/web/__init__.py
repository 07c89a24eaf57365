"""The page. Panels turn the state into element trees; only `main` touches the browser, so the rest runs anywhere."""
