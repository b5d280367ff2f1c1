"""How the dashboard reaches a browser: the web server and its launcher."""
