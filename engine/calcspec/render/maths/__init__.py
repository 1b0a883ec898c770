"""Mathematics on the page: a formula becomes boxes once, and boxes become each notation."""
